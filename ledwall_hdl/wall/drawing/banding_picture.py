"""A wall's banding against the shutter time, drawn as a picture."""

from math import log10

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from ..camera import USUAL_SHUTTERS, shutter_name
from ..plan import Plan
from .banding_bars import LEAST, height

SLOWEST, FASTEST = 1 / 30, 1 / 4000
POINTS = 240
SIZE, LEFT, TOP, RIGHT, BOTTOM = (900, 520), 80, 50, 870, 450


def banding_picture(plan: Plan) -> Image.Image:
    """The dips lie where an exposure is a whole number of scans, so those are among the points."""
    asked = plan.wall.camera.shutters if plan.wall.camera else ()
    slowest, fastest = max([SLOWEST, *asked]), min([FASTEST, *asked])
    scan = 1 / plan.refresh_hz / plan.scans
    dips = [x for x in scan * np.arange(1, 65) if fastest < x < slowest]
    shutters = sorted({*np.geomspace(slowest, fastest, POINTS), *dips, *plan.usual_shutters})
    image, font = Image.new("RGB", SIZE, "white"), ImageFont.load_default(15)
    pen = ImageDraw.Draw(image)

    def point(seconds: float, banding: float) -> tuple[float, float]:
        across = log10(slowest / seconds) / log10(slowest / fastest)
        return LEFT + (RIGHT - LEFT) * across, BOTTOM - (BOTTOM - TOP) * height(banding)

    for banding in (0.001, 0.01, 0.1, 1, 10):
        y = point(slowest, banding)[1]
        pen.line([LEFT, y, RIGHT, y], "#d0d4da")
        pen.text((LEFT - 8, y), f"{100 * banding:g}%", "black", font, "rm")
    for seconds in {slowest, fastest, *USUAL_SHUTTERS} - {1 / 50, 1 / 100}:
        x = point(seconds, LEAST)[0]
        pen.line([x, TOP, x, BOTTOM], "#d0d4da")
        pen.text((x, BOTTOM + 8), shutter_name(seconds), "black", font, "mt")
    curve = dict(zip(shutters, map(point, shutters, plan.banding(*shutters)), strict=True))
    pen.line(list(curve.values()), "#1f63d6", 2, "curve")
    for seconds in asked:
        pen.circle(curve[seconds], 5, "#e5484d")
    title = f"Banding at {plan.refresh_hz:,.1f} Hz"
    if asked:
        title += ", with the shutters searched for"
    if plan.wall.tuning:
        title += ", assuming that the chips spread a value evenly over their passes"
    pen.text((LEFT, TOP - 16), title, "black", font, "lb")
    pen.text(((LEFT + RIGHT) / 2, BOTTOM + 36), "Shutter, in seconds", "black", font, "mt")
    return image
