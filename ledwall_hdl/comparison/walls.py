"""The walls that are compared: the same size, depth and clock, and a slot as short as can be."""

from typing import Any

from ..wall import Wall

MATRICES: dict[str, dict[str, str]] = {
    "latch": {"cell": "latch"},
    "latch, pulse-width": {"cell": "latch", "modulation": "pulse-width"},
    "shift-latch": {"cell": "shift-latch"},
    "shift-latch, pulse-width": {"cell": "shift-latch", "modulation": "pulse-width"},
    "parallel-gated": {"cell": "parallel-gated"},
    "serial-gated": {"cell": "serial-gated"},
    "countdown": {"cell": "countdown"},
    "countdown, frame": {"cell": "countdown", "load": "frame"},
    "countdown-rgb": {"cell": "countdown-rgb"},
    "countdown-rgb, two-field": {"cell": "countdown-rgb", "scan": "two-field"},
    "recirculating": {"cell": "recirculating"},
}
SYSTEMS = (*MATRICES, "hub75")


def compared_wall(system: str, width: int, height: int, depth: int, pixel: str = "rgb") -> Wall:
    tables: dict[str, Any] = {"picture": {"depth": depth, "curve": "linear"}}
    size = {"width": width, "height": height}
    if system == "hub75":
        return Wall.model_validate({**tables, "panel": size})
    matrix = {**MATRICES[system], **size, "pixel": pixel}
    return Wall.model_validate({**tables, "matrix": matrix, "timing": {"min_pulse_ns": 0}})
