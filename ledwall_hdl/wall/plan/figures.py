"""A plan's figures, as data for programs and as a table for people."""

from collections.abc import Mapping
from typing import Any

from ...light.dimming import FULL_BRIGHTNESS
from ...tables import percent
from ..boards.sdram import WORD_BITS
from ..camera import shutter_name
from ..cells import SCANNED, cell_bits
from ..description import Wall
from ..serial_formats import ADALIGHT_HEADER_BYTES
from .board.fit import misfits
from .clocks import beat_clocks, shift_clocks
from .current import Current
from .light import GAP_SHARES, Plan
from .links import plan_store
from .network import network_figures, network_lines, network_warnings
from .sdram.choice import sdram_traffic
from .self_pwm.figures import self_pwm_figures, self_pwm_lines
from .self_pwm.light import SelfPwmPlan
from .store import PIXEL_BITS
from .warnings import board_warnings, camera_warnings, panel_warnings

FLICKER_HZ = 100  # below this, most people see a wall flicker
PHOTO_SHUTTER = 1 / 1000

_SCREEN_LINES = {
    "Screen": "{width}x{height} of {modules:,} modules, {white_current_a:,.0f} A on white",
    "Video": "{video} at {video_hz:.1f} Hz and {pixel_mhz:g} MHz; {frames_hz:.1f} frames/s shown",
    "Links": "{links} of up to {modules_per_link} modules, at {link_mbit_s:g} Mbit/s "
    "({pair_mbit_s:g} a pair), {link_load:.0%} busy",
    "Latency": "{latency_ms:.1f} ms at most; modules are up to {skew_ms:.2f} ms apart",
}


def _storage_bits(plan: Plan) -> int:
    """In the frame store, and in cells and the RAM that they are scanned from."""
    wall, store, depth = plan.wall, plan_store(plan), plan.wall.picture.depth
    bits = store.frames * store.words * store.lanes * PIXEL_BITS if store else 0
    if matrix := wall.matrix:
        bits += wall.led_count * (cell_bits(matrix.cell, depth) + depth * (matrix.cell in SCANNED))
    return bits


def _distinct_levels(plan: Plan) -> int:
    """In the colour that has the fewest, at the wall file's brightness."""
    return min(len(set(curve)) for curve in plan.time_on(plan.brightness))


def plan_figures(plan: Plan) -> dict[str, Any]:
    """The figures of `ledwall plan --json`. Times named `_clocks` count core clocks."""
    wall, timetable, current = plan.wall, plan.timetable, Current(plan)
    pixels = wall.width * wall.height
    duty = plan.full_level * timetable.unit / timetable.period
    figures: dict[str, Any] = {
        "wall": wall.matrix.cell if wall.matrix else "hub75",
        "width": wall.width,
        "height": wall.height,
        "depth": wall.picture.depth,
        "distinct_levels": _distinct_levels(plan),
        "clock_mhz": wall.timing.clock_mhz,
        "refresh_clocks": timetable.period,
        "refresh_hz": plan.refresh_hz,
        "lit_share": duty * plan.rows,
        "shortest_pulse_ns": plan.shortest_pulse_clocks * 1e9 / plan.clock_hz,
        "banding": plan.usual_banding,
        "longest_gap_clocks": {name: plan.longest_gap(x) for name, x in GAP_SHARES.items()},
        "storage_bits": _storage_bits(plan),
        "serial_baud": wall.board.baud,
        "serial_frames_hz": wall.board.baud / 10 / (ADALIGHT_HEADER_BYTES + 3 * pixels),
        "white_current_a": float(current.white_levels * current.level_amperes),
    }
    if wall.panel:
        figures["shift_mhz"] = wall.timing.clock_mhz / shift_clocks(wall.timing)
        figures["subframes"] = plan.scans
        figures["shift_length"] = wall.line_length
        figures["addresses"] = plan.rows
    if isinstance(plan, SelfPwmPlan):
        figures |= self_pwm_figures(plan)
    if wall.matrix and wall.matrix.is_outside:
        figures["shift_mhz"] = wall.timing.clock_mhz / beat_clocks(wall)
        figures["wires"] = sum(wall.matrix.wires(wall.picture.depth).values())
    if wall.has_brightness:
        figures["white_brightness"] = current.brightness(current.white_levels)
        figures["white_current_a"] *= figures["white_brightness"] / FULL_BRIGHTNESS
    if plan.screen or wall.network:
        del figures["serial_baud"], figures["serial_frames_hz"]
    if wall.network:
        figures |= network_figures(plan)
    if traffic := sdram_traffic(plan):
        figures["storage_bits"] = traffic.layout.words * WORD_BITS
        figures["sdram_scan_share"] = 1 - traffic.free_share
    if plan.cards:
        figures["card_size"] = [wall.width, wall.height]
        figures |= {"width": plan.cards.width, "height": plan.cards.height}
        figures["wall_current_a"] = len(figures["cards"]) * figures["white_current_a"]
    if plan.screen:
        figures["screen"] = screen = plan.screen.figures()
        screen["white_current_a"] = screen["modules"] * figures["white_current_a"]
    names_board = "name" in wall.board.model_fields_set
    reasons = misfits(plan) if names_board else []
    figures["fits_board"] = not reasons if names_board else None
    figures["warnings"] = reasons + board_warnings(wall) + panel_warnings(wall)
    figures["warnings"] += camera_warnings(plan) + network_warnings(plan)
    return figures


