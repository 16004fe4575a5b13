"""Keeps a module's refreshes in step with those of all others, by a signal that all of them get."""

from amaranth import Module, Signal
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out


class RefreshTimer(wiring.Component):
    """Lets a refresh begin every `period` cycles, and `delay` cycles after `sync`.

    `waiting` is high from reset, and from the cycle after a refresh `ends`. It falls at the first
    of those moments at which the scan is `ready`. Without `sync` the timer runs on by itself.
    """

    sync: Signal
    delay: Signal
    ends: Signal
    ready: Signal
    waiting: Signal

    def __init__(self, period: int) -> None:
        self._period = period
        strobes = {"sync": In(1), "ends": In(1), "ready": In(1)}
        super().__init__({**strobes, "delay": In(range(period)), "waiting": Out(1, init=1)})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        left = Signal(range(-1, max(self._period, 1 << len(self.delay))))
        due = left[-1]
        obeying = Signal()  # a signal that came too often would put the refresh off for ever
        m.d.sync += left.eq(left - 1)
        with m.If(due):
            m.d.sync += [left.eq(self._period - 2), obeying.eq(0)]
        with m.If(self.sync & ~obeying):
            m.d.sync += [left.eq(self.delay), obeying.eq(1)]
        m.d.sync += self.waiting.eq(self.ends | self.waiting & ~(due & self.ready))
        return m
