"""The clocks that each kind of PLL can make, and the dividers that make them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, partial
from itertools import product

from ...errors import LedwallError

Settings = dict[str, int]
Choices = Iterator[tuple[Fraction, Settings]]  # the preferred way to a clock comes first


def _ice40(input_mhz: Fraction) -> Choices:
    """The ranges are those of IceStorm's icepll."""
    for divr, divf, divq in product(range(16), range(128), range(1, 7)):
        compared = input_mhz / (divr + 1)
        vco = compared * (divf + 1)
        if 10 <= compared <= 133 and 533 <= vco <= 1066 and 16 <= vco / (1 << divq) <= 275:
            band = 1 + sum(compared >= limit for limit in (17, 26, 44, 66, 101))
            dividers = {"DIVR": divr, "DIVF": divf, "DIVQ": divq, "FILTER_RANGE": band}
            yield vco / (1 << divq), dividers


def _lattice(least_compared: float, input_mhz: Fraction) -> Choices:
    """The ranges are those of Project Trellis's ecppll. CLKOS is a quarter of a period late."""
    for divider, feedback in product(range(1, int(input_mhz / least_compared) + 1), range(1, 81)):
        if 10 <= (mhz := input_mhz * feedback / divider) <= 400:
            output = round(600 / mhz)  # the middle of the VCO's range
            eighths = 8 * (output // 2) + 2 * output  # of the VCO's period
            yield (
                mhz,
                {"CLKI_DIV": divider, "CLKFB_DIV": feedback}
                | {"CLKOP_DIV": output, "CLKOP_CPHASE": output // 2, "CLKOP_FPHASE": 0}
                | {"CLKOS_DIV": output, "CLKOS_CPHASE": eighths // 8, "CLKOS_FPHASE": eighths % 8},
            )


def _gowin(vco: tuple[int, int], input_mhz: Fraction) -> Choices:
    """The ranges are those of Apycula's gowin_pll."""
    for divider, feedback in product(range(1, int(input_mhz / 3) + 1), range(1, 65)):
        mhz = input_mhz * feedback / divider
        for output in (2, 4, 8, 16, 32, 48, 64, 80, 96, 112, 128):
            if vco[0] <= mhz * output <= vco[1]:
                yield mhz, {"IDIV_SEL": divider - 1, "FBDIV_SEL": feedback - 1, "ODIV_SEL": output}


def _with_vco(vco: tuple[int, int], most_multiplied: int, input_mhz: Fraction) -> Choices:
    """The input is divided to no less than 10 MHz, multiplied into the VCO's range, and divided."""
    for divider in range(1, min(int(input_mhz / 10), 5) + 1):
        for multiplier in range(2, most_multiplied + 1):
            if vco[0] <= (fast := input_mhz * multiplier / divider) <= vco[1]:
                for output in range(3, 129):
                    yield fast / output, {"input": divider, "vco": multiplier, "output": output}


def _dcm(input_mhz: Fraction) -> Choices:
    for divider, multiplier in product(range(1, 33), range(2, 33)):
        if 5 <= (mhz := input_mhz * multiplier / divider) <= 300:
            yield mhz, {"CLKFX_DIVIDE": divider, "CLKFX_MULTIPLY": multiplier}


@dataclass(frozen=True)
class Pll:
    primitive: str
    choices: Callable[[Fraction], Choices]

    def settings(self, input_mhz: float, output_mhz: float) -> Settings:
        """The dividers that give exactly `output_mhz`."""
        if settings := _clocks(self, input_mhz).get(Fraction(str(output_mhz))):
            return dict(settings)
        near = " or ".join(f"{x:g}" for x in sorted(self.nearest(input_mhz, output_mhz)[:2]))
        cause = "the board's PLL cannot" if self.primitive else "the board has no known PLL to"
        raise LedwallError(
            f"{cause} make {output_mhz:g} MHz from {input_mhz:g} MHz. "
            f"Set [timing] clock_mhz to {near}."
        )

    def nearest(self, input_mhz: float, wanted_mhz: float) -> list[float]:
        """The clocks that a wall file can name, the input's own among them, from the nearest."""
        made = {float(mhz) for mhz in _clocks(self, input_mhz) if (1000 * mhz).denominator == 1}
        return sorted(made | {input_mhz}, key=lambda mhz: (abs(mhz - wanted_mhz), mhz))


@cache
def _clocks(pll: Pll, input_mhz: float) -> dict[Fraction, Settings]:
    return dict(reversed(list(pll.choices(Fraction(str(input_mhz))))))


NO_PLL = Pll("", lambda _: iter(()))
ICE40 = Pll("SB_PLL40", _ice40)
ECP5 = Pll("EHXPLLL", partial(_lattice, 3.125))
MACHXO2 = Pll("EHXPLLJ", partial(_lattice, 10))
GW1N = Pll("rPLL", partial(_gowin, (400, 900)))
GW2A = Pll("rPLL", partial(_gowin, (500, 1250)))
# These ranges are within those of every speed grade.
SERIES_7 = Pll("MMCME2_BASE", partial(_with_vco, (600, 1200), 64))
ULTRASCALE = Pll("MMCME3_BASE", partial(_with_vco, (600, 1200), 64))
ULTRASCALE_PLUS = Pll("MMCME4_BASE", partial(_with_vco, (800, 1600), 128))
SPARTAN = Pll("DCM_SP", _dcm)
CYCLONE = Pll("altpll", partial(_with_vco, (600, 1200), 128))
CYCLONE_V = Pll("altera_pll", partial(_with_vco, (600, 1200), 128))
