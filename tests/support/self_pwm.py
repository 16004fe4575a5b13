"""Small self-PWM walls, and a card that is written from the chips' protocols alone."""

from dataclasses import dataclass, field
from functools import cache

import numpy as np

from ledwall_hdl.simulation.engines.harness import Harness
from ledwall_hdl.simulation.measure import wall_pins
from ledwall_hdl.simulation.models.panel_rows import RowDrivers
from ledwall_hdl.simulation.models.self_pwm.panels import SelfPwmModel
from ledwall_hdl.simulation.plugged import panel_model
from ledwall_hdl.systems import wall_core
from ledwall_hdl.wall import plan_wall
from tests.support.helpers import make_wall
from tests.support.waveforms import HUB75_PORTS, sampled_trace

# From the sources: the grey word of white, and the widths of LAT before a frame's upload.
LOCKED = [5] * 5
PROTOCOLS = {
    "icnd1065l": (0x0FFF, [3, 11, 14, *LOCKED]),
    "dp3264s": (0x1FFF, [3, 14, 5]),
    "dp3265s": (0x1FFF, [3, 14, 5]),
    "fm6373": (0x1FFF, [3, 11, 14, *LOCKED]),
    "icnd2055": (0x1FFF, [3, 11, 14, *LOCKED]),
    "sm16380sh": (0x1FFF, [3, 14, 5, *LOCKED]),
    "dp3364s": (6911, [3, 14, 5]),
    "fm6363": (0x1FFF, [14, 12, 3, 14, (4, 6, 8, 10, 2)]),
    "icn2053": (0xFFFF, [14, 12, 3, 14, (4, 6, 8, 10, 2)]),
    "fm6353": (0xFFFF, [14, 12, 3, 14, (4, 6, 8, 10, 2)]),
    "mbi5153": (0xFFFC, [3, 14, (4, 8)]),
}
FEW_PASSES = {"driver": "dp3264s", "registers": [0x0303]}  # 4 passes of 128, for a short frame
HALVES = {"data_groups": "left-right", "row_addressing": "dp32020a"}


def large_wall(driver, height=64, tables=None, **keys):
    """One panel that is 128 wide, with the chip's defaults. `keys` are the panel's."""
    panel = {"width": 128, "height": height, "driver": driver, **keys}
    return make_wall(panel=panel, **tables or {})


def pwm_wall(width=16, height=4, **tables):
    """With a linear curve, and a period of CLK in two clocks."""
    panel = {"width": width, "height": height, **tables.pop("panel", FEW_PASSES)}
    picture = {"curve": "linear", **tables.pop("picture", {})}
    timing = {"clock_mhz": 24, **tables.pop("timing", {})}
    return make_wall(panel=panel, picture=picture, timing=timing, **tables)


@cache
def prepared(wall):
    plan = plan_wall(wall)
    return plan, Harness(wall_core(plan), plan.clock_hz)


def greys_shown(wall, trace, model=None):
    """For each whole frame that is scanned: its grey values, by its light. The model is strict."""
    model = model or panel_model(wall)
    reading, found = model.read(wall_pins(trace)), []
    reading.rules.enforce()
    for showing in (x for x in reading.between(model.judged_from, trace.clocks) if x.frame.closed):
        step = np.median(showing.segments.end - showing.segments.start) / showing.setup.steps
        greys = model.light_of([showing]).time_on(0, trace.clocks) / step
        assert abs(greys - greys.round()).max() < 1e-6
        found.append(greys.round().astype(int))
    return found


def numbers_shown(wall, trace, pictures, top=511, model=None):
    """Which of `pictures` each frame shows on a linear curve, with -1 for black."""
    known = [np.rint(x / 255 * top) for x in (0 * pictures[0], *pictures)]
    found = [
        [n for n, x in enumerate(known, -1) if (x == greys).all()]
        for greys in greys_shown(wall, trace, model)
    ]
    assert all(found), "a frame shows none of the pictures"
    return [x[0] for x in found]


LOW, HIGH, PULSE = range(3)  # what OE does in a period of CLK
CHIPS, LINES = 2, 4


