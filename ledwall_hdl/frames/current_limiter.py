"""Dims a frame that would draw too much current, before any of it is shown."""

from collections.abc import Mapping

from amaranth import Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import data, stream, wiring
from amaranth.lib.fifo import SyncFIFO
from amaranth.lib.wiring import In, Out

from ..blocks.counters import delayed
from ..blocks.rom import look_up
from ..blocks.streams import COLOR_FIELDS
from ..light.curves import Ints
from ..light.dimming import FULL_BRIGHTNESS


class CurrentLimiter(wiring.Component):
    """Adds up the levels of each frame on its way from `pixels` to `write`.

    `brightness` is `asked`, or if that is less, `budget` divided by the shown frame's sum.
    A frame's last pixel is written twice: once to be counted, and when the division is done,
    up to 260 cycles later, to commit it. `swapped` says that the frame is now being read.
    """

    pixels: stream.Interface
    write: stream.Interface
    swapped: Signal
    asked: Signal
    brightness: Signal

    def __init__(
        self, write: stream.Signature, levels: Mapping[str, Ints], white_sum: int, budget: int
    ) -> None:
        self._levels, self._white_sum, self._budget = levels, white_sum, budget
        super().__init__(
            {
                "pixels": In(write),
                "write": Out(write),
                "swapped": In(1),
                "asked": In(8),
                "brightness": Out(8),
            }
        )

    def _add_up(self, m: Module, pixel: data.View, counted: Signal) -> tuple[Signal, Signal]:
        """The frame's sum, and a strobe for when its last pixel is in it."""
        levels = [
            look_up(m, f"curve_{color}", table, pixel.color[COLOR_FIELDS[color]])
            for color, table in self._levels.items()
        ]
        # The ROMs are slow, so their levels are held for a cycle before they are added.
        held = [Signal(len(level), name=f"level_{n}") for n, level in enumerate(levels)]
        pixel_sum = Signal.like(sum(held))
        total = Signal(range(self._white_sum + 1))
        m.d.sync += [register.eq(level) for register, level in zip(held, levels, strict=True)]
        m.d.sync += pixel_sum.eq(sum(held))
        starts, adds = delayed(m, counted & pixel.frame_start, 3), delayed(m, counted, 3)
        with m.If(adds):
            m.d.sync += total.eq(Mux(starts, pixel_sum, total + pixel_sum))
        return total, delayed(m, counted & pixel.frame_end, 3)

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        # The queue keeps the states' logic off the `ready` of the stages before.
        layout = self.pixels.payload.shape()
        m.submodules.queue = queue = SyncFIFO(width=layout.size, depth=2)
        wiring.connect(m, wiring.flipped(self.pixels), queue.w_stream)
        pixel = layout(queue.r_data)

        counted = Signal()
        total, summed = self._add_up(m, pixel, counted)
        left = Signal(range(-self._white_sum, self._budget + 1), reset_less=True)
        quotient = Signal(range(-1, FULL_BRIGHTNESS + 1), reset_less=True)
        limit = Signal(8)
        last = pixel.frame_end
        m.d.comb += self.write.payload.eq(pixel)
        m.d.sync += self.brightness.eq(Mux(self.asked < limit, self.asked, limit))

        with m.FSM():
            with m.State("pass"):
                m.d.comb += [
                    self.write.valid.eq(queue.r_rdy),
                    self.write.payload.frame_end.eq(0),
                    queue.r_en.eq(self.write.ready & ~last),
                    counted.eq(queue.r_rdy & self.write.ready),
                ]
                with m.If(counted & last):
                    m.next = "sum"
            with m.State("sum"):
                m.d.sync += [left.eq(self._budget), quotient.eq(-1)]
                with m.If(summed):
                    m.next = "divide"
            with m.State("divide"):
                m.d.sync += left.eq(left - total)
                with m.If(left[-1] | (quotient == FULL_BRIGHTNESS)):
                    m.next = "commit"
                with m.Else():
                    m.d.sync += quotient.eq(quotient + 1)
            with m.State("commit"):
                m.d.comb += [self.write.valid.eq(1), queue.r_en.eq(self.write.ready)]
                with m.If(self.write.ready):
                    m.next = "wait"
            with m.State("wait"), m.If(self.swapped):
                m.d.sync += limit.eq(quotient)
                m.next = "pass"
        return m
