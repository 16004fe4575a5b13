"""What all walls of cells have in common: their ports, and the curve at their input."""

from amaranth import Module, Signal
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ...blocks.led_levels import LedLevels
from ...blocks.streams import pixel_stream
from ...cells.wide import led_members
from ...wall import Plan


class MatrixWall(wiring.Component):
    """A wall of cells, from `pixels` to one bit of `leds` for each LED, high when lit.

    `leds` has one block of `width * height` bits for each LED of a pixel, in the order of the
    wall file's `pixel`. Each block is in rows from the top left. Beyond 65,536 bits, it goes on
    in `leds_1`, `leds_2` and so on.

    If the cells are outside, this is only their controller. In place of `leds` it has `matrix`,
    their wires, which all come from registers. Latch and shift-latch cells then have `brightness`.
    """

    CELLS: tuple[str, ...]

    pixels: stream.Interface
    brightness: Signal
    leds: Signal
    matrix: wiring.PureInterface

    def __init__(self, plan: Plan) -> None:
        wall = plan.wall
        if wall.matrix is None or wall.matrix.cell not in self.CELLS:
            raise ValueError(f"the plan must be of a [matrix] of {' or '.join(self.CELLS)} cells")
        self.plan, self.table, self.depth = plan, wall.matrix, wall.picture.depth
        self.pixel_leds = len(wall.group.colors)
        members = {"pixels": In(pixel_stream())}
        if wall.has_brightness:
            members["brightness"] = In(8, init=wall.picture.brightness)
        if wall.matrix.is_outside:
            wires = wall.matrix.wires(self.depth)
            pins = {name: Out(bits, init=int(name == "oe_n")) for name, bits in wires.items()}
            members["matrix"] = Out(wiring.Signature(pins))
        else:
            members |= led_members(wall.led_count)
        super().__init__(members)

    def _levels(self, m: Module) -> stream.Interface:
        """Add the curve, and return the stream of each pixel's levels."""
        m.submodules.curve = curve = LedLevels(self.plan.wall.group, self.plan.levels, self.depth)
        wiring.connect(m, wiring.flipped(self.pixels), curve.pixels)
        return curve.levels
