"""A table of numbers as a ROM."""

from amaranth import Const, Module, Value
from amaranth.lib.memory import Memory

from ..light.curves import Codes, Ints


def look_up(
    m: Module, name: str, table: Ints | Codes, address: Value, enable: Value | int = 1
) -> Value:
    """`table[address]`, from the cycle after one in which `enable` is high."""
    if table.min() == table.max():
        return Const(int(table[0]), range(int(table[0]) + 1))
    bits = int(table.max()).bit_length()
    m.submodules[name] = rom = Memory(shape=bits, depth=len(table), init=table.tolist())
    port = rom.read_port()
    m.d.comb += [port.addr.eq(address), port.en.eq(enable)]
    return port.data
