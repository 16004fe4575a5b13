"""Finds the board's serial port, and explains why one cannot be used."""

import errno
import sys
from typing import Any

import serial
from serial.tools import list_ports

from ..errors import LedwallError

# pyserial lets the terminal driver's own error through when a port goes away.
PORT_ERRORS: tuple[type[Exception], ...] = (OSError, ValueError)
if sys.platform != "win32":
    import termios

    PORT_ERRORS += (termios.error,)

FT2232H = 0x0403, 0x6010  # its first channel programs an iCEBreaker, and its second is the UART


def _is_second_channel(port: Any) -> bool:
    if ":" in (port.location or ""):  # it ends in the USB interface's number
        return bool(port.location.endswith(".1"))
    if "usbserial" in port.device:  # on macOS
        return bool(port.device.endswith(("1", "B")))
    return bool((port.serial_number or "").endswith("B"))


def find_port() -> str:
    """The only USB serial port that could be a board's."""
    usb = sorted(port for port in list_ports.comports() if port.vid is not None)
    boards = [port for port in usb if (port.vid, port.pid) == FT2232H]
    uarts = [port for port in boards if _is_second_channel(port)]
    names = [port.device for port in uarts or usb]
    if len(names) == 1:
        return str(names[0])
    if not names:
        raise LedwallError(
            "no USB serial port was found. Plug the board in, or name one with --to."
        )
    raise LedwallError(f"there are several serial ports: {', '.join(names)}. Name one with --to.")


def cause_and_cure(error: Exception, *, was_open: bool) -> str:
    code = getattr(error, "errno", None)
    # On Windows only the text tells the cause, and a port in use is reported as forbidden.
    for words, meaning in (("FileNotFoundError", errno.ENOENT), ("PermissionError", errno.EBUSY)):
        code = meaning if code is None and words in str(error) else code
    if isinstance(error, serial.SerialTimeoutException):
        return "the port takes no data. Unplug the board and plug it in again."
    if was_open:
        return "the port has gone. Check the cable, and start again."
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
