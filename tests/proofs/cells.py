"""Each multi-bit cell is lit for exactly `code` slots a period, for every code.

A cell's inputs are all free, within the protocol that its docstring asks for. Slots end whenever
the solver likes, and so do periods begin. What the cell was given is kept apart from the cell.
"""

from amaranth import Cat, Mux, Signal
from amaranth.hdl import Assert, Assume, Cover

from ledwall_hdl import cells

COUNT = 2  # cells in the row, so that one cannot disturb its neighbour unseen


def code_of(planes, cell):
    return planes[cell::COUNT]


class Period:
    """2^depth - 1 slots from the cycle after `start`. `tick` ends a slot."""

    def __init__(self, bench, depth):
        self.m, self.depth = bench.m, depth
        self.tick, self.start = bench.any(), bench.any()
        self.left = Signal(depth)  # slots, with this one; 0 between periods
        self.ends = self.tick & (self.left == 1)
        self.may_start = self.ends | (self.left == 0)
        # One-hot: the plane whose turn it is, by the weights 2^(depth-1), ..., 2, 1.
        self.plane = Cat(self.left[k] & (self.left[k + 1 :] == 0) for k in range(depth))
        self.m.d.comb += [Assume(~self.start | self.may_start), Assume(~bench.domain.rst)]
        with self.m.If(self.start):
            self.m.d.sync += self.left.eq(2**depth - 1)
        with self.m.Elif(self.tick & (self.left != 0)):
            self.m.d.sync += self.left.eq(self.left - 1)

    def time_on(self, led, code):
        """Assert that `led` is lit for `code` whole slots. Returns the slots so far."""
        m, lit = self.m, Signal(self.depth)
        mid_slot, was_lit = Signal(), Signal()
        m.d.sync += [mid_slot.eq((self.left != 0) & ~self.tick), was_lit.eq(led)]
        m.d.sync += lit.eq(Mux(self.start, 0, lit + (self.tick & led)))
        m.d.comb += Assert(~mid_slot | (led == was_lit))
        with m.If(self.ends):
            m.d.comb += [
                Assert(lit + led == code),
                Cover(code == 2**self.depth // 2 + 1 & 2**self.depth - 1),
            ]
        return lit

    def binary_time_on(self, led, code):
        lit = self.time_on(led, code)
        for k in range(self.depth):
            with self.m.If(self.plane[k]):  # the planes above are done, and this one partly
                partly = Mux(code[k], ~self.left[:k], 0) if k else 0
                self.m.d.comb += Assert(lit == (code[k + 1 :] << k + 1 | partly))


def add_cell(bench, cell):
    inputs = [
        getattr(cell, name) for name, x in cell.signature.members.items() if x.flow.name == "In"
    ]
    return bench.add(cell, *inputs)


def serially_written(m, cell, bits, register):
    """Each cell's last `bits` bits from its column, which its shift register must hold."""
    codes = [Signal(bits) for _ in range(COUNT)]
    for x, code in enumerate(codes):
        with m.If(cell.row & cell.write):
            m.d.sync += code.eq(Cat(cell.column[x], code))
        m.d.comb += Assert(code_of(register, x) == code)
    return codes


def parallel_gated(bench, depth):
    cell = cells.ParallelGatedCell(depth, count=COUNT)
    m, inner, period = bench.m, add_cell(bench, cell), Period(bench, depth)
    m.d.comb += [Assume(cell.halftone == period.plane), Assume(~cell.row | period.may_start)]
    for x in range(COUNT):
        code = Signal(depth)
        with m.If(cell.row):
            m.d.sync += code.eq(code_of(cell.column, x))
        m.d.comb += Assert(code_of(inner("code"), x) == code)
        period.binary_time_on(cell.led[x], code)


def serial_gated(bench, depth):
    cell = cells.SerialGatedCell(depth, count=COUNT)
    m, inner, period = bench.m, add_cell(bench, cell), Period(bench, depth)
    m.d.comb += Assume(cell.halftone == period.plane)
    m.d.comb += Assume(~(cell.row & cell.write) | period.may_start)
    for x, code in enumerate(serially_written(m, cell, depth, inner("code"))):
        period.binary_time_on(cell.led[x], code)


def counts_down(period, led, written, counter):
    """The code that had been written at the period's start shows, whatever is written in it."""
    m, code = period.m, Signal(period.depth)
    with m.If(period.start):
        m.d.sync += code.eq(written)
    lit, elapsed = period.time_on(led, code), ~period.left
    m.d.comb += Assert(lit + counter == code)
    m.d.comb += Assert(Mux(counter, lit == elapsed, lit <= elapsed))


def countdown(bench, depth, load):
    cell = cells.CountdownCell(depth, load=load, count=COUNT)
    m, inner, period = bench.m, add_cell(bench, cell), Period(bench, depth)
    loads = cell.frame_sync if load == "frame" else bench.past(cell.row) & ~cell.row
    m.d.comb += [Assume(cell.halftone == period.tick), Assume(loads == period.start)]
    for x, code in enumerate(serially_written(m, cell, depth, inner("code"))):
        counts_down(period, cell.led[x], code, code_of(inner("counter_0"), x))


def countdown_rgb(bench, depth):
    cell = cells.CountdownRgbCell(depth, count=COUNT)
    m, inner, period = bench.m, add_cell(bench, cell), Period(bench, depth)
    m.d.comb += [Assume(cell.halftone == period.tick), Assume(cell.frame_sync == period.start)]
    for x, word in enumerate(serially_written(m, cell, 3 * depth, inner("code"))):
        red, green, blue = word[2 * depth :], word[depth : 2 * depth], word[:depth]
        for index, code in enumerate((red, green, blue)):
            counter = code_of(inner(f"counter_{index}"), x)
            counts_down(period, cell.led[index * COUNT + x], code, counter)


def recirculating_codes(bench, depth):
    """Yields (cell, period, LED, code on show) for each cell. Any period may write a new code."""
    cell = cells.RecirculatingCell(depth, count=COUNT)
    m, inner, period = bench.m, add_cell(bench, cell), Period(bench, depth)
    m.d.comb += Assume(
        cell.advance == (period.tick & (period.left == period.plane) & period.plane.any())
    )
    m.d.comb += Assume((cell.row == bench.past(cell.row)) | bench.past(period.may_start, 1))
    for x in range(COUNT):
        code, arriving, register = Signal(depth), Signal(depth), code_of(inner("code"), x)
        arrived = Cat(cell.column[x], arriving)
        with m.If(cell.advance):
            m.d.sync += arriving.eq(arrived)
        with m.If(period.ends & cell.row):
            m.d.sync += code.eq(arrived)
        m.d.comb += Assert((period.left != 0) | (register == code))
        for k in range(depth):
            with m.If(period.plane[k]):  # the bits still to show, above those that have come in
                come_in = Mux(cell.row, arriving, code[k + 1 :])[: depth - 1 - k]
                m.d.comb += Assert(register == Cat(come_in, code[: k + 1]))
        yield cell, period, cell.led[x], code


def recirculating(bench, depth):
    for _, period, led, code in recirculating_codes(bench, depth):
        period.binary_time_on(led, code)


def undisturbed(bench, depth):
    """In every cycle of its writing, a row shows the bit of its old code whose turn it is."""
    for cell, period, led, code in recirculating_codes(bench, depth):
        with bench.m.If(cell.row & (period.left != 0)):
            bench.m.d.comb += Assert(led == (code & period.plane).any())
            bench.m.d.comb += Cover(period.ends & led & (cell.column == 0))
