"""What all walls of cells have in common: their ports, and the curve at their input."""

from amaranth import Module, Signal
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ...blocks.led_levels import LedLevels
from ...blocks.streams import pixel_stream
from ...wall import Plan


class MatrixWall(wiring.Component):
    """A wall of cells, from `pixels` to one bit of `leds` for each LED, high when lit.

    `leds` has one block of `width * height` bits for each LED of a pixel, in the order of the
    wall file's `pixel`. Each block is in rows from the top left.
    """

    CELLS: tuple[str, ...]

    pixels: stream.Interface
    leds: Signal

    def __init__(self, plan: Plan) -> None:
        wall = plan.wall
        if wall.matrix is None or wall.matrix.cell not in self.CELLS:
            raise ValueError(f"the plan must be of a [matrix] of {' or '.join(self.CELLS)} cells")
        self.plan, self.matrix, self.depth = plan, wall.matrix, wall.picture.depth
        self.pixel_leds = len(wall.group.colors)
        super().__init__({"pixels": In(pixel_stream()), "leds": Out(wall.led_count)})

    def _levels(self, m: Module) -> stream.Interface:
        """Add the curve, and return the stream of each pixel's levels."""
        m.submodules.curve = curve = LedLevels(self.plan.wall.group, self.plan.levels, self.depth)
        wiring.connect(m, wiring.flipped(self.pixels), curve.pixels)
        return curve.levels
