"""The frame store: written by address, independently of the scan, and shown on a push."""

from amaranth import Cat, Module, Mux, Shape, Signal, Value
from amaranth.build import Platform
from amaranth.hdl import ShapeLike
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out

from ..blocks.counters import delayed, held
from ..blocks.raster import Pass
from ..blocks.streams import read_request, write_stream
from ..wall.plan.store import StorePlan
from .current_limiter import census
from .storage import BlockStorage, Storage


def canvas_replies(color: ShapeLike) -> wiring.Signature:
    """`color` answers a fetch while `fetched` is high. `copied` says that a push is done with."""
    return wiring.Signature({"color": Out(color), "fetched": Out(1), "copied": Out(1)})


class FrameStore(wiring.Component):
    """Frames that are written in any order, and read a word of all lanes at a time.

    `colors` holds every lane's pixel `latency` cycles after `read.enable`. `filled` is low from
    reset until the first frame is swapped in, and until then the contents mean nothing.

    With one buffer, writes show at once. With more, the newest frame that was pushed is swapped in
    at a `read.refresh_end`, so every refresh comes from one frame. `swapped` is high as `colors`
    holds the old frame's last. With two buffers, writes wait for the swap.
    """

    write: stream.Interface
    read: wiring.PureInterface
    colors: data.View
    filled: Signal
    swapped: Signal
    hurry: Signal  # the source can wait no longer, so its next write withdraws a waiting push
    pending: Signal  # a frame that was pushed has not been swapped in
    replies: wiring.PureInterface
    census: wiring.PureInterface

    def __init__(
        self,
        color: ShapeLike,
        store: StorePlan,
        storage: type[Storage] = BlockStorage,
        *,
        fast: bool = False,
        counted: bool = False,
    ) -> None:
        self._store, self._counted = store, counted
        self._storage = storage(store, Shape.cast(color).width, fast=fast)
        self._multiplies = store.columns.bit_count() > 1
        self.latency = self._storage.latency + 2 * self._multiplies
        super().__init__(
            {
                "write": In(write_stream(color, word=store.words, lane=store.lanes)),
                "read": In(read_request(store.columns, store.rows)),
                "colors": Out(data.ArrayLayout(color, store.lanes)),
                **{"filled": Out(1), "swapped": Out(1), "hurry": In(1), "pending": Out(1)},
                **{"replies": Out(canvas_replies(color)), "census": Out(census(color, store))},
            }
        )
        # The roles of the buffers. `front` is shown, and `back` is written.
        self._front = Signal(range(store.buffers), name="front")
        self._back = Signal(range(store.buffers), name="back", init=int(store.buffers > 1))
        self._newest = Signal(2, name="spare", init=2) if store.buffers == 3 else self._back
        self._pushed = Signal(name="pushed")  # `back` holds a whole frame
        self._copying = Signal(name="copying")

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.submodules.storage = storage = self._storage
        store, write = self._store, self.write.payload
        taken = self.write.valid & self.write.ready
        fetching = taken & write.fetch
        on_canvas = write.lasts if store.canvas else Value.cast(False)
        refresh_end = self._scan(m)
        free = ~storage.read_due & ~self._copying  # the read port, for a fetch or a census

        may_write = ~self._pushed | self.hurry
        if store.canvas:  # its pixels touch no buffer, and each of its pushes is shown
            may_draw = Mux(write.push, ~self.pending | self.hurry, free | ~write.fetch)
            may_write = Mux(on_canvas, may_draw, may_write)
        m.d.comb += [
            self.write.ready.eq(storage.write_ready & ~self._copying & may_write),
            storage.write_enable.eq(taken & ~write.kept.all()),
            storage.write_frame.eq(Mux(on_canvas, store.buffers, self._back)),
            storage.write_word.eq(write.word),
            storage.write_lane.eq(write.lane),
            storage.write_data.eq(write.color),
            storage.write_kept.eq(write.kept),
        ]
        if store.buffers == 1:
            m.d.sync += self.filled.eq(self.filled | taken & write.push)
            return m

        completes = taken & write.push & ~on_canvas | self.replies.copied
        with m.If(completes | taken & (write.push | ~on_canvas)):
            m.d.sync += self._pushed.eq(completes)
        handed_on = self._change_roles(m, refresh_end)
        if self._counted:
            offered = handed_on if store.buffers == 3 else completes
            self._count(m, offered, free & ~fetching)
        if store.lasting:
            lasts = held(m, write.lasts, 1, taken)
            self._copy(m, handed_on, held(m, self._back, 1, handed_on))
            m.d.comb += storage.write_black.eq(~lasts)
        if store.canvas:
            copied = self._copy(m, taken & write.push & on_canvas, store.buffers)
            m.d.comb += self.replies.copied.eq(copied)
            fetched, color = self._peek(m, fetching, store.buffers, write.word, write.lane)
            m.d.comb += [self.replies.fetched.eq(fetched), self.replies.color.eq(color)]
        return m

    def _scan(self, m: Module) -> Value:
        """Give the scan the read port. Returns `refresh_end`: two cycles late if it multiplies."""
        read, storage = self.read, self._storage
        word, due, enable = Cat(read.column, read.row), read.due, read.enable
        if self._multiplies:
            word = held(m, held(m, read.row * self._store.columns) + held(m, read.column))
            due = enable = delayed(m, read.enable, 2)
        m.d.comb += [
            storage.read_frame.eq(self._front),
            storage.read_word.eq(word),
            storage.read_due.eq(due),
            storage.read_enable.eq(enable),
            self.colors.eq(storage.read_data),
        ]
        return delayed(m, read.refresh_end, 2 * self._multiplies)

    def _change_roles(self, m: Module, refresh_end: Value) -> Value:
        """Returns the strobe at which a pushed frame leaves `back`."""
        front, back, newest, swap = self._front, self._back, self._newest, self.census.swap
        offered = self._pushed & ~self.hurry
        due = (refresh_end | ~self.filled) & ~self.census.hold
        fresh = Signal()  # the third buffer holds a frame that has not been shown
        m.d.comb += [
            swap.eq(due & (offered if newest is back else fresh)),
            self.swapped.eq(delayed(m, swap, self._storage.latency)),
            self.pending.eq(self._pushed | fresh | self._copying),
        ]
        with m.If(swap):
            m.d.sync += [front.eq(newest), newest.eq(front), self.filled.eq(1), fresh.eq(0)]
        if newest is not back:
            with m.If(offered):
                m.d.sync += [newest.eq(back), back.eq(Mux(swap, front, newest)), fresh.eq(1)]
        handed_on = swap if newest is back else offered
        with m.If(handed_on):
            m.d.sync += self._pushed.eq(0)
        return handed_on

    def _peek(
        self, m: Module, now: Value, frame: Value | int, word: Value, lane: Value | int = 0
    ) -> tuple[Value, Value]:
        """Read in a cycle that the scan leaves free. Returns the answer's strobe and its colour."""
        storage = self._storage
        with m.If(now):
            m.d.comb += [storage.read_frame.eq(frame), storage.read_word.eq(word)]
            m.d.comb += storage.read_enable.eq(1)
        lane = held(m, lane, storage.latency)
        return delayed(m, now, storage.latency), storage.read_data[lane]

    def _copy(self, m: Module, start: Value, frame: Value | int) -> Value:
        """Copy a frame to `back`, a row at a time, while writes wait. Returns its last cycle."""
        store, storage = self._store, self._storage
        row = Pass(m, store.frame_rows, 1, start, ~storage.read_due)
        word = row.x * store.group
        arrives, _ = self._peek(m, row.stepping, frame, word)
        written = held(m, word, storage.latency)
        with m.If(arrives):
            m.d.comb += [storage.write_enable.eq(1), storage.write_copy.eq(1)]
            m.d.comb += [storage.write_frame.eq(self._back), storage.write_word.eq(written)]
        ends = delayed(m, row.stepping & row.frame_ends, storage.latency)
        m.d.sync += self._copying.eq(start | self._copying & ~ends)
        return ends

    def _count(self, m: Module, offered: Value, free: Value) -> None:
        """Show `census` each frame: as it is written, or if parts of it last, once it is whole."""
        store, write, out = self._store, self.write.payload, self.census
        if not store.copies:
            taken = self.write.valid & self.write.ready
            m.d.comb += [out.color.eq(write.color), out.valid.eq(taken & ~write.kept.all())]
            m.d.comb += [out.word.eq(write.word), out.lane.eq(write.lane)]
            m.d.comb += out.first.eq(write.first & (out.valid | taken & ~write.push))
            m.d.comb += out.last.eq(taken & write.push)
            return
        at, latency = Pass(m, store.words, store.lanes, offered, free), self._storage.latency
        valid, color = self._peek(m, at.stepping, self._newest, at.x, at.y)
        counting = Signal()
        m.d.sync += counting.eq(at.running | counting & ~out.last)
        m.d.comb += [
            out.color.eq(color),
            out.valid.eq(valid),
            out.word.eq(held(m, at.x, latency)),
            out.lane.eq(held(m, at.y, latency)),
            out.first.eq(delayed(m, at.stepping & at.first, latency)),
            out.last.eq(delayed(m, at.stepping & at.frame_ends, latency)),
            out.coming.eq(offered | at.running | counting),
        ]
