"""Pictures over a serial line."""

from amaranth import Module, Signal
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.fifo import SyncFIFOBuffered
from amaranth.lib.wiring import In, Out

from ..blocks.streams import pixel_stream
from ..wall import Plan
from .adalight import AdalightParser
from .uart import UartReceiver

SILENCE_SECONDS = 0.010  # at least: a longer pause within a frame ends it
MAX_QUEUE_PIXELS = 2048


class SerialLink(wiring.Component):
    """Adalight frames on `rx`, at the wall file's baud rate, as `pixels`.

    The line has no flow control, and a wall makes `pixels` wait for up to a refresh, so a
    queue holds what arrives meanwhile. A frame is cut short, and so dropped by the wall, if it
    overflows the queue, has a byte without a stop bit, or pauses for 10 to 20 ms.
    """

    rx: Signal
    pixels: stream.Interface

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        super().__init__({"rx": In(1, init=1), "pixels": Out(pixel_stream())})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        plan, wall = self._plan, self._plan.wall
        bit_clocks = plan.clock_hz / wall.board.baud
        wait_clocks = plan.timetable.period + (plan.settle_clocks if wall.panel else 0)
        waiting = int(wait_clocks / (30 * bit_clocks)) + 2
        # The FIFO's RAM holds one less than its depth, and is cheapest as a power of two.
        depth = min(1 << waiting.bit_length(), MAX_QUEUE_PIXELS) + 1

        m.submodules.uart = uart = UartReceiver(bit_clocks)
        m.submodules.parser = parser = AdalightParser(wall.width, wall.height)
        m.submodules.queue = queue = SyncFIFOBuffered(
            width=self.pixels.payload.shape().size, depth=depth
        )
        wiring.connect(m, uart.bytes, parser.bytes)
        wiring.connect(m, parser.pixels, queue.w_stream)
        wiring.connect(m, queue.r_stream, wiring.flipped(self.pixels))

        silence = Signal(int(SILENCE_SECONDS * plan.clock_hz).bit_length() + 1)
        m.d.sync += silence.eq(silence + 1)
        with m.If(uart.bytes.valid | silence[-1]):
            m.d.sync += silence.eq(0)
        m.d.comb += [uart.rx.eq(self.rx), parser.abort.eq(uart.broken | silence[-1])]
        return m
