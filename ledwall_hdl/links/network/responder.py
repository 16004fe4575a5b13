"""Sends the card's replies, each from its script."""

from collections.abc import Sequence

import numpy as np
from amaranth import Array, Cat, Module, Mux, Signal, Value
from amaranth.build import Platform
from amaranth.lib import data, wiring
from amaranth.lib.memory import Memory
from amaranth.lib.wiring import In, Out

from ...blocks.counters import delayed, every, held
from ...blocks.rom import look_up
from ...blocks.select import selected
from .ethernet import CHECK_BYTES, LENGTH_BITS, MIN_BYTES, frame_bytes
from .replies import Copied, Reply

PAGE_BITS = 6  # a ROM of more would be too slow, if it is made of logic
REST_CLOCKS = 32  # for a reply to leave, with its check and the gap after it
CONSTANT, REQUEST, SIGNAL = range(3)

# A byte of a reply: `value` is itself, its place in the request, or its place among the signals.
_STEP = data.StructLayout({"value": 8, "source": 2})


class Responder(wiring.Component):
    """Sends each of `replies` that has been due as `reply`, the earlier ones first.

    It `wants` the line from before a reply until after it, and begins once it `may`. It keeps each
    `frame` for the replies that copy one. Such a request gets no reply if it begins while the last
    one waits; its sender will ask again.
    """

    frame: wiring.PureInterface
    wants: Signal
    may: Signal
    reply: wiring.PureInterface

    def __init__(self, replies: Sequence[Reply]) -> None:
        self._replies = replies
        found = (x for reply in replies for x in reply.script if isinstance(x, Value))
        self._signals = {id(x): x for x in found}
        super().__init__(
            {"frame": In(frame_bytes()), "wants": Out(1), "may": In(1, init=1)}
            | {"reply": Out(frame_bytes())}
        )

    def _step(self, m: Module, which: Signal, index: Signal) -> data.View:
        """Two cycles after `index`."""
        numbers, page_bytes, lines, found = list(self._signals), 1 << PAGE_BITS, [], []

        def encoded(item: int | Value | Copied) -> int:
            if isinstance(item, Copied):
                return item.index | REQUEST << 8
            return item if isinstance(item, int) else numbers.index(id(item)) | SIGNAL << 8

        for number, reply in enumerate(self._replies):
            rest = range(len(reply.script), len(reply.script) + -len(reply.script) % page_bytes)
            script = [*reply.script, *(Copied(x) if reply.echoes else 0 for x in rest)]
            for page, steps in enumerate(np.reshape(list(map(encoded, script)), (-1, page_bytes))):
                if steps.any():
                    chosen = held(m, which[number] & (index[PAGE_BITS:] == page))
                    lines.append(chosen)
                    found.append(look_up(m, f"script_{number}_{page}", steps, index[:PAGE_BITS]))
        step = Signal(_STEP)
        m.d.sync += step.eq(selected(lines, found))
        return step

    def _signal(self, m: Module, number: Value) -> Value:
        """Two cycles after its `number`."""
        signals = list(self._signals.values())
        eights = [held(m, Array(signals[n : n + 8])[number[:3]]) for n in range(0, len(signals), 8)]
        return held(m, Array(eights)[held(m, number[3 : 3 + (len(eights) - 1).bit_length()])])

    def _request(self, m: Module, locked: Value, address: Value) -> tuple[Value, Signal]:
        """Its byte at `address`, three cycles later; and whether the latest frame is whole."""
        m.submodules.request = request = Memory(shape=8, depth=1 << LENGTH_BITS, init=[])
        read, write, kept = request.read_port(), request.write_port(), Signal()
        came = delayed(m, self.frame.valid, 1)
        with m.If(locked):
            m.d.sync += kept.eq(0)
        with m.Elif(self.frame.valid & ~came):
            m.d.sync += kept.eq(1)
        m.d.sync += [write.addr.eq(Mux(came, write.addr + 1, 0)), read.addr.eq(address)]
        m.d.comb += [write.data.eq(held(m, self.frame.byte)), write.en.eq(came & kept)]
        return held(m, read.data), kept

    def elaborate(self, platform: Platform | None) -> Module:
        m, replies = Module(), self._replies
        busy, which = Signal(len(replies)), Signal(len(replies))
        index, sending, resting = Signal(LENGTH_BITS), Signal(), Signal()
        m.d.comb += Cat(reply.busy for reply in replies).eq(busy)

        step = self._step(m, which, index)
        echoes = Cat(x for x, reply in zip(which, replies, strict=True) if reply.echoes).any()
        beyond = held(m, echoes & index[PAGE_BITS:].any(), 2)
        locked = Cat(reply.busy for reply in replies if reply.copies).any()
        copied, kept = self._request(m, locked, Mux(beyond, held(m, index, 2), step.value))
        source = held(m, Mux(beyond, REQUEST, step.source), 3)
        others = held(m, step.value, 3), copied, held(m, self._signal(m, step.value))
        m.d.sync += self.reply.byte.eq(Array(others)[source])
        m.d.sync += self.reply.valid.eq(delayed(m, sending, 5))

        shortest = MIN_BYTES - CHECK_BYTES
        lasts = (max(len(x.script), shortest) - 1 if x.last is None else x.last for x in replies)
        last = held(m, selected(which, lasts))
        rested = held(m, every(m, REST_CLOCKS, resting))
        due = Cat(reply.due & (kept if reply.copies else 1) for reply in replies)
        m.d.sync += [
            busy.eq(busy & ~Mux(rested, which, 0) | due),
            index.eq(Mux(sending, index + 1, 0)),
        ]
        with m.If(~self.wants):
            m.d.sync += [which.eq(busy & -busy), self.wants.eq(busy.any())]
        with m.Elif(sending):
            m.d.sync += [sending.eq(index != last), resting.eq(index == last)]
        with m.Elif(resting):
            m.d.sync += [resting.eq(~rested), self.wants.eq(~rested)]
        with m.Else():
            m.d.sync += sending.eq(self.may)
        return m