def banding_text(wall: Wall, banding: Mapping[str, float], shutter: float | None = None) -> str:
    """That at `shutter`, or else at the wall file's shutters, or else at a photograph's."""
    shutters = [shutter] if shutter else wall.camera.shutters if wall.camera else [PHOTO_SHUTTER]
    return ", ".join(f"{percent(banding[x])} at {x} s" for x in map(shutter_name, shutters))


def _quicker(wall: Wall) -> str:
    if not wall.matrix or wall.matrix.cell not in SCANNED:
        return "lower depth or min_pulse_ns"
    chains = wall.matrix.is_outside and wall.matrix.cell == "shift-latch"
    has_planes = wall.matrix.modulation == "binary"
    return "lower depth, or raise bands" + " or short_planes" * (chains and has_planes)


def plan_text(plan: Plan, *, serial: bool = True) -> str:
    """The same figures as lines of text. Without `serial`, the wall has no serial port."""
    figures = plan_figures(plan)
    gaps_us = {
        name: f"{gap / figures['clock_mhz']:,.1f} us"
        for name, gap in figures["longest_gap_clocks"].items()
    }
    clock = "{clock_mhz:g} MHz"
    refresh = "{refresh_hz:,.1f} Hz at full depth ({refresh_clocks:,} clocks)"
    wall = "{width}x{height} {wall}"
    current = f"{{white_current_a:.2f}} A on white, at {plan.wall.power.led_ma:g} mA an LED"
    if figures.get("white_brightness", FULL_BRIGHTNESS) < FULL_BRIGHTNESS:
        current += " and brightness {white_brightness}"
    if plan.wall.panel:
        wall += ", {addresses} addresses of {shift_length} clocks"
        refresh += ", {subframes} subframes"
    if "wires" in figures:
        wall += ", outside, on {wires:,} wires"
    if "shift_mhz" in figures:
        clock += ", shifting at {shift_mhz:.4g} MHz"
    if plan.refresh_hz < FLICKER_HZ and not plan.wall.camera:
        refresh += f"; under {FLICKER_HZ} Hz, dim LEDs flicker: {_quicker(plan.wall)}"
    lines = {
        "Wall": wall,
        "Clock": clock,
        "Refresh": refresh,
        "Banding": banding_text(plan.wall, plan.usual_banding),
        "Longest gap": "{eighth} from 1/8 light up, {half} from 1/2 up",
        "Lit": "{lit_share:.1%} of the time",
        "Levels": "{distinct_levels} of 256 distinct at {depth} bits; "
        "shortest pulse {shortest_pulse_ns:,.1f} ns",
        "Memory": "{storage_bits:,} bits",
        "Serial link": "{serial_frames_hz:,.1f} frames/s at {serial_baud:,} baud",
        "Current": current,
    }
    if plan.wall.picture.brightness < FULL_BRIGHTNESS:
        dimmed = f"bits and brightness {plan.wall.picture.brightness};"
        lines["Levels"] = lines["Levels"].replace("bits;", dimmed)
    if plan.brightness_scale is not None:
        share = figures["lit_share"] * plan.brightness_scale[-1] / FULL_BRIGHTNESS
        lines["Lit"] = f"{share:.1%} of the time at max_brightness"
    if isinstance(plan, SelfPwmPlan):
        lines = self_pwm_lines(lines, figures)
    if plan.screen or plan.wall.network or not serial:
        del lines["Serial link"]
    if "sdram_scan_share" in figures:
        lines["Memory"] += " of SDRAM; the scan takes up to {sdram_scan_share:.0%} of its time"
    if plan.cards:
        lines["Wall"] += " on each of {} cards of {}x{}".format(
            len(figures["cards"]), *figures["card_size"]
        )
        lines["Current"] += ", on each card; {wall_current_a:,.0f} A in all"
    if plan.screen:
        lines = {"Module" if name == "Wall" else name: line for name, line in lines.items()}
        lines |= {name: line.format(**figures["screen"]) for name, line in _SCREEN_LINES.items()}
    rows = [(name, line.format(**figures, **gaps_us)) for name, line in lines.items()]
    rows += network_lines(plan, figures) if plan.wall.network else []
    rows.sort(key=lambda row: row[0] == "Assumed")
    return "\n".join(f"{name:<13}{line}" for name, line in rows)
