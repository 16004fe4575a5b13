import os
import signal
import subprocess

import pytest

from tests.support.commands import running
from tests.support.helpers import wall_text
from tests.support.live import eventually


def test_ctrl_c_while_the_libraries_load(tmp_path):
    (tmp_path / "numpy.py").write_text("import os, time\nos.kill(os.getpid(), 2)\ntime.sleep(60)")
    with running("plan", "icebreaker", cwd=tmp_path, stderr=subprocess.PIPE, text=True) as process:
        assert (process.stderr.read(), process.wait(60)) == ("ledwall: stopped.\n", 130)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_in_the_middle_of_work_leaves_nothing_behind(number, tmp_path):
    (tmp_path / "wall.toml").write_text(wall_text(panel={"width": 64, "height": 64}))
    (tmp_path / "tmp").mkdir()
    options = {"env": os.environ | {"TMPDIR": str(tmp_path / "tmp")}, "stderr": subprocess.PIPE}
    with running("build", "wall.toml", cwd=tmp_path, text=True, **options) as process:
        eventually(lambda: os.listdir(tmp_path / "tmp") and list(tmp_path.rglob("ledwall.ys")))
        process.send_signal(number)
        assert process.stderr.read().split()[-2:] == ["ledwall:", "stopped."]
        assert process.wait(60) == 128 + number
    assert sorted(x.name for x in tmp_path.rglob("*")) == ["tmp", "wall.toml"]
