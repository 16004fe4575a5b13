"""The schedule of self-PWM panels as data: a frame's commands, its upload, and its scan."""

from dataclasses import dataclass, replace

from ...description import Wall
from ...panels.chips import CHIP_BITS, Command
from ...panels.self_pwm.chips import DISABLE, ENABLE, VSYNC
from ...panels.self_pwm.tuning import Tuning
from ..clocks import shift_clocks
from ..rates import Rates
from .scan import Scan, plan_scan

COMMAND_REST = 8  # periods of CLK after each command
_NOTHING = Command(0, 0)
_FASTER = ". It would be faster with a higher {}, a shorter chain or fewer scan lines."


@dataclass(frozen=True)
class Header:
    """The commands before an upload. If it `scans`, the rows are shown during that upload."""

    commands: tuple[Command, ...]
    scans: bool


@dataclass(frozen=True)
class Upload:
    """A frame is a header, 16 lines of grey words for each row, a `tail`, and one idle line.

    A line has a word for each of `chips` chips, and takes 16 periods of CLK for each. The frames
    after reset are black, and only set the registers: one has the `first` header, and those up to
    `starting_frames` have `starting`. A frame that does not scan has no tail.

    The scan begins `lead_in` clocks after the last word of the header's `vsync` does. After a
    frame come `spare` clocks, in which the next may begin if it is told to.
    """

    chips: int
    shift_clocks: int
    first: Header
    starting: Header
    running: Header
    registers: tuple[Command, ...]
    lit_from: int  # the commands that come before the scan
    scan: Scan
    tail: int = 0
    spare: int = 0

    @property
    def word_clocks(self) -> int:
        return CHIP_BITS * self.shift_clocks

    @property
    def line_clocks(self) -> int:
        return self.chips * self.word_clocks

    @property
    def lines(self) -> int:
        return CHIP_BITS * self.scan.rows

    @property
    def rest(self) -> int:
        return COMMAND_REST * self.shift_clocks

    @property
    def header_clocks(self) -> int:
        return len(self.running.commands) * (self.line_clocks + self.rest)

    @property
    def busy_clocks(self) -> int:
        """Of a frame, without its tail."""
        return self.header_clocks + (self.lines + 1) * self.line_clocks

    @property
    def period(self) -> int:
        return self.busy_clocks + self.tail + self.spare

    @property
    def vsync(self) -> int:
        return self.running.commands.index(VSYNC)

    @property
    def dark_clocks(self) -> int:
        """The least time between two scans: from the header's first LAT until `lit_from`."""
        return (self.lit_from - 1) * (self.line_clocks + self.rest) + self.word_clocks + self.rest

    @property
    def lead_in(self) -> int:
        return self.dark_clocks - self.vsync * (self.line_clocks + self.rest)

    @property
    def starting_frames(self) -> int:
        """One for each register, and one more that is uploaded to chips which are all set."""
        return len(self.registers) + 1

    @property
    def starting_clocks(self) -> int:
        tails = self.first.scans + self.starting.scans * (self.starting_frames - 1)
        return self.starting_frames * self.busy_clocks + tails * self.tail


def _headers(tuning: Tuning) -> tuple[Header, Header, Header]:
    """Until they are set, chips stay dark for want of row pulses, or by a command.

    A grey clock runs meanwhile, as it may be what moves the black frames into memory.
    """
    chip = tuning.chip
    starting = tuple(DISABLE if x == ENABLE else x for x in chip.header)
    first = tuple(chip.reset or _NOTHING if x == VSYNC else x for x in starting)
    return (
        Header(first, scans=bool(chip.reset)),
        Header(starting, scans=bool(chip.max_grey_mhz)),
        Header(chip.header, scans=True),
    )


def plan_upload(wall: Wall) -> Upload:
    """A frame has one grey cycle. If the upload or a set rate takes longer, the rows are longer."""
    tuning, beat, scan = wall.tuning, shift_clocks(wall.timing), plan_scan(wall)
    assert tuning is not None
    lit_from = tuning.chip.lit_from or len(tuning.chip.header)
    chips = wall.line_length // CHIP_BITS
    bare = Upload(chips, beat, *_headers(tuning), tuning.registers, lit_from, scan)
    visits, rates = scan.passes * scan.rows * beat, Rates(wall, beat)

    # The scan outlasts the upload by a row, in which the last words reach the chips' memory.
    uploading = bare.busy_clocks - bare.dark_clocks + scan.row_clocks
    scan = plan_scan(wall, -(-uploading // visits) * beat)
    period = bare.dark_clocks + scan.clocks
    if rates.is_set:
        quicker = "shift_mhz and grey_mhz" if tuning.chip.max_grey_mhz else "shift_mhz"
        period = rates.periods(period, _FASTER.format(quicker))[0] - rates.spare
        scan = plan_scan(wall, (period - bare.dark_clocks) // visits * beat)
    return replace(bare, scan=scan, tail=period - bare.busy_clocks, spare=rates.spare)
