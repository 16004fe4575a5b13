"""The card's SDRAM at its balls, behind DDR registers and the delays of a real board."""

import pytest
from amaranth.back import verilog

from ledwall_hdl.fpga.boards import colorlight
from ledwall_hdl.light import draw_test_card
from ledwall_hdl.simulation.sdram.chip import SdramChip
from ledwall_hdl.simulation.sdram.rules import PARTS
from ledwall_hdl.simulation.sources.ethernet import start_seconds
from ledwall_hdl.wall import plan_wall
from tests.support.colorlight import BENCHES, assert_shows, wire_up, wires_of
from tests.support.netlist import as_written
from tests.support.sdram import V8, sdram_wall
from tests.support.tools import needs_icarus
from tests.support.waveforms import run_program

pytestmark = needs_icarus
WALL = sdram_wall(8, 8, 4, layout={"parallel": 8}, timing={"shift_mhz": 5})
# From litex-boards' table for revision 8, whose pins are numbered as the chip's.
SDRAM_BALLS = {"clock": "C8", "ras_n": "B6", "cas_n": "A6", "we_n": "B5", "bank": "B7 A8"}
SDRAM_BALLS["address"] = "A9 B9 B10 C10 D9 C9 E9 D8 E8 C7 B8"
SDRAM_BALLS["dq"] = (
    "B2 A2 C3 A3 B3 A4 B4 A5 E7 C6 D7 D6 E6 D5 C5 E5 "
    "A11 B11 B12 A13 B13 A14 B14 D14 D13 E11 C13 D11 C12 E10 C11 D10"
)


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder, wires = tmp_path_factory.mktemp("sdram"), wires_of(V8)
    for name, balls in SDRAM_BALLS.items():
        wires |= {x: f"{name}[{n}]" if " " in balls else name for n, x in enumerate(balls.split())}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(colorlight, "BLINK_HZ", 400_000)
        wire_up(folder, *as_written(WALL), wires)
    chip = SdramChip(PARTS["M12L64322A"], 12.5, rows=8)
    (folder / "sdram.v").write_text(verilog.convert(chip, name="sdram", emit_src=False))
    sources = BENCHES / "sdram_bench.v", BENCHES / "ecp5_cells.v", "card.v", "sdram.v"
    run_program(folder, "iverilog", "-g2012", "-s", "bench", *sources)
    plan = plan_wall(WALL)
    clocks = int(start_seconds(plan) * plan.clock_hz) + 3 * plan.timetable.period

    def with_inputs(delay, stuck=0):
        options = f"+delay={delay}", f"+stuck={stuck}", f"+clocks={clocks}"
        *lines, breaches = run_program(folder, "vvp", "-n", "a.out", *options).splitlines()[
            : clocks + 1
        ]
        assert breaches == "0"
        return zip(*map(str.split, lines), strict=True)

    return with_inputs


@pytest.mark.parametrize(
    "delay",
    [
        pytest.param(x, marks=pytest.mark.long if x == 5000 else pytest.mark.bench)
        for x in (1000, 5000, 9000)
    ],
)
def test_the_led_lights_and_the_test_card_shows_whatever_the_delay(run, delay):
    led_n, pins = run(delay)
    assert "".join(led_n[20:]).strip("0").strip("1") == ""
    assert (led_n[20], led_n[-1]) == ("1", "0")
    assert_shows(WALL, pins, draw_test_card(WALL.width, WALL.height))


@pytest.mark.bench
def test_with_a_bad_memory_the_led_blinks_and_the_panels_stay_dark(run):
    led_n, pins = run(5000, stuck=1 << 20)
    assert "".join(led_n[-450:]).count("10") in (2, 3)
    assert {x[-3] for x in pins} == {"1"}
