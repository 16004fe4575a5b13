"""Finds the SDRAM's read delay after reset, tests every word that the store uses, and clears it."""

from amaranth import Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ...blocks.counters import every, held
from ...wall.boards.sdram import ROW_WORDS, WORD_BITS
from ...wall.plan.sdram.traffic import DRAIN_CLOCKS, READ_DELAYS
from .bus import bus_port

_TAPS = 0xEDB88320  # Ethernet's polynomial, whose sequence outlasts any memory
_SEED = 0x5AC3_963C


class MemoryTest(wiring.Component):
    """Begins once the chips have `started`, and ends in `passed` or `failed`.

    It writes noise into all `words`, and reads a row of it back at each `delay`. It keeps the
    middle of those that work, or the later of two: signals slow down as the card warms up. Then
    it checks all words, with the noise and with its inverse, and zeroes the first `cleared`.
    """

    started: Signal
    bus: wiring.PureInterface
    delay: Signal
    passed: Signal
    failed: Signal

    def __init__(self, words: int, cleared: int) -> None:
        self._words, self._cleared = words, cleared
        super().__init__(
            {"started": In(1), "bus": Out(bus_port(words)), "delay": Out(range(READ_DELAYS))}
            | {"passed": Out(1), "failed": Out(1)}
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        bus, request = self.bus, self.bus.requests.payload
        noise, inverse = Signal(WORD_BITS, reset_less=True), Signal()
        left = Signal(range(-1, self._words))
        wrong, sweeping = Signal(), Signal()
        taken = bus.requests.valid & bus.requests.ready
        m.d.comb += [bus.requests.valid.eq(bus.claim), request.data.eq(Mux(inverse, ~noise, noise))]
        with m.If(taken):
            m.d.sync += [request.address.eq(request.address + 1), left.eq(left - 1)]
            m.d.sync += bus.claim.eq(~left[-1])
        with m.If(Mux(request.write, taken, bus.answered)):
            m.d.sync += noise.eq(noise >> 1 ^ Mux(noise[0], _TAPS, 0))
        with m.If(held(m, Mux(bus.answered, bus.answer ^ request.data, 0)).any()):
            m.d.sync += wrong.eq(1)
        done = held(m, every(m, DRAIN_CLOCKS, sweeping & ~bus.claim))

        def sweep(words: int, *, write: bool, seed: int = _SEED) -> Signal:
            """Begins it. Returns the strobe at which its last answer has long come."""
            m.d.sync += sweeping.eq(~done)
            with m.If(~sweeping):
                m.d.sync += [request.address.eq(0), request.write.eq(write), left.eq(words - 2)]
                m.d.sync += [noise.eq(seed), wrong.eq(0), bus.claim.eq(1)]
            return done

        first, last, found = Signal.like(self.delay), Signal.like(self.delay), Signal()
        with m.FSM():
            with m.State("wait"), m.If(self.started):
                m.next = "write"
            with m.State("write"), m.If(sweep(self._words, write=True)):
                with m.If(inverse):
                    m.next = "check"
                with m.Else():
                    m.next = "probe"
            with m.State("probe"), m.If(sweep(ROW_WORDS, write=False)):
                m.d.sync += self.delay.eq(self.delay + 1)
                with m.If(~wrong):
                    m.d.sync += [first.eq(Mux(found, first, self.delay)), last.eq(self.delay)]
                    m.d.sync += found.eq(1)
                with m.If(self.delay == READ_DELAYS - 1):
                    m.next = "choose"
            with m.State("choose"):
                m.d.sync += self.delay.eq((first + last + 1) >> 1)
                m.next = "check"
            with m.State("check"), m.If(sweep(self._words, write=False)):
                m.d.sync += inverse.eq(~inverse)
                with m.If(wrong):
                    m.next = "failed"
                with m.Elif(inverse):
                    m.next = "clear"
                with m.Else():
                    m.next = "write"
            with m.State("clear"), m.If(sweep(self._cleared, write=True, seed=0)):
                m.next = "passed"
            with m.State("passed"):
                m.d.sync += self.passed.eq(1)
            with m.State("failed"):
                m.d.sync += self.failed.eq(1)
        return m
