"""A wall's banding at the usual shutters, as bars of text."""

from math import log10

from ...tables import percent
from ..camera import shutter_name
from ..plan import Plan

LEAST, MOST = 0.001, 10  # the banding at the two ends of the scale
BAR_WIDTH = 48


def height(banding: float) -> float:
    """From 0 to 1, on a scale of equal ratios."""
    return log10(min(max(banding, LEAST), MOST) / LEAST) / log10(MOST / LEAST)


def banding_bars(plan: Plan) -> str:
    camera = plan.wall.camera
    asked = list(map(shutter_name, camera.shutters)) if camera else []
    marks = "".join(f"{x:<{BAR_WIDTH // 4}}" for x in ("0.1%", "1%", "10%", "100%"))
    lines = [f"{'Shutter':<11}Banding{'*' if plan.wall.tuning else ' '} {marks}".rstrip()]
    for name, banding in plan.usual_banding.items():
        bar = "#" * round(BAR_WIDTH * height(banding)) + "  (searched for)" * (name in asked)
        lines.append(f"{name + ' s':<11}{percent(banding):>7}  {bar}".rstrip())
    return "\n".join(lines)
