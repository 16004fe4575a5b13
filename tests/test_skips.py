"""What `make test` says on a machine that lacks tools."""

import os
import subprocess
import sys

from tests.support.helpers import ROOT


def test_the_run_ends_with_what_was_skipped_and_the_command_that_adds_it(tmp_path):
    environment = {key: value for key, value in os.environ.items() if key != "CI"}
    command = [sys.executable, "-m", "pytest", "tests/fpga/export/test_verilog.py"]
    command += ["-k", "in_icarus", "-p", "no:cacheprovider"]
    done = subprocess.run(
        command, cwd=ROOT, env=environment | {"PATH": str(tmp_path)}, capture_output=True, text=True
    )
    *_, skipped, cure = done.stdout.splitlines()
    assert skipped == "5 skipped for want of Icarus Verilog."
    assert "install i" in cure
