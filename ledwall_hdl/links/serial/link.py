"""Pictures over a serial line."""

from amaranth import Module, Signal
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.memory import Memory
from amaranth.lib.wiring import In, Out

from ...blocks.counters import wrapped
from ...blocks.streams import pixel_stream
from ...wall import Plan
from ...wall.plan.links import MAX_QUEUE_PIXELS, require_serial_link, serial_backlog
from .parser import SerialParser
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

    def __init__(self, plan: Plan) -> None:
        require_serial_link(plan.wall)
        self._plan = plan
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
        self._queue(m, parser.pixels)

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

    def _queue(self, m: Module, arriving: stream.Interface) -> None:
        """Pixels come far apart, so both flags can be registers.

        Those of Amaranth's FIFOs cannot, and would be an iCE40's slowest path.
        """
        depth = min(1 << serial_backlog(self._plan).bit_length(), MAX_QUEUE_PIXELS)
        m.submodules.queue = ram = Memory(shape=arriving.payload.shape().size, depth=depth, init=[])
        write, read = ram.write_port(), ram.read_port()
        taken = self.pixels.valid & self.pixels.ready
        m.d.comb += [write.data.eq(arriving.payload), write.en.eq(arriving.valid)]
        m.d.comb += [arriving.ready.eq(~self.full), self.pixels.payload.eq(read.data)]
        m.d.sync += [
            write.addr.eq(write.addr + (arriving.valid & arriving.ready)),
            read.addr.eq(read.addr + taken),
            self.full.eq(wrapped(write.addr, depth) == read.addr),
            self.pixels.valid.eq((write.addr != read.addr) & ~taken),
        ]
