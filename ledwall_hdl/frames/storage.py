"""The memory behind a frame store: its interface, and the form that any FPGA can infer."""

from amaranth import Array, Cat, Module, Mux, Signal, Value
from amaranth.build import Platform
from amaranth.lib import data, wiring
from amaranth.lib.memory import Memory
from amaranth.lib.wiring import In, Out

from ..blocks.counters import held
from ..wall.plan.store import StorePlan

BLOCK_ROWS = 2048  # of a block RAM that is a byte wide


class Storage(wiring.Component):
    """The frames of `store`, read a word of all lanes at a time, and written a lane at a time.

    `read_data` is valid `latency` cycles after `read_enable`. Reads are never delayed;
    `write_enable` may be high only while `write_ready` is. `read_due` is high in at least the
    cycles of a scan's reads, and is quicker to settle.

    Only if the store copies, a write leaves out the bytes of `write_kept`; and one with
    `write_copy` is of the whole row that `read_data` is now from, or with `write_black` of zeros.
    """

    SHARES_PORT = False  # if so, writes wait for the cycles between reads
    LATENCIES: tuple[int, int]  # plain, and `fast`

    def __init__(self, store: StorePlan, bits: int, *, fast: bool = False) -> None:
        self.store, self.bits, self.fast, self.latency = store, bits, fast, self.LATENCIES[fast]
        frame, word = In(range(store.frames)), In(range(store.words))
        super().__init__(
            {"read_frame": frame, "read_word": word, "read_due": In(1), "read_enable": In(1)}
            | {"read_data": Out(data.ArrayLayout(bits, store.lanes))}
            | {"write_frame": frame, "write_word": word, "write_lane": In(range(store.lanes))}
            | {"write_data": In(bits), "write_kept": In(3), "write_copy": In(1)}
            | {"write_black": In(1), "write_enable": In(1), "write_ready": Out(1)}
        )

    def address(self, frame: Value, row: Value) -> Value:
        """It leaves no hole in the memory, and needs an adder only if neither size is aligned."""
        frames, rows = self.store.frames, self.store.frame_rows
        if frames.bit_count() == 1:
            return Cat(frame, row)
        if rows.bit_count() == 1:
            return Cat(row, frame)
        return (Array(range(0, frames * rows, rows))[frame] + row)[: (frames * rows).bit_length()]


class BlockStorage(Storage):
    """Storage in inferred RAM, with one read and one write port.

    If it is `fast`, there are registers before and after the RAM.
    """

    LATENCIES = 1, 3

    def _banks(self) -> list[range]:
        """Left to itself, synthesis would choose between blocks before a fast RAM's registers."""
        depth, banks = self.store.frames * self.store.frame_rows, [range(0)]
        while left := depth - banks[-1].stop:
            size = 1 << left.bit_length() - 1 if self.fast and left > BLOCK_ROWS else left
            banks.append(range(banks[-1].stop, banks[-1].stop + size))
        return banks[1:]

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        store, stages, banks = self.store, int(self.fast), self._banks()
        low = store.group.bit_length() - 1  # the bits that choose a word within a row

        def bank_of(address: Value) -> Value:
            """One-hot. The banks are in falling order of size, so each is aligned."""
            shifts = [(len(bank) - 1).bit_length() for bank in banks]
            hits = [address >> n == x.start >> n for x, n in zip(banks, shifts, strict=True)]
            return Cat(hits) if len(banks) > 1 else Value.cast(1)

        read_at = held(m, self.address(self.read_frame, self.read_word[low:]), stages)
        write_at = held(m, self.address(self.write_frame, self.write_word[low:]), stages)
        reading = held(m, self.read_enable, stages)
        read_bank = held(m, bank_of(read_at), 1 + stages)
        read_word = held(m, self.read_word[:low], self.latency)
        parts = Value.cast(1)
        if store.copies:
            words = (self.write_word[:low] == n for n in range(store.group))
            in_word = Cat(Mux(word, ~self.write_kept, 0) for word in words)
            parts = Mux(self.write_copy, (1 << len(in_word)) - 1, in_word)
        m.d.comb += self.write_ready.eq(1)

        for lane in range(store.lanes):
            row = Signal(self.bits * store.group, name=f"row_{lane}")
            chosen = self.write_enable & ((self.write_lane == lane) | self.write_copy)
            written, new = held(m, Mux(chosen, parts, 0), stages), self.write_data
            if store.copies:
                copy = Mux(self.write_black, 0, row)
                new = Mux(self.write_copy, copy, new.replicate(store.group))
            new = held(m, new, stages)
            for number, bank in enumerate(banks):
                ram = Memory(shape=len(row), depth=len(bank), init=[])
                m.submodules[f"lane_{lane}" + f"_{number}" * bool(number)] = ram
                read, write = ram.read_port(), ram.write_port(granularity=len(row) // len(parts))
                m.d.comb += [
                    read.addr.eq(read_at),
                    read.en.eq(reading),
                    write.addr.eq(write_at),
                    write.data.eq(new),
                    write.en.eq(Mux(bank_of(write_at)[number], written, 0)),
                ]
                found = held(m, read.data, stages)
                with m.If(read_bank[number] if number else 1):
                    m.d.comb += row.eq(found)
            m.d.comb += self.read_data[lane].eq(row.word_select(read_word, self.bits))
        return m
