"""Where a wall file is bolder than its panel's chips allow, or is likely to surprise."""

from collections.abc import Iterator

from ...light.dimming import FULL_BRIGHTNESS
from ...tables import percent
from ..camera import shutter_name
from ..description import Wall
from ..panels.chips import CHIP_BITS
from ..panels.panel import Panel
from ..panels.self_pwm.chips import SelfPwmChip
from .clocks import pulse_clocks, row_quarter_clocks, shift_clocks
from .light import Plan

VISIBLE_BANDING = 0.1
CLEAN_LINES = 11  # in an exposure, for half of that at 12 bits
# The chips need 20 ns, and the 74HC245 at a panel's input may shorten a pulse by a few.
SAFE_CLK_HIGH_NS = 25


def board_warnings(wall: Wall) -> list[str]:
    board = wall.board.kind
    is_internal = board.oscillator_mhz and not board.oscillator and not wall.pins.oscillator
    drifts = (
        f"the {board.title}'s oscillator is inside the FPGA, and may be too far off its rate for "
        "the serial port. If so, wire a crystal oscillator to [pins] oscillator."
    )
    return [*board.notes, *[drifts] * bool(is_internal)]


def panel_warnings(wall: Wall) -> list[str]:
    """Each is a sentence with its cure."""
    if wall.panel is None:
        return []
    found = list(_timing_warnings(wall, wall.panel))
    if wall.panel.rule.upside_down and not wall.place and wall.layout.chain > 1:
        found.append(
            "this multiplexing has each panel's input on its left, but [layout] enters from the "
            "other side, so chained panels come out swapped. Set [panel] upside_down = false, "
            'and [layout] entry = "top-left".'
        )
    return found


def camera_warnings(plan: Plan) -> list[str]:
    """Where even the best schedule leaves bands, what would help."""
    wall, camera, found = plan.wall, plan.wall.camera, []
    if camera is None or plan.schedule is None:
        return []
    scan = plan.schedule.rows * plan.schedule.timing.shortest_step_clocks / plan.clock_hz
    for seconds in camera.shutters:
        if (banding := plan.usual_banding[shutter_name(seconds)]) <= VISIBLE_BANDING:
            continue
        cures = ["a slower shutter", "a shorter chain", "a higher shift_mhz", "a lower min_lit"]
        cures += ["fewer shutters"] * (len(camera.shutters) > 1)
        cures += ["no refresh_hz"] * bool(wall.timing.refresh_hz)
        cures += ["a higher brightness"] * (plan.brightness < FULL_BRIGHTNESS)
        found.append(
            f"the least banding found at {shutter_name(seconds)} s is {percent(banding)}, which a "
            f"photograph shows. Each row can take {seconds / scan:.2g} lines in that time, and "
            f"needs about {CLEAN_LINES}. Try {', '.join(cures[:-1])} or {cures[-1]}."
        )
    if wall.picture.brightness < FULL_BRIGHTNESS == camera.max_brightness:
        found.append(
            "the schedule keeps time for full brightness. If the wall always runs dimmed, set "
            f"[camera] max_brightness = {max(wall.picture.brightness, 1)} to spend it on banding."
        )
    return found


def _self_pwm_warnings(wall: Wall, panel: Panel, chip: SelfPwmChip) -> Iterator[str]:
    asked, most = wall.timing.grey_mhz, chip.max_grey_mhz
    if asked and most and asked > most:
        yield (
            f"[timing] grey_mhz is {asked:g}, and the {chip.kind.upper()} is trusted here only "
            f"up to {most:g}. If rows jump or flicker, leave it out."
        )
    if wall.cabling.chain > 1 and (spare := -panel.panel_map.length % CHIP_BITS):
        yield (
            f"a line of one panel has {panel.panel_map.length} clocks, and its chips have "
            f"{CHIP_BITS} outputs each. Give the {spare} without an LED as [panel] unused_clocks."
        )


def _timing_warnings(wall: Wall, panel: Panel) -> Iterator[str]:
    timing, chip = wall.timing, panel.chip
    period, clock_ns = shift_clocks(timing), 1000 / timing.clock_mhz
    chips = "most panels" if panel.driver == "plain" else f"{panel.driver.upper()} panels"

    def is_safe(clocks: int) -> bool:
        high_ns = 1000 * (clocks // 2) / timing.clock_mhz
        return timing.clock_mhz / clocks <= chip.max_shift_mhz and high_ns >= SAFE_CLK_HIGH_NS

    safe = next(clocks for clocks in range(period, period + 1000) if is_safe(clocks))
    cure = f"Set [timing] shift_mhz to {-(-100 * timing.clock_mhz // safe) / 100:g}."
    if timing.clock_mhz / period > chip.max_shift_mhz:
        yield (
            f"the shift clock is {timing.clock_mhz / period:.4g} MHz, and {chips} are "
            f"{'trusted here' if panel.tuning else 'stable'} only up to "
            f"{chip.max_shift_mhz:g}. {cure}"
        )
    elif safe > period:
        yield (
            f"CLK is high for {period // 2 * clock_ns:.3g} ns, which leaves no margin for the "
            f"buffer at the panel's input. {cure}"
        )
    pulse_ns = 1000 * pulse_clocks(timing) / timing.clock_mhz
    if tuning := panel.tuning:
        yield from _self_pwm_warnings(wall, panel, tuning.chip)
    elif pulse_ns < chip.min_pulse_ns:
        yield (
            f"the shortest light pulse is {pulse_ns:.3g} ns, and {chips} need "
            f"{chip.min_pulse_ns:g}. Raise [timing] min_pulse_ns to {chip.min_pulse_ns:g}."
        )
    high_ns = 2000 * row_quarter_clocks(timing) / timing.clock_mhz
    if high_ns < panel.row_clock_high_ns:
        yield (
            f"the row clock is high for {high_ns:.3g} ns, and these row chips need "
            f"{panel.row_clock_high_ns} to prevent ghosts. Lower [timing] row_clock_mhz to "
            f"{500 / panel.row_clock_high_ns:g}."
        )
