"""Pictures over a serial line."""

from amaranth import Module, Signal
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ...blocks.streams import pixel_stream
from ...wall import Plan
from ...wall.plan.links import require_serial_link, serial_backlog
from .parser import SerialParser
from .queue import BlockQueue, PixelQueue
from .uart import UartReceiver

SILENCE_SECONDS = 0.010  # at least: a longer pause within a frame ends it


class SerialLink(wiring.Component):
    """Adalight, Awa and TPM2 frames on `rx`, at the wall file's baud rate, as `pixels`.

    The line has no flow control, and a wall makes `pixels` wait for up to a refresh, so a
    queue holds what arrives meanwhile. `full` says that it has no room for another pixel. A frame
    is cut short, and so dropped by the wall, if it overflows the queue, has a byte without a stop
    bit, or pauses for 10 to 20 ms.

    `brightness` is the last that the host sent, and at first the wall file's.
    """

    rx: Signal
    pixels: stream.Interface
    brightness: Signal
    full: Signal

    def __init__(self, plan: Plan, *, queue: type[PixelQueue] = BlockQueue) -> None:
        require_serial_link(plan.wall)
        self._plan, self._queue = plan, queue
        brightness = Out(8, init=plan.wall.picture.brightness)
        super().__init__(
            {
                "rx": In(1, init=1),
                "pixels": Out(pixel_stream()),
                "brightness": brightness,
                "full": Out(1),
            }
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        plan, wall = self._plan, self._plan.wall
        m.submodules.uart = uart = UartReceiver(plan.clock_hz / wall.board.baud)
        m.submodules.parser = parser = SerialParser(
            wall.width, wall.height, wall.picture.brightness
        )
        wiring.connect(m, uart.bytes, parser.bytes)
        m.submodules.queue = queue = self._queue(serial_backlog(plan))
        wiring.connect(m, parser.pixels, queue.arriving)
        wiring.connect(m, queue.pixels, wiring.flipped(self.pixels))

        silence = Signal(int(SILENCE_SECONDS * plan.clock_hz).bit_length() + 1)
        m.d.sync += silence.eq(silence + 1)
        with m.If(uart.bytes.valid | silence[-1]):
            m.d.sync += silence.eq(0)
        m.d.comb += [
            uart.rx.eq(self.rx),
            self.full.eq(queue.full),
            parser.broken.eq(uart.broken),
            parser.silence.eq(silence[-1]),
            self.brightness.eq(parser.brightness),
        ]
        return m
