import numpy as np
import pytest

from ledwall_hdl import LedwallError
from ledwall_hdl.simulation import simulate
from ledwall_hdl.simulation.engines.cxxrtl_engine import run_cxxrtl
from ledwall_hdl.simulation.engines.harness import Stimulus, pixel_beats
from ledwall_hdl.simulation.measure import wall_light
from ledwall_hdl.tools import run_tool
from ledwall_hdl.wall import plan_wall
from tests.support.helpers import noise, run_wall, small_panel
from tests.support.matrices import matrix_wall
from tests.support.tools import needs_compiler

# Twelve rows or more are compiled as one shared module, and fewer each by itself.
WALLS = {
    "hub75": small_panel(5, 6, 6, layout={"parallel": 6}),
    "recirculating": matrix_wall("recirculating", 9, 5, 5),
    **{
        name: matrix_wall(name, 8, 13, 2)
        for name in ("latch", "shift-latch", "serial-gated", "countdown")
    },
}


@needs_compiler
@pytest.mark.parametrize("wall", WALLS.values(), ids=WALLS)
def test_both_engines_record_the_same_pins(wall):
    drives = [(300, "rst", 1), (302, "rst", 0)] + [(900, "brightness", 77)] * bool(wall.panel)
    beats = [beat for seed in range(4) for beat in pixel_beats(noise(wall, seed))]
    stimulus = Stimulus(1000, beats * (3 if wall.panel else 1), drives)
    slow, fast = (
        run_wall(plan_wall(wall), stimulus),
        run_wall(plan_wall(wall), stimulus, run_cxxrtl),
    )
    assert (slow.fed, slow.trace.clocks) == (fast.fed, fast.trace.clocks)
    assert slow.trace.records[:, 1].max() > 0  # more than one word
    assert np.array_equal(slow.trace.records, fast.trace.records)


@pytest.mark.parametrize("engine", ["amaranth", pytest.param("cxxrtl", marks=needs_compiler)])
def test_waveforms_have_pins_and_inner_signals(engine, tmp_path):
    simulate(small_panel(), None, tmp_path, engine=engine, vcd=True)
    waves = (tmp_path / "waves.vcd").read_text()
    assert "oe_n" in waves
    assert "ticks_left" in waves
    assert waves.count("\n#") > 500


@needs_compiler
def test_a_wall_is_compiled_once_for_all_pictures():
    wall = small_panel(3, 2)
    for seed, compiles in enumerate([True, False]):
        stages = []
        result = simulate(
            wall,
            noise(wall, seed),
            engine="cxxrtl",
            progress=lambda stage, done=None, stages=stages: stages.append(stage),
        )
        assert any("Compiling" in stage for stage in stages) == compiles
        assert result.faults == []


@pytest.mark.bench
def test_walls_that_zig_compiles_side_by_side_each_get_their_own_model(monkeypatch, tmp_path):
    """Zig has a cache of its own, whose entries hold for as long as their files exist."""
    monkeypatch.delenv("CXX", raising=False)
    monkeypatch.setenv("PATH", str(tmp_path))  # so there is no other compiler
    monkeypatch.setenv("LEDWALL_CACHE", str(tmp_path))
    waiting, results = [small_panel(3, 2), small_panel(2, 2)], []

    def simulate_next():
        wall = waiting.pop()
        results.append(simulate(wall, noise(wall), engine="cxxrtl"))

    def compile_and_linger(name, command, folder):
        assert "ziglang" in command
        run_tool(name, command, folder)
        if waiting:
            simulate_next()

    monkeypatch.setattr("ledwall_hdl.simulation.engines.cxxrtl_model.run_tool", compile_and_linger)
    simulate_next()
    assert [result.faults for result in results] == [[], []]
    assert len({model.read_bytes() for model in tmp_path.glob("*.exe")}) == 2


@needs_compiler
def test_the_historical_screen_runs_compiled():
    wall = matrix_wall("recirculating", 128, 96, 4, "mono")
    greys = np.repeat(noise(wall)[..., :1] // 16 * 17, 3, axis=2)
    result = simulate(wall, greys)
    assert result.report["engine"] == "cxxrtl"
    assert (result.measured == greys).all()


def test_more_leds_than_a_port_holds_run_on_amaranths_simulator():
    wall = matrix_wall("recirculating", 1024, 22, 1, "rrgb")
    picture = noise(wall)
    run = run_wall(plan_wall(wall), Stimulus(10, pixel_beats(picture)[:1024]))
    assert run.trace.ports == {"leds": 65_536, "leds_1": 24_576}
    lit = wall_light(wall, run.trace).time_on(0, run.trace.clocks) > 0
    assert (lit[0][:, [0, 2, 3]] == (picture[0] > 127)).all()
    assert not lit[1:].any()


def test_with_no_compiler_a_large_wall_falls_back_and_says_so(monkeypatch):
    monkeypatch.setenv("CXX", "no-such-compiler")
    stages = []
    result = simulate(
        small_panel(2, 2, 13), progress=lambda stage, done=None: stages.append((stage, done))
    )
    assert result.report["engine"] == "amaranth"
    assert "No C++ compiler" in stages[0][0]
    shares = [done for _, done in stages if done]
    assert shares == sorted(shares)
    assert shares[-1] > 0.9
    with pytest.raises(LedwallError, match=r"needs a C\+\+ compiler"):
        simulate(small_panel(), engine="cxxrtl")
