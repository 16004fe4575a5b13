"""Counters and delays that several blocks share."""

from amaranth import Const, Module, Mux, Signal, Value


def wrapped(counter: Value, modulus: int, step: int = 1) -> Value:
    """The value `step` after `counter` in 0, 1, ..., modulus - 1, 0, ..."""
    if modulus == 1 << len(counter):
        return (counter + step)[: len(counter)]
    after = counter + step
    for beyond in range(step):
        after = Mux(counter == modulus - step + beyond, beyond, after)
    return after


def every(m: Module, clocks: int, running: Value | int = 1, *, late: int = 0) -> Signal:
    """A strobe on the last of each `clocks` cycles, counted from `late` after `running` rose."""
    phase = Signal(range(-late, clocks), init=-late)
    strobe = Signal()
    after = Mux(phase == clocks - 1, 0, phase + 1) if late else wrapped(phase, clocks)
    m.d.sync += phase.eq(Mux(running, after, phase.init))
    m.d.comb += strobe.eq(running & (phase == clocks - 1))
    return strobe


def held(m: Module, value: Value, clocks: int = 1, enable: Value | int = 1) -> Value:
    """`value`, after so many cycles in which `enable` is high. The registers have no reset."""
    value = Value.cast(value)
    for _ in range(0 if isinstance(value, Const) else clocks):
        earlier, value = value, Signal(value.shape(), reset_less=True, src_loc_at=1)
        with m.If(enable):
            m.d.sync += value.eq(earlier)
    return value


def delayed(m: Module, strobe: Value, clocks: int) -> Value:
    """`strobe`, so many cycles later. A reset clears it."""
    if not clocks:
        return strobe
    stages = Signal(clocks, src_loc_at=1)
    m.d.sync += stages.eq(stages << 1 | strobe)
    return stages[-1]
