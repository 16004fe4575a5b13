"""The curve as a ROM."""

from collections.abc import Iterable

from amaranth import Module, Signal
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.memory import Memory
from amaranth.lib.wiring import In, Out


class CurveTable(wiring.Component):
    """`level` is `levels[code]` from the cycle after one in which `enable` is high."""

    LATENCY = 1

    code: Signal
    enable: Signal
    level: Signal

    def __init__(self, levels: Iterable[int], depth: int) -> None:
        self._levels = [int(level) for level in levels]
        super().__init__({"code": In(8), "enable": In(1, init=1), "level": Out(depth)})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.submodules.rom = rom = Memory(shape=len(self.level), depth=256, init=self._levels)
        port = rom.read_port()
        m.d.comb += [port.addr.eq(self.code), port.en.eq(self.enable), self.level.eq(port.data)]
        return m
