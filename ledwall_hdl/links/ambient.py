"""Brightness that follows the ambient light."""

from math import ceil

import numpy as np
from amaranth import Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import Out

from ..blocks.counters import delayed, every, held
from ..blocks.rom import look_up
from ..light.curves import Ints
from ..wall.screen import Ambient
from .light_sensor import COUNTS_PER_LUX, LightSensor, i2c_pins


def _thresholds(settings: Ambient) -> Ints:
    """For each brightness, the sensor's count from which the next one is nearer."""
    span = max(settings.max_brightness - settings.min_brightness, 1)
    share = ((np.arange(256) + 0.5 - settings.min_brightness) / span).clip(0, 1)
    lux = settings.dark_lux * (settings.bright_lux / settings.dark_lux) ** share
    return np.asarray(np.ceil(lux * COUNTS_PER_LUX), dtype=np.int64)


class AmbientLight(wiring.Component):
    """`brightness` goes from its least to its most with the logarithm of the lux at `i2c`.

    It sets out for a new value only when the light has called for one that is more than
    `hysteresis` away, in one direction, for `delay_s`; and it then fades there. With no
    sensor, and until the first measurement, it is `missing_brightness`.
    """

    i2c: wiring.PureInterface
    brightness: Signal

    def __init__(self, settings: Ambient, clock_hz: float) -> None:
        self._settings, self._clock_hz = settings, clock_hz
        brightness = Out(8, init=settings.missing_brightness)
        super().__init__({"i2c": Out(i2c_pins()), "brightness": brightness})

    def _called_for(self, m: Module, sensor: LightSensor) -> tuple[Signal, Signal]:
        """The brightness for a measurement, by counting up the thresholds, and a strobe."""
        settings = self._settings
        level = Signal(8)
        searching = Signal()
        found = Signal()
        threshold = look_up(m, "thresholds", _thresholds(settings), level)
        reached = held(m, held(m, sensor.count, 1, sensor.measured) >= threshold)
        m.d.sync += found.eq(0)
        compared = every(m, 3, searching)
        with m.If(sensor.measured):
            start = Mux(sensor.present, settings.min_brightness, settings.missing_brightness)
            m.d.sync += [level.eq(start), searching.eq(1)]
        with m.Elif(compared):
            with m.If(sensor.present & reached & (level != settings.max_brightness)):
                m.d.sync += level.eq(level + 1)
            with m.Else():
                m.d.sync += [searching.eq(0), found.eq(1)]
        return level, found

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        settings = self._settings
        m.submodules.sensor = sensor = LightSensor(self._clock_hz, settings.address)
        wiring.connect(m, sensor.i2c, wiring.flipped(self.i2c))
        level, found = self._called_for(m, sensor)

        goal = Signal(8, init=settings.missing_brightness)
        at_an_end = level.matches(settings.min_brightness, settings.max_brightness)
        margin = held(m, Mux(sensor.present & ~at_an_end, settings.hysteresis, 0))
        rises, falls = held(m, level > goal + margin), held(m, level + margin < goal)

        needed = ceil(settings.delay_s * self._clock_hz / sensor.period_clocks)
        persisted = Signal(range(needed + 1))
        rose = Signal()
        first = Signal(init=1)
        with m.If(delayed(m, found, 2)):
            m.d.sync += [persisted.eq(persisted + 1), rose.eq(rises), first.eq(0)]
            with m.If(
                first | (rises | falls) & (persisted == needed) & ((rose == rises) | (needed == 0))
            ):
                m.d.sync += [goal.eq(level), persisted.eq(0)]
            with m.Elif(~(rises | falls)):
                m.d.sync += persisted.eq(0)
            with m.Elif(rose != rises):
                m.d.sync += persisted.eq(1)

        step = delayed(m, every(m, max(round(settings.fade_s * self._clock_hz / 255), 1)), 1)
        with m.If(step & (self.brightness != goal)):
            m.d.sync += self.brightness.eq(self.brightness + Mux(self.brightness < goal, 1, -1))
        return m
