"""Random reads and writes of three clients, through bus and controller to the strict model."""

import numpy as np
import pytest
from amaranth import Cat, Module
from amaranth.lib import wiring

from ledwall_hdl.frames.sdram.bus import SdramBus
from ledwall_hdl.frames.sdram.controller import SdramController
from ledwall_hdl.simulation.sdram import rules
from ledwall_hdl.simulation.sdram.chip import SdramChip
from ledwall_hdl.simulation.sdram.fitted import wire_up
from ledwall_hdl.wall.boards import sdram
from tests.support.helpers import run_bench

WORDS = 4096


def exercise(monkeypatch, part="W9816G6JH", mhz=100, runs=40):
    """The rules that were broken. Every read must give what was last written there."""
    monkeypatch.setattr(sdram, "POWER_UP_US", 1)
    monkeypatch.setattr(rules, "POWER_UP_NS", 1000)
    m, controller = Module(), SdramController(rules.PARTS[part].banks, 3, mhz)
    m.submodules.bus = bus = SdramBus(controller, WORDS)
    m.submodules.chip = chip = SdramChip(rules.PARTS[part], 1000 / mhz, rows=8)
    wire_up(m, controller.pins, chip)
    m.d.comb += controller.pins.data_in.eq(Cat(chip.word, chip.word))
    memory, due, came, breaches = {}, [[], [], []], [[], [], []], []

    def client(number, port: wiring.PureInterface):
        async def ask(ctx):
            random, requests = np.random.default_rng(number), port.requests
            for _ in range(runs):
                await ctx.tick().repeat(int(random.choice([1, 2, 40 - 15 * number])))
                ctx.set(port.claim, 1)
                start = int(random.integers(16) * 256 + random.choice([0, 253, 255]))
                for address in np.arange(start, start + random.choice([1, 1, 2, 7])) % WORDS:
                    write = address not in memory or random.random() < 0.3
                    word = int(random.integers(1 << 32))
                    ctx.set(
                        requests.payload, {"address": int(address), "write": write, "data": word}
                    )
                    ctx.set(requests.valid, 1)
                    await ctx.tick().until(requests.ready)
                    memory.update({address: word} if write else {})
                    due[number] += [memory[address]] * (not write)
                ctx.set(Cat(port.claim, requests.valid), 0)
            running.discard(number)

        return ask

    async def watch(ctx):
        left = 150
        while left := left - (not running):
            *_, word, answered = await ctx.tick().sample(controller.answer, controller.answered)
            for number, words in enumerate(came):
                words += [word] * (answered >> number & 1)
        breaches.extend(x for n, x in enumerate(rules.RULES) if ctx.get(chip.breaches) >> n & 1)

    running = {0, 1, 2}
    run_bench(m, watch, *(client(*x) for x in enumerate(bus.ports)))
    assert breaches or (came == due and min(map(len, due)) > runs // 4)
    return breaches


@pytest.mark.parametrize(
    ("part", "mhz"), [("W9816G6JH", 100), ("M12L16161A", 43), ("M12L64322A", 100)]
)
def test_each_client_reads_what_was_written_and_no_rule_is_broken(monkeypatch, part, mhz):
    assert exercise(monkeypatch, part, mhz) == []


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("OPEN_CLOCKS", 4, "tRAS"),
        ("CLOSE_CLOCKS", 1, "tRP"),
        ("RECOVERY_CLOCKS", 1, "follows a write"),
        ("REFRESH_CLOCKS", 5, "tRFC"),
        ("TURN_CLOCKS", 3, "both ends"),
        ("POWER_UP_REFRESHES", 7, "eight refreshes"),
    ],
)
def test_a_controller_that_is_too_quick_is_caught(monkeypatch, name, value, words):
    monkeypatch.setattr(sdram, name, value)
    assert [rule for rule in exercise(monkeypatch, runs=15) if words in rule]
