"""Turns one-cycle strobes into the clock pulses that chips outside the FPGA need."""

from amaranth import Module, Mux, Signal, Value

from .counters import wrapped


class PinTimer:
    """Cuts time into beats of `clocks` cycles, and makes registers that change in step with them.

    `beat` is high in a beat's last cycle, and that is when values and strobes are taken. Data then
    stands for the next beat, and a clock is high for its second half. So an edge has half a beat
    of set-up and of hold. `middle` is high in the cycle before such an edge.

    Beats are counted while `running` is high, and `beat` is high `offset` cycles after that rose.
    """

    def __init__(self, m: Module, clocks: int, running: Value | int = 1, offset: int = 0) -> None:
        self._m = m
        phase = Signal(range(clocks), init=(clocks - 1 - offset) % clocks)
        after = Mux(running, wrapped(phase, clocks), phase.init)
        m.d.sync += phase.eq(after)

        def at(cycle: int, name: str) -> Signal:
            strobe = Signal(init=phase.init == cycle, name=name)
            m.d.sync += strobe.eq(after == cycle)
            return strobe

        self.beat, self.middle = at(clocks - 1, "beat"), at((clocks - 1) // 2, "middle")

    def _taken(self, when: Value, value: Value) -> Signal:
        register = Signal(len(value), src_loc_at=1)
        with self._m.If(when):
            self._m.d.sync += register.eq(value)
        return register

    def data(self, value: Value) -> Signal:
        """`value`, for the whole of the next beat."""
        return self._taken(self.beat, value)

    def light(self, value: Value) -> Signal:
        """For a wire that gates light: it changes at the edge of the last beat's strobes."""
        return self._taken(self.middle, value)

    def clock(self, strobe: Value, *, early: bool = False) -> Signal:
        """A pulse in the next beat's second half; if it is `early`, in its first."""
        pulse = Signal(len(strobe), src_loc_at=1)
        begins, ends = (self.beat, self.middle) if early else (self.middle, self.beat)
        wanted = strobe if early else self.data(strobe)
        self._m.d.sync += pulse.eq(Mux(begins, wanted, Mux(ends, 0, pulse)))
        return pulse
