"""The comparison at a size and depth of its own, against the sources' formulas."""

import json
from xml.etree import ElementTree

import pytest

from ledwall_hdl.cli import main
from ledwall_hdl.comparison.diagrams import cell_waves, logic_time_functions
from tests.released.interface import json_keys
from tests.released.releases import lost_keys
from tests.support.matrices import SYSTEMS

N, M, BITS = 4, 2, 4


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("compare")
    assert main([*f"compare --width {N} --height {M} --depth {BITS} -o".split(), str(folder)]) == 0
    return folder


@pytest.fixture(scope="module")
def report(folder):
    return json.loads((folder / "report.json").read_text())


def test_the_report_keeps_its_released_keys(report):
    assert lost_keys("compare", json_keys(report)) == []


@pytest.mark.parametrize(
    ("system", "cell_bits", "ram_bits", "wires", "sweeps", "clocks"),
    [
        ("latch", 1, BITS, M + N, BITS, 2**BITS * M * N),
        ("latch, pulse-width", 1, BITS, M + N, 2**BITS, 2**BITS * M * N),
        ("shift-latch", 2, BITS, 4, BITS, 2**BITS * M * N),
        ("shift-latch, pulse-width", 2, BITS, 4, 2**BITS, 2**BITS * M * N),
        ("parallel-gated", BITS, 0, M + BITS * N + BITS, 0, 2**BITS - 1),
        ("serial-gated", BITS, 0, M + N + 1 + BITS, 0, 2**BITS - 1 + BITS + 1),
        ("countdown", 2 * BITS + 1 / N, 0, M + N + 2, 0, 2**BITS - 1),
        ("countdown, frame", 2 * BITS, 0, M + N + 3, 0, 2**BITS - 1),
        ("countdown-rgb", 2 * BITS, 0, M + N + 3, 0, 2**BITS - 1),
        ("recirculating", BITS, 0, M + N + 1, 0, 2**BITS - 1),
    ],
)
def test_storage_wires_sweeps_and_clocks(
    report, system, cell_bits, ram_bits, wires, sweeps, clocks
):
    keys = "cell_bits_per_led", "ram_bits_per_led", "wires", "ram_sweeps", "frame_clocks"
    row = report["systems"][system]
    assert [row[key] for key in keys] == [cell_bits, ram_bits, wires, sweeps, clocks]


def test_every_system_has_its_luts_and_gaps(report):
    systems = report["systems"]
    assert set(systems) >= {*SYSTEMS, "hub75"}
    assert systems["latch"]["cell_luts_per_led"] == 0
    assert systems["recirculating"]["cell_luts_per_led"] == 1  # its multiplexer
    assert systems["recirculating"]["gap_half_clocks"] == 2 ** (BITS - 1) - 1
    assert systems["hub75"]["ram_bits_per_led"] == 16


def test_claims_that_do_not_hold_are_called_so(report):
    claims = {claim["claim"].split(":")[0]: claim for claim in report["claims"]}
    failed = [name for name, claim in claims.items() if not claim["holds"]]
    assert failed == [
        "The top plane lasts 8 slots",
        "6, 5 and 4 bits an LED",
        "230 visible levels in a contrast of 100",
    ]
    assert claims[failed[0]]["measured"] == "9 as written; 8 with a sweep of zeros"


def test_diagrams_are_svg(folder):
    drawn = [ElementTree.parse(path).getroot().tag for path in folder.glob("*.svg")]
    assert drawn == ["{http://www.w3.org/2000/svg}svg"] * (2 + 7)


def test_logic_time_functions_of_both_methods():
    added, segments = logic_time_functions("latch, pulse-width"), logic_time_functions("latch")
    for level in range(8):
        assert added[f"level {level}"].tolist() == [slot < level for slot in range(8)]
        planes = [level >> plane & 1 for plane in (0, 1, 1, 2, 2, 2, 2)]
        assert segments[f"level {level}"].tolist() == [*planes, 0]


def test_a_cells_waveform_has_its_wires_and_its_light():
    waves = {name: "".join(map(str, wave)) for name, wave in cell_waves("recirculating").items()}
    assert list(waves) == ["row", "column", "advance", "led"]
    assert "1111001" * 2 in waves["led"]
