"""Crops a window from a computer's video, and deals its pixels out."""

from collections.abc import Sequence

from amaranth import Cat, Module, Signal
from amaranth.build import Platform
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out

from ...blocks.counters import delayed
from ...blocks.streams import RGB

COUNT_BITS = 13

ENTRY = data.StructLayout({"color": 24, "first": 1, "closes": 1, "good": 1})
"""A pixel, of which `first` marks a frame's; or with `closes`, a frame's end, `good` or not."""


def video_signals() -> wiring.Signature:
    """Parallel RGB, as a DVI receiver gives it. The syncs may have either polarity."""
    return wiring.Signature({"rgb": Out(RGB), "de": Out(1), "hsync": Out(1), "vsync": Out(1)})


class VideoWindow(wiring.Component):
    """The active pixels of `video` that lie in `lines`, to the one of `strips` for their x.

    DE alone gives a pixel's place, and the first edge of VSYNC after an active line closes a
    frame, so no mode or polarity need be known. A frame is good if it holds the window, all its
    lines are as long, it is the same size as the one before, and `strips` took all of it. They
    cannot make video wait. A cycle after each frame, either `sent` or `refused` is high.
    """

    video: wiring.PureInterface
    strips: list[stream.Interface]
    sent: Signal
    refused: Signal

    def __init__(self, strips: Sequence[range], lines: range) -> None:
        self._strips, self._lines = strips, lines
        entries = Out(stream.Signature(ENTRY)).array(len(strips))
        super().__init__(
            {"video": In(video_signals()), "strips": entries, "sent": Out(1), "refused": Out(1)}
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        de = self.video.de
        x = Signal(COUNT_BITS)
        y = Signal(COUNT_BITS)
        width = Signal(COUNT_BITS)
        size_before = Signal(2 * COUNT_BITS)
        regular = Signal(init=1)
        armed = Signal()  # the frame before held the window, so this one may be good
        m.d.sync += x.eq(0)
        with m.If(de):
            m.d.sync += x.eq(x + 1)
        with m.If(delayed(m, de, 1) & ~de):
            m.d.sync += [y.eq(y + 1), width.eq(x)]
            with m.If((y != 0) & (x != width)):
                m.d.sync += regular.eq(0)
        overrun = Cat(strip.valid & ~strip.ready for strip in self.strips).any()
        with m.If(x.all() | y.all() | overrun):
            m.d.sync += regular.eq(0)

        # The sync is taken late, so that a line that ends with it has been counted.
        closes = Signal()
        vsync = delayed(m, self.video.vsync, 2)
        m.d.sync += closes.eq((vsync != delayed(m, vsync, 1)) & (y != 0) & ~closes)
        with m.If(closes):
            holds = (width >= self._strips[-1].stop) & (y >= self._lines.stop)
            m.d.sync += [y.eq(0), regular.eq(~de), size_before.eq(Cat(width, y)), armed.eq(holds)]

        in_lines = armed & (y >= self._lines.start) & (y < self._lines.stop)
        good = regular & ~de & (size_before == Cat(width, y))
        m.d.sync += [self.sent.eq(closes & armed & good), self.refused.eq(closes & ~(armed & good))]
        for strip, columns in zip(self.strips, self._strips, strict=True):
            m.d.sync += [
                strip.valid.eq(
                    closes & armed | de & in_lines & (x >= columns.start) & (x < columns.stop)
                ),
                strip.payload.color.eq(self.video.rgb),
                strip.payload.first.eq(~closes & (x == columns.start) & (y == self._lines.start)),
                strip.payload.closes.eq(closes),
                strip.payload.good.eq(good),
            ]
        return m
