"""The time and memory of `ledwall sim`, as whole commands."""

import os
import subprocess
import sys
import tempfile
import time

from ledwall_hdl.tables import text_table
from tests.support.helpers import photograph

# A process inherits its parent's peak memory, so a small one stands between this and the command.
PEAK = """import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"""


def timed_sim(folder, *arguments, **environment):
    """(seconds, the peak megabytes of the command or of any tool that it ran)."""
    command = [sys.executable, "-m", "ledwall_hdl", "sim", *map(str, arguments), "-o", "out"]
    start = time.perf_counter()
    peak = subprocess.check_output(
        [sys.executable, "-c", PEAK, *command], cwd=folder, env=os.environ | environment
    )
    kilobytes = int(peak) // (1024 if sys.platform == "darwin" else 1)
    return time.perf_counter() - start, kilobytes // 1024


def measure():
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        empty_caches = {"XDG_CACHE_HOME": folder, "LEDWALL_CACHE": folder}
        for run, name in (("First run, all caches empty", "astronaut.png"), ("Next", "rocket.jpg")):
            arguments = "icebreaker", "--picture", photograph(name)
            seconds, megabytes = timed_sim(folder, *arguments, **empty_caches)
            rows.append([run, f"{seconds:.1f}", megabytes])
    return text_table(["A photograph on 64x64", "Seconds", "MB"], rows)
