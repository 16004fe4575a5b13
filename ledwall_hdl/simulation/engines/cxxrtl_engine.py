"""The engine for full-size walls: a program compiled with CXXRTL."""

import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Self

import numpy as np

from ...errors import LedwallError
from ...progress import Progress, quiet
from ..trace import WORD_BITS, Trace
from .cxxrtl_model import compiled_model
from .harness import Harness, Run, Stimulus


class CompiledRun:
    """A design that keeps its state from one stimulus to the next, within a `with` block."""

    def __init__(
        self, harness: Harness, *, vcd: Path | None = None, progress: Progress = quiet
    ) -> None:
        self._harness = harness
        self._model = compiled_model(harness, with_vcd=vcd is not None, progress=progress)
        self._folder = tempfile.TemporaryDirectory()
        waves = [str(round(0.5e12 / harness.clock_hz)), str(vcd.absolute())] if vcd else []
        self._process = subprocess.Popen(
            [self._model, *waves],
            cwd=self._folder.name,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> None:
        self._process.kill()
        with suppress(OSError):
            self._process.communicate()
        self._folder.cleanup()

    def advance(self, stimulus: Stimulus, progress: Progress = quiet) -> Run:
        """Clocks count from 0 again."""
        harness, folder = self._harness, Path(self._folder.name)
        shifts = range(0, len(harness.inputs), WORD_BITS)
        changes = [
            [clock, *((inputs >> shift) % (1 << WORD_BITS) for shift in shifts)]
            for clock, inputs in harness.input_changes(stimulus)
        ]
        np.array(stimulus.beats, dtype=np.uint32).tofile(folder / "beats")
        np.array(changes, dtype=np.uint32).tofile(folder / "changes")
        np.stack(stimulus.feed.edges(), axis=1).tofile(folder / "feed")
        with suppress(OSError):  # it has stopped, which shows below
            print(stimulus.clocks, stimulus.limit, file=self._process.stdin, flush=True)
        for line in self._process.stdout or ():
            clock, taken, fed_at, ended = map(int, line.split())
            fed = fed_at if fed_at >= 0 else None
            progress("Simulating", stimulus.share_done(clock, taken, fed))
            if ended:
                records = np.fromfile(folder / "records", dtype=np.uint32).reshape(-1, 3)
                return Run(Trace(harness.ports, records, clock), fed)
        raise LedwallError(
            f"the compiled model stopped with status {self._process.wait()}. "
            f"Check that the disk has room, or delete {self._model} to compile it again."
        )


def run_cxxrtl(
    harness: Harness, stimulus: Stimulus, *, vcd: Path | None = None, progress: Progress = quiet
) -> Run:
    with CompiledRun(harness, vcd=vcd, progress=progress) as run:
        return run.advance(stimulus, progress)
