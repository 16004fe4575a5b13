"""A receiver for asynchronous serial bytes."""

from amaranth import Cat, Module, Signal
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.cdc import FFSynchronizer
from amaranth.lib.wiring import In, Out

MIN_BIT_CLOCKS = 6
RATE_TOLERANCE = 0.002


class UartReceiver(wiring.Component):
    """Bytes of 8 data bits, no parity and one stop bit, at `bit_clocks` cycles to a bit.

    `bit_clocks` need not be whole. `rx` may be asynchronous. A byte is valid for one cycle,
    in the middle of its stop bit; if that bit is low, `broken` is high for a cycle instead.
    """

    rx: Signal
    bytes: stream.Interface
    broken: Signal

    def __init__(self, bit_clocks: float) -> None:
        if bit_clocks < MIN_BIT_CLOCKS:
            raise ValueError(f"bit_clocks must be {MIN_BIT_CLOCKS} or more, not {bit_clocks!r}")
        # The shortest phase accumulator that overflows at the baud rate, near enough.
        self._turn = next(
            turn
            for turn in (1 << bits for bits in range(1, 64))
            if abs(round(turn / bit_clocks) * bit_clocks / turn - 1) <= RATE_TOLERANCE
        )
        self._increment = round(self._turn / bit_clocks)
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
        sample = Signal()
        phase = Signal(range(self._turn))
        bit = Signal(range(10))  # the start bit, 8 data bits, the stop bit
        m.d.sync += [self.bytes.valid.eq(0), self.broken.eq(0)]
        with m.If(~receiving):
            # Half a bit, plus the clock that it took to see the edge and the one that `sample` lags.
            m.d.sync += [phase.eq(self._turn // 2 + 2 * self._increment), bit.eq(0), sample.eq(0)]
            m.d.sync += receiving.eq(previous & ~rx)
        with m.Else():
            m.d.sync += Cat(phase, sample).eq(phase + self._increment)
            with m.If(sample):
                m.d.sync += bit.eq(bit + 1)
                with m.If(bit == 9):
                    m.d.sync += [receiving.eq(0), self.bytes.valid.eq(rx), self.broken.eq(~rx)]
                with m.Else():
                    m.d.sync += self.bytes.payload.eq(Cat(self.bytes.payload[1:], rx))
                with m.If((bit == 0) & rx):  # a glitch, not a start bit
                    m.d.sync += receiving.eq(0)
        return m
