"""The film's player, on cocotbext-qspi's model of a flash."""

from functools import cache
from pathlib import Path

import numpy as np
import pytest

from ledwall_hdl.fpga.export.plain_ports import PlainPorts
from ledwall_hdl.fpga.export.verilog_text import export
from ledwall_hdl.links.flash.player import WithFilm
from ledwall_hdl.simulation.engines.harness import pixel_beats
from ledwall_hdl.wall import plan_wall
from ledwall_hdl.wall.plan.board.film import packed_film
from tests.support.flash import flash_sources
from tests.support.helpers import noise, small_panel
from tests.support.tools import needs_icarus
from tests.support.waveforms import run_program

pytestmark = needs_icarus
OFFSET = 0x1A5C3
PICTURES = [noise(small_panel(3, 2), seed) for seed in range(3)]


@cache
def player(mhz):
    tables = {"timing": {"clock_mhz": mhz}, "board": {"flash_offset": OFFSET}}
    plan = plan_wall(small_panel(3, 2, 1, **tables))
    ports = PlainPorts(WithFilm(plan), {})
    return plan, export(ports, "player", [], dict.fromkeys(ports.signature.members, "")).text


def played(folder, film, clocks, mhz=0.5, link_at=1 << 30):
    """The pixels' clocks and payloads, and whether the flash is let go at the end."""
    plan, verilog = player(mhz)
    (folder / "player.v").write_text(verilog)
    contents = packed_film(plan, film) if film else b"\xff"
    values = {"CLOCKS": clocks, "LINK_AT": link_at, "HALF_NS": round(500 / mhz)}
    options = [f"-Pbench.{name}={value}" for name, value in values.items()]
    sources = *flash_sources(folder, contents, OFFSET + 0x24000), "player.v"
    bench = Path(__file__).with_name("player_bench.v")
    run_program(folder, "iverilog", "-g2012", "-s", "bench", *options, bench, *sources)
    *lines, released = run_program(folder, "vvp", "-n", "a.out").splitlines()
    pixels = np.array([list(map(int, line.split())) for line in lines]).reshape(-1, 4)
    return pixels[:, 0], (pixels[:, 1:] @ [1 << 24, 1 << 25, 1]).tolist(), released == "1"


def test_an_animation_goes_round_at_its_own_pace(tmp_path):
    film = list(zip(PICTURES, [0.004, 0.007, 0.003], strict=True))
    clocks, beats, _ = played(tmp_path, film, 21_000)
    assert beats == [beat for picture in PICTURES * 3 for beat in pixel_beats(picture)]
    assert np.diff(clocks[6::6]) == pytest.approx([3500, 1500, 2000] * 2 + [3500], abs=30)


@pytest.mark.parametrize("mhz", [50, 125])
def test_a_still_picture_is_read_once_and_the_flash_is_let_go(mhz, tmp_path):
    _, beats, released = played(tmp_path, [(PICTURES[0], 1)], 400 * mhz // 2, mhz)
    assert (beats, released) == (pixel_beats(PICTURES[0]), True)


def test_a_blank_flash_shows_nothing(tmp_path):
    assert played(tmp_path, None, 1000)[1:] == ([], True)


@pytest.mark.parametrize("link_at", [0, 300, 310, 321, 1000])
def test_a_pixel_on_the_link_ends_the_film_for_good(link_at, tmp_path):
    film = [(picture, 0.003) for picture in PICTURES]
    _, (*before, last), released = played(tmp_path, film, 5000, link_at=link_at)
    assert (last, released) == (0x1ABCDEF, True)
    assert before == pixel_beats(PICTURES[0])[: len(before)]
