"""The clocks that each FPGA family's PLL can make, and the dividers that make them."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from ...errors import LedwallError

Settings = dict[str, int]


def _ice40(input_mhz: int) -> dict[Fraction, Settings]:
    """The ranges are those of IceStorm's icepll, for an input of 10 to 16 MHz."""
    return {
        Fraction(vco, 1 << divq): {"DIVR": 0, "DIVF": divf, "DIVQ": divq, "FILTER_RANGE": 1}
        for divf in range(128)
        for divq in range(1, 7)
        if 533 <= (vco := input_mhz * (divf + 1)) <= 1066 and 16 <= vco / (1 << divq) <= 275
    }


def _ecp5(input_mhz: int) -> dict[Fraction, Settings]:
    """The ranges are those of Project Trellis's ecppll. CLKOS is a quarter of a period late."""
    choices = {}
    for divider in range(int(input_mhz / 3.125), 0, -1):
        for feedback in range(1, 81):
            if 10 <= (mhz := Fraction(input_mhz * feedback, divider)) <= 400:
                output = round(600 / mhz)  # the middle of the VCO's range
                eighths = 8 * (output // 2) + 2 * output  # of the VCO's period
                choices[mhz] = {
                    **{"CLKI_DIV": divider, "CLKFB_DIV": feedback},
                    **{"CLKOP_DIV": output, "CLKOP_CPHASE": output // 2, "CLKOP_FPHASE": 0},
                    **{"CLKOS_DIV": output, "CLKOS_CPHASE": eighths // 8},
                    "CLKOS_FPHASE": eighths % 8,
                }
    return choices


@dataclass(frozen=True)
class Family:
    name: str
    clocks: Callable[[int], dict[Fraction, Settings]]

    def pll_settings(self, input_mhz: int, output_mhz: float) -> Settings:
        """The dividers that give exactly `output_mhz`."""
        choices = self.clocks(input_mhz)
        if settings := choices.get(Fraction(str(output_mhz))):
            return settings
        writable = [float(mhz) for mhz in choices if (1000 * mhz).denominator == 1]
        near = sorted(sorted(writable, key=lambda mhz: abs(mhz - output_mhz))[:2])
        raise LedwallError(
            f"the board's PLL cannot make {output_mhz:g} MHz from {input_mhz} MHz. "
            f"Set [timing] clock_mhz to {near[0]:g} or {near[1]:g}."
        )


ICE40, ECP5 = Family("ice40", _ice40), Family("ecp5", _ecp5)
