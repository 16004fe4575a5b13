"""The frame RAM: written by address, independently of the scan, and shown on a commit."""

from amaranth import Cat, Module, Shape, Signal, Value
from amaranth.build import Platform
from amaranth.hdl import ShapeLike
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out

from ..blocks.counters import delayed
from .storage import DualPortStorage, Storage


def write_stream(
    color: ShapeLike, words: int, lanes: int, *, patched: bool = False
) -> stream.Signature:
    """Pixels with their addresses. A lane's words are its lines, end to end.

    If `patched`, the bytes that are `kept` are not written.
    """
    fields = {"color": color, "word": range(words), "lane": range(lanes), "kept": 3 * patched}
    return stream.Signature(data.StructLayout({**fields, "frame_start": 1, "frame_end": 1}))


def peek_request(color: ShapeLike, words: int, lanes: int) -> wiring.Signature:
    """A second reader's. While `ready`, `enable` gives `colors` a cycle later.

    They are of the frame that is shown, or with `hidden`, of the one that is being written.
    """
    request = {"word": Out(range(words)), "hidden": Out(1), "enable": Out(1)}
    return wiring.Signature(
        {**request, "ready": In(1), "colors": In(data.ArrayLayout(color, lanes))}
    )


def read_request(columns: int, rows: int) -> wiring.Signature:
    """What the scanner asks of a frame RAM. `refresh_end` comes with a refresh's last read.

    `due` is high whenever `enable` may be, and comes straight from a register.
    """
    return wiring.Signature(
        {
            "column": Out(range(columns)),
            "row": Out(range(rows)),
            "due": Out(1),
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
    `write` waits until then: every refresh comes from one frame. `swapped` is high as
    `colors` holds the old frame's last. With one buffer, writes show at once.

    A `patched` RAM writes single bytes, and has `peek`, which uses the cycles between reads.
    """

    write: stream.Interface
    read: wiring.PureInterface
    colors: data.View
    filled: Signal
    swapped: Signal

    def __init__(
        self,
        color: ShapeLike,
        columns: int,
        rows: int,
        lanes: int = 1,
        *,
        double: bool,
        patched: bool = False,
        storage: type[Storage] = DualPortStorage,
    ) -> None:
        self._multiplies = columns & (columns - 1) != 0
        self.latency = storage.LATENCY + 2 * self._multiplies
        self._columns, self._double = columns, double
        self._storage = storage(
            columns * rows << double, lanes, Shape.cast(color).width, bytewise=patched
        )
        peek = {"peek": In(peek_request(color, columns * rows, lanes))} if patched else {}
        super().__init__(
            {
                "write": In(write_stream(color, columns * rows, lanes, patched=patched)),
                "read": In(read_request(columns, rows)),
                "colors": Out(data.ArrayLayout(color, lanes)),
                "filled": Out(1),
                "swapped": Out(1),
                **peek,
            }
        )

    def _read(self, m: Module) -> tuple[Value, ...]:
        """The read's word and its three strobes: two cycles late if it must multiply."""
        read = self.read
        if not self._multiplies:
            return Cat(read.column, read.row), read.due, read.enable, read.refresh_end
        start = Signal.like(self.write.payload.word, reset_less=True)
        column = Signal.like(read.column, reset_less=True)
        word = Signal.like(start, reset_less=True)
        m.d.sync += [
            start.eq(read.row * self._columns),
            column.eq(read.column),
            word.eq(start + column),
        ]
        enable = delayed(m, read.enable, 2)
        return word, enable, enable, delayed(m, read.refresh_end, 2)

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.submodules.storage = storage = self._storage
        front = Signal(int(self._double))
        committed = Signal()
        place = self.write.payload
        word, due, enable, refresh_end = self._read(m)
        swap = committed & (refresh_end | ~self.filled)
        m.d.comb += [
            self.write.ready.eq(storage.write_ready & ~committed),
            storage.write_enable.eq(self.write.valid & self.write.ready),
            # Interleaved buffers leave no hole in the storage, whatever the frame's size.
            storage.write_address.eq(Cat(~front, place.word)),
            storage.write_lane.eq(place.lane),
            storage.write_data.eq(place.color),
            storage.read_due.eq(due),
            storage.read_enable.eq(enable),
            storage.read_address.eq(Cat(front, word)),
            self.colors.eq(storage.read_data),
            self.swapped.eq(delayed(m, swap, storage.LATENCY)),
        ]
        if storage.bytewise:
            m.d.comb += [storage.write_kept.eq(place.kept), self.peek.ready.eq(~due)]
            m.d.comb += self.peek.colors.eq(storage.read_data)
            with m.If(self.peek.enable):
                m.d.comb += storage.read_address.eq(Cat(front ^ self.peek.hidden, self.peek.word))
                m.d.comb += storage.read_enable.eq(1)
        with m.If(storage.write_enable & place.frame_end):
            m.d.sync += (committed if self._double else self.filled).eq(1)
        with m.If(swap):
            m.d.sync += [front.eq(~front), committed.eq(0), self.filled.eq(1)]
        return m