@dataclass
class Card:
    """Two chips on each pin and four lines. A period of CLK is four samples of 20 ns.

    `registers` are (width, word), and a row is what OE does on it. `full` is the grey range.
    """

    chip: str
    header: tuple
    registers: list
    passes: int
    row: list
    first_row: list
    full: int
    shift: int = 0
    clocks: list = field(default_factory=list)  # (CLK runs, LAT, OE, address, data)

    def command(self, width, word=0, chips=CHIPS):
        bits = [63 * int(bit) for bit in f"{word:016b}" * chips]
        return [(len(bits) - n <= width, bit) for n, bit in enumerate(bits)]

    def write(self, width, word):
        if self.chip != "fm6373":
            return self.command(14) + self.command(width, word)
        words = 0x00AA, 0x01AA, word, 0x0055, 0x0155
        return self.command(14) + [bit for x in words for bit in self.command(5, x)]

    def upload(self, greys):
        """`greys` are [y, x, RGB]."""
        words = (greys << self.shift).reshape(2, LINES, CHIPS, 16, 3).transpose(1, 3, 2, 0, 4)
        bits = words.reshape(-1, 1, 6) >> np.arange(16)[::-1, None] & 1
        pins = (bits @ (1 << np.arange(6))).ravel().tolist()
        return [((n + 1) % (16 * CHIPS) == 0, x) for n, x in enumerate(pins)]

    def scan(self, passes=None):
        """(OE, address) for each period of CLK."""
        rows = [self.first_row] + [self.row] * ((passes or self.passes) * LINES - 1)
        return [(oe, n % LINES) for n, row in enumerate(rows) for oe in [LOW] * 16 + row]

    def play(self, shifted=(), scan=(), runs=True):
        for n in range(max(len(shifted), len(scan))):
            lat, data = shifted[n] if n < len(shifted) else (0, 0)
            oe, address = scan[n] if n < len(scan) else (LOW, 0)
            self.clocks.append((runs, lat, oe, address, data))
        return self

    def vsync(self):
        return self.play([bit for width in self.header for bit in self.command(width)])

    def set_up(self):
        self.play(self.command(10)) if self.chip == "mbi5153" else None
        return self.play([bit for register in self.registers for bit in self.write(*register)])

    def show(self, greys, scan=None):
        """Set the chips, upload a frame, and show it for one grey cycle."""
        self.set_up().play(self.upload(greys), self.scan(2) if self.chip == "mbi5153" else ())
        return self.vsync().play(self.upload(greys), self.scan() if scan is None else scan).vsync()

    def samples(self):
        """The pins, in the order of `HUB75_PORTS`."""
        runs, lat, oe, address, data = (
            np.array([*self.clocks, (1, 0, LOW, 0, 0)], int).repeat(4, axis=0).T
        )
        phase = np.arange(len(runs)) % 4
        oe = (oe == HIGH) | (oe == PULSE) & (phase < 2)
        return runs * (phase > 1) | lat << 1 | oe << 2 | address << 3 | data << 8

    def trace(self, samples=None):
        samples = self.samples() if samples is None else samples
        return sampled_trace(HUB75_PORTS, np.arange(len(samples)), samples, len(samples))

    def model(self, **options):
        pixels = np.arange(2 * LINES * 16 * CHIPS).reshape(2, LINES, -1)
        wiring = {"pixels": pixels, "size": (2 * LINES, 16 * CHIPS), "rows": RowDrivers(LINES)}
        return SelfPwmModel(chip=self.chip, clock_ns=20, blanking_ns=500, **wiring, **options)

    def broken(self, **options):
        return [x.rule for x in self.model(**options).read(self.trace()).rules.breaches]

    def time_on(self, **options):
        trace = self.trace()
        return self.model(strict=False, **options).light(trace).time_on(0, trace.clocks)

    def noise(self, seed=0):
        return np.random.default_rng(seed).integers(0, self.full, (2 * LINES, 16 * CHIPS, 3))


def card(chip, **values):
    """`values` replace those of registers, by names such as x0c."""
    pulses = [HIGH] * 4 + [LOW] * 28, [HIGH] * 12 + [LOW] * 20
    if chip in ("fm6373", "dp3264s"):  # 8 passes of 32 steps, which take 16 clocks
        words = dict.fromkeys(range(2, 0x23) if chip == "fm6373" else [*range(2, 14), 0x11], 0)
        words |= {2: LINES - 1, 3: 7, 4: 7, 6: 1, 7: 8, 0x0C: 0x80}
        words |= {int(name[1:], 16): value for name, value in values.items()}
        registers = [(5, address << 8 | value) for address, value in words.items()]
        return Card(chip, (3, 11) if chip == "fm6373" else (3,), registers, 8, *pulses, 256)
    if chip == "mbi5153":
        row = [PULSE] * 256 + [HIGH] * 4
        return Card(chip, (2,), [(4, 0x03EB), (8, 0x1010)], 16, row, row, 8192, shift=3)
    registers = list(zip((4, 6, 8, 10, 2), (0x0370, 0x7F9C, 0x40F7, 0x0040, 0x0008), strict=True))
    if chip == "fm6363":
        return Card(chip, (14, 12, 3), registers, 64, [PULSE] * 74, [PULSE] * 78, 8192)
    return Card(chip, (14, 12, 3), registers, 64, [PULSE] * 138, [PULSE] * 138, 65536)
