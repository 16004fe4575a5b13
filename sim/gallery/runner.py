"""Runs the scripts on all cores, and prints a line for each."""

import io
import json
import runpy
import sys
from concurrent.futures import as_completed
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

from ledwall_hdl import LedwallError
from ledwall_hdl.host import read_picture
from ledwall_hdl.outputs import staged
from ledwall_hdl.tools import all_cores

from .page import Outcome, index_page

FOLDER = Path("build", "sim")


def _run(script: Path, picture: Path | None) -> Outcome:
    sys.argv = [str(script), *(["--", str(picture)] if picture else [])]
    try:
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()) as errors:
            runpy.run_path(str(script), run_name="__main__")
    except SystemExit as end:
        if end.code:
            return Outcome(script, failure=errors.getvalue().rpartition("ledwall: ")[2].strip())
    return Outcome(script, json.loads((FOLDER / script.stem / "report.json").read_text()))


def show_all(scripts: list[Path], picture: Path | None) -> None:
    if picture:
        read_picture(picture, 1, 1)  # so that a bad one is reported once, and at once
    with staged(FOLDER) as scratch, all_cores() as pool:
        jobs = [pool.submit(_run, script, picture) for script in scripts]
        for job in as_completed(jobs):
            print(job.result().line(), flush=True)
        outcomes = [job.result() for job in jobs]
        (scratch / "index.html").write_text(index_page(outcomes, FOLDER), encoding="utf-8")
    print(f"See them all in {FOLDER / 'index.html'}")
    if failed := [outcome.script.name for outcome in outcomes if not outcome.report]:
        raise LedwallError(f"{', '.join(failed)} failed. Run one by itself to see more.")
