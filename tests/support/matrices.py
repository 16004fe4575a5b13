"""Every system of cells that a wall file can ask for."""

from tests.support.helpers import make_wall

SYSTEMS = {
    "latch": {"cell": "latch"},
    "latch, pulse-width": {"cell": "latch", "modulation": "pulse-width"},
    "shift-latch": {"cell": "shift-latch"},
    "shift-latch, pulse-width": {"cell": "shift-latch", "modulation": "pulse-width"},
    "parallel-gated": {"cell": "parallel-gated"},
    "serial-gated": {"cell": "serial-gated"},
    "countdown": {"cell": "countdown"},
    "countdown, frame": {"cell": "countdown", "load": "frame"},
    "countdown-rgb": {"cell": "countdown-rgb"},
    "recirculating": {"cell": "recirculating"},
}


def outside_wall(system, width, height, depth, matrix=None, **others):
    matrix = {"cells": "outside", **(matrix or {})}
    return matrix_wall(system, width, height, depth, matrix=matrix, **others)


def matrix_wall(system, width, height, depth, pixel="rgb", curve="linear", matrix=None, **tables):
    matrix = {"width": width, "height": height, "pixel": pixel, **SYSTEMS[system], **(matrix or {})}
    picture = {"depth": depth, "curve": curve, **tables.pop("picture", {})}
    return make_wall(matrix=matrix, picture=picture, **tables)
