"""The self-PWM chips that can be driven, a row each. docs/self-pwm.md names their sources."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace

from ..chips import Chip, Command
from ..part_numbers import plain_name
from . import cycles, register_sets
from .cycles import Cycle, Registers

VSYNC, PRE_ACTIVATE, ENABLE, DISABLE = (Command(0, width) for width in (3, 14, 12, 13))
UNLOCK = Command(0x00AA, 5), Command(0x01AA, 5)
LOCK = Command(0x0055, 5), Command(0x0155, 5)
REGISTER = Command(0, -1)  # stands for a register word: each frame has the next

CAUTIOUS_MHZ = 12.5  # for CLK and the grey clock; a NovaStar card gives 10.4
CAUTIOUS_HOLD_CLOCKS = 104  # of a row of 128, which has worked for every chip with a row pulse


@dataclass(frozen=True, kw_only=True)
class SelfPwmChip(Chip):
    """Each frame begins with its `header`. Times named `_clocks` count periods of CLK."""

    max_shift_mhz: float = CAUTIOUS_MHZ
    printed: str  # a pattern of the names that are printed on it
    header: tuple[Command, ...]
    words: str
    cycle: Callable[[Registers], Cycle]
    # The latch width of each register from 1 up. With none, a word's high byte is its address.
    register_widths: tuple[int, ...] = ()
    max_rows: int = 64
    grey_range: int | None = None  # by default, all that the cycle has
    documented: bool = False  # the maker gives the cycle, which is otherwise assumed
    lit_from: int | None = None  # so many of the header come before the first row; by default all
    lead_clocks: int = 8  # from a change of row until OE moves
    # With a row pulse: from it until the next change of row, if that is later than the cycle needs.
    hold_clocks: int = 0
    max_grey_mhz: float | None = None  # only where OE is the grey clock
    last_pulse_ns: tuple[int, int] = 0, 0  # the least time high, and then low, at a row's end
    slowest_grey: int | None = None  # in periods of CLK, where it moves an upload into memory
    reset: Command | None = None  # darkens the chip until its next VSYNC
    few_rows_bit: int = 0  # of register 2: it is set for up to 32 lines


_FM6373 = SelfPwmChip(
    kind="fm6373",
    printed="fm6373([a-z].*)?",
    header=(VSYNC, Command(0, 11), PRE_ACTIVATE, *UNLOCK, REGISTER, *LOCK),
    words=register_sets.FM6373,
    cycle=cycles.like_fm6373,
    grey_range=8192,
    lit_from=3,
    lead_clocks=6,
    hold_clocks=78,
)
_ICND2055 = replace(
    _FM6373,
    kind="icnd2055",
    printed="icn2055([a-z].*)?",
    words=register_sets.ICND2055,
    lit_from=None,
    lead_clocks=24,
    hold_clocks=CAUTIOUS_HOLD_CLOCKS,
)
_DP3264S = SelfPwmChip(
    kind="dp3264s",
    printed="dp3264(s.*)?",
    header=(VSYNC, PRE_ACTIVATE, REGISTER),
    words=register_sets.DP3264S,
    cycle=cycles.like_dp3264s,
    documented=True,
    lead_clocks=16,
)
_ICN2053 = SelfPwmChip(
    kind="icn2053",
    printed="icn2053([a-z].*)?",
    header=(PRE_ACTIVATE, ENABLE, VSYNC, PRE_ACTIVATE, REGISTER),
    words=register_sets.FM6353,
    cycle=cycles.like_icn2053,
    register_widths=(4, 6, 8, 10, 2),
    max_rows=32,
    max_shift_mhz=13,
    max_grey_mhz=CAUTIOUS_MHZ,
)

SELF_PWM_CHIPS = {
    chip.kind: chip
    for chip in (
        replace(
            _ICND2055,
            kind="icnd1065l",
            printed="icn1065l.*",
            words=register_sets.ICND1065L,
            grey_range=4096,
            # A driver has rows of 52 clocks where register 0x07 is 0x12, so 0x20 needs 93 at most.
            lead_clocks=8,
            hold_clocks=88,
        ),
        _DP3264S,
        replace(_DP3264S, kind="dp3265s", printed="dp3265(s.*)?"),
        _FM6373,
        _ICND2055,
        replace(
            _ICND2055,
            kind="sm16380sh",
            printed="sm16380s[ha].*",
            header=(VSYNC, PRE_ACTIVATE, *UNLOCK, REGISTER, Command(0xF003, 5), *LOCK),
            words=register_sets.SM16380SH,
            cycle=cycles.sm16380sh,
        ),
        replace(
            _DP3264S,
            kind="dp3364s",
            printed="dp3364(s.*)?",
            words=register_sets.DP3364S,
            max_shift_mhz=25,
        ),
        replace(
            _ICN2053,
            kind="fm6363",
            printed="fm6363([a-z].*)?",
            words=register_sets.FM6363,
            cycle=cycles.fm6363,
            max_rows=64,
            max_shift_mhz=CAUTIOUS_MHZ,
            few_rows_bit=0x8000,
        ),
        _ICN2053,
        replace(_ICN2053, kind="fm6353", printed="fm6353([a-z].*)?"),
        SelfPwmChip(
            kind="mbi5153",
            printed="mbi5153([a-z].*)?",
            header=(VSYNC, PRE_ACTIVATE, REGISTER),
            words=register_sets.MBI5153,
            cycle=cycles.mbi5153,
            register_widths=(4, 8),
            max_rows=32,
            documented=True,
            max_shift_mhz=25,
            max_grey_mhz=16.6,
            last_pulse_ns=(300, 1200),
            slowest_grey=5,
            reset=Command(0, 10),
        ),
    )
}

_UNKNOWN = "no driver is known that runs it"
_ONE_REPORT = "there is only one report of a driver for it"
# The other self-PWM chips, each with why it is not among those above.
_LEFT_OUT = {
    "sm16380": "unlike the SM16380SH and SM16380SA, it takes a grey clock, and " + _ONE_REPORT,
    "sm16380sc.*": "it ignores the registers of the SM16380SH, and " + _UNKNOWN,
    "sm16380[a-z].*": "of its versions, only the SM16380SH and SM16380SA are known",
    "sm16[12]69([a-z].*)?": _ONE_REPORT,
    "icn1065([a-z].*)?": "its versions differ, and only the ICND1065L is known",
    "icn2153([a-z].*)?": "it is like the ICN2053, but its registers are known only at second hand",
    r"(icn2[01][56][35]|fm63[567]3|mbi5([0-3]5[1-3]|26[45])|dp3[23]6[45]|sm16([12]59|38[69]))"
    "([a-z].*)?": _UNKNOWN,
}


def find_self_pwm(printed: str) -> SelfPwmChip | None:
    """The letters after the number count here, as they can make another chip."""
    name = plain_name(printed)
    return next((x for x in SELF_PWM_CHIPS.values() if re.fullmatch(x.printed, name)), None)


def why_left_out(printed: str) -> str | None:
    """None unless this is a self-PWM chip that cannot be driven."""
    name = "" if find_self_pwm(printed) else plain_name(printed)
    return next((why for x, why in _LEFT_OUT.items() if re.fullmatch(x, name)), None)
