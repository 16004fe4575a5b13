"""The model of the panels that a wall file describes."""

from typing import Any

import numpy as np

from ..wall import Wall
from .models.panel import Hub75Panels
from .models.panel_rows import RowDrivers
from .models.self_pwm.panels import SelfPwmModel


def _wiring(wall: Wall) -> dict[str, Any]:
    assert wall.panel is not None
    rows, columns = wall.panel.panel_map.addresses, wall.line_length
    shifted = wall.cabling.shift_map(wall.panel.panel_map, columns)
    pixels, covered = np.full((2 * wall.cabling.cables, rows, columns), -1), shifted.lane >= 0
    wired = shifted.lane[covered], shifted.row[covered], shifted.column[covered]
    pixels[wired] = np.flatnonzero(covered)
    orders = np.full((len(pixels), columns), wall.panel.color_order)
    for tile in wall.cabling.shown:
        lanes, order = slice(2 * tile.cable, 2 * tile.cable + 2), tile.place.color_order
        orders[lanes, tile.columns(wall.panel.panel_map, columns)] = order or wall.panel.color_order
    return {
        "pixels": pixels,
        "size": (wall.height, wall.width),
        "rows": RowDrivers(rows, wall.panel.addressing_name, 1000 / wall.timing.row_clock_mhz),
        "chip": wall.panel.chip.kind,
        "color_order": orders,
        "inverted_data": wall.panel.inverted_data,
        "clock_ns": 1000 / wall.timing.clock_mhz,
        "blanking_ns": wall.timing.blanking_ns,
    }


def plane_model(wall: Wall) -> Hub75Panels:
    loss_ns = wall.timing.pulse_loss_ns or 0
    return Hub75Panels(**_wiring(wall), loss_ns=loss_ns, min_pulse_ns=wall.timing.min_pulse_ns)


def self_pwm_model(wall: Wall) -> SelfPwmModel:
    assert wall.panel is not None
    grey_range, inverted = wall.panel.grey_range or 0, bool(wall.panel.inverted_row_pulse)
    return SelfPwmModel(**_wiring(wall), grey_range=grey_range, inverted_row_pulse=inverted)


def panel_model(wall: Wall) -> Hub75Panels | SelfPwmModel:
    return self_pwm_model(wall) if wall.tuning else plane_model(wall)
