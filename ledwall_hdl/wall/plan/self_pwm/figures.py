"""The further figures of self-PWM panels, and the marks on those that rest on an assumption."""

from typing import Any

from .light import SelfPwmPlan

# Each figure, by its line of text. The first rest on how a chip spreads a value over its passes,
# and the others on the length of its grey cycle, which only some makers give.
_SCRAMBLED = {
    "visible_refresh_hz": "Visible",
    "banding": "Banding",
    "longest_gap_clocks": "Longest gap",
    "shortest_pulse_ns": "Levels",
}
_TIMED = {"lit_share": "Lit", "white_current_a": "Current"}


def self_pwm_figures(plan: SelfPwmPlan) -> dict[str, Any]:
    upload, chip = plan.upload, plan.tuning.chip
    figures = {
        "driver": chip.kind,
        "grey_range": plan.tuning.grey_range,
        "visible_refresh_hz": plan.refresh_hz * plan.scans,
        "row_clocks": upload.scan.row_clocks // upload.shift_clocks,
        "upload_share": upload.busy_clocks / upload.period,
        "start_ms": 1000 * plan.steady_from(0) / plan.clock_hz,
        "assumed": [*_SCRAMBLED, *([] if chip.documented else _TIMED)],
    }
    if chip.max_grey_mhz:
        figures["grey_mhz"] = plan.wall.timing.clock_mhz / upload.scan.pulse_clocks
    return figures


def self_pwm_lines(lines: dict[str, str], figures: dict[str, Any]) -> dict[str, str]:
    """The lines of any wall of panels, as they are for these. They are still to be formatted."""
    scrambling = "how the chip spreads a value over its passes"
    timed = ", and for how long it lights a row" * ("lit_share" in figures["assumed"])
    own = {
        "Wall": lines["Wall"],
        "Chips": figures["driver"].upper() + " with {grey_range:,} greys, rows of {row_clocks:,} "
        "shift clocks; dark for {start_ms:,.0f} ms after reset",
        "Clock": lines["Clock"] + ", grey clock {grey_mhz:.4g} MHz" * ("grey_mhz" in figures),
        "Refresh": "{refresh_hz:,.1f} frames/s at full depth ({refresh_clocks:,} clocks); an "
        "upload takes {upload_share:.0%} of each",
        "Visible": "{visible_refresh_hz:,.0f} Hz, in {subframes} passes a frame",
    }
    lines = own | lines | own
    for name, line in (_SCRAMBLED | _TIMED).items():
        lines[line] += " *" * (name in figures["assumed"])
    return lines | {"Assumed": f"* rests on {scrambling}{timed}, which its maker does not say"}
