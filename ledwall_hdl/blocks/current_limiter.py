"""Dims a frame that would draw too much current, before any of it is shown."""

from collections.abc import Mapping

from amaranth import Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ..light.curves import Ints
from ..light.dimming import FULL_BRIGHTNESS
from .counters import delayed
from .rom import look_up
from .streams import COLOR_FIELDS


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

    def _add_up(self, m: Module, counted: Signal) -> tuple[Signal, Signal]:
        """The frame's sum, and a strobe for when its last pixel is in it."""
        pixel = self.pixels.payload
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
        counted = Signal()
        total, summed = self._add_up(m, counted)
        left = Signal(range(-self._white_sum, self._budget + 1))
        quotient = Signal(range(-1, FULL_BRIGHTNESS + 1))
        limit = Signal(8)
        last = self.pixels.payload.frame_end
        m.d.comb += self.write.payload.eq(self.pixels.payload)
        m.d.sync += self.brightness.eq(Mux(self.asked < limit, self.asked, limit))

        with m.FSM():
            with m.State("pass"):
                m.d.comb += [
                    self.write.valid.eq(self.pixels.valid),
                    self.write.payload.frame_end.eq(0),
                    self.pixels.ready.eq(self.write.ready & ~last),
                    counted.eq(self.pixels.valid & self.write.ready),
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
                m.d.comb += [self.write.valid.eq(1), self.pixels.ready.eq(self.write.ready)]
                with m.If(self.write.ready):
                    m.next = "wait"
            with m.State("wait"), m.If(self.swapped):
                m.d.sync += limit.eq(quotient)
                m.next = "pass"
        return m
