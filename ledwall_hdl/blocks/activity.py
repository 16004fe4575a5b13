"""Makes brief events long enough to see on an LED."""

from amaranth import Module, Mux, Signal, Value

from .counters import held

HOLD_SECONDS = 0.1  # at least; and longer than a frame, so that a steady stream lights steadily


def recent(m: Module, events: Value, clock_hz: float) -> Value:
    """Each bit of `events`, held high for one to four times `HOLD_SECONDS` after it last was."""
    timer = Signal(int(HOLD_SECONDS * clock_hz).bit_length() + 1)
    now, before = Signal(len(events)), Signal(len(events))
    m.d.sync += [timer.eq(timer[:-1] + 1), now.eq(Mux(timer[-1], 0, now) | held(m, events))]
    with m.If(timer[-1]):
        m.d.sync += before.eq(now)
    return now | before
