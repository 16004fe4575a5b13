"""What the header of an exported part says of it and of its ports."""

import inspect
import textwrap

# In place of a docstring that speaks of arguments which the part does not have.
_ABOUT = {
    "dimmer": "Scales a pulse of 2^`span` units by `brightness` / 255. `start` announces a pulse, "
    "with `last` if it ends a refresh; `span` must hold for one more cycle. `units` is valid from "
    "three cycles after `start` until the next `start`. Pulses are whole units, and the fraction "
    "is made up over 16 refreshes. `brightness` is sampled once a refresh.",
    "cell-matrix": "A matrix of cells of one kind, with wires and no logic of its own. Bit y of "
    "`rows` selects row y, and each other input reaches all rows. Shift-latch cells have no rows "
    "but form one chain, which enters at the bottom right, so the first bit shifted in belongs to "
    "the top left.",
    "write-clock": "`write` is high for `depth` cycles, from the second cycle after `start`.",
    "slot-counter": "The steps of a refresh of 2^depth slots, each one sweep of all rows. With "
    "binary modulation, slot 2^k writes bit plane k, slot 0 writes zeros, and the others are "
    "idle. With pulse-width modulation, every slot sweeps, and selects its own number.",
    "curve-table": "The curve as a ROM. `level` is that of `code` from the cycle after one in "
    "which `enable` is high.",
    "frame-ram": "Frames that are written in any order, and read by row and column. With one "
    "buffer, writes show at once. With two, a frame is swapped in at the `read_refresh_end` after "
    "its last write, and further writes wait for that.",
    "tmds-decoder": "From the three lanes of DVI to parallel RGB. Each lane may have any "
    "alignment, and the lanes may be up to three characters apart. Both are found anew at every "
    "line.",
}

ON_EDGES = """\
This form has no system clock and no reset. Each strobe is a clock, and the cell acts on its rising
edge, where the text above speaks of the end of a cycle. A countdown cell that its row loads does so
as the row line falls. The other inputs must stand still around an edge."""

_STEP = {
    "row": "The row that the step reads",
    "select": "The bit plane, or the slot that levels are compared with",
    "new_row": "The step before was on another row",
    "idle": "Nothing is read; only the time passes",
    "zeros": "The line is dark",
    "last": "The last step of the refresh",
}
_HANDSHAKE = {
    "valid": "The other ports of this stream are valid",
    "ready": "They are taken in a cycle in which valid is high too",
}

