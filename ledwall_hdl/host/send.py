"""Sends pictures to a board's serial port."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

import serial

from ..errors import LedwallError
from ..light.curves import Codes
from ..wall import Wall, plan_wall
from ..wall.serial_formats import (
    ADALIGHT_HEADER_BYTES,
    BRIGHTNESS_HEADER,
    TPM2_END,
    adalight_header,
    require_serial_size,
)
from .ports import PORT_ERRORS, cause_and_cure

RESYNC_SECONDS = 0.05  # of silence, after which a board has given up any unfinished frame


class SerialSender:
    """A wall at the end of a serial line, open within a `with` block."""

    def __init__(self, wall: Wall, port: str) -> None:
        require_serial_size(wall)
        self._wall, self._port, plan = wall, port, plan_wall(wall)
        line_seconds = 10 * (ADALIGHT_HEADER_BYTES + 3 * wall.width * wall.height) / wall.board.baud
        # A panel takes a frame each refresh, and a matrix of cells a line.
        taking = plan.timetable.period if wall.panel else wall.height * plan.line_clocks
        self.frame_seconds = max(line_seconds, taking / plan.clock_hz)
        self._line = serial.Serial(
            None, wall.board.baud, write_timeout=line_seconds + 2, exclusive=True
        )

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except PORT_ERRORS as error:
            cure = cause_and_cure(error, was_open=self._line.is_open)
            raise LedwallError(f"cannot send to {self._port}: {cure}") from None

    def __enter__(self) -> "SerialSender":
        with self._explained():
            self._line.port = self._port
            self._line.open()
        time.sleep(RESYNC_SECONDS)
        return self

    def __exit__(self, kind: type[BaseException] | None, *details: object) -> None:
        try:
            if kind is None:
                with self._explained():
                    self._line.flush()
        finally:
            self._line.close()

    def show(self, picture: Codes) -> None:
        header = adalight_header(self._wall.width * self._wall.height)
        with self._explained():
            self._line.write(header + picture[self._wall.line_order].tobytes())

    def set_brightness(self, brightness: int) -> None:
        with self._explained():
            self._line.write(BRIGHTNESS_HEADER + bytes([brightness, TPM2_END]))


def send_picture(wall: Wall, picture: Codes, port: str) -> None:
    """Send `picture`, an array of [y, x, RGB] of the wall's size, as one Adalight frame."""
    sender = SerialSender(wall, port)
    wall.require_picture(picture)
    with sender:
        sender.show(picture)
