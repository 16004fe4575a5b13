"""The families that only their vendors' tools build for. None of this has been through those."""

from fractions import Fraction

from amaranth import Cat, Instance, Module, Signal, vendor
from amaranth.build import Platform

from .clock import BoardClock
from .ecp5 import ECP5
from .flow import Family
from .gowin import GOWIN
from .ice40 import ICE40


class XilinxClock(BoardClock):
    def add_pll(self, m: Module, platform: Platform, locked: Signal) -> None:
        primitive, settings, made = self.board.chip.pll.primitive, self.settings, Signal()
        assert settings is not None
        assert self.board.oscillator_mhz is not None
        reference, period_ns = self.reference(m, platform), 1000 / self.board.oscillator_mhz
        if primitive == "DCM_SP":
            own = {"p_CLKIN_PERIOD": period_ns, "p_CLK_FEEDBACK": "NONE", **self.dividers}
            own |= {"i_CLKIN": reference, "i_PSEN": 0, "o_CLKFX": made}
        else:
            feedback = Signal()
            own = {"p_CLKIN1_PERIOD": period_ns, "p_DIVCLK_DIVIDE": settings["input"]}
            own |= {"p_CLKFBOUT_MULT_F": float(settings["vco"])}
            own |= {"p_CLKOUT0_DIVIDE_F": float(settings["output"]), "o_CLKOUT0": made}
            own |= {"i_CLKIN1": reference, "i_PWRDWN": 0}
            own |= {"i_CLKFBIN": feedback, "o_CLKFBOUT": feedback}
        m.submodules.pll = Instance(primitive, **own, i_RST=0, o_LOCKED=locked)
        m.submodules.buffer = Instance("BUFG", i_I=made, o_O=self.domain.clk)


class AlteraClock(BoardClock):
    """Quartus finds the dividers by itself."""

    def add_pll(self, m: Module, platform: Platform, locked: Signal) -> None:
        reference, input_mhz = self.reference(m, platform), self.board.oscillator_mhz
        assert input_mhz is not None
        if self.board.chip.pll.primitive == "altera_pll":
            m.submodules.pll = Instance(
                "altera_pll",
                p_operation_mode="direct",
                p_reference_clock_frequency=f"{input_mhz:f} MHz",
                p_output_clock_frequency0=f"{self.mhz:f} MHz",
                i_refclk=reference,
                i_rst=0,
                o_outclk=self.domain.clk,
                o_locked=locked,
            )
            return
        ratio, clocks = Fraction(str(self.mhz)) / Fraction(str(input_mhz)), Signal(5)
        m.submodules.pll = Instance(
            "altpll",
            p_operation_mode="NORMAL",
            p_inclk0_input_frequency=round(1e6 / input_mhz),  # a period, in picoseconds
            p_clk0_multiply_by=ratio.numerator,
            p_clk0_divide_by=ratio.denominator,
            p_width_clock=len(clocks),
            i_inclk=Cat(reference, 0),
            o_clk=clocks,
            o_locked=locked,
        )
        m.d.comb += self.domain.clk.eq(clocks[0])


class MachXoClock(BoardClock):
    def add_pll(self, m: Module, platform: Platform, locked: Signal) -> None:
        m.submodules.pll = Instance(
            "EHXPLLJ",
            a_FREQUENCY_PIN_CLKI=f"{self.board.oscillator_mhz:f}",
            a_FREQUENCY_PIN_CLKOP=f"{self.mhz:f}",
            p_FEEDBK_PATH="CLKOP",
            **self.dividers,
            i_CLKI=self.reference(m, platform),
            i_CLKFB=self.domain.clk,
            i_RST=0,
            i_STDBY=0,
            o_CLKOP=self.domain.clk,
            o_LOCK=locked,
        )


_VENDORS = {
    vendor.XilinxPlatform: Family(XilinxClock, {"IOSTANDARD": "LVCMOS33"}, {"PULLUP": "TRUE"}),
    vendor.AlteraPlatform: Family(
        AlteraClock, {"io_standard": "3.3-V LVTTL"}, {"weak_pull_up_resistor": "ON"}
    ),
    vendor.LatticePlatform: Family(MachXoClock, ECP5.standard, ECP5.pull_up),
    vendor.GowinPlatform: Family(BoardClock, GOWIN.standard, GOWIN.pull_up),
    vendor.SiliconBluePlatform: Family(BoardClock, ICE40.standard, ICE40.pull_up),
}


def vendor_family(platform: Platform) -> Family:
    found = (family for kind, family in _VENDORS.items() if isinstance(platform, kind))
    return next(found, Family(BoardClock, {}, {}))
