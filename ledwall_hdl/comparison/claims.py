"""The published claims, each beside what was measured. Only the claims' numbers are typed in."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..light import weber_fechner_levels
from .netlist import Area
from .waveforms import Scan

CONTRAST = 100
EYE_STEP = 0.02
PAPER_LEVELS = 230


@dataclass(frozen=True)
class Claim:
    claim: str
    source: str
    measured: str
    holds: bool


def _visible_steps(times_on: list[int]) -> int:
    """How many of these lights, within the contrast, are an eye's step or more apart."""
    steps, last = 0, 0.0
    for time in times_on:
        if time * CONTRAST >= times_on[-1] and time >= last * (1 + EYE_STEP):
            steps, last = steps + 1, time
    return steps


def _bits(areas: Mapping[str, Area], leds: int, claimed: list[int], source: str) -> Claim:
    groups = ("latch", "shift-latch", "recirculating")
    bits = [(areas[name].cell_bits + areas[name].ram_bits) / leds for name in groups]
    return Claim(
        "{}, {} and {} bits an LED: latch, shift-latch, recirculating".format(*claimed),
        source,
        "{:g}, {:g} and {:g}".format(*bits),
        bits == claimed,
    )


def judge_claims(
    areas: Mapping[str, Area],
    scans: Mapping[str, Scan],
    leds: int,
    depth: int,
    top_slots: Mapping[bool, float],
) -> list[Claim]:
    """`top_slots` is the top plane's length, by whether the patent was followed as written."""
    gated = areas["serial-gated"].wires["halftone"]
    single = areas["recirculating"].wires["advance"], areas["countdown"].wires["halftone"]
    latch, added = scans["latch"], scans["latch, pulse-width"]
    fewer, top = added.reads / latch.reads, 1 << depth - 1
    formula = weber_fechner_levels(CONTRAST, EYE_STEP)
    lights = scans["recirculating"].times_on
    return [
        Claim(
            f"One halftone wire in place of {depth}",
            "UA 52758",
            f"{single[0]} (recirculating) and {single[1]} (countdown) against {gated} (gated)",
            single == (1, 1) and gated == depth,
        ),
        Claim(
            f"{2**depth / depth:.3g} times fewer reads than addition",
            "UA 38680",
            f"{latch.reads:,} against {added.reads:,} a frame: {fewer:.3g} times",
            fewer == 2**depth / depth,
        ),
        Claim(
            "A frame of 2^q x 2^g clocks",
            "UA 38680",
            f"{latch.clocks:,} clocks, for 2^{depth} slots and {latch.words} words",
            latch.clocks == 2**depth * latch.words,
        ),
        Claim(
            f"The top plane lasts {top} slots",
            "UA 38680",
            f"{top_slots[True]:g} as written; {top_slots[False]:g} with a sweep of zeros",
            top_slots[True] == top,
        ),
        _bits(areas, leds, [depth + 2, depth + 1, depth], "paper, as printed"),
        _bits(areas, leds, [depth + 1, depth + 2, depth], "paper, by its definitions"),
        Claim(
            f"{PAPER_LEVELS} visible levels in a contrast of {CONTRAST}",
            "paper",
            f"{formula:.1f} by its formula; {_visible_steps(lights)} in {depth} linear bits",
            round(formula) == PAPER_LEVELS,
        ),
    ]
