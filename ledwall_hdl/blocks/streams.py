"""The streams that join blocks: pixels, addressed writes, and the steps of a schedule."""

from amaranth.hdl import ShapeLike
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import Out

RGB = data.StructLayout({"blue": 8, "green": 8, "red": 8})
"""A pixel's codes: red in bits 23 to 16, green in 15 to 8, blue in 7 to 0."""

COLOR_FIELDS = {"r": "red", "g": "green", "b": "blue"}


def pixel_stream(color: ShapeLike = RGB) -> stream.Signature:
    """Pixels in rows from the top left. `first` marks a frame's first, `last` a line's last."""
    return stream.Signature(data.StructLayout({"color": color, "first": 1, "last": 1}))


def write_stream(color: ShapeLike = RGB, **address: int) -> stream.Signature:
    """Pixels in any order. `address` gives the range of `x` and `y`, or of `word` and `lane`."""
    fields = {
        "color": color,
        **{name: range(count) for name, count in address.items()},
        "first": 1,  # of a frame that is written whole
        "push": 1,  # the frame is complete with this write, and is to be shown
        "kept": 3,  # the bytes that stay as they are: all in a bare push, some only if it `lasts`
        "lasts": 1,  # it is of a picture that lasts over its push
        "fetch": 1,  # the pixel is read back; all its bytes must be kept
    }
    return stream.Signature(data.StructLayout(fields))


def read_request(columns: int, rows: int) -> wiring.Signature:
    """What a scan asks of the frame store. `refresh_end` comes with a refresh's last read.

    `due` is high whenever `enable` may be, and comes straight from a register.
    """
    strobes = {"due": Out(1), "enable": Out(1), "refresh_end": Out(1)}
    return wiring.Signature({"column": Out(range(columns)), "row": Out(range(rows)), **strobes})


def step_layout(
    rows: int, selects: int, *, pulses: int = 1, rests: int = 1, commands: int = 0
) -> data.StructLayout:
    """One step of a schedule: one line of the frame on its way to the LEDs."""
    return data.StructLayout(
        {
            "row": range(rows),
            "select": range(selects),  # the bit plane, or the slot that levels are compared with
            "pulse": range(pulses),  # which of the schedule's lengths a multiplexed row is lit for
            "rest": range(rests),  # clocks from the end of this line to the start of the next
            "new_row": 1,  # the step before was on another
            "command": range(commands + 1),  # from 1 up: for the panel's chips, and not lit
            "idle": 1,  # only the time passes
            "zeros": 1,  # the line is dark, and the RAM is not read
            "last": 1,  # of the refresh
        }
    )