_MEANINGS = {
    "clk": "Clock",
    "rst": "Synchronous reset, active high",
    **{f"{x}_{y}": z for x in ("steps", "step", "line_step") for y, z in _STEP.items()},
    **{f"{x}_{y}": z for x in ("pixels", "write", "steps", "words") for y, z in _HANDSHAKE.items()},
    "row": "Selects the cell for writing",
    "rows": "A line for each row, high to select it; the top row is bit 0",
    "column": "What a selected cell is written with",
    "data": "The next bit for the chain",
    "data_out": "The chain's last stage, for the next cell",
    "shift": "Takes one bit in",
    "latch": "Puts the shifted bits on show",
    "enable": "While it is low, every output is low",
    "write": "A strobe for each bit that is shifted into the selected cells",
    "halftone": "A strobe for each slot, which counts the light down",
    "advance": "Ends one bit's interval, and brings the next lower bit",
    "line_sync": "A strobe that ends a line",
    "frame_sync": "A strobe that begins a frame",
    "tick": "The last cycle of each slot",
    "led": "High is lit",
    "leds": "High is lit; in rows from the top left, and a block of them for each colour",
    "code": "A code of light",
    "collect": "A strobe that takes one pixel's codes into a line register",
    "copy": "With line_sync: the collected line is copied to the second rank",
    "columns": "A bit for each column; the leftmost is bit 0",
    "extra": "High in the extra slots",
    "pause": "Holds all lines low, and the count still",
    "lines": "The halftone lines: line k is high for 2^k slots",
    "start": "A strobe that begins it",
    "selected": "The row that is being written, as one bit of each",
    "pixels_color": "The pixel; with 24 bits, red in 23:16, green in 15:8 and blue in 7:0",
    "pixels_first": "The first pixel of a frame",
    "pixels_last": "The last pixel of a line",
    "write_color": "The pixel that is written",
    "write_word": "Its address: y * width + x",
    "write_frame_start": "The first pixel of a frame",
    "write_frame_end": "The push: the frame is complete with this write",
    "read_column": "The column that is read",
    "read_row": "The row that is read",
    "read_due": "High whenever read_enable may be, and from a register",
    "read_enable": "Reads a pixel",
    "read_refresh_end": "Comes with the last read of a refresh",
    "colors": "The pixel that was read: a cycle later, or three if width is no power of two",
    "filled": "Low from reset until the first whole frame",
    "swapped": "High as colors holds the old frame's last pixel",
    "run": "While it is low, no step begins",
    "line_shift": "A column's bits are valid",
    "line_transfer": "With line_shift: the line's last column",
    "level": "A level of light",
    "bit_out": "Whether the LED is lit in this step",
    "bit_in": "The next column's bit",
    "transfer": "With the line's last shift",
    "loaded": "High for the first cycle of a new line",
    "brightness": "Light is proportional to it; 255 is full",
    "span": "The undimmed pulse is 2^span units long",
    "last": "With start: the last pulse of a refresh",
    "units": "The length of the dimmed pulse",
    "change": "A strobe that selects the row",
    "new_row": "Low if that row is selected already",
    "pins": "A in bit 0 to E in bit 4",
    "ready": "Low after reset, while stray tokens are shifted out",
    "rx": "The serial line: 8N1, idles high, and may be asynchronous",
    "bytes": "A byte from the line",
    "bytes_valid": "High for one cycle with each byte",
    "broken": "High for one cycle in place of a byte that had no stop bit",
    "silence": "The line has paused, which ends any frame",
    "words": "Ten bits of each lane, earliest lowest: blue in 9:0, then green and red",
    "video_rgb": "Red in 23:16, green in 15:8, blue in 7:0",
    "video_de": "High for active pixels",
    "video_hsync": "As it was sent",
    "video_vsync": "As it was sent",
    "words_data": "Three bytes, of which lane 0 has the lowest",
    "words_control": "Lane 0's byte is a control symbol",
    "bits": "Two bits for each lane from bit 0, the lower being the earlier",
    "clock": "The clock that comes with bits",
    "i2c_scl_low": "Pull SCL low; otherwise let it float",
    "i2c_sda_low": "The same for SDA",
    "i2c_sda": "The level on SDA; it may be asynchronous",
    "measured": "High for one cycle after each measurement",
    "present": "The sensor answered",
    "count": "1.2 times the lux",
}

_GATES = {"halftone": "A line for each bit of the code, which lights the LED if that bit is set"}
_OWN = {
    "parallel-gated-cell": _GATES,
    "serial-gated-cell": _GATES,
    "line-register": {"codes": "The second rank: bit k of column x is bit k * width + x"},
    "video-sequencer": {
        "codes": "The codes of one pixel's LEDs, valid with collect",
        "write": "High throughout a line in which a row is written",
        "pixels_color": "The codes of a pixel's LEDs",
    },
    "frame-writer": {"pixels_color": "The pixel"},
    "curve-table": {"enable": "While it is low, level holds"},
    "dimmer": {"start": "A strobe that announces a pulse"},
    "row-address": {"row": "The row's number"},
}


def about(part: str, design: object) -> str:
    return textwrap.fill(_ABOUT[part], 96) if part in _ABOUT else inspect.getdoc(design) or ""


def port_meanings(part: str, cell: object = None) -> dict[str, str]:
    """`cell` is the kind of which a matrix is made."""
    return _MEANINGS | _OWN.get(part, _OWN.get(f"{cell}-cell", {}))
