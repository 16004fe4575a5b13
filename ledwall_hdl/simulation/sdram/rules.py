"""What the SDRAM datasheets forbid, judged at the pins in every clock."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil

from amaranth import Array, Cat, Module, Signal, Value
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out


@dataclass(frozen=True)
class Part:
    """Times in ns. `periods` are the shortest clocks at a CAS latency of 2 and of 3."""

    banks: int
    periods: tuple[float, float]
    rcd_rp: float
    ras: float
    rc: float
    rrd: float
    rfc: float


PARTS = {
    "M12L64322A": Part(4, (10, 5), rcd_rp=15, ras=40, rc=55, rrd=10, rfc=55),
    "M12L16161A": Part(2, (7, 5), rcd_rp=15, ras=30, rc=48, rrd=10, rfc=55),
    "W9816G6JH": Part(2, (8, 6), rcd_rp=18, ras=42, rc=60, rrd=12, rfc=60),
}
POWER_UP_NS, LONGEST_OPEN_NS, REFRESH_NS = 200_000, 100_000, 32e6 / 2048
FIRST_REFRESHES = 8
RECOVERY_CLOCKS = MODE_CLOCKS = 2

RULES = (
    "a command comes within 200 us of power-up",
    "a command comes before all banks have been precharged",
    "a row is activated before eight refreshes and the mode",
    "the mode is reserved, or has longer bursts than are modelled",
    "the clock is too fast for the CAS latency",
    "a command follows the mode too soon",
    "a command follows a refresh too soon (tRFC)",
    "a refresh or the mode comes while a row is open",
    "refreshes are more than 15.6 us apart",
    "a bank is activated while it has an open row",
    "a bank is read or written while it has no open row",
    "a read or write follows an activation too soon (tRCD)",
    "a command follows a precharge too soon (tRP)",
    "a row is precharged too soon (tRAS)",
    "a row is open for over 100 us (tRAS)",
    "a bank is activated again too soon (tRC)",
    "another bank is activated too soon (tRRD)",
    "a precharge follows a write too soon",
    "both ends drive the data lines, or with no clock between",
    "a write has nothing on the data lines",
    "a burst stop or an automatic precharge comes, which are not modelled",
)


class Commands:
    """Each is high in a cycle in which the pins give it."""

    def __init__(self, ras_n: Value, cas_n: Value, we_n: Value) -> None:
        levels = Cat(we_n, cas_n, ras_n)
        self.mode, self.refresh, self.precharge, self.activate = (levels == n for n in range(4))
        self.write, self.read, self.stop = (levels == n for n in range(4, 7))
        self.any = levels != 7


def command_members(part: Part) -> dict[str, wiring.Member]:
    strobes = {name: In(1, init=1) for name in ("ras_n", "cas_n", "we_n")}
    return strobes | {"bank": In(range(part.banks)), "address": In(11), "data_oe": In(1)}


class SdramRules(wiring.Component):
    """`breaches` has a bit for each of `RULES`, which stays high once that has been broken.

    `data_oe` is high while the other end drives the data lines, and `driving` while the chip does.
    """

    driving: Signal
    breaches: Signal

    def __init__(self, part: Part, clock_ns: float) -> None:
        self._part, self._clock_ns = part, clock_ns
        super().__init__(command_members(part) | {"driving": In(1), "breaches": Out(len(RULES))})

    def _clocks(self, nanoseconds: float) -> int:
        return ceil(round(nanoseconds / self._clock_ns, 6))

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        broken = Cat(self._broken(m))
        assert len(broken) == len(RULES)
        m.d.sync += self.breaches.eq(self.breaches | broken)
        return m

    def _broken(self, m: Module) -> Iterator[Value]:
        """In the order of `RULES`."""
        part, clocks, given = self._part, self._clocks, Commands(self.ras_n, self.cas_n, self.we_n)

        def since(event: Value | int, init: int = 1 << 20) -> Signal:
            count = Signal(21, init=init, name="since")
            with m.If(event):
                m.d.sync += count.eq(1)
            with m.Elif(~count[-1]):
                m.d.sync += count.eq(count + 1)
            return count

        def ever(event: Value) -> Signal:
            seen = Signal(name="seen")
            m.d.sync += seen.eq(seen | event)
            return seen

        def longer(count: Value, nanoseconds: float) -> Value:
            return count > int(nanoseconds / self._clock_ns)

        banks, a10, access = range(part.banks), self.address[10], given.read | given.write
        closing = [given.precharge & (a10 | (self.bank == n)) for n in banks]
        opening = [given.activate & (self.bank == n) for n in banks]
        is_open, refreshes = Signal(part.banks), Signal(range(FIRST_REFRESHES + 1))
        m.d.sync += is_open.eq(is_open & ~Cat(closing) | Cat(opening))
        m.d.sync += refreshes.eq(refreshes + (given.refresh & (refreshes < FIRST_REFRESHES)))
        opened, closed = (Array(map(since, events)) for events in (opening, closing))
        written = [since(given.write & (self.bank == n)) for n in banks]
        own_open, all_banks = is_open.bit_select(self.bank, 1), given.precharge & a10
        whole_chip, refreshed = given.refresh | given.mode, since(given.refresh)
        latency = self.address[4:7]

        yield given.any & (since(0, init=0) < clocks(POWER_UP_NS))
        yield given.any & ~all_banks & ~ever(all_banks)
        yield given.activate & ((refreshes < FIRST_REFRESHES) | ~ever(given.mode))
        yield given.mode & ~Cat(self.address, self.bank).matches(2 << 4, 3 << 4)
        slow = [n for n, period in enumerate(part.periods, 2) if self._clock_ns < period]
        yield given.mode & Cat(latency == n for n in slow).any()
        yield given.any & (since(given.mode) < MODE_CLOCKS)
        yield given.any & (refreshed < clocks(part.rfc))
        yield whole_chip & is_open.any()
        yield (refreshes != 0) & longer(refreshed, REFRESH_NS)
        yield given.activate & own_open
        yield access & ~own_open
        yield access & (opened[self.bank] < clocks(part.rcd_rp))
        yield Cat(
            (whole_chip | opening[n]) & (closed[n] < clocks(part.rcd_rp)) for n in banks
        ).any()
        yield Cat(closing[n] & (opened[n] < clocks(part.ras)) for n in banks).any()
        yield Cat(is_open[n] & longer(opened[n], LONGEST_OPEN_NS) for n in banks).any()
        yield given.activate & (opened[self.bank] < clocks(part.rc))
        yield given.activate & (since(given.activate) < clocks(part.rrd))
        yield Cat(closing[n] & (written[n] < RECOVERY_CLOCKS) for n in banks).any()
        # The chip's drivers turn on in the clock before its word, and off in the one after it.
        yield self.data_oe & (self.driving | (since(self.driving) < 2)) | (
            self.driving & (since(self.data_oe) < 2)
        )
        yield given.write & ~self.data_oe
        yield given.stop | access & a10
