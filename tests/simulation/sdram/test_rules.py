"""The SDRAM's model takes commands at each limit of the datasheets, and refuses them past it."""

from functools import cache

import numpy as np
import pytest

from ledwall_hdl.simulation.engines.harness import Harness, Stimulus
from ledwall_hdl.simulation.models.breach import ProtocolBreach
from ledwall_hdl.simulation.sdram.chip import SdramChip
from ledwall_hdl.simulation.sdram.fitted import check_sdram
from ledwall_hdl.simulation.sdram.rules import PARTS, RULES
from ledwall_hdl.simulation.trace import Trace
from tests.support.helpers import run_long

# RAS, CAS and WE, from the datasheets' truth table.
LEVELS = {"mode": "000", "refresh": "001", "precharge": "010", "activate": "011", "write": "100"}
LEVELS |= {"read": "101", "stop": "110", "drive": "111"}
ALL, CAS_2, CAS_3 = 1 << 10, 2 << 4, 3 << 4


@cache
def harness(part, mhz):
    return Harness(SdramChip(PARTS[part], 1000 / mhz, rows=4), mhz * 1e6)


def run(*commands, part="W9816G6JH", mhz=125):
    """Each is (clocks since the last, name), and then its bank, its address and its data."""
    clock, drives = 0, []
    for after, name, *values in commands:
        clock += after
        pins = dict(zip(("ras_n", "cas_n", "we_n"), map(int, LEVELS[name]), strict=True))
        pins |= dict(zip(("bank", "address", "data_out"), (*values, 0, 0, 0), strict=False))
        drives += [(clock, *pin) for pin in (pins | {"data_oe": int(len(values) == 3)}).items()]
        drives += [(clock + 1, pin, 1) for pin in ("ras_n", "cas_n", "we_n")]
        drives += [(clock + 1, "data_oe", 0)]
    return run_long(harness(part, mhz), Stimulus(clock + 6, drives=drives)).trace


def broken(*commands, **chip):
    return [RULES[rule] for rule in run(*commands, **chip).changes("breaches")[0]]


def started(*commands, pause=25_000, refreshes=8, mode=CAS_2):
    """At 8 ns, where the W9816G6JH's 12, 18, 42 and 60 ns are 2, 3, 6 and 8 clocks."""
    start = [(pause, "precharge", 0, ALL), (3, "refresh"), *[(8, "refresh")] * (refreshes - 1)]
    return [*start, *[(8, "mode", 0, mode)] * (mode is not None), *commands]


OPEN = 2, "activate"
# For each rule, commands that keep it if `n` is 0, and break it if `n` is 1.
PLANTED = {
    "within 200 us": lambda n: started(pause=25_000 - n),
    "before all banks have been precharged": lambda n: [(25_000, "precharge", 0, ALL * (1 - n))],
    "before eight refreshes": lambda n: started(OPEN, refreshes=8 - n),
    "refreshes and the mode": lambda n: started((8, "activate"), mode=None if n else CAS_2),
    "longer bursts": lambda n: started(mode=CAS_2 | n),
    "the mode is reserved": lambda n: started(mode=CAS_3 + (n << 4)),
    "follows the mode too soon": lambda n: started((2 - n, "activate")),
    "tRFC": lambda n: started((2, "refresh"), (8 - n, "activate")),
    "while a row is open": lambda n: started(*[OPEN] * n, (9, "refresh")),
    "15.6 us apart": lambda n: started((1953 - 8 + n, "refresh")),
    "activated while it has an open row": lambda n: started(OPEN, (9, "activate", 1 - n)),
    "no open row": lambda n: started(OPEN, (3, "read", n)),
    "tRCD": lambda n: started(OPEN, (3 - n, "read")),
    "tRP": lambda n: started(OPEN, (9, "precharge"), (3 - n, "activate")),
    "a precharge too soon": lambda n: started(OPEN, (6, "precharge"), (3 - n, "refresh")),
    "precharged too soon (tRAS)": lambda n: started(
        OPEN, (3, "read"), (3 - n, "precharge", 1, ALL)
    ),
    "over 100 us": lambda n: started(OPEN, (12_500 + n, "precharge")),
    "tRRD": lambda n: started(OPEN, (2 - n, "activate", 1)),
    "follows a write too soon": lambda n: started(
        OPEN, (9, "write", 0, 0, 0), (2 - n, "precharge")
    ),
    "both ends": lambda n: started(OPEN, (3, "read"), (4 - n, "write", 0, 0, 0)),
    "both ends drive": lambda n: started(OPEN, (3, "read"), (4 - 2 * n, "drive", 0, 0, 0)),
    "no clock between": lambda n: started(OPEN, (3, "read"), *[(1, "drive", 0, 0, 0)] * n),
    "nothing on the data lines": lambda n: started(OPEN, (3, "write", 0, 0, *[0] * (1 - n))),
    "a burst stop": lambda n: started(*[(2, "stop")] * n),
    "an automatic precharge": lambda n: started(OPEN, (3, "read", 0, ALL * n)),
}
# These two need a part on which they do not follow from the others.
ON_ESMT = {
    "too fast for the CAS latency": lambda n: started(mode=CAS_3 - (n << 4)),
    "tRC": lambda n: started(OPEN, (5, "precharge"), (2 - n, "activate"), mode=CAS_3),
}


@pytest.mark.parametrize("words", [*PLANTED, *ON_ESMT])
def test_a_fault_breaks_its_rule_and_a_clock_later_is_none(words):
    script, chip = (PLANTED | ON_ESMT)[words], {"part": "M12L64322A"} if words in ON_ESMT else {}
    kept, faulty = (broken(*script(n), **chip) for n in range(2))
    assert kept == ["refreshes are more than 15.6 us apart"] * (words == "over 100 us")
    assert [rule for rule in faulty if words in rule]


def test_every_rule_has_a_planted_fault():
    assert [x for x in RULES if not any(words in x for words in PLANTED | ON_ESMT)] == []


@pytest.mark.parametrize(("mode", "latency"), [(CAS_2, 2), (CAS_3, 3)])
def test_words_come_back_after_the_latency_and_unwritten_ones_are_not_zero(mode, latency):
    rows = (2, "activate", 0, 3), (2, "activate", 1, 2)
    writes = (3, "write", 0, 5, 111), (1, "write", 1, 5, 222)
    reads = (1, "read", 1, 5), (1, "read", 0, 5), (1, "read", 0, 6)
    trace = run(*started(*rows, *writes, *reads, mode=mode))
    first, after = trace.edges("driving")
    assert (first, after - first) == (trace.clocks - 8 + latency, 3)
    *written, unwritten = trace.sample("word", np.arange(first, after))
    assert (written, bool(unwritten)) == ([222, 111], True)


def test_a_simulation_names_the_first_breach():
    trace = run(*started(OPEN, (2, "read"), (1, "stop")))
    ports = {name.replace("breaches", "sdram_breaches"): x for name, x in trace.ports.items()}
    with pytest.raises(ProtocolBreach, match=r"clock 25071: at the SDRAM, .*\(tRCD\)"):
        check_sdram(Trace(ports, trace.records, trace.clocks))
