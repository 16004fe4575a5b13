"""The text of a new wall file: cautious values, and a comment on each."""

import json
from dataclasses import dataclass, field
from math import ceil
from typing import Any

from ..boards import BOARDS, find_board
from ..panels.panel import Panel
from ..panels.place import Place
from ..panels.self_pwm.chips import SelfPwmChip

MIN_PULSE_NS = 60  # enough for every chip but the oldest
# By a board's input: its clock, and a shift clock from it that every known chip takes.
_CLOCKS_MHZ: dict[str, tuple[float, float]] = {
    "serial": (33, 11),
    "ethernet": (50, 12.5),
    "link": (100, 12.5),
}

_COMMENTS = {
    "name": "the board that the panels are plugged into",
    "role": 'or "adapter", for the board that takes the video',
    "address": "the card's own address, in your computer's subnet",
    "width": "of one panel, in pixels",
    "driver": 'the name on the chips with 24 pins; "fm6126a" suits plain ones too',
    "row_addressing": 'the name on the row chips; most panels take "binary"',
    "multiplexing": "0 if the scan is half of height; otherwise try each from 1 to 24",
    "band_order": "a first guess for this scan; the probe pattern shows the true order",
    "data_groups": 'or "right-left", if the picture\'s halves are swapped',
    "color_order": "if the test card's R, G and B have other colours, give those, in order",
    "inverted_data": "true if the picture is a negative",
    "chain": "panels on each cable",
    "parallel": "cables",
    "columns": "modules from left to right; each has the panels above",
    "rows": "modules from top to bottom",
    "depth": "bits of light for each colour; fewer refresh faster",
    "brightness": "0 to 255",
    "clock_mhz": "the core's clock, which the board must be able to make",
    "shift_mhz": "lower it if you see noise",
    "min_pulse_ns": "raise it if the dark ends of the ramps are uneven",
    "blanking_ns": "raise it if rows have faint copies",
    "row_clock_mhz": "lower it if rows jump or repeat",
}
_INTRODUCTION = """\
# A wall of HUB75 panels. Every key is described in ledwall-hdl's docs/wall-file.md.
#
#     ledwall plan FILE             draws the wall, and checks this file
#     ledwall sim FILE              shows the test card on simulated panels
#     ledwall build FILE --flash    programs the board
"""
_PLACES = """\
# One [[place]] for each panel, from the controller outwards along each cable. x and y are the top
# left of the area that it covers, and rotation is clockwise, both as seen from the front."""
_PINS = """\
# Say where the panel is wired, and take the # from these lines. A pin is one of the FPGA's package,
# such as "46", or of a connector, such as "pmod_0:1".
[pins]
# rgb = ""                  # R1 G1 B1 R2 G2 B2
# addr = ""                 # A B C D E, or as many as the panel has
# clk = ""
# lat = ""
# oe = \"\""""
_RX = '\n# rx = ""                   # from the TX of a USB serial adapter'
_ENDING = """\
# To keep within a power supply, take the # from the next two lines.
# [power]
# budget_a = 4
"""
_CAMERA = """
# To film or photograph the wall, do the same here, and give the camera's shutter time.
# [camera]
# shutter = "1/250"
"""


@dataclass
class Draft:
    """What is known of a wall, as the keys of its tables. `places` stand in for `layout`."""

    panel: dict[str, Any] = field(
        default_factory=lambda: {"width": 64, "height": 32, "driver": "fm6126a"}
    )
    layout: dict[str, Any] = field(default_factory=dict)
    picture: dict[str, Any] = field(default_factory=dict)
    min_pulse_ns: float = 0
    places: list[Place] = field(default_factory=list)

    @property
    def _chips(self) -> Panel:
        names = {key: self.panel[key] for key in ("driver", "row_addressing") if key in self.panel}
        return Panel.model_construct(**names)

    @property
    def _is_self_pwm(self) -> bool:
        """Such chips bring their own depth, and make their own pulses."""
        return isinstance(self._chips.chip, SelfPwmChip)

    def _timing(self, board: str, source: str) -> dict[str, Any]:
        panel, (clock, shift) = self._chips, _CLOCKS_MHZ[source]
        if board not in BOARDS:
            clock = find_board(board).nearest_clock(clock)
            shift = min(ceil(100 * clock / ceil(clock / shift)) / 100, clock / 2)
        timing: dict[str, Any] = {"clock_mhz": clock, "shift_mhz": shift}
        if self._is_self_pwm:
            return timing
        timing["min_pulse_ns"] = max(self.min_pulse_ns, panel.chip.min_pulse_ns, MIN_PULSE_NS)
        timing["blanking_ns"] = 500
        if panel.addressing_name and panel.addressing.shifter:
            timing["row_clock_mhz"] = (
                500 / panel.row_clock_high_ns if panel.row_clock_high_ns else 3
            )
        return timing

    def text(self, board: str | None = None) -> str:
        """Without a board, the file names none, and has the timing of the default one."""
        kind = find_board(board or "icebreaker")
        source = kind.input
        keys = {
            "driver": "plain",
            "row_addressing": "binary",
            "multiplexing": 0,
            "color_order": "rgb",
        }
        size = {key: self.panel[key] for key in ("width", "height")}
        parts = [_INTRODUCTION.rstrip()]
        if board:
            parts.append(
                _table(
                    "[board]", {"name": board} | ({"role": "module"} if source == "link" else {})
                )
            )
        else:
            parts.append(f'# [board]\n# name = "icebreaker"       # {_COMMENTS["name"]}')
        if kind.hub75 is None:
            parts.append(_PINS + _RX * (kind.rx is None))
        if source == "ethernet":
            parts.append(_table("[network]", {"address": "192.168.1.50/24"}))
        parts.append(_table("[panel]", size | keys | self.panel))
        if self.places:
            parts.append(_PLACES)
            parts += [_table("[[place]]", _written(place)) for place in self.places]
        else:
            parts.append(_table("[layout]", {"chain": 1, "parallel": 1} | self.layout))
        if source == "link":
            parts.append(_table("[modules]", {"columns": 1, "rows": 1}))
        picture = {"depth": 12, "brightness": 255} | self.picture
        if self._is_self_pwm:
            del picture["depth"]
        parts.append(_table("[picture]", picture))
        parts.append(_table("[timing]", self._timing(board or "icebreaker", source)))
        return "\n\n".join([*parts, _ENDING + _CAMERA * (not self._is_self_pwm)])


def _written(place: Place) -> dict[str, Any]:
    always = {"cable"} if place.unused else {"cable", "x", "y", "rotation"}
    return place.model_dump(include=always) | place.model_dump(exclude_defaults=True)


def _table(heading: str, keys: dict[str, Any]) -> str:
    lines = [heading]
    for key, value in keys.items():
        line = f"{key} = {json.dumps(value, ensure_ascii=False)}"
        lines.append(f"{line:<26}  # {_COMMENTS[key]}" if key in _COMMENTS else line)
    return "\n".join(lines)
