"""The core's clock and reset on an iCE40, from its PLL."""

from fractions import Fraction

from amaranth import ClockDomain, Instance, Module, Signal
from amaranth.build import Platform
from amaranth.hdl import IOPort
from amaranth.lib import wiring
from amaranth.lib.cdc import AsyncFFSynchronizer
from amaranth.lib.wiring import In, Out

from ..errors import LedwallError

# The PLL's ranges, as IceStorm's icepll has them.
VCO_MHZ = 533, 1066
OUTPUT_MHZ = 16, 275
# Block RAM reads as zeros for about 3 us after configuration; Amaranth's own reset waits 15.
RESET_HOLD_US = 15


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
        near = sorted(sorted(choices, key=lambda mhz: abs(mhz - wanted))[:2])
        raise LedwallError(
            f"the board's PLL cannot make {output_mhz:g} MHz from {input_mhz} MHz. "
            f"Set [timing] clock_mhz to {float(near[0]):g} or {float(near[1]):g}."
        )
    divf, divq = choices[wanted]
    return {"DIVR": 0, "DIVF": divf, "DIVQ": divq, "FILTER_RANGE": 1}


class Ice40Clock(wiring.Component):
    """Drives `domain` from the PLL behind `pad`.

    The domain is in reset until the PLL has locked and while `reset` is high. `running` falls
    at once in either case, even if the clock has stopped, so it can gate light directly.
    """

    reset: Signal
    running: Signal

    def __init__(self, domain: ClockDomain, pad: IOPort, input_mhz: int, mhz: float) -> None:
        self._domain, self._pad, self._mhz = domain, pad, mhz
        self._settings = pll_settings(input_mhz, mhz)
        super().__init__({"reset": In(1), "running": Out(1)})

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        locked = Signal()
        # SB_PLL40_CORE cannot be placed when the clock comes in on the PLL's own pad.
        m.submodules.pll = Instance(
            "SB_PLL40_PAD",
            p_FEEDBACK_PATH="SIMPLE",
            **{f"p_{name}": value for name, value in self._settings.items()},
            i_PACKAGEPIN=self._pad,
            i_RESETB=1,
            i_BYPASS=0,
            o_PLLOUTGLOBAL=self._domain.clk,
            o_LOCK=locked,
        )
        platform.add_clock_constraint(self._domain.clk, self._mhz * 1e6)

        m.domains.start = start = ClockDomain(local=True)
        m.d.comb += start.clk.eq(self._domain.clk)
        m.submodules.synchronizer = AsyncFFSynchronizer(
            ~locked | self.reset, start.rst, o_domain="start"
        )
        hold = Signal(int(RESET_HOLD_US * self._mhz).bit_length() + 1)
        with m.If(~hold[-1]):
            m.d.start += hold.eq(hold + 1)
        m.d.comb += [self._domain.rst.eq(~hold[-1]), self.running.eq(hold[-1] & ~start.rst)]
        return m
