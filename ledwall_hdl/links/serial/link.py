"""Pictures over a serial line."""

from amaranth import Module, Signal
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.fifo import SyncFIFOBuffered
from amaranth.lib.wiring import In, Out

from ...blocks.streams import pixel_stream
from ...errors import LedwallError
from ...wall import Plan
from ...wall.serial_formats import require_serial_size
from .parser import SerialParser
from .uart import MIN_BIT_CLOCKS, UartReceiver

SILENCE_SECONDS = 0.010  # at least: a longer pause within a frame ends it
MAX_QUEUE_PIXELS = 2048


def require_serial_link(plan: Plan) -> None:
    """Raise `LedwallError` if the wall's size or clock rules a serial link out."""
    wall = plan.wall
    require_serial_size(wall)
    if plan.clock_hz < MIN_BIT_CLOCKS * wall.board.baud:
        raise LedwallError(
            f"a {wall.timing.clock_mhz:g} MHz clock is too slow for {wall.board.baud:,} baud. "
            f"Lower [board] baud to {int(plan.clock_hz / MIN_BIT_CLOCKS):,}, or raise clock_mhz."
        )


class SerialLink(wiring.Component):
    """Adalight and TPM2 frames on `rx`, at the wall file's baud rate, as `pixels`.

    The line has no flow control, and a wall makes `pixels` wait for up to a refresh, so a
    queue holds what arrives meanwhile. A frame is cut short, and so dropped by the wall, if it
    overflows the queue, has a byte without a stop bit, or pauses for 10 to 20 ms.

    `brightness` is the last that the host sent, and at first the wall file's.
    """

    rx: Signal
    pixels: stream.Interface
    brightness: Signal

    def __init__(self, plan: Plan) -> None:
        require_serial_link(plan)
        self._plan = plan
        brightness = Out(8, init=plan.wall.picture.brightness)
        super().__init__(
            {"rx": In(1, init=1), "pixels": Out(pixel_stream()), "brightness": brightness}
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        plan, wall = self._plan, self._plan.wall
        bit_clocks = plan.clock_hz / wall.board.baud
        wait_clocks = plan.timetable.period + (plan.settle_clocks if wall.panel else 0)
        waiting = int(wait_clocks / (30 * bit_clocks)) + 2
        # The FIFO's RAM holds one less than its depth, and is cheapest as a power of two.
        depth = min(1 << waiting.bit_length(), MAX_QUEUE_PIXELS) + 1

        m.submodules.uart = uart = UartReceiver(bit_clocks)
        m.submodules.parser = parser = SerialParser(
            wall.width, wall.height, wall.picture.brightness
        )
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
        m.d.comb += [
            uart.rx.eq(self.rx),
            parser.broken.eq(uart.broken),
            parser.silence.eq(silence[-1]),
            self.brightness.eq(parser.brightness),
        ]
        return m
