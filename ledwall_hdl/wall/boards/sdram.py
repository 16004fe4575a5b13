"""The SDRAM of the Colorlight cards: its size and pins, and times that suit every part on them."""

from dataclasses import dataclass

WORD_BITS = 32
ROWS, ROW_WORDS = 2048, 256  # of a bank

# From the datasheets of the M12L64322A-5, M12L16161A-5 and W9816G6JH-6, in clocks that hold up
# to `MAX_MHZ`. Their other times fit into the two clocks between a row's opening and its use.
MAX_MHZ = 100  # at this CAS latency
CAS_LATENCY = 2
OPEN_CLOCKS = 5  # from opening a row to closing it, at least
CLOSE_CLOCKS = 2  # from closing a row to opening another of its bank
RECOVERY_CLOCKS = 2  # from a write to closing its row
REFRESH_CLOCKS = 6
TURN_CLOCKS = CAS_LATENCY + 3  # from a read to a write, as no pin can silence the chips
REFRESH_US = 15  # of the 15.6 that are allowed between two, which leaves time to close a row
POWER_UP_US = 200
POWER_UP_REFRESHES = 8


@dataclass(frozen=True)
class Sdram:
    """Its select and its byte masks are tied low, and its clock enable high."""

    part: str
    clock: str
    commands: str  # RAS, CAS and WE
    bank: str
    address: str
    data: str

    @property
    def banks(self) -> int:
        return 1 << len(self.bank.split())

    @property
    def words(self) -> int:
        return self.banks * ROWS * ROW_WORDS

    @property
    def pins(self) -> list[str]:
        return f"{self.clock} {self.commands} {self.bank} {self.address} {self.data}".split()


# From q3k/chubby75 at a1dcd4e. Without byte masks, the order of the data pins does not matter.
V7_SDRAM = Sdram(
    "M12L16161A",
    clock="C6",
    commands="D7 E7 C7",
    bank="A7",
    address="A9 E10 B12 D13 C12 D11 D10 E9 D9 B7 C8",
    data="B13 C11 C10 A11 C9 E8 B6 B9 A6 B5 A5 B4 B3 C3 A2 B2 "
    "E2 D3 A4 E4 D4 C4 E5 D5 E6 D6 D8 A8 B8 B10 B11 E11",
)
V8_SDRAM = Sdram(
    "M12L64322A",
    clock="C8",
    commands="B6 A6 B5",
    bank="B7 A8",
    address="A9 B9 B10 C10 D9 C9 E9 D8 E8 C7 B8",
    data="B2 A2 C3 A3 B3 A4 B4 A5 E7 C6 D7 D6 E6 D5 C5 E5 "
    "A11 B11 B12 A13 B13 A14 B14 D14 D13 E11 C13 D11 C12 E10 C11 D10",
)
