"""What every board's clock does once its PLL is made: reset, and a gate for the light."""

from amaranth import ClockDomain, ClockSignal, DomainRenamer, Module, Signal
from amaranth.build import Platform
from amaranth.lib import io, wiring
from amaranth.lib.cdc import AsyncFFSynchronizer
from amaranth.lib.wiring import In, Out

from ...wall import Wall

# An iCE40's block RAM reads as zeros for about 3 us after configuration. Amaranth waits 15.
RESET_HOLD_US = 15


class BoardClock(wiring.Component):
    """Drives the domain "sync" of `top` at the wall's clock, from `oscillator`.

    That is the FPGA's own if it is None. A family's subclass adds the PLL, if one is needed.

    The domain is in reset until the PLL has locked and while `reset` is high. `running` falls
    at once in either case, even if the clock has stopped, so it can gate light directly.
    """

    reset: Signal
    running: Signal

    def __init__(self, top: Module, oscillator: io.PortLike | None, wall: Wall) -> None:
        self.late = Signal()  # of the families that have it
        top.domains.sync = self.domain = ClockDomain("sync")
        self.oscillator, self.mhz, self.board = oscillator, wall.timing.clock_mhz, wall.board.kind
        self.settings = self.board.pll_settings(self.mhz)
        self.dividers = {f"p_{name}": value for name, value in (self.settings or {}).items()}
        super().__init__({"reset": In(1), "running": Out(1)})

    def reference(self, m: Module, platform: Platform) -> Signal:
        """The oscillator's signal."""
        if self.oscillator is not None:
            m.submodules.oscillator = pin = io.Buffer("i", self.oscillator)
            return pin.i
        # Amaranth knows each family's primitive. Of the domain that it makes, take only the clock.
        platform.default_rst, signal = None, Signal(name="internal_oscillator")
        inside = platform.create_missing_domain("sync")
        inside.d.comb += signal.eq(ClockSignal())
        m.submodules.oscillator = DomainRenamer("oscillator")(inside)
        platform.add_clock_constraint(signal, platform.default_clk_frequency)
        return signal

    def add_pll(self, m: Module, platform: Platform, locked: Signal) -> None:
        raise NotImplementedError

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        locked = Signal()
        if self.settings:
            self.add_pll(m, platform, locked)
        else:
            m.d.comb += [self.domain.clk.eq(self.reference(m, platform)), locked.eq(1)]
        self.domain.clk.attrs["keep"] = 1  # so that the timing report's name for it can be told

        m.domains.start = start = ClockDomain(local=True)
        m.d.comb += start.clk.eq(self.domain.clk)
        m.submodules.synchronizer = AsyncFFSynchronizer(
            ~locked | self.reset, start.rst, o_domain="start"
        )
        hold = Signal(int(RESET_HOLD_US * self.mhz).bit_length() + 1)
        with m.If(~hold[-1]):
            m.d.start += hold.eq(hold + 1)
        m.d.comb += [self.domain.rst.eq(~hold[-1]), self.running.eq(hold[-1] & ~start.rst)]
        return m
