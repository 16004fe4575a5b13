import errno

import pytest
import serial
from serial.tools import list_ports
from serial.tools.list_ports_common import ListPortInfo

from ledwall_hdl import LedwallError
from ledwall_hdl.host.ports import cause_and_cure, find_port


def port(device, vid=0x0403, pid=0x6010, **details):
    found = ListPortInfo(device, skip_link_detection=True)
    vars(found).update(vid=vid, pid=pid, **details)
    return found


BUILT_IN, OTHER = port("/dev/ttyS0", None, None), port("/dev/ttyACM0", 0x2341, 1)
LINUX = [port("/dev/ttyUSB1", location="1-1.1:1.0"), port("/dev/ttyUSB2", location="1-1.1:1.1")]
MACOS = [port(f"/dev/cu.usbserial-ib12{n}", location="20-1.1") for n in (0, 1)]
WINDOWS = [port("COM7", serial_number="ib12A"), port("COM3", serial_number="ib12B")]


@pytest.mark.parametrize(
    ("ports", "found"),
    [
        ([BUILT_IN, OTHER, *LINUX], "/dev/ttyUSB2"),
        ([BUILT_IN, LINUX[1]], "/dev/ttyUSB2"),
        (MACOS, "/dev/cu.usbserial-ib121"),
        (WINDOWS, "COM3"),
        ([BUILT_IN, OTHER], "/dev/ttyACM0"),
    ],
)
def test_the_only_board_is_found(ports, found, monkeypatch):
    monkeypatch.setattr(list_ports, "comports", lambda: ports)
    assert find_port() == found


@pytest.mark.parametrize(
    ("ports", "words"),
    [
        ([BUILT_IN], "Plug the board in"),
        ([*LINUX, port("/dev/ttyUSB5", location="2-1:1.1")], "ttyUSB2, /dev/ttyUSB5.*--to"),
    ],
)
def test_none_or_several_are_explained(ports, words, monkeypatch):
    monkeypatch.setattr(list_ports, "comports", lambda: ports)
    with pytest.raises(LedwallError, match=words):
        find_port()


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (serial.SerialException(errno.EACCES, "could not open port"), "dialout"),
        (serial.SerialException("could not open port: PermissionError(13)"), "busy"),
        (serial.SerialException("could not open port: FileNotFoundError(2)"), "no such port"),
    ],
)
def test_each_cause_has_its_cure(error, words):
    assert words in cause_and_cure(error, was_open=False)
