"""A receiver for asynchronous serial bytes."""

from itertools import pairwise

from amaranth import Cat, Module, Signal
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.cdc import FFSynchronizer
from amaranth.lib.wiring import In, Out

from ...wall.serial_formats import MIN_BIT_CLOCKS, is_receivable

FRAME_BITS = 10  # start, eight of data, stop


class UartReceiver(wiring.Component):
    """Bytes of 8 data bits, no parity and one stop bit, at `bit_clocks` cycles to a bit.

    `bit_clocks` need not be whole. `rx` may be asynchronous. A byte is valid for one cycle,
    in the middle of its stop bit; if that bit is low, `broken` is high for a cycle instead.
    """

    rx: Signal
    bytes: stream.Interface
    broken: Signal

    def __init__(self, bit_clocks: float) -> None:
        if not is_receivable(bit_clocks):
            raise ValueError(
                f"bit_clocks must be 3, or from {MIN_BIT_CLOCKS} up, not {bit_clocks!r}"
            )
        # Each bit is sampled on the clock nearest its middle, so rounding does not add up.
        middles = [int((bit + 0.5) * bit_clocks) for bit in range(FRAME_BITS)]
        self._waits = [later - earlier for earlier, later in pairwise([0, *middles])]
        super().__init__(
            {
                "rx": In(1, init=1),
                "bytes": Out(stream.Signature(8, always_ready=True)),
                "broken": Out(1),
            }
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        rx = Signal(init=1)
        previous = Signal(init=1)
        m.submodules.synchronizer = FFSynchronizer(self.rx, rx, init=1)
        m.d.sync += previous.eq(rx)

        receiving = Signal()
        bit = Signal(range(FRAME_BITS))
        wait = Signal(range(max(self._waits)))
        m.d.sync += [self.bytes.valid.eq(0), self.broken.eq(0), wait.eq(wait - 1)]
        with m.If(~receiving):
            m.d.sync += [receiving.eq(previous & ~rx), bit.eq(0), wait.eq(self._waits[0] - 1)]
        with m.Elif(wait == 0):
            m.d.sync += bit.eq(bit + 1)
            with m.Switch(bit):
                for index, clocks in enumerate(self._waits[1:]):
                    with m.Case(index):
                        m.d.sync += wait.eq(clocks - 1)
                        m.d.sync += self.bytes.payload.eq(Cat(self.bytes.payload[1:], rx))
                with m.Default():
                    m.d.sync += [receiving.eq(0), self.bytes.valid.eq(rx), self.broken.eq(~rx)]
            with m.If((bit == 0) & rx):  # a glitch, not a start bit
                m.d.sync += receiving.eq(0)
        return m
