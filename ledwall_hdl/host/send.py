"""Sends a picture to a board's serial port."""

import errno
import time

import serial
from serial.tools import list_ports

from ..errors import LedwallError
from ..light.curves import Codes
from ..wall import Wall
from ..wall.adalight import adalight_header, require_adalight_size

RESYNC_SECONDS = 0.05  # of silence, after which a board has given up any unfinished frame


def send_picture(wall: Wall, picture: Codes, port: str) -> None:
    """Send `picture`, an array of [y, x, RGB] of the wall's size, as one Adalight frame."""
    require_adalight_size(wall)
    wall.require_picture(picture)
    frame = adalight_header(wall.width * wall.height) + picture[wall.line_order].tobytes()
    seconds = 10 * len(frame) / wall.board.baud
    try:
        with serial.Serial(
            port, wall.board.baud, write_timeout=seconds + 2, exclusive=True
        ) as line:
            time.sleep(RESYNC_SECONDS)
            line.write(frame)
            line.flush()
    except (OSError, ValueError) as error:
        raise LedwallError(f"cannot send to {port}: {_cause_and_cure(error)}") from None


def _cause_and_cure(error: OSError | ValueError) -> str:
    code = getattr(error, "errno", None)
    if isinstance(error, serial.SerialTimeoutException):
        return "the port takes no data. Unplug the board and plug it in again."
    if code == errno.ENOENT:
        ports = ", ".join(sorted(port.device for port in list_ports.comports()))
        return "there is no such port. " + (
            f"Try one of {ports}." if ports else "None was found: plug the board in."
        )
    if code == errno.EACCES:
        return "permission denied. Join the port's group (often dialout), and log in again."
    if code in (errno.EBUSY, errno.EAGAIN):
        return "the port is busy. Close the other program that uses it."
    return f"{error}. Give the board's serial port, such as /dev/ttyUSB1 or COM4."
