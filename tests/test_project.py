"""The shape of the project: its layers, its public names, and its docs."""

import ast
import importlib
import pkgutil
import re
import subprocess
import sys
from importlib.util import resolve_name

import pytest

import ledwall_hdl
from ledwall_hdl.wall import Wall, parse_wall
from ledwall_hdl.wall.messages import TABLES
from tests.support.helpers import ROOT

DOCS = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
GATEWARE = ["cells", "blocks", "frames", "panels", "links", "systems"]


def imports(pattern):
    found = set()
    for path in (ROOT / "ledwall_hdl").glob(pattern):
        if path.name == "platforms.py":  # it is loaded only for a board that is no ready one
            continue
        package = ".".join(path.relative_to(ROOT).parts[:-1])
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom):
                found.add(resolve_name("." * node.level + (node.module or ""), package))
            elif isinstance(node, ast.Import):
                found |= {alias.name for alias in node.names}
    assert found
    return {name.removeprefix("ledwall_hdl.").split(".")[0] for name in found}


@pytest.mark.parametrize(
    ("pattern", "forbidden"),
    [
        *[(f"{name}/**/*.py", {"amaranth", *GATEWARE}) for name in ("light", "wall", "host")],
        *[
            (f"{x}/**/*.py", {"simulation", "comparison", "host", "cli", "fpga", "amaranth_boards"})
            for x in GATEWARE
        ],
        ("fpga/**/*.py", {"simulation", "host", "cli"}),
        ("blocks/**/*.py", {"wall", "frames", "panels", "links", "systems"}),
        ("frames/**/*.py", {"panels", "links", "systems"}),
        ("panels/*.py", {"frames", "links", "systems"}),
        ("links/**/*.py", {"panels", "systems"}),
        ("simulation/models/**/*.py", {"amaranth", "wall", *GATEWARE}),
        *[(f"simulation/sdram/{x}.py", {"wall", *GATEWARE}) for x in ("chip", "rules")],
        ("**/*.py", {"ledfx_senders", "skimage", "cocotb", "fusesoc", "scapy", "litex"}),
        ("**/*.py", {"litedram", "pyartnet", "sacn", "stupidArtnet"}),
    ],
)
def test_layers_keep_to_themselves(pattern, forbidden):
    assert not imports(pattern) & forbidden


def test_a_wall_is_planned_and_held_to_its_board_without_amaranth():
    program = """
import sys
from ledwall_hdl.wall import load_wall, plan_wall
from ledwall_hdl.wall.file import ready_walls
from ledwall_hdl.wall.plan.board.fit import require_fit
for name in ready_walls():
    require_fit(plan_wall(load_wall(name)))
sys.exit("amaranth" in sys.modules)
"""
    subprocess.run([sys.executable, "-c", program], check=True)


def test_each_folder_of_tests_mirrors_one_of_the_package():
    tests = ROOT / "tests"
    folders = {path.parent.relative_to(tests) for path in tests.glob("*/**/test_*.py")}
    others = {str(x) for x in folders if not (ROOT / "ledwall_hdl" / x).is_dir()}
    assert others == {"proofs", "released", "sim"}


def test_the_docs_list_exactly_the_public_names():
    names = [x.name for x in pkgutil.walk_packages(ledwall_hdl.__path__, "ledwall_hdl.")]
    modules = [ledwall_hdl, *(importlib.import_module(x) for x in names if "__" not in x)]
    public = {(x.__name__, name) for x in modules for name in getattr(x, "__all__", [])}
    listed = set()
    for section in (ROOT / "docs/api.md").read_text().split("\n## `")[1:]:
        listed |= {(section.split("`")[0], x) for x in re.findall(r"^\| `(\w+)", section, re.M)}
    assert listed == public


def test_the_docs_list_every_key_of_the_wall_file():
    sections = (ROOT / "docs/wall-file.md").read_text().split("\n## `[")[1:]
    listed = {
        x.split("]")[0].lstrip("["): set(re.findall(r"^\| `(\w+)`", x, re.M)) for x in sections
    }
    assert listed == {name: set(table.model_fields) for name, table in TABLES.items()}


def blocks(language):
    pattern = rf"^```{language}\n(.*?)^```"
    return [x for doc in DOCS for x in re.findall(pattern, doc.read_text(), re.M | re.S)]


def test_wall_files_in_the_docs_open():
    assert {type(parse_wall(text)) for text in blocks("toml")} == {Wall}


@pytest.mark.parametrize("program", blocks("python"), ids=range(len(blocks("python"))))
def test_programs_in_the_docs_run(program, tmp_path):
    (tmp_path / "example.py").write_text(program)
    done = subprocess.run([sys.executable, "example.py"], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()


@pytest.mark.parametrize("doc", DOCS, ids=lambda doc: doc.name)
def test_links_lead_somewhere(doc):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", doc.read_text())
    assert [target for target in targets if not (doc.parent / target).exists()] == []
