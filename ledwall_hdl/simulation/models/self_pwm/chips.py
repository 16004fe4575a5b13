"""Models of self-PWM chips: their commands, and what their registers mean."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

DATA, WRITE, RESET, ENABLE, DISABLE, PRE_ACTIVATE = 1, 5, 10, 12, 13, 14  # latch widths
KEYS = 0x00AA, 0x01AA  # which unlock the registers
LOCKS = 0x0055, 0x0155


@dataclass(frozen=True)
class Setup:
    """A grey cycle is `passes` visits to each of `lines` rows, each of which adds up to `steps`.

    Times count pulses of the grey clock from a row's first, or if a row has no `pulses`, periods
    of CLK from the row pulse. A row is lit from `light[0]` on, and at the most until `light[1]`.
    """

    lines: int
    passes: int
    steps: int
    light: tuple[float, float]
    dark_after: float = 0  # for so long more, the row must stay as it is
    pulses: int = 0
    leading: int = 0  # pulses after a VSYNC, which belong to no row
    both_edges: bool = False
    ignored_bits: int = 0  # at the bottom of a grey word
    one_shot: bool = False  # it shows one grey cycle, and is then dark until the next VSYNC


@dataclass(frozen=True)
class ChipModel:
    """It is set once all its `needed` registers are written, and `setup` then reads them.

    `numbered` gives the register that each latch width writes. Without it, a word of width 5
    names its register in its high byte. `others` are the further widths that it knows.
    """

    setup: Callable[[Mapping[int, int]], Setup]
    needed: Sequence[int]
    numbered: Mapping[int, int] = field(default_factory=dict)
    others: tuple[int, ...] = ()
    vsyncs: tuple[int, ...] = (3,)
    has_lock: bool = False
    needs_clk: bool = True  # CLK must never pause
    is_macroblock: bool = False  # it has the further rules of that maker's notes

    @property
    def writes(self) -> tuple[int, ...]:
        return tuple(self.numbered) or (WRITE,)

    @property
    def widths(self) -> set[int]:
        return {DATA, PRE_ACTIVATE, *self.vsyncs, *self.writes, *self.others}


def _icn2053(words: Mapping[int, int]) -> Setup:
    return Setup((words[1] >> 8 & 31) + 1, 64, 1024, (9, 137), pulses=138)


def _fm6363(words: Mapping[int, int]) -> Setup:
    return Setup((words[1] >> 8 & 63) + 1, 64, 128, (6, 70), pulses=74, leading=4, both_edges=True)


def _mbi5153(words: Mapping[int, int]) -> Setup:
    lines, doubled = (words[1] >> 8 & 31) + 1, bool(words[1] & 0x40)
    (passes, ignored), last = (16, 3) if words[1] & 0x80 else (32, 2), 256 if doubled else 512
    return Setup(
        lines, passes, 512, (0, last), pulses=last + 1, both_edges=doubled, ignored_bits=ignored
    )


def _fm6373(words: Mapping[int, int]) -> Setup:
    """Its grey clock is twice CLK."""
    steps = 4 * (words[7] & 255)
    return Setup((words[2] & 63) + 1, (words[3] & 127) + 1, steps, (0, steps / 2))


def _sm16380sh(words: Mapping[int, int]) -> Setup:
    return Setup((words[2] & 63) + 1, 64, 128, (0, 64))


def _depuw(words: Mapping[int, int]) -> Setup:
    steps, rate = 4 * (words[4] & 127) + 4, (words[6] & 7) + 1
    before, after = (2 * (words[5] >> shift & 15) + 2 for shift in (4, 0))
    light = before / rate, (before + steps) / rate
    cycle = (words[2] & 63) + 1, (words[3] & 127) + 1, steps
    return Setup(*cycle, light, after / rate, one_shot=words[0x0C] & 0xC0 == 0)


_ICN2053 = ChipModel(
    _icn2053,
    range(1, 6),
    {4: 1, 6: 2, 8: 3, 10: 4, 2: 5},
    others=(5, 7, 9, 11, ENABLE, DISABLE),
    needs_clk=False,
)
_FM6373 = ChipModel(_fm6373, (*range(2, 0x13), *range(0x17, 0x23)), others=(11,), has_lock=True)
_ICND1065L_NEEDS = *range(2, 8), *range(0x0C, 0x12), 0x18, 0x19, 0x1C, 0x1D, 0x1E, 0x20, 0x21, 0x23
_DP3264S = ChipModel(_depuw, (*range(2, 0x0E), 0x11))

CHIP_MODELS = {
    "fm6373": _FM6373,
    "icnd2055": _FM6373,
    "icnd1065l": replace(_FM6373, needed=(*_ICND1065L_NEEDS, 0x74)),
    "sm16380sh": ChipModel(_sm16380sh, range(2, 0x20), has_lock=True),
    "dp3264s": _DP3264S,
    "dp3265s": _DP3264S,
    "dp3364s": ChipModel(_depuw, (*range(2, 0x10), 0x15), others=(2, 15)),
    "icn2053": _ICN2053,
    "fm6353": _ICN2053,
    "fm6363": replace(_ICN2053, setup=_fm6363, others=(ENABLE, DISABLE, 15), needs_clk=True),
    "mbi5153": ChipModel(
        _mbi5153,
        (1, 2),
        {4: 1, 8: 2},
        others=(5, 7, 9, RESET),
        vsyncs=(2, 3),
        needs_clk=False,
        is_macroblock=True,
    ),
}
