"""Turns a stream of codes into the clocks and syncs that write a matrix line by line."""

from amaranth import Module, Signal
from amaranth.build import Platform
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out

from ...errors import require_positive
from ..counters import every, wrapped
from ..raster import Raster
from ..streams import pixel_stream


class VideoSequencer(wiring.Component):
    """The source of codes, clocks, mode and syncs: block VPB of UA 52758.

    `pixels` carries `leds` codes of `depth` bits for each pixel. They go to the line registers
    as `codes`, valid with `collect`, until a line is whole; then the stream waits.

    `tick` ends every slot of `slot_clocks` cycles and `line_sync` ends every line of
    2^depth - 1 slots, whether or not pixels come, so a still picture stays lit. If a whole
    line is waiting, `copy` is high with `line_sync` (and `frame_sync` too, for the top line),
    and `write` is high throughout the following line.

    `extra_slots` lengthens every line, for cells that need time to be written. They come first,
    and `extra` is high in them.

    There is no frame memory: of a faulty frame, the whole lines before the fault are written.
    """

    pixels: stream.Interface
    codes: data.View
    collect: Signal
    copy: Signal
    write: Signal
    tick: Signal
    extra: Signal
    line_sync: Signal
    frame_sync: Signal

    def __init__(
        self,
        width: int,
        height: int,
        depth: int,
        *,
        leds: int = 1,
        slot_clocks: int = 1,
        extra_slots: int = 0,
    ) -> None:
        require_positive(width=width, height=height, depth=depth)
        require_positive(leds=leds, slot_clocks=slot_clocks)
        if extra_slots < 0:
            raise ValueError(f"extra_slots must not be negative, not {extra_slots!r}")
        self._width, self._height = width, height
        self._slot_clocks, self._extra_slots = slot_clocks, extra_slots
        self._line_slots = (1 << depth) - 1 + extra_slots
        codes = data.ArrayLayout(depth, leds)
        strobes = ("collect", "copy", "write", "tick", "extra", "line_sync", "frame_sync")
        super().__init__(
            {"pixels": In(pixel_stream(codes)), "codes": Out(codes)}
            | {name: Out(1) for name in strobes}
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.submodules.raster = raster = Raster(self.codes.shape(), self._width, range(self._height))
        wiring.connect(m, wiring.flipped(self.pixels), raster.pixels)
        place = raster.write.payload

        slot = Signal(range(self._line_slots))
        whole = Signal()  # a complete line has been collected
        top = Signal()  # and it is row 0
        m.d.comb += [
            self.tick.eq(every(m, self._slot_clocks)),
            self.line_sync.eq(self.tick & (slot == self._line_slots - 1)),
            self.extra.eq(slot < self._extra_slots),
            self.copy.eq(self.line_sync & whole),
            self.frame_sync.eq(self.copy & top),
            raster.write.ready.eq(~whole),
            self.collect.eq(raster.write.valid & ~whole),
            self.codes.eq(place.color),
        ]
        with m.If(self.tick):
            m.d.sync += slot.eq(wrapped(slot, self._line_slots))
        with m.If(self.line_sync):
            m.d.sync += [self.write.eq(whole), whole.eq(0)]
        with m.If(self.collect & raster.line_ends):
            m.d.sync += [whole.eq(1), top.eq(place.y == 0)]
        return m
