"""What each board holds and how it is wired, as data that the plan and the build both read."""

from dataclasses import dataclass, replace

from . import pins
from .families import ECP5, ICE40, Family

DFU_OFFSET = 0x200000  # where the ULX3S's DFU bootloader expects a bitstream


@dataclass(frozen=True)
class Ram:
    """So many `blocks`, each of `words` words of `bits` bits."""

    blocks: int
    words: int
    bits: int

    def depth(self, bits: int) -> int:
        """The words that all blocks hold, if a word has so many bits."""
        return self.blocks // -(-bits // self.bits) * self.words


@dataclass(frozen=True)
class BoardKind:
    """One row for each `[board] name`."""

    title: str
    family: Family
    device: str  # nextpnr's arguments
    oscillator_mhz: int
    block_rams: int
    frame_ram: Ram  # the share of the FPGA's memory that frames may take
    input: str  # where its pixels come from: "serial", "ethernet" or "link"
    hub75: pins.Hub75Connector
    programmer: str  # openFPGALoader's arguments, in which {cable} is the wall file's
    writing: str = ""  # and those that make it write the flash
    firmware_bytes: int = 0  # of a flash that comes with firmware which cannot be had again
    led_pins: tuple[str, ...] = ()
    links_out: int = 0  # for a screen's adapter


def _ulx3s(size: int, block_rams: int) -> BoardKind:
    return BoardKind(
        title="ULX3S",
        family=ECP5,
        device=f"--{size}k --package CABGA381 --speed 6",
        oscillator_mhz=25,
        block_rams=block_rams,
        frame_ram=Ram(block_rams, 1024, 18),
        input="link",
        hub75=pins.ULX3S_PANEL,
        programmer="-b ulx3s",
        writing="-f",
        led_pins=pins.ULX3S_SINGLE_PINS,
        links_out=len(pins.ULX3S_LINKS_OUT),
    )


_COLORLIGHT = BoardKind(
    title="Colorlight card",
    family=ECP5,
    device="--25k --package CABGA256 --speed 6",
    oscillator_mhz=25,
    block_rams=56,
    frame_ram=Ram(48, 2048, 8),  # DDP writes single bytes, and the network needs seven blocks
    input="ethernet",
    hub75=pins.COLORLIGHT_V8.hub75,
    programmer="-b colorlight --cable={cable}",
    writing="-f --unprotect-flash",
    firmware_bytes=4 << 20,
)

BOARDS = {
    "icebreaker": BoardKind(
        title="iCEBreaker",
        family=ICE40,
        device="--up5k --package sg48",
        oscillator_mhz=12,
        block_rams=30,
        frame_ram=Ram(4, 16_384, 16),  # SPRAM
        input="serial",
        hub75=pins.ICEBREAKER_PANEL,
        programmer="-b ice40_generic",
        led_pins=pins.ICEBREAKER_PMODS,
    ),
    "ulx3s-12f": _ulx3s(12, block_rams=32),
    "ulx3s-25f": _ulx3s(25, block_rams=56),
    "ulx3s-45f": _ulx3s(45, block_rams=108),
    "ulx3s-85f": _ulx3s(85, block_rams=208),
    "colorlight-5a-75b-v7": replace(_COLORLIGHT, hub75=pins.COLORLIGHT_V7.hub75),
    "colorlight-5a-75b-v8": _COLORLIGHT,
}
