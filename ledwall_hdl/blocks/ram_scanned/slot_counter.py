"""The schedule of UA 38680: a slot counter, and a decoder that picks the slots that sweep."""

from amaranth import Module, Signal
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import Out

from ...errors import require_positive
from ..counters import wrapped
from ..streams import step_layout


class SlotCounter(wiring.Component):
    """The steps of a refresh of 2^depth slots, each one sweep of `rows` rows.

    Slot 2^k writes bit plane k, which stays until slot 2^(k+1), and slot 0 writes zeros. The
    other slots are idle. `as_written` leaves slot 0 idle too, as the patent does, so that the
    top plane stays a slot too long.

    With `compare` there is no decoder: every slot sweeps, and selects its own number.

    Each of the lowest `short_planes` has one slot before slot 0, for a back end that lights it for
    only a part of that. The slots after them are those of a picture with that much less depth.
    Every line is followed by a `rest` of so many clocks.
    """

    steps: stream.Interface

    def __init__(
        self,
        rows: int,
        depth: int,
        *,
        compare: bool = False,
        as_written: bool = False,
        short_planes: int = 0,
        rest: int = 0,
    ) -> None:
        require_positive(rows=rows, depth=depth)
        self._rows, self._depth, self._compare, self._as_written = rows, depth, compare, as_written
        self._short, self._rest = short_planes, rest
        self.step = step_layout(rows, 1 << depth if compare else depth, rests=rest + 1)
        super().__init__({"steps": Out(stream.Signature(self.step))})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        step = self.steps.payload
        row = Signal(range(self._rows))
        short, slots = self._short, self._short + (1 << self._depth - self._short)
        slot = Signal(range(slots))
        sweep_ends = row == self._rows - 1
        with m.If(self.steps.ready):
            m.d.sync += row.eq(wrapped(row, self._rows))
            with m.If(sweep_ends):
                m.d.sync += slot.eq(wrapped(slot, slots))

        m.d.comb += [
            self.steps.valid.eq(1),
            step.row.eq(row),
            step.last.eq(sweep_ends & (slot == slots - 1)),
            step.rest.eq(self._rest),
        ]
        if self._compare:
            m.d.comb += step.select.eq(slot)
            return m
        with m.Switch(slot):
            with m.Case(short):
                m.d.comb += (step.idle if self._as_written else step.zeros).eq(1)
            for plane in range(self._depth):
                with m.Case(plane if plane < short else short + (1 << plane - short)):
                    m.d.comb += step.select.eq(plane)
            with m.Default():
                m.d.comb += step.idle.eq(1)
        return m
