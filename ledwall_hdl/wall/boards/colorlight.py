"""The Colorlight 5A-75B's balls, from q3k/chubby75 at a1dcd4e. Revisions 8.0 and 8.2 are alike."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Pinout:
    """A PHY's are its clock, its control and data 0 to 3. Only the first PHY is used."""

    button: str
    ports: tuple[str, ...]  # J1 to J8: R1 G1 B1 R2 G2 B2
    addr: str
    clk: str
    lat: str
    oe_n: str
    tx: str
    rx: str


OSCILLATOR = "P6"
BARE_BALL = "M9"  # Project Trellis does not know its pad's register, so ecppack fails on one

PINOUTS = {
    "colorlight-5a-75b-v7": Pinout(
        button="M13",
        ports=(
            "F3 F1 G3 G2 H3 H5",
            "J4 K3 G1 K4 C2 E3",
            "H4 K5 P1 R1 L5 F2",
            "P4 R2 M8 M9 T6 R6",
            "M11 N11 P12 K15 N12 L16",
            "K16 J15 J16 J12 H15 G16",
            "H13 J13 H12 G14 H14 G15",
            "A15 F16 A14 E13 B14 A13",
        ),
        addr="L2 K1 J5 K2 F15",
        clk="B16",
        lat="J14",
        oe_n="F12",
        tx="M2 M3 L1 L3 P2 L4",
        rx="M1 N6 N1 M5 N5 M6",
    ),
    "colorlight-5a-75b-v8": Pinout(
        button="R7",
        ports=(
            "C4 D4 E4 D3 F5 E3",
            "F1 F2 G2 G1 H2 H3",
            "B1 C2 C1 D1 E2 E1",
            "P5 R3 P2 R2 T2 N6",
            "T13 R12 R13 R14 T14 P12",
            "R15 T15 P13 P14 N14 H15",
            "G16 H14 G15 F15 F16 E16",
            "D16 E15 C16 B16 C15 B15",
        ),
        addr="N5 N3 P3 P4 N4",
        clk="M3",
        lat="N1",
        oe_n="M4",
        tx="L1 L2 M2 M1 P1 R1",
        rx="J1 J2 K2 J3 K1 K3",
    ),
}
