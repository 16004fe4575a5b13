"""The frame RAM: written by address, independently of the scan, and shown on a commit."""

from amaranth import Cat, Module, Shape, Signal, Value
from amaranth.build import Platform
from amaranth.hdl import ShapeLike
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out

from .raster import placed_stream
from .storage import DualPortStorage, Storage


def read_request(columns: int, rows: int) -> wiring.Signature:
    """What the scanner asks of a frame RAM. `refresh_end` comes with a refresh's last read."""
    return wiring.Signature(
        {
            "column": Out(range(columns)),
            "row": Out(range(rows)),
            "enable": Out(1),
            "refresh_end": Out(1),
        }
    )


class FrameRam(wiring.Component):
    """One frame, or with `double` two, of `lanes` bands that are read side by side.

    `write` takes pixels in any order; one with `frame_end` commits the frame. `colors` holds
    every lane's pixel `latency` cycles after `read.enable`. `filled` is low from reset until
    the first commit, and until then the contents mean nothing.

    With two buffers, a committed frame is swapped in at the next `read.refresh_end`, and
    `write` waits until then: every refresh comes from one frame. With one, writes show at once.
    """

    write: stream.Interface
    read: wiring.PureInterface
    colors: data.View
    filled: Signal

    def __init__(
        self,
        color: ShapeLike,
        columns: int,
        rows: int,
        lanes: int = 1,
        *,
        double: bool,
        storage: type[Storage] = DualPortStorage,
    ) -> None:
        self.latency = storage.LATENCY
        self._columns, self._double = columns, double
        self._storage = storage(columns * rows << double, lanes, Shape.cast(color).width)
        super().__init__(
            {
                "write": In(placed_stream(color, columns, rows, lanes)),
                "read": In(read_request(columns, rows)),
                "colors": Out(data.ArrayLayout(color, lanes)),
                "filled": Out(1),
            }
        )

    def _address(self, place: data.View | wiring.PureInterface, buffer: Value) -> Value:
        if self._columns == 1 << len(place.column):
            word = Cat(place.column, place.row)
        else:
            word = place.row * self._columns + place.column
        # Interleaved buffers leave no hole in the storage, whatever the frame's size.
        return Cat(buffer, word) if self._double else word

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.submodules.storage = storage = self._storage
        front = Signal()
        committed = Signal()
        place = self.write.payload
        m.d.comb += [
            self.write.ready.eq(storage.write_ready & ~committed),
            storage.write_enable.eq(self.write.valid & self.write.ready),
            storage.write_address.eq(self._address(place, ~front)),
            storage.write_lane.eq(place.lane),
            storage.write_data.eq(place.color),
            storage.read_enable.eq(self.read.enable),
            storage.read_address.eq(self._address(self.read, front)),
            self.colors.eq(storage.read_data),
        ]
        with m.If(storage.write_enable & place.frame_end):
            m.d.sync += (committed if self._double else self.filled).eq(1)
        with m.If(committed & (self.read.refresh_end | ~self.filled)):
            m.d.sync += [front.eq(~front), committed.eq(0), self.filled.eq(1)]
        return m
