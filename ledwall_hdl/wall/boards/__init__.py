"""What each board holds and how it is wired, as data that the plan and the build both read."""

from dataclasses import replace

from . import pins
from .chips import Ram, ecp5, gowin, ice40
from .kind import BoardKind as BoardKind
from .kind import Flash, Input

DFU_OFFSET = 0x200000  # where the ULX3S's DFU bootloader expects a bitstream


def _ulx3s(size: int) -> BoardKind:
    return BoardKind(
        title="ULX3S",
        chip=ecp5(f"LFE5U-{size}F", "BG381", "6"),
        oscillator_mhz=25,
        oscillator=Input("G2"),
        button=Input("R1", attributes={"PULLMODE": "DOWN"}),
        rx=Input("M1"),
        platform=f"amaranth_boards.ulx3s:ULX3S_{size}F_Platform",
        input="link",
        hub75=pins.ULX3S_PANEL,
        led_pins=pins.ULX3S_SINGLE_PINS,
        i2c=pins.ULX3S_I2C,
        programmer="-b ulx3s",
        writing="-f",
        links_out=len(pins.ULX3S_LINKS_OUT),
    )


def _colorlight(card: pins.ColorlightPins) -> BoardKind:
    """Not amaranth-boards', which has no revision 8. On that, a PHY makes the FPGA's clock."""
    # DDP writes single bytes, and the network needs seven blocks.
    chip = replace(ecp5("LFE5U-25F", "BG256", "6"), rams=(Ram(48, 2048, 8),))
    return BoardKind(
        title="Colorlight card",
        chip=chip,
        oscillator_mhz=25,
        oscillator=Input("P6"),
        button=Input(card.button, low=True, attributes={"PULLMODE": "UP"}),
        input="ethernet",
        hub75=card.hub75,
        card=card,
        buffered=True,
        reserved=dict.fromkeys(" ".join(card.sockets[0]).split(), "is the Ethernet's"),
        programmer="-b colorlight --cable={cable}",
        writing="-f --unprotect-flash",
        firmware_bytes=4 << 20,
    )


BOARDS = {
    "icebreaker": BoardKind(
        title="iCEBreaker",
        chip=ice40("iCE40UP5K", "SG48"),
        oscillator_mhz=12,
        oscillator=Input("35"),
        button=Input("10", low=True),
        rx=Input("6", attributes={"PULLUP": 1}),
        platform="amaranth_boards.icebreaker:ICEBreakerPlatform",
        hub75=pins.ICEBREAKER_PANEL,
        led_pins=pins.ICEBREAKER_PMODS,
        i2c=pins.ICEBREAKER_I2C,
        flash=Flash(("16", "15", "14", "17", "12", "13"), size=16 << 20),
        programmer="-b ice40_generic",
    ),
    **{f"ulx3s-{size}f": _ulx3s(size) for size in (12, 25, 45, 85)},
    "colorlight-5a-75e-v7": _colorlight(pins.COLORLIGHT_E_V7),
    "colorlight-5a-75e-v8": _colorlight(pins.COLORLIGHT_E_V8),
    "colorlight-5a-75b-v7": _colorlight(pins.COLORLIGHT_V7),
    "colorlight-5a-75b-v8": _colorlight(pins.COLORLIGHT_V8),
    "tang-nano-9k": BoardKind(
        title="Tang Nano 9K",
        chip=gowin("GW1NR-LV9QN88PC6/I5", "GW1NR-9C"),
        oscillator_mhz=27,
        oscillator=Input("52"),
        button=Input("3", low=True, attributes={"IO_TYPE": "LVCMOS18", "PULL_MODE": "UP"}),
        rx=Input("18", attributes={"PULL_MODE": "UP"}),
        hub75=pins.in_order(pins.TANG_NANO_9K),
        led_pins=pins.TANG_NANO_9K,
        reserved=dict.fromkeys(pins.numbers("4-11 13-16 79-88"), "has only 1.8 V")
        | dict.fromkeys(pins.numbers("59-62"), "is the flash's"),
        package_pins=pins.numbers("3-11 13-20 25-42 47-57 59-63 68-77 79-88"),
        programmer="-b tangnano9k",
        writing="-f",
    ),
    "tang-nano-20k": BoardKind(
        title="Tang Nano 20K",
        chip=gowin("GW2AR-LV18QN88C8/I7", "GW2AR-18C"),
        oscillator_mhz=27,
        oscillator=Input("4"),
        button=Input("88", attributes={"PULL_MODE": "DOWN"}),
        rx=Input("70", attributes={"PULL_MODE": "UP"}),
        hub75=pins.in_order(pins.TANG_NANO_20K),
        led_pins=pins.TANG_NANO_20K,
        reserved=dict.fromkeys(pins.numbers("5-9"), "is for programming")
        | dict.fromkeys(pins.numbers("59-62"), "is the flash's"),
        package_pins=pins.numbers("4-11 13 15-20 25-42 48 49 51-57 59-63 69-77 79-88"),
        programmer="-b tangnano20k",
        writing="-f",
    ),
}


def find_board(name: str) -> BoardKind:
    """A ready board, or else a platform. Only the latter loads Amaranth."""
    if name in BOARDS:
        return BOARDS[name]
    from .platforms import platform_board

    return platform_board(name)
