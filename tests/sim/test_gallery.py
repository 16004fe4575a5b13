import re
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote

import pytest

from ledwall_hdl import LedwallError
from sim.gallery.runner import show_all
from tests.support.helpers import ROOT

SCRIPT = '''"""A <small> wall.

Source: UA 52758.
"""
from ledwall_hdl.testbench import run_testbench

run_testbench("matrix = {{width = {}, height = 2}}\\npicture = {{depth = 3}}")
'''


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.targets, self.text = [], ""
        self.feed(path.read_text())

    def handle_starttag(self, tag, attrs):
        self.targets += [unquote(value) for name, value in attrs if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


@pytest.fixture
def scripts(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, width in (("a #1", 3), ("b", 5), ("c", 0)):
        Path(f"{name}.py").write_text(SCRIPT.format(width))
    return sorted(tmp_path.glob("*.py"))


def test_each_wall_has_a_line_and_its_place_on_the_page(scripts, capfd):
    show_all(scripts[:2], None)
    out, err = capfd.readouterr()
    *lines, last = out.splitlines()
    assert sorted(re.search(r"\dx2", line)[0] for line in lines) == ["3x2", "5x2"]
    assert (last, err) == ("See them all in build/sim/index.html", "")
    page, files = Page(Path("build/sim/index.html")), ("preview.png", "waves.vcd", "report.json")
    assert page.targets == [f"{wall}/{file}" for wall in ("a #1", "b") for file in files]
    assert all(Path("build/sim", target).is_file() for target in page.targets)
    # 48 MHz, over seven slots of two clocks.
    for words in ("A <small> wall.", "UA 52758", "3,428,571 Hz"):
        assert page.text.count(words) == 2


def test_a_wall_that_fails_says_why_and_the_others_still_show(scripts, capfd):
    with pytest.raises(LedwallError, match=r"c\.py failed"):
        show_all(scripts[1:], None)
    assert re.search(r"^c +FAILED: .*width is 0", capfd.readouterr().out, re.M)
    page = Page(Path("build/sim/index.html"))
    assert "width is 0" in page.text
    assert {target[0] for target in page.targets} == {"b"}


def test_a_bad_picture_is_refused_before_any_wall_runs(scripts):
    with pytest.raises(LedwallError, match="no such file"):
        show_all(scripts, Path("none.jpg"))
    assert not Path("build").exists()


@pytest.mark.parametrize("script", sorted(ROOT.glob("sim/*.py")), ids=lambda path: path.stem)
def test_every_script_names_its_source(script):
    assert "\n\nSource: " in script.read_text()
