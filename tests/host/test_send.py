import os
import select
from concurrent.futures import ThreadPoolExecutor

import pytest
import serial
from ledfx_senders.encoders import encode_adalight

from ledwall_hdl import LedwallError
from ledwall_hdl.cli import main
from ledwall_hdl.host import read_picture, send_picture
from tests.helpers import noise, photograph, small_panel
from tests.matrices import matrix_wall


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
