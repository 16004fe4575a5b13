"""The test at power-up, on a board whose delays and faults can be set."""

from functools import cache

import numpy as np
import pytest
from amaranth import Array, Cat, Module, Mux
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ledwall_hdl.blocks.counters import held
from ledwall_hdl.frames.sdram.bus import SdramBus
from ledwall_hdl.frames.sdram.controller import SdramController
from ledwall_hdl.frames.sdram.memory_test import MemoryTest
from ledwall_hdl.simulation.engines.cxxrtl_engine import run_cxxrtl
from ledwall_hdl.simulation.engines.harness import Harness, Stimulus
from ledwall_hdl.simulation.sdram.chip import SdramChip
from ledwall_hdl.simulation.sdram.fitted import wire_up
from ledwall_hdl.simulation.sdram.rules import PARTS, RULES
from tests.support.tools import needs_compiler

pytestmark = needs_compiler
WORDS = 2100


class Board(wiring.Component):
    """A word is steady from `late` half clocks on, for `window` of them.

    The bits of `high` and `low` are stuck, in the first row's cell of `column`, or in all.
    """

    late: In(5, init=9)
    window: In(2, init=1)
    high: In(32)
    low: In(32)
    column: In(9, init=256)
    open_address: In(11)
    open_bank: In(1)
    delay: Out(5)
    passed: Out(1)
    failed: Out(1)
    breaches: Out(len(RULES))

    def elaborate(self, platform):
        m = Module()
        controller = SdramController(2, 1, 100)
        m.submodules.bus = bus = SdramBus(controller, WORDS)
        m.submodules.test = test = MemoryTest(WORDS, 300)
        m.submodules.chip = chip = SdramChip(PARTS["W9816G6JH"], 10, rows=5)
        wiring.connect(m, test.bus, bus.ports[0])
        pins = controller.pins
        wire_up(m, pins, chip)
        row = held(m, Cat(pins.address, pins.bank), 1, ~pins.ras_n & pins.cas_n & pins.we_n)
        stuck = (self.column == 256) | (self.column == pins.address) & (row == 0)
        words, halves = Array(held(m, chip.word, n) for n in range(13)), []
        for half in range(2):
            further = self.late[0] ^ half  # than `late`, to the first edge of this kind
            word = words[(self.late + further) >> 1]
            halves.append(Mux(further < self.window, word, ~word))
        m.d.comb += [
            chip.data_out.eq(Mux(stuck, pins.data_out & ~self.low | self.high, pins.data_out)),
            chip.address.eq(pins.address & ~self.open_address),
            chip.bank.eq(pins.bank & ~self.open_bank),
            pins.data_in.eq(Cat(halves)),
            Cat(test.started, controller.delay).eq(Cat(controller.started, test.delay)),
            Cat(self.delay, self.passed, self.failed).eq(Cat(test.delay, test.passed, test.failed)),
            self.breaches.eq(chip.breaches),
        ]
        return m


@cache
def harness():
    return Harness(Board(), 100e6)


def outcome(**inputs):
    stimulus = Stimulus(40_000, drives=[(0, *x) for x in inputs.items()])
    trace = run_cxxrtl(harness(), stimulus).trace
    return {name: trace.sample(name, np.array([39_999]))[0] for name in trace.ports}


@pytest.mark.parametrize("late", range(19))
def test_the_read_delay_is_found_and_of_two_the_later(late):
    found = outcome(late=late)
    assert (found["passed"], found["failed"], found["breaches"]) == (1, 0, 0)
    assert (found["delay"], outcome(late=late, window=2)["delay"]) == (late, late + 1)


FAULTS = {
    "no delay works": {"late": 22},
    "a data line is stuck low": {"low": 1 << 31},
    "a data line is stuck high": {"high": 1},
    "no memory": {"high": (1 << 32) - 1},
    "an address line is open": {"open_address": 1 << 7},
    "the bank line is open": {"open_bank": 1},
    **{f"a cell is stuck {x}": {x: 1 << 13, "column": 77} for x in ("high", "low")},
}


@pytest.mark.parametrize("fault", FAULTS.values(), ids=FAULTS)
def test_a_fault_fails_the_test(fault):
    found = outcome(**fault)
    assert (found["passed"], found["failed"]) == (0, 1)
