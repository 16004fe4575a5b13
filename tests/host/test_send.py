import os
import re
import select
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import serial
from ledfx_senders.encoders import encode_adalight

from ledwall_hdl import LedwallError
from ledwall_hdl.cli import main
from ledwall_hdl.host import read_picture, send_picture
from ledwall_hdl.host.send import SerialSender
from ledwall_hdl.simulation.measure import wall_light
from ledwall_hdl.wall import plan_wall
from tests.support.commands import running
from tests.support.films import save_animation, save_video
from tests.support.helpers import make_wall, noise, photograph, small_panel, wall_text
from tests.support.matrices import matrix_wall
from tests.support.panels import serial_trace, shown_from_serial


@pytest.fixture
def terminal():
    board, port = os.openpty()
    yield board, os.ttyname(port)
    os.close(board)
    os.close(port)


def test_send_writes_the_bytes_that_an_outside_sender_would(terminal):
    board, port = terminal
    due = encode_adalight(read_picture(photograph(), 64, 64).reshape(-1, 3), "RGB")
    received = b""
    with ThreadPoolExecutor() as pool:
        status = pool.submit(main, ["send", "icebreaker", str(photograph()), "--to", port])
        while len(received) < len(due) and select.select([board], [], [], 20)[0]:
            received += os.read(board, 4096)
    assert status.result() == 0
    assert received[:6] == bytes.fromhex("41 64 61 0F FF A5")
    assert received == due


def test_a_two_field_wall_is_sent_its_even_rows_first(terminal):
    wall = matrix_wall("countdown-rgb", 2, 3, 8, matrix={"scan": "two-field"})
    send_picture(wall, noise(wall), terminal[1])
    assert os.read(terminal[0], 100)[6:] == noise(wall)[[0, 2, 1]].tobytes()


def test_busy_missing_and_wrong_ports_are_explained(terminal, tmp_path):
    wall = small_panel()
    with serial.Serial(terminal[1], exclusive=True), pytest.raises(LedwallError, match="busy"):
        send_picture(wall, noise(wall), terminal[1])
    with pytest.raises(LedwallError, match="no such port"):
        send_picture(wall, noise(wall), str(tmp_path / "ttyUSB9"))
    (tmp_path / "notes").write_text("keep")
    with pytest.raises(LedwallError, match="Give the board's serial port"):
        send_picture(wall, noise(wall), str(tmp_path / "notes"))
    assert (tmp_path / "notes").read_text() == "keep"


def test_a_wall_too_large_for_the_format_is_refused(terminal):
    wall = small_panel(1024, 64, layout={"parallel": 2})
    with pytest.raises(LedwallError, match="at most 65,536"):
        send_picture(wall, noise(wall), terminal[1])


TABLES = {
    "panel": {"width": 4, "height": 2},
    "picture": {"depth": 5, "curve": "linear"},
    "board": {"baud": 8_000_000},
}
WALL = make_wall(**TABLES)
PICTURES = [noise(WALL, n) for n in range(3)]


@pytest.fixture
def send(terminal, tmp_path):
    """Starts the command on a small wall."""
    (tmp_path / "wall.toml").write_text(wall_text(**TABLES))

    def send(*arguments):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        return running("send", "wall.toml", "--to", terminal[1], *arguments, cwd=tmp_path, **pipes)

    return send


def received(board):
    data = b""
    while select.select([board], [], [], 0.1)[0]:
        data += os.read(board, 4096)
    return data


@pytest.mark.parametrize("source", ["a.gif", "a.png", "a.mkv", "-"])
def test_a_film_goes_through_a_terminal_into_the_gateware(source, send, terminal, tmp_path):
    if source == "a.mkv":
        save_video(tmp_path / source, PICTURES, [0, 400, 800])
    elif source != "-":
        save_animation(tmp_path / source, PICTURES, 400)
    with send(source) as process:
        out, err = process.communicate(np.array(PICTURES).tobytes(), timeout=60)
    assert (process.returncode, err) == (0, b"")
    assert re.search(rb"3 frames at [\d.]+ frames/s, 0 dropped", out)
    assert shown_from_serial(WALL, received(terminal[0]), PICTURES) == [0, 1, 2]


def test_brightness_and_resized_raw_frames_reach_the_gateware(send, terminal):
    with send("-", "--brightness", "128", "--size", "2x2", "--fit", "fit", "--fps", "30") as sender:
        sender.communicate(bytes([255] * 12), timeout=60)
    trace, cycle = (
        serial_trace(WALL, [(0, received(terminal[0]))], 18),
        16 * plan_wall(WALL).timetable.period,
    )
    on = wall_light(WALL, trace).time_on(trace.clocks - cycle, trace.clocks)
    assert on.tolist() == [[[0] * 3, *[[16 * 31] * 3] * 2, [0] * 3]] * 2  # half of 2 clocks a level


@pytest.mark.parametrize("arguments", [["a.gif", "--loop"], ["-"]])
def test_ctrl_c_stops_cleanly(arguments, send, terminal, tmp_path):
    save_animation(tmp_path / "a.gif", PICTURES, 200)
    with send(*arguments) as process:
        process.stdin.write(PICTURES[0].tobytes())
        process.stdin.flush()
        assert select.select([terminal[0]], [], [], 60)[0]
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130
        assert process.stderr.read().strip() == b"ledwall: stopped."
        assert b"frames/s" in process.stdout.read()
    assert len(received(terminal[0])) % 30 == 0


def test_a_board_that_is_unplugged_is_explained():
    board, port = os.openpty()
    sender = SerialSender(WALL, os.ttyname(port)).__enter__()
    os.close(board)
    with pytest.raises(LedwallError, match=r"has gone\. Check the cable"):
        sender.show(PICTURES[0])
    with pytest.raises(LedwallError, match="has gone"):
        sender.__exit__(None)
    os.close(port)
