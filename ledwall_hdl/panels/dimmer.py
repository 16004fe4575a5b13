"""Brightness: shortens light pulses, and leaves levels and the schedule as they are."""

from amaranth import Module, Signal
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ..light.dimming import DITHER_BITS


class Dimmer(wiring.Component):
    """Scales a pulse of 2^`span` units by `brightness` / 255.

    `start` announces a pulse, with `last` if it ends a refresh; `span` must hold for one more
    cycle. `units` is valid from three cycles after `start` until the next `start`.

    Pulses are whole units, so none is shorter than the lowest plane's at full brightness; the
    fraction is made up over 16 refreshes. Every plane's total is rounded down alike, so no
    plane is outweighed by those below it, and light never falls as the level rises.
    `brightness` is sampled once a refresh.
    """

    brightness: Signal
    start: Signal
    span: Signal
    last: Signal
    units: Signal

    def __init__(self, span_bits: int, longest_span: int) -> None:
        self._longest_span = longest_span
        super().__init__(
            {
                "brightness": In(8),
                "start": In(1),
                "span": In(span_bits),
                "last": In(1),
                "units": Out(longest_span + 1),
            }
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        brightness = Signal(8)
        refresh = Signal(DITHER_BITS)
        between_refreshes = Signal(init=1)
        started = Signal()
        m.d.sync += started.eq(self.start)
        with m.If(self.start):
            m.d.sync += between_refreshes.eq(self.last)
            with m.If(between_refreshes):
                m.d.sync += [brightness.eq(self.brightness), refresh.eq(refresh + 1)]

        # In binary, b / 255 is b's eight bits repeating for ever, so no multiplier is needed.
        scaled = Signal(self._longest_span + DITHER_BITS)
        fraction = brightness.replicate(-(-len(scaled) // 8))
        with m.If(started), m.Switch(self.span):
            for span in range(self._longest_span + 1):
                with m.Case(span):
                    m.d.sync += scaled.eq(fraction[-(span + DITHER_BITS) :])

        # Reversing the count spreads the longer pulses evenly. 255 / 255 is 0.111..., which
        # any dither but zero rounds up.
        dither = Signal(DITHER_BITS)
        m.d.sync += [
            dither.eq(refresh[::-1] | brightness.all()),
            self.units.eq((scaled + dither) >> DITHER_BITS),
        ]
        return m
