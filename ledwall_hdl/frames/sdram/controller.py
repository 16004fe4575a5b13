"""Speaks to single-data-rate SDRAM: start-up, refresh, rows, and a word in each cycle."""

from enum import Enum
from math import ceil

from amaranth import Array, Cat, Module, Signal
from amaranth.build import Platform
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out

from ...blocks.counters import every, held
from ...wall.boards import sdram
from ...wall.boards.sdram import WORD_BITS
from ...wall.plan.sdram.traffic import READ_DELAYS

_ALL_BANKS = 1 << 10
_MODE = sdram.CAS_LATENCY << 4  # with bursts of one word, which cost no time


class _Command(Enum):
    """The levels of WE, CAS and RAS, from the highest bit."""

    NOTHING = 0b111
    OPEN = 0b110
    READ = 0b101
    WRITE = 0b001
    CLOSE = 0b010
    REFRESH = 0b100
    MODE = 0b000


def sdram_pins(banks: int) -> wiring.Signature:
    """Behind the pads' registers. `data_in` has the bus at a rising edge, and then at the fall."""
    return wiring.Signature(
        {name: Out(1, init=1) for name in ("ras_n", "cas_n", "we_n")}
        | {"bank": Out(range(banks)), "address": Out(range(sdram.ROWS))}
        | {"data_out": Out(WORD_BITS), "data_oe": Out(1), "data_in": In(2 * WORD_BITS)}
    )


class SdramController(wiring.Component):
    """Carries out `requests` in order, once the chips have `started`. One row is open at a time.

    Each request says whether its row and its bank differ from the last one's. A row of another
    bank costs two cycles, as the old one is closed while the new one opens.

    A read's `answer` comes with its `client` bit in `answered`. It is taken from the pins `delay`
    half cycles later than the chips could give it at the earliest.
    """

    requests: stream.Interface
    answer: Signal
    answered: Signal
    delay: Signal
    started: Signal
    pins: wiring.PureInterface

    def __init__(self, banks: int, clients: int, clock_mhz: float) -> None:
        self.clients, self._mhz = clients, clock_mhz
        place = {"column": range(sdram.ROW_WORDS), "bank": range(banks), "row": range(sdram.ROWS)}
        request = place | {"write": 1, "data": WORD_BITS, "client": clients}
        request |= {"new_row": 1, "new_bank": 1}
        super().__init__(
            {"requests": In(stream.Signature(data.StructLayout(request)))}
            | {"answer": Out(WORD_BITS), "answered": Out(clients), "delay": In(range(READ_DELAYS))}
            | {"started": Out(1), "pins": Out(sdram_pins(banks))}
        )
        # Bit n of each is high if there was such a command on the pins n cycles ago.
        longest = max(sdram.OPEN_CLOCKS, sdram.REFRESH_CLOCKS, sdram.TURN_CLOCKS)
        self._ago = {x: Signal(longest, name=f"{x.name.lower()}_ago") for x in _Command}

    def _give(self, m: Module, command: _Command) -> None:
        m.d.sync += Cat(self.pins.ras_n, self.pins.cas_n, self.pins.we_n).eq(command.value)
        m.d.sync += self._ago[command][0].eq(1)

    def _after(self, command: _Command, clocks: int) -> Signal:
        """Whether a command that is given now comes at least so long after the last of these."""
        return ~self._ago[command][: clocks - 1].any()

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        pins, request, asked = self.pins, self.requests.payload, self.requests.valid
        m.d.sync += [ago.eq(ago << 1) for ago in self._ago.values()]
        self._give(m, _Command.NOTHING)
        m.d.sync += [pins.bank.eq(request.bank), pins.address.eq(request.row)]
        m.d.sync += [pins.data_out.eq(request.data), pins.data_oe.eq(0)]

        owed = Signal(sdram.POWER_UP_REFRESHES, init=-1)  # a bit for each refresh that is due
        with m.If(held(m, every(m, int(sdram.REFRESH_US * self._mhz)))):
            m.d.sync += owed[0].eq(1)
        pause = ceil(sdram.POWER_UP_US * self._mhz)
        powered = Signal(range(-1, pause + 1), init=pause)
        bank, old_bank = Signal.like(request.bank), Signal.like(request.bank)
        unused = Signal()  # the open row is the next request's
        rested = self._after(_Command.CLOSE, sdram.CLOSE_CLOCKS) & self._after(_Command.MODE, 2)
        rested &= self._after(_Command.REFRESH, sdram.REFRESH_CLOCKS)

        def open_row(following: str) -> None:
            self._give(m, _Command.OPEN)
            m.d.sync += [bank.eq(request.bank), old_bank.eq(bank), unused.eq(1)]
            m.next = following

        def close_rows() -> None:
            self._give(m, _Command.CLOSE)
            m.d.sync += pins.address.eq(_ALL_BANKS)
            m.next = "closed"

        with m.FSM():
            with m.State("power-up"):
                m.d.sync += powered.eq(powered - 1)
                with m.If(powered[-1]):
                    close_rows()
            with m.State("closed"), m.If(rested):
                with m.If(owed[0]):
                    self._give(m, _Command.REFRESH)
                    m.d.sync += owed.eq(owed >> 1)
                with m.Elif(~self.started):
                    self._give(m, _Command.MODE)
                    m.d.sync += [pins.address.eq(_MODE), pins.bank.eq(0), self.started.eq(1)]
                with m.Elif(asked):
                    open_row("opening")
            with m.State("opening"):
                m.next = "open"
            with m.State("changing banks"):
                self._give(m, _Command.CLOSE)
                m.d.sync += [pins.bank.eq(old_bank), pins.address.eq(0)]
                m.next = "open"
            with m.State("open"):
                with m.If(asked & ~owed[0] & (unused | ~request.new_row)):
                    self._access(m, unused)
                with m.Elif(owed[0] | asked & ~request.new_bank):
                    written = self._after(_Command.WRITE, sdram.RECOVERY_CLOCKS)
                    with m.If(written & self._after(_Command.OPEN, sdram.OPEN_CLOCKS)):
                        close_rows()
                with m.Elif(asked & self._after(_Command.OPEN, sdram.OPEN_CLOCKS - 1)):
                    open_row("changing banks")
        self._answer(m)
        return m

    def _access(self, m: Module, unused: Signal) -> None:
        request, ready = self.requests.payload, self.requests.ready
        m.d.comb += ready.eq(~request.write | self._after(_Command.READ, sdram.TURN_CLOCKS))
        m.d.sync += self.pins.address.eq(request.column)
        with m.If(~request.write):
            self._give(m, _Command.READ)
        with m.Elif(ready):
            self._give(m, _Command.WRITE)
            m.d.sync += self.pins.data_oe.eq(1)
        with m.If(ready):
            m.d.sync += unused.eq(0)

    def _answer(self, m: Module) -> None:
        client = held(m, self.requests.payload.client)
        clients = [client & self._ago[_Command.READ][0].replicate(self.clients)]
        for _ in range(sdram.CAS_LATENCY + READ_DELAYS // 2):
            clients.append(Signal(self.clients, name="client"))
            m.d.sync += clients[-1].eq(clients[-2])
        # The first register is next to the pads, wherever those are.
        halves = held(m, self.pins.data_in)
        m.d.comb += self.answer.eq(held(m, halves.word_select(self.delay[0], WORD_BITS)))
        m.d.sync += self.answered.eq(Array(clients[sdram.CAS_LATENCY + 1 :])[self.delay[1:]])
