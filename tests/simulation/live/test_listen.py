"""`ledwall sim --listen` and its page, on loopback."""

import http.client
import json
import os
import signal
import time
from urllib.parse import urlsplit

import numpy as np
import pytest
from ledfx_senders import DDPSender

from ledwall_hdl.light import draw_test_card
from ledwall_hdl.light.dimming import dimmed_time_on
from ledwall_hdl.simulation.engines.cxxrtl_engine import CompiledRun
from ledwall_hdl.simulation.live.card import LightMeter, LiveCard, live_plan
from ledwall_hdl.simulation.sources.ethernet import network_harness
from tests.support.cards import ddp, packets
from tests.support.helpers import make_wall, noise, small_panel, wall_text
from tests.support.live import browser, eventually, listening
from tests.support.senders import art, art_dmx, e131, e131_sync, universes
from tests.support.tools import needs_chromium, needs_compiler

pytestmark = needs_compiler
TABLES = {"panel": {"width": 8, "height": 4, "row_addressing": 5, "driver": "dp3246"}}
PICTURES = [noise(make_wall(**TABLES), n) for n in range(3)]


@pytest.fixture
def wall(tmp_path):
    with listening(tmp_path, wall_text(**TABLES)) as found:
        yield found


def test_the_files_are_kept_current_and_a_mismatch_is_named(wall, tmp_path):
    picture = PICTURES[0].copy()
    assert (wall.measured() == draw_test_card(8, 4)).all()
    wall.send(*packets(PICTURES[1], base=0, push=False))  # no push has been seen yet
    assert wall.process.stdout.readline() == "Updated the preview\n"
    assert (wall.measured() == PICTURES[1]).all()
    DDPSender(picture.size, destination="127.0.0.1", port=wall.port).send(picture.reshape(-1, 3))
    assert "1 push" in wall.process.stdout.readline()
    assert (wall.measured() == picture).all()
    wall.send(ddp(b"\x07" * 4, picture.size - 1, 0x41))
    picture[-1, -1, -1] = 7
    lines = sorted(wall.process.stdout.readline() for _ in range(2))
    assert "33 pixels, and the wall has 32" in lines[0]
    assert "2 pushes" in lines[1]
    assert (wall.measured() == picture).all()
    wall.process.send_signal(signal.SIGINT)
    assert wall.process.wait(60) == 130
    assert sorted(os.listdir(tmp_path)) == ["measured.png", "preview.png", "wall.toml"]


def test_one_port_takes_every_protocol_over_udp_and_answers_their_queries(tmp_path):
    network = {"protocols": ["colorlight", "artnet", "sacn", "ddp"], "universe_channels": 512}
    tables = {"panel": {"width": 32, "height": 8}, "network": network}
    pictures = [noise(make_wall(**tables), n) for n in range(4)]
    parts = [universes(picture, 512, 1).items() for picture in pictures]
    frames = [
        packets(pictures[0], base=0),
        [art_dmx(*x) for x in parts[1]],
        [*(e131(*x) for x in reversed(parts[2])), e131_sync()],
    ]
    with listening(tmp_path, wall_text(**tables)) as wall:
        for picture, datagrams in zip(pictures, frames, strict=False):
            wall.send(*datagrams)
            eventually(lambda due=picture: (wall.measured() == due).all())
        wall.send(*(e131(*x) for x in parts[3]), ddp(flags=0x42, target=251), art(0x2000))
        wall.socket.settimeout(60)
        status, *polled = (wall.socket.recv(2000) for _ in range(3))
        assert json.loads(status[10:])["status"]["mod"] == "32x8"
        assert [(x[10:14], x[190]) for x in polled] == [(b"\x7f\0\0\1", n) for n in (1, 2)]
        eventually(lambda: (wall.measured() == pictures[3]).all())  # once syncs are given up


def test_the_page_answers_only_to_its_own_name(wall):
    address = urlsplit(wall.page)

    def status(path, *hosts):
        connection = http.client.HTTPConnection(address.hostname, address.port, timeout=30)
        connection.putrequest("GET", path, skip_host=True)
        for host in hosts:
            connection.putheader("Host", host)
        connection.endheaders()
        with connection.getresponse() as response:
            connection.close()
            return response.status

    assert address.hostname == "127.0.0.1"
    for path in ("/", "/wall.png", "/status.json?x", "/page.js"):
        assert [status(path, f"{x}:{address.port}") for x in ("127.0.0.1", "LocalHost")] == [
            200
        ] * 2
        others = [], [f"wall.example:{address.port}"], ["127.0.0.1:1"], [address.netloc, "example"]
        assert [status(path, *hosts) for hosts in others] == [403] * 4
    assert status("/../page.py", address.netloc) == 404


@needs_chromium
def test_chromium_follows_the_wall_and_its_sender_and_loads_nothing_else(wall):
    def text():
        return tab.evaluate("document.body.innerText") or ""

    with browser(wall.page) as tab:
        eventually(lambda: f"Send DDP to 127.0.0.1:{wall.port}" in text())
        for picture in PICTURES:
            lit = picture | 128  # the page adds a little for the unlit LED, which shows in the dark
            wall.send(*packets(lit, base=0))
            eventually(lambda x=lit: np.abs(tab.pixels(8, 4)[..., :3] - x).max() <= 1)
        for _ in range(10):
            wall.send(*packets(PICTURES[0], base=0), ddp(b"RGBW", kind=0x1B))
            time.sleep(0.05)
        eventually(lambda: "which is RGBW. Set the sender to 8-bit RGB. (10 dropped)" in text())
        eventually(lambda: wall.send(ddp(flags=0x41)) or "frames a second" in text())
        sent = [x["params"] for x in tab.events if x["method"] == "Network.requestWillBeSent"]
        assert len(sent) > 3
        assert all(x["request"]["url"].startswith((wall.page, "data:")) for x in sent)
        assert [x for x in tab.events if x["method"] == "Log.entryAdded"] == []
        wall.process.terminate()
        eventually(lambda: "has stopped" in text())


def test_a_wall_that_runs_live_on_another_clock_keeps_only_its_cameras_brightness():
    camera = {"shutter": "1/500", "min_lit": 0.9, "max_brightness": 90}
    plan = live_plan(small_panel(timing={"clock_mhz": 33, "refresh_hz": 60}, camera=camera))
    assert (plan.brightness, plan.clock_hz) == (90, 50e6)
    assert plan.refresh_hz > 10_000


def test_a_dimmed_wall_settles_on_its_exact_light():
    timing = {"refresh_hz": 20_000, "pulse_loss_ns": 21}
    tables = {"network": {}, "timing": timing, "camera": {"shutter": "1/100000"}}
    plan = live_plan(small_panel(8, 4, 6, picture={"brightness": 100}, **tables))
    with CompiledRun(network_harness(plan)) as run:
        card, meter = LiveCard(plan, run), LightMeter(plan)
        for picture in PICTURES[:2]:
            levels = meter.levels(card.refresh(packets(picture, base=0)))
            while card.owed:
                levels = meter.levels(card.refresh([]))
            due = dimmed_time_on(plan.timetable, plan.led_levels(picture), 100)
            assert levels == pytest.approx(due / 16 / plan.timetable.unit)
