"""One shape for any design under test, so that each engine needs only one driver."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import reduce
from pathlib import Path
from typing import Any, Protocol

import numpy as np
from amaranth import Cat, ClockDomain, Const, Elaboratable, Module, Signal, Value
from amaranth.build import Platform
from amaranth.hdl import Fragment
from amaranth.lib import wiring
from numpy.typing import NDArray

from ...cells.wide import connect_wide
from ...light.curves import Codes
from ...progress import Progress
from ..trace import WORD_BITS, Trace

MAX_CLOCKS = (1 << 32) - 1
NO_EDGE = np.uint32(1 << 31)
GROUP_BITS = 8 * WORD_BITS


def pixel_beats(picture: Codes) -> list[int]:
    """A picture, given as [y, x, RGB], as the payloads of the pixel stream."""
    beats = picture.astype(np.int64) @ np.array([1 << 16, 1 << 8, 1])
    beats[0, 0] |= 1 << 24
    beats[:, -1] |= 1 << 25
    return [int(beat) for beat in beats.ravel()]


@dataclass(frozen=True, eq=False)
class Feed:
    """`words` for a design's second clock, one for each rising edge, every `clocks` of the first.

    An edge comes with the next of the first clock's, or just before it. A word with `NO_EDGE` set
    takes its time but has none, and after the last word the clock stops.
    """

    words: NDArray[np.uint32]
    clocks: float

    def edges(self) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]:
        """The clock and the word of each edge."""
        kept = np.flatnonzero(self.words & NO_EDGE == 0)
        return (kept * self.clocks).astype(np.uint32), self.words[kept]


@dataclass(frozen=True)
class Stimulus:
    """What happens to a design.

    `beats` are offered on its `pixels` one after another, from clock 0. `drives` are
    (clock, input, value), where "rst" is the reset. The run ends `clocks` after the last beat
    is taken, or at `limit` if that never happens.
    """

    clocks: int
    beats: Sequence[int] = ()
    drives: Sequence[tuple[int, str, int]] = ()
    limit: int = MAX_CLOCKS
    feed: Feed = field(default_factory=lambda: Feed(np.zeros(0, dtype=np.uint32), 1))

    def share_done(self, clock: int, taken: int, fed: int | None) -> float:
        """A guess at progress, while it is not known how long the beats will take."""
        feeding = fed if fed is not None else clock * len(self.beats) / max(taken, 1)
        return min(clock / max(feeding + self.clocks, 1), 1)


@dataclass(frozen=True)
class Run:
    """A design's outputs, and the clock at which it had taken every beat."""

    trace: Trace
    fed: int | None


def probe(design: Fragment, path: str) -> Any:
    """What a path such as "scanner.read.enable" names: submodules, and then attributes."""
    block, *attributes = path.split(".")
    inner = design.find_subfragment(block)
    if attributes and not hasattr(inner.origins[0], attributes[0]):
        return probe(inner, ".".join(attributes))
    return reduce(getattr, attributes, inner.origins[0])


class Harness(Elaboratable):
    """Wraps a component: its `pixels` are fed, its other inputs driven, its outputs recorded.

    `probes` are paths to ports inside it, which are recorded under those names too. Light is
    never read through them. `fed` names a second clock, and then the inputs that a `Feed` drives.
    If that clock is `mostly_idle`, a compiled model is made quicker for the time in which it is.
    """

    def __init__(
        self,
        design: wiring.Component,
        clock_hz: float,
        probes: Sequence[str] = (),
        fed: Sequence[str] = (),
        *,
        mostly_idle: bool = False,
    ) -> None:
        self.design, self.clock_hz, self.mostly_idle = design, clock_hz, mostly_idle
        # Probes need the design elaborated now. Without them, the harness can be run many times.
        self.is_elaborated = bool(probes)
        self._inner = Fragment.get(design, None) if probes else design
        self.domain = ClockDomain("sync")
        self._inputs: dict[str, Signal] = {"rst": self.domain.rst}
        self._outputs: dict[str, Signal] = {}
        self._fed = "pixels" in design.signature.members and (
            design.signature.members["pixels"].flow == wiring.In
        )
        for path, member, port in design.signature.flatten(design):
            if not isinstance(port, Const) and not (self._fed and path[0] == "pixels"):
                side = self._inputs if member.flow == wiring.In else self._outputs
                side["_".join(map(str, path))] = Value.cast(port)
        self._second = [self._inputs.pop(name) for name in fed]
        self._outputs |= {path: Value.cast(probe(self._inner, path)) for path in probes}
        self.ports = {name: len(port) for name, port in self._outputs.items()}

        self.inputs = Signal(sum(map(len, self._inputs.values())), name="inputs")
        # One signal for all outputs would be copied whole for each part of it that changes.
        bits = sum(self.ports.values())
        self.outputs = [
            Signal(min(GROUP_BITS, bits - start), name=f"outputs{start // GROUP_BITS}")
            for start in range(0, bits, GROUP_BITS)
        ]
        self.payload = Signal(32)
        self.valid = Signal()
        self.ready = Signal()
        self.feed_clock = Signal()
        self.feed = Signal(32)

    def input_changes(self, stimulus: Stimulus) -> Iterator[tuple[int, int]]:
        """(clock, value of `inputs`) for clock 0 and each later drive."""
        values = {name: port.init for name, port in self._inputs.items()}
        by_clock: dict[int, dict[str, int]] = {0: {}}
        for clock, name, value in stimulus.drives:
            by_clock.setdefault(clock, {})[name] = value
        for clock in sorted(by_clock):
            values |= by_clock[clock]
            yield clock, self._packed(values)

    def _packed(self, values: dict[str, int]) -> int:
        packed = 0
        for name in reversed(values):
            packed = packed << len(self._inputs[name]) | values[name]
        return packed

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.domains.sync = self.domain
        m.submodules.wall = self._inner
        m.d.comb += [
            Cat(self._inputs.values()).eq(self.inputs),
            Cat(self._second).eq(Cat(self.feed_clock, self.feed)),
        ]
        connect_wide(m, self.outputs, list(self._outputs.values()))
        if self._fed:
            m.d.comb += [
                Value.cast(self.design.pixels.payload).eq(self.payload),
                self.design.pixels.valid.eq(self.valid),
                self.ready.eq(self.design.pixels.ready),
            ]
        return m


class Engine(Protocol):
    """Runs a harness, and writes every signal's waveform to `vcd` if that is given."""

    def __call__(
        self,
        harness: Harness,
        stimulus: Stimulus,
        *,
        vcd: Path | None = None,
        progress: Progress = ...,
    ) -> Run: ...
