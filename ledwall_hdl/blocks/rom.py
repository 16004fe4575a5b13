"""A table of numbers as a ROM."""

import numpy as np
from amaranth import Cat, Const, Module, Value
from amaranth.lib.memory import Memory

from ..light.curves import Codes, Ints

_BLOCK_BITS, _BLOCK_WIDTH = 4096, 16  # of an iCE40's block RAM


def _filled(lanes: Ints) -> Ints:
    """Repeat a table's bits, given as [word, lane], until they leave no word of a block half used.

    Yosys 0.71 reorders an iCE40 block's contents with XORs, so undefined bits spoil the defined
    ones beside them. Bits that nothing reads cost nothing, and unlike constants are not removed.
    """
    depth, width = lanes.shape
    full_depth = max(1 << (depth - 1).bit_length(), 8)
    step = min(max(_BLOCK_BITS // full_depth, 1), _BLOCK_WIDTH)
    return np.pad(lanes, ((0, full_depth - depth), (0, -width % step)), mode="wrap")


def look_up(
    m: Module,
    name: str,
    table: Ints | Codes,
    address: Value,
    enable: Value | int = 1,
    *,
    domain: str = "sync",
) -> Value:
    """`table[address]`, from the cycle after one in which `enable` is high."""
    lanes = table.astype(np.int64)[:, None] >> np.arange(int(table.max()).bit_length()) & 1
    varying = np.flatnonzero((lanes != lanes[0]).any(axis=0)).tolist()
    bits = [Const(bit, 1) for bit in lanes[0].tolist()]
    if varying:
        stored = _filled(lanes[:, varying])
        words = stored.astype(object) @ (1 << np.arange(stored.shape[1], dtype=object))
        m.submodules[name] = rom = Memory(shape=stored.shape[1], depth=len(words), init=words)
        port = rom.read_port(domain=domain)
        m.d.comb += [port.addr.eq(address), port.en.eq(enable)]
        for stored_lane, lane in enumerate(varying):
            bits[lane] = port.data[stored_lane]
        if len(varying) == len(bits):
            return port.data[: len(bits)]
    return Cat(bits)


def look_up_runs(m: Module, name: str, table: Ints, address: Value) -> Value:
    """The same for long runs of equal entries: address bits that decide nothing are left out."""
    step = int(np.gcd.reduce(np.flatnonzero(np.diff(table)) + 1)) or 1 << len(address)
    low = (step & -step).bit_length() - 1
    return look_up(m, name, table[:: 1 << low], address[low:])
