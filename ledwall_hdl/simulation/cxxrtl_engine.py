"""The engine for full-size walls: a program compiled with CXXRTL."""

import subprocess
import tempfile
from pathlib import Path

import numpy as np

from ..errors import LedwallError
from ..progress import Progress, quiet
from .cxxrtl_model import compiled_model
from .harness import Harness, Run, Stimulus
from .trace import WORD_BITS, Trace


def run_cxxrtl(
    harness: Harness, stimulus: Stimulus, *, vcd: Path | None = None, progress: Progress = quiet
) -> Run:
    model = compiled_model(harness, with_vcd=vcd is not None, progress=progress)
    shifts = range(0, len(harness.inputs), WORD_BITS)
    changes = [
        [clock, *((inputs >> shift) % (1 << WORD_BITS) for shift in shifts)]
        for clock, inputs in harness.input_changes(stimulus)
    ]
    arguments = [stimulus.clocks, stimulus.limit, round(0.5e12 / harness.clock_hz)]
    command = [str(model), *map(str, arguments), *([str(vcd.absolute())] if vcd else [])]
    clock, fed = 0, None
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        np.array(stimulus.beats, dtype=np.uint32).tofile(folder / "beats")
        np.array(changes, dtype=np.uint32).tofile(folder / "changes")
        np.stack(stimulus.feed.edges(), axis=1).tofile(folder / "feed")
        with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
            for line in process.stdout or ():
                clock, taken, fed_at = map(int, line.split())
                fed = fed_at if fed_at >= 0 else None
                progress("Simulating", stimulus.share_done(clock, taken, fed))
        if process.returncode:
            raise LedwallError(
                f"the compiled model stopped with status {process.returncode}. "
                f"Check that the disk has room, or delete {model} to compile it again."
            )
        records = np.fromfile(folder / "records", dtype=np.uint32).reshape(-1, 3)
    return Run(Trace(harness.ports, records, clock), fed)
