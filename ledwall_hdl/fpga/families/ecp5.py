"""The core's clock on an ECP5, from its PLL."""

from fractions import Fraction

from amaranth import ClockDomain, Instance, Module, Signal, Value
from amaranth.build import Platform

from .clock import BoardClock, no_such_clock

# The PLL's ranges, as Project Trellis's ecppll has them.
DETECTOR_MHZ = 3.125
VCO_MHZ = 400, 800
OUTPUT_MHZ = 10, 400


def pll_settings(input_mhz: int, output_mhz: float) -> dict[str, int]:
    """The dividers that give exactly `output_mhz`, and the same a quarter of a period later."""
    choices = {
        Fraction(input_mhz * feedback, divider): (divider, feedback)
        for divider in range(int(input_mhz / DETECTOR_MHZ), 0, -1)
        for feedback in range(1, 81)
        if OUTPUT_MHZ[0] <= input_mhz * feedback / divider <= OUTPUT_MHZ[1]
    }
    wanted = Fraction(str(output_mhz))
    if wanted not in choices:
        writable = [float(mhz) for mhz in choices if (1000 * mhz).denominator == 1]
        raise no_such_clock(input_mhz, output_mhz, writable)
    divider = round(sum(VCO_MHZ) / 2 / wanted)
    eighths = 8 * (divider // 2) + 2 * divider  # of the VCO's period
    return {
        "CLKI_DIV": choices[wanted][0],
        "CLKFB_DIV": choices[wanted][1],
        "CLKOP_DIV": divider,
        "CLKOP_CPHASE": divider // 2,
        "CLKOP_FPHASE": 0,
        "CLKOS_DIV": divider,
        "CLKOS_CPHASE": eighths // 8,
        "CLKOS_FPHASE": eighths % 8,
    }


class Ecp5Clock(BoardClock):
    """From the oscillator `source`. `late` is the same clock a quarter of a period later."""

    def __init__(self, domain: ClockDomain, source: Value, input_mhz: int, mhz: float) -> None:
        self._source, self._input_mhz = source, input_mhz
        self._settings = pll_settings(input_mhz, mhz)
        self.late = Signal()
        super().__init__(domain, mhz)

    def add_pll(self, m: Module, platform: Platform, locked: Signal) -> None:
        # nextpnr works the constraints out from the oscillator's.
        m.submodules.pll = Instance(
            "EHXPLLL",
            # The loop filter that ecppll sets.
            a_ICP_CURRENT="12",
            a_LPF_RESISTOR="8",
            a_MFG_ENABLE_FILTEROPAMP="1",
            a_MFG_GMCREF_SEL="2",
            p_FEEDBK_PATH="CLKOP",
            p_CLKOP_ENABLE="ENABLED",
            p_CLKOS_ENABLE="ENABLED",
            **{f"p_{name}": value for name, value in self._settings.items()},
            i_CLKI=self._source,
            i_CLKFB=self.domain.clk,
            i_RST=0,
            i_STDBY=0,
            o_CLKOP=self.domain.clk,
            o_CLKOS=self.late,
            o_LOCK=locked,
        )
