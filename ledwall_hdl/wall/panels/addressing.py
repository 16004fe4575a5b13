"""The six ways in which panels are told their row, in rpi-rgb-led-matrix's order."""

from dataclasses import dataclass

from .part_numbers import part_number

A, B, C = range(3)  # the address pins


@dataclass(frozen=True)
class RowShifter:
    """A shift register of rows, clocked on pin A.

    A change of row is a number of pulses, counted down to 0. The one whose number is the
    row's carries the token.
    """

    data: int
    enable: int | None = None  # high around the pulses
    inverted: bool = False  # the token is low, and A idles high, which clocks once more
    bank_rows: int | None = None  # a register has only so many rows, and D and E choose one
    steps: bool = False  # one pulse moves the token on, so rows must come in ascending order

    def pulses(self, rows: int) -> int:
        return 1 if self.steps else self.bank_rows or rows

    @staticmethod
    def clocks(pulses: int, quarter_clocks: int) -> int:
        """From the request for some pulses until the pins are still.

        A pulse has four quarters, and one more stands at each end for the enable.
        """
        return (4 * pulses + 2) * quarter_clocks + 2


@dataclass(frozen=True)
class Addressing:
    max_rows: int
    shifter: RowShifter | None = None
    one_low: bool = False  # each row has a pin, which is low for it

    def pins(self, rows: int) -> int:
        """How many of the pins from A on it takes to select one of so many rows."""
        if self.shifter is None:
            return rows if self.one_low else (rows - 1).bit_length()
        banks = -(-rows // (self.shifter.bank_rows or rows))
        return 1 + max(self.shifter.data, self.shifter.enable or 0) + (banks - 1).bit_length()


ADDRESSINGS = {
    "binary": Addressing(32),
    "ab-shift": Addressing(64, RowShifter(data=B, inverted=True)),
    "direct": Addressing(4, one_low=True),
    "ac-shift": Addressing(64, RowShifter(data=C)),
    "sm5266": Addressing(32, RowShifter(data=B, enable=C, bank_rows=8)),
    "abc-step": Addressing(64, RowShifter(data=C, enable=B, steps=True)),
}

# By part number, from the drivers and catalogues that docs/panels.md names.
_ROW_CHIPS = {
    **dict.fromkeys(
        ["74hc138", "dp32019", "icn2012", "ruc7258", "sm5166", "tc7258", "tc7262"], "binary"
    ),
    **dict.fromkeys(
        ["dp32020", "hx6158", "icn2018", "rt5958", "rul5158", "sm5368", "tc7559"], "abc-step"
    ),
    "sm5266": "sm5266",
}
# These discharge the row that was lit while their clock is high.
ROW_CLOCK_HIGH_NS = {"dp32020": 500, "icn2018": 500}


def find_addressing(written: int | str) -> str | None:
    """The name in `ADDRESSINGS` of a number, of a name, or of what is printed on a row chip."""
    for number, name in enumerate(ADDRESSINGS):
        if str(written) in (str(number), name):
            return name
    return _ROW_CHIPS.get(part_number(str(written)) or "")
