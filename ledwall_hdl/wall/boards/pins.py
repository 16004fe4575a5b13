"""The boards' pins: package balls, or connector pins as Amaranth writes them."""

from dataclasses import dataclass, replace

from .sdram import V7_SDRAM, V8_SDRAM, Sdram


@dataclass(frozen=True)
class Hub75Connector:
    cables: tuple[str, ...]  # each R1 G1 B1 R2 G2 B2
    addr: str
    clk: str
    lat: str
    oe_n: str
    bare: str | None = None  # a data pin whose pad has no register that the tools know
    other_e: tuple[tuple[int, str], ...] = ()  # further pins of the ribbon that E can be sent on

    def with_e_on(self, pin: int) -> "Hub75Connector":
        *others, usual = self.addr.split()
        return replace(self, addr=" ".join([*others, dict(self.other_e).get(pin, usual)]))


def _pmod(number: int, *pins: int) -> str:
    """PMOD1A is 0, PMOD1B is 1, and PMOD2 is 2."""
    return " ".join(f"pmod_{number}:{pin}" for pin in pins)


ICEBREAKER_PMODS = tuple(_pmod(n, pin) for n in range(3) for pin in (1, 2, 3, 4, 7, 8, 9, 10))
ICEBREAKER_I2C = _pmod(2, 3, 4)  # SCL and SDA, where the Pmod standard has them
# The LED panel PMOD of icebreaker-fpga/icebreaker-pmod, in a revision that has the E line.
ICEBREAKER_PANEL = Hub75Connector(
    (_pmod(0, 1, 2, 3, 7, 8, 9),),
    _pmod(1, 1, 2, 3, 4, 10),
    _pmod(1, 9),
    _pmod(1, 8),
    _pmod(1, 7),
    other_e=((4, _pmod(0, 4)), (16, _pmod(0, 10))),  # by the jumpers J3 and J7 of revision 1.2
)

# By GP/GN number, the clock and then lanes 0 to 2. Only 8 to 21 are true pairs, and of them
# only 12 reaches the clock network directly.
ULX3S_LINK_IN = 12, 9, 10, 11
ULX3S_LINKS_OUT = (21, 20, 19, 18), (17, 16, 15, 14), (8, 9, 10, 11)
ULX3S_LINK_PINS = tuple(  # a module's
    f"gpio_0:{number}{side}" for number in (*ULX3S_LINK_IN, *ULX3S_LINKS_OUT[0]) for side in "+-"
)
ULX3S_I2C = "gpio_0:13+ gpio_0:13-"
ULX3S_SINGLE_PINS = _PINS = tuple(
    f"gpio_0:{number}{side}" for number in (*range(8), *range(22, 28)) for side in "+-"
)
ULX3S_PANEL = Hub75Connector(
    tuple(" ".join(_PINS[n : n + 6]) for n in (8, 14, 20)),
    " ".join(_PINS[3:8]),
    clk=_PINS[0],
    lat=_PINS[1],
    oe_n=_PINS[2],
)


@dataclass(frozen=True)
class ColorlightPins:
    """From q3k/chubby75 at a1dcd4e. A PHY's are its clock, control and data 0 to 3."""

    hub75: Hub75Connector
    button: str
    led: str  # lit when low
    sockets: tuple[tuple[str, str], tuple[str, str]]  # each one's TX and RX
    sdram: Sdram

    def with_ports(self, *cables: str) -> "ColorlightPins":
        """The 5A-75E of the same age, which differs in nothing else."""
        return replace(self, hub75=replace(self.hub75, cables=cables, bare="M9"))


