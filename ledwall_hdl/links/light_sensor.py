"""Reads a ROHM BH1750 light sensor over I2C."""

from math import ceil

import numpy as np
from amaranth import Cat, Module, Signal
from amaranth.build import Platform
from amaranth.lib import data, wiring
from amaranth.lib.cdc import FFSynchronizer
from amaranth.lib.wiring import In, Out

from ..blocks.counters import every, wrapped
from ..blocks.rom import look_up

COUNTS_PER_LUX = 1.2
POWER_ON, MEASURE_ONCE = 0x01, 0x20
MEASURING_SECONDS = 0.2  # the datasheet's longest is 180 ms
STEP_SECONDS = 5e-6  # at least. Four make a bit, which keeps every time of standard mode

# The bus at each step, and what SDA must be, or is, at its end.
_STEP = data.StructLayout(
    {"scl_low": 1, "sda_low": 1, "expect_low": 1, "expect_high": 1, "sample": 1, "wait": 1}
)
_Steps = list[dict[str, int]]


def i2c_pins() -> wiring.Signature:
    """Open-drain pins: pull a line low while its `_low` is high, and otherwise let it float."""
    return wiring.Signature({"scl_low": Out(1), "sda_low": Out(1), "sda": In(1, init=1)})


def _bit(high: int, **action: int) -> _Steps:
    sda = {"sda_low": 1 - high}
    return [{"scl_low": 1, **sda}, sda, {**sda, **action}, {"scl_low": 1, **sda}]


def _transfer(*written: int, reading: bool = False) -> _Steps:
    steps: _Steps = [{}, {"sda_low": 1}, {"scl_low": 1, "sda_low": 1}]
    for byte in written:
        steps += [step for n in range(8) for step in _bit(byte >> 7 - n & 1)]
        steps += _bit(1, expect_low=1)
    if reading:
        # The last byte is not acknowledged. If SDA is low all the same, it is stuck.
        steps += 8 * _bit(1, sample=1) + _bit(0) + 8 * _bit(1, sample=1) + _bit(1, expect_high=1)
    return [*steps, {"scl_low": 1, "sda_low": 1}, {"sda_low": 1}, {}]


def _program(address: int) -> _Steps:
    """Nine clocks free a sensor that a reset left in mid-byte. Then it is woken, and asked."""
    return [
        *(9 * _bit(1)),
        *_transfer(address << 1, POWER_ON),
        *_transfer(address << 1, MEASURE_ONCE),
        {"wait": 1},
        *_transfer(address << 1 | 1, reading=True),
    ]


class LightSensor(wiring.Component):
    """Measures about five times a second. With `measured`, `count` is 1.2 times the lux.

    `present` is low if the sensor did not answer. It is set up anew each time, so it may be
    plugged in at any moment.
    """

    i2c: wiring.PureInterface
    measured: Signal
    present: Signal
    count: Signal

    def __init__(self, clock_hz: float, address: int) -> None:
        self._program = _program(address)
        self._step_clocks = max(ceil(STEP_SECONDS * clock_hz), 4)
        self._wait_steps = ceil(MEASURING_SECONDS * clock_hz / self._step_clocks)
        self.period_clocks = (len(self._program) - 1 + self._wait_steps) * self._step_clocks
        super().__init__(
            {"i2c": Out(i2c_pins()), "measured": Out(1), "present": Out(1), "count": Out(16)}
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        sda = Signal(init=1)
        m.submodules.synchronizer = FFSynchronizer(self.i2c.sda, sda, init=1)
        index = Signal(range(len(self._program)))
        words = np.array([_STEP.const(step).as_bits() for step in self._program])
        step = Signal(_STEP)
        m.d.sync += step.eq(look_up(m, "program", words, index))
        m.d.comb += [self.i2c.scl_low.eq(step.scl_low), self.i2c.sda_low.eq(step.sda_low)]

        waited = Signal(range(self._wait_steps))
        answered = Signal(init=1)
        m.d.sync += self.measured.eq(0)
        with m.If(every(m, self._step_clocks)):
            with m.If(step.expect_low & sda | step.expect_high & ~sda):
                m.d.sync += answered.eq(0)
            with m.If(step.sample):
                m.d.sync += self.count.eq(Cat(sda, self.count))
            with m.If(step.wait & (waited != self._wait_steps - 1)):
                m.d.sync += waited.eq(waited + 1)
            with m.Else():
                m.d.sync += [waited.eq(0), index.eq(wrapped(index, len(self._program)))]
                with m.If(index == len(self._program) - 1):
                    m.d.sync += [self.measured.eq(1), self.present.eq(answered), answered.eq(1)]
        return m
