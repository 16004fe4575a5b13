"""`make pictures`: draws the schematics of outside-cells.md. Wires of one name are joined."""

from pathlib import Path

import schemdraw
from schemdraw import elements

IMAGES = Path(__file__).parent / "images"
PITCH, LETTERS = 0.9, "HGFEDCBA"  # a chain's last output is the leftmost LED

Pins = list[tuple[str, int, str]]  # the name, the number, and the wire or "LED ..." on it


def chip(sheet: schemdraw.Drawing, at: tuple[float, float], title: str, left: Pins, right: Pins):
    rows = max(len(left), len(right))
    x, y = at
    sheet.add(elements.Rect(at, (x + 4, y - PITCH * (rows + 1))).at((0, 0)).theta(0))
    sheet.add(elements.Label().at((x + 2, y + 0.3)).label(title))
    for pins, edge, way in ((left, x, -1), (right, x + 4, 1)):
        outward, inward = ("left", "right")[::way]
        for row, (name, number, wire) in enumerate(pins, 1):
            start, end = (edge, y - PITCH * row), (edge + way, y - PITCH * row)
            sheet.add(elements.Line().at(start).to(end).label(str(number), fontsize=9, ofst=0.02))
            text(sheet, (edge - way * 0.15, start[1]), name, inward)
            if wire.startswith("LED"):
                resistor = sheet.add(elements.Resistor().at(end).right().length(1.2).scale(0.6))
                led = sheet.add(elements.LED().at(resistor.end).right().length(1.4).scale(0.6))
                sheet.add(elements.Ground(lead=False).at(led.end).theta(90).scale(0.7))
                text(sheet, (led.end[0] + 0.5, end[1]), wire.removeprefix("LED"), outward)
            else:
                text(sheet, (end[0] + way * 0.1, end[1]), wire, outward, "#0645ad")


def text(sheet, at, words, align, color="black"):
    label = elements.Label().at(at).theta(0)
    sheet.add(label.label(words, halign=align, valign="center", color=color, ofst=0, fontsize=11))


def hc595(sheet, at, name, data, enable, outputs, onward=""):
    left = [("SER", 14, data), ("SRCLK", 11, "shift"), ("RCLK", 12, "latch")]
    left += [("/OE", 13, enable), ("/SRCLR", 10, "3.3 V")]
    numbers = 7, 6, 5, 4, 3, 2, 1, 15
    right = [(f"Q{x}", n, wire) for x, n, wire in zip(LETTERS, numbers, outputs, strict=True)]
    chip(sheet, at, f"{name}  74HC595", left, [*right, ("QH'", 9, onward)])


def leds(y):
    return [f"LED({x}, {y})" for x in range(8)]


def shift_latch(sheet):
    hc595(sheet, (0, 0), "U1", "data", "oe", leds(1), "chain")
    hc595(sheet, (13.5, 0), "U2", "chain", "oe", leds(0), "to a next chip")


def latch(sheet):
    columns = [f"column {x}" for x in range(8)]
    hc595(sheet, (0, 0), "U1", "data", "ground", columns, "to a next chip")
    left = [("A", 1, "row_data"), ("B", 2, "3.3 V"), ("CLK", 8, "row_clock"), ("/CLR", 9, "3.3 V")]
    right = [("QA", 3, "row 0"), ("QB", 4, "row 1"), ("QH", 13, "to a next chip")]
    chip(sheet, (14, 0), "U2  74HC164", left, right)
    for y in range(2):
        left = [(f"D{x}", 2 + x, wire) for x, wire in enumerate(columns)]
        left += [("CLK", 11, f"row {y}"), ("/OE", 1, "oe")]
        right = [(f"Q{x}", 19 - x, led) for x, led in enumerate(leds(y))]
        chip(sheet, (14 * y, -10.6), f"U{3 + y}  74HC574", left, right)


def recirculating(sheet):
    left = [("1A", 2, "top bit"), ("1B", 3, "columns"), ("S", 1, "rows"), ("/G", 15, "ground")]
    chip(sheet, (0, 0), "U1  74HC157", left, [("1Y", 4, "next bit")])
    left = [("A", 1, "next bit"), ("B", 2, "3.3 V"), ("CLK", 8, "advance"), ("/CLR", 9, "3.3 V")]
    chip(sheet, (11, 0), "U2  74HC164", left, [("QH", 13, "top bit")])
    left = [("1A", 2, "top bit"), ("/1OE", 1, "oe")]
    chip(sheet, (21.5, 0), "U3  74HC125", left, [("1Y", 3, "LED")])


for draw in (shift_latch, latch, recirculating):
    sheet = schemdraw.Drawing(canvas="svg", show=False)
    sheet.config(bgcolor="white", margin=1.3, lw=1.3, inches_per_unit=0.32, fontsize=12)
    draw(sheet)
    path = IMAGES / f"schematic-{draw.__name__.replace('_', '-')}.svg"
    path.write_bytes(sheet.get_imagedata("svg"))
    print(f"Wrote {path}")
