"""The streams that join blocks: pixels from sources to walls, and steps of a schedule."""

from amaranth.hdl import ShapeLike
from amaranth.lib import data, stream

RGB = data.StructLayout({"blue": 8, "green": 8, "red": 8})
"""A pixel's codes: red in bits 23 to 16, green in 15 to 8, blue in 7 to 0."""

COLOR_FIELDS = {"r": "red", "g": "green", "b": "blue"}


def pixel_stream(color: ShapeLike = RGB) -> stream.Signature:
    """Pixels in rows from the top left. `first` marks a frame's first, `last` a line's last."""
    return stream.Signature(data.StructLayout({"color": color, "first": 1, "last": 1}))


def patch_stream(width: int, height: int) -> stream.Signature:
    """Pixels at any place, but for the bytes of `color` that are `kept` as they were.

    One with `push` is no pixel, and shows what was written. If it `clears`, later patches start
    from black.
    """
    place = {"x": range(width), "y": range(height)}
    return stream.Signature(
        data.StructLayout({"color": RGB, **place, "kept": 3, "push": 1, "clears": 1})
    )


def step_layout(
    rows: int, selects: int, *, spans: int = 1, rests: int = 1, commands: int = 0
) -> data.StructLayout:
    """One step of a schedule: one line of the frame RAM on its way to the LEDs."""
    return data.StructLayout(
        {
            "row": range(rows),
            "select": range(selects),  # the bit plane, or the slot that levels are compared with
            "span": range(spans),  # a multiplexed row is lit for 2**span units
            "rest": range(rests),  # clocks from the end of this line to the start of the next
            "new_row": 1,  # the step before was on another
            "command": range(commands + 1),  # from 1 up: for the panel's chips, and not lit
            "idle": 1,  # only the time passes
            "zeros": 1,  # the line is dark, and the RAM is not read
            "last": 1,  # of the refresh
        }
    )
