"""Shares the SDRAM between the parts of the store, in a strict order of rank."""

from amaranth import Cat, Module, Signal, Value
from amaranth.build import Platform
from amaranth.lib import data, stream, wiring
from amaranth.lib.fifo import SyncFIFOBuffered
from amaranth.lib.wiring import In, Out

from ...blocks.counters import held
from ...blocks.select import selected
from ...wall.boards.sdram import ROW_WORDS, WORD_BITS
from ...wall.plan.sdram.traffic import QUEUED_REQUESTS
from .controller import SdramController

_IN_FLIGHT = 3  # requests that may still come once the queue is seen to be filling


def bus_port(words: int) -> wiring.Signature:
    """`requests` are taken only some time after `claim`, and until a cycle after it falls.

    Their `ready` is a register. A read's `answer` comes with `answered`, in order, and cannot wait.
    """
    request = data.StructLayout({"address": range(words), "write": 1, "data": WORD_BITS})
    return wiring.Signature(
        {"claim": Out(1), "requests": Out(stream.Signature(request))}
        | {"answered": In(1), "answer": In(WORD_BITS)}
    )


class SdramBus(wiring.Component):
    """Gives `controller` the requests of the first of `ports` that claims it, even in mid-run."""

    ports: list[wiring.PureInterface]

    def __init__(self, controller: SdramController, words: int) -> None:
        self._controller = controller
        super().__init__({"ports": In(bus_port(words)).array(controller.clients)})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.submodules.controller = controller = self._controller
        entry = Signal.like(controller.requests.payload)
        m.submodules.queue = queue = SyncFIFOBuffered(
            width=len(entry.as_value()), depth=QUEUED_REQUESTS
        )
        free = queue.level < QUEUED_REQUESTS - _IN_FLIGHT
        for number, port in enumerate(self.ports):
            m.d.sync += port.requests.ready.eq(port.claim & free)
            free &= ~port.claim
            m.d.comb += [port.answered.eq(controller.answered[number])]
            m.d.comb += port.answer.eq(controller.answer)

        streams = [port.requests for port in self.ports]
        chosen = selected((x.ready for x in streams), (Value.cast(x.payload) for x in streams))
        request = streams[0].payload.shape()(held(m, chosen))
        m.d.sync += queue.w_en.eq(Cat(x.valid & x.ready for x in streams).any())

        column_bits = (ROW_WORDS - 1).bit_length()
        row = request.address[column_bits:]
        before = held(m, row, 1, queue.w_en)
        m.d.comb += [
            Cat(entry.column, entry.bank, entry.row).eq(request.address),
            entry.write.eq(request.write),
            entry.data.eq(request.data),
            entry.client.eq(held(m, Cat(x.ready for x in streams))),
            entry.new_row.eq(row != before),
            entry.new_bank.eq(entry.bank != before[: len(entry.bank)]),
            queue.w_data.eq(entry),
        ]
        wiring.connect(m, queue.r_stream, controller.requests)
        return m