_V7_PORTS = (
    "F3 F1 G3 G2 H3 H5", "J4 K3 G1 K4 C2 E3", "H4 K5 P1 R1 L5 F2", "P4 R2 M8 M9 T6 R6",
    "M11 N11 P12 K15 N12 L16", "K16 J15 J16 J12 H15 G16",
    "H13 J13 H12 G14 H14 G15", "A15 F16 A14 E13 B14 A13",
)  # fmt: skip
_V8_PORTS = (
    "C4 D4 E4 D3 F5 E3", "F1 F2 G2 G1 H2 H3", "B1 C2 C1 D1 E2 E1", "P5 R3 P2 R2 T2 N6",
    "T13 R12 R13 R14 T14 P12", "R15 T15 P13 P14 N14 H15",
    "G16 H14 G15 F15 F16 E16", "D16 E15 C16 B16 C15 B15",
)  # fmt: skip
COLORLIGHT_V7 = ColorlightPins(
    Hub75Connector(_V7_PORTS, addr="L2 K1 J5 K2 F15", clk="B16", lat="J14", oe_n="F12", bare="M9"),
    button="M13",
    led="P11",
    sockets=(
        ("M2 M3 L1 L3 P2 L4", "M1 N6 N1 M5 N5 M6"),
        ("M12 R15 T14 R12 R13 R14", "M16 L15 P13 N13 P14 M15"),
    ),
    sdram=V7_SDRAM,
)
COLORLIGHT_V8 = ColorlightPins(  # revisions 8.0 and 8.2
    Hub75Connector(_V8_PORTS, addr="N5 N3 P3 P4 N4", clk="M3", lat="N1", oe_n="M4"),
    button="R7",
    led="T6",
    sockets=(
        ("L1 L2 M2 M1 P1 R1", "J1 J2 K2 J3 K1 K3"),
        ("J16 K14 K16 J15 J14 K15", "M16 P16 M15 R16 L15 L16"),
    ),
    sdram=V8_SDRAM,
)
COLORLIGHT_E_V7 = COLORLIGHT_V7.with_ports(  # revision 7.1
    "F3 F1 G3 G2 H3 H5", "G4 G5 J2 H2 J1 J3", "J4 K3 G1 K4 C2 E3", "C1 A3 F4 E1 F5 D1",
    "H4 K5 P1 R1 L5 F2", "N3 M4 T4 R5 R3 N4", "P4 R2 M8 M9 T6 R6", "R8 R7 P8 P7 N7 M7",
    "M11 N11 P12 K15 N12 L16", "T13 N14 M14 P16 T15 L14",
    "K16 J15 J16 J12 H15 G16", "P15 L12 L13 D14 R16 E16",
    "H13 J13 H12 G14 H14 G15", "E14 D16 C15 B15 C16 C14",
    "A15 F16 A14 E13 B14 A13", "G13 G12 E15 F14 F13 C13",
)  # fmt: skip
COLORLIGHT_E_V8 = COLORLIGHT_V8.with_ports(  # revisions 6.0, 8.0 and 8.2
    "C4 D4 E4 D3 E3 F4", "F3 F5 G3 G4 H3 H4", "G5 H5 J5 J4 B1 C2", "C1 D1 E2 E1 F2 F1",
    "G2 G1 H2 K5 K4 L3", "L4 L5 P2 R2 T2 R3", "T3 R4 M5 P5 N6 N7", "P7 M7 P8 R8 M8 M9",
    "P11 N11 M11 T13 R12 R13", "R14 T14 D16 C15 C16 B16",
    "B15 C14 T15 P15 R15 P12", "P13 N12 N13 M12 P14 N14",
    "H15 H14 G16 F16 G15 F15", "E15 E16 L12 L13 M14 L14",
    "J13 K13 J12 H13 H12 G12", "G14 G13 F12 F13 F14 E14",
)  # fmt: skip


def numbers(text: str) -> tuple[str, ...]:
    """Pins from numbers and runs of them, such as "3 25-30"."""
    runs = (list(map(int, part.split("-"))) for part in text.split())
    return tuple(str(number) for run in runs for number in range(run[0], run[-1] + 1))


def in_order(pins: tuple[str, ...]) -> Hub75Connector:
    """From pins in the ribbon's order: R1 G1 B1 R2 G2 B2, E, A to D, CLK, LAT and OE."""
    *rgb, e, a, b, c, d, clk, lat, oe_n = pins
    return Hub75Connector((" ".join(rgb),), f"{a} {b} {c} {d} {e}", clk, lat, oe_n)


# In the order of their headers, from litex-boards. The LCD socket shares most, and must stay empty.
TANG_NANO_9K = numbers("25-30 33 34 40 35 41 42 51 53")
TANG_NANO_20K = numbers("73 74 77 27-31 42 41 48 49 72 71")  # its USB chip may have 75 and 76
