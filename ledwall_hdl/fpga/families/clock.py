"""What every board's clock does once its PLL is made: reset, and a gate for the light."""

from amaranth import ClockDomain, Module, Signal
from amaranth.build import Platform
from amaranth.lib import io, wiring
from amaranth.lib.cdc import AsyncFFSynchronizer
from amaranth.lib.wiring import In, Out

from ...wall import Wall

# An iCE40's block RAM reads as zeros for about 3 us after configuration. Amaranth waits 15.
RESET_HOLD_US = 15


class BoardClock(wiring.Component):
    """Drives the domain "sync" of `top` at the wall's clock, from a PLL on `oscillator`.

    The domain is in reset until the PLL has locked and while `reset` is high. `running` falls
    at once in either case, even if the clock has stopped, so it can gate light directly.
    """

    reset: Signal
    running: Signal

    def __init__(self, top: Module, oscillator: io.PortLike, wall: Wall) -> None:
        self.late = Signal()  # of the families that have it
        top.domains.sync = self.domain = ClockDomain("sync")
        self.oscillator, self.mhz, board = oscillator, wall.timing.clock_mhz, wall.board.kind
        settings = board.family.pll_settings(board.oscillator_mhz, self.mhz)
        self.dividers = {f"p_{name}": value for name, value in settings.items()}
        super().__init__({"reset": In(1), "running": Out(1)})

    def add_pll(self, m: Module, platform: Platform, locked: Signal) -> None:
        raise NotImplementedError

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        locked = Signal()
        self.add_pll(m, platform, locked)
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
