"""What the plan and the build know of a board."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from .chips import Chip
from .pins import ColorlightPins, Hub75Connector
from .plls import Settings
from .sdram import Sdram


@dataclass(frozen=True)
class Input:
    """A pin, which may be active when `low`, or be a pair with a `negative` one."""

    pin: str
    low: bool = False
    negative: str | None = None
    attributes: Mapping[str, str | int] = field(default_factory=dict)  # over a plain pin's


@dataclass(frozen=True)
class Flash:
    """An SPI flash that the design can read."""

    pins: tuple[str, ...]  # select, clock, data to it and data from it; then any to be held high
    size: int | None = None  # in bytes


@dataclass(frozen=True)
class BoardKind:
    """One row for each ready `[board] name`. Other boards get theirs from their platform."""

    title: str
    chip: Chip
    oscillator_mhz: float | None
    oscillator: Input | None  # None if it is inside the FPGA, or if there is none
    button: Input | None = None
    rx: Input | None = None
    platform: str | None = None  # as "module:Class", if it has more than the chip's own
    input: str = "serial"  # or what it is made for: "ethernet" or "link"
    hub75: Hub75Connector | None = None  # where a panel goes, without [pins]
    led_pins: tuple[str, ...] = ()  # the same for a matrix
    i2c: str | None = None  # and for a light sensor
    buffered: bool = False  # the connector has buffers, whose inputs must not float
    reserved: Mapping[str, str] = field(default_factory=dict)  # pins, and why they cannot be used
    package_pins: tuple[str, ...] = ()  # if the tools' own list is not at hand
    flash: Flash | None = None
    card: ColorlightPins | None = None  # of a receiving card
    programmer: str | None = None  # openFPGALoader's arguments; {cable} is the wall file's
    writing: str = ""  # and those that make it write the flash
    firmware_bytes: int = 0  # of a flash that comes with firmware which cannot be had again
    links_out: int = 0  # for a screen's adapter
    notes: tuple[str, ...] = ()  # warnings that hold for any wall

    @property
    def sdram(self) -> Sdram | None:
        return self.card.sdram if self.card else None

    def pll_settings(self, clock_mhz: float) -> Settings | None:
        """None if the oscillator is the clock. A link always needs a PLL, for a later clock."""
        assert self.oscillator_mhz is not None
        if clock_mhz == self.oscillator_mhz and self.input != "link":
            return None
        return self.chip.pll.settings(self.oscillator_mhz, clock_mhz)

    def nearest_clock(self, wanted_mhz: float) -> float:
        if self.oscillator_mhz is None:
            return wanted_mhz
        return self.chip.pll.nearest(self.oscillator_mhz, wanted_mhz)[0]
