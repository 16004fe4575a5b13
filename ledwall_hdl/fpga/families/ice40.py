"""The core's clock on an iCE40, from its PLL."""

from fractions import Fraction

from amaranth import ClockDomain, Instance, Module, Signal
from amaranth.build import Platform
from amaranth.hdl import IOPort

from .clock import BoardClock, no_such_clock

# The PLL's ranges, as IceStorm's icepll has them.
VCO_MHZ = 533, 1066
OUTPUT_MHZ = 16, 275


def pll_settings(input_mhz: int, output_mhz: float) -> dict[str, int]:
    """The dividers that give exactly `output_mhz`, from an input of 10 to 16 MHz."""
    choices = {
        Fraction(input_mhz * (divf + 1), 1 << divq): (divf, divq)
        for divf in range(128)
        for divq in range(1, 7)
        if VCO_MHZ[0] <= input_mhz * (divf + 1) <= VCO_MHZ[1]
        and OUTPUT_MHZ[0] <= input_mhz * (divf + 1) / (1 << divq) <= OUTPUT_MHZ[1]
    }
    wanted = Fraction(str(output_mhz))
    if wanted not in choices:
        raise no_such_clock(input_mhz, output_mhz, list(map(float, choices)))
    divf, divq = choices[wanted]
    return {"DIVR": 0, "DIVF": divf, "DIVQ": divq, "FILTER_RANGE": 1}


class Ice40Clock(BoardClock):
    """From the PLL behind `pad`."""

    def __init__(self, domain: ClockDomain, pad: IOPort, input_mhz: int, mhz: float) -> None:
        self._pad, self._settings = pad, pll_settings(input_mhz, mhz)
        super().__init__(domain, mhz)

    def add_pll(self, m: Module, platform: Platform, locked: Signal) -> None:
        # SB_PLL40_CORE cannot be placed when the clock comes in on the PLL's own pad.
        m.submodules.pll = Instance(
            "SB_PLL40_PAD",
            p_FEEDBACK_PATH="SIMPLE",
            **{f"p_{name}": value for name, value in self._settings.items()},
            i_PACKAGEPIN=self._pad,
            i_RESETB=1,
            i_BYPASS=0,
            o_PLLOUTGLOBAL=self.domain.clk,
            o_LOCK=locked,
        )
        platform.add_clock_constraint(self.domain.clk, self.mhz * 1e6)
