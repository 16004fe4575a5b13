"""What each FPGA holds, from the attributes by which an Amaranth platform names it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from . import plls


@dataclass(frozen=True)
class Ram:
    """So many `blocks`, each of `words` words of `bits` bits."""

    blocks: int
    words: int
    bits: int
    single_port: bool = False  # such RAM is also written in whole nibbles

    def depth(self, lanes: int, bits: int) -> int:
        """The words that all blocks hold, if a word has so many lanes of so many bits."""
        word = lanes * (bits + -bits % 4 * self.single_port)
        return self.blocks // -(-word // self.bits) * self.words


SPRAM = Ram(4, 16_384, 16, single_port=True)


@dataclass(frozen=True)
class Chip:
    """Pip's tools build for the `family` "ice40", "ecp5" or "gowin". Others need their vendor's."""

    family: str
    part: Mapping[str, str]  # the attributes of a platform
    pll: plls.Pll
    die: str = ""  # as the open tools know it, like `package`
    package: str = ""
    block_rams: int = 0
    rams: tuple[Ram, ...] = ()  # the shares of its memories that frames may take, best first
    pll_pad: str | None = None  # an oscillator on this pin must enter the PLL directly
    series: str = ""  # as Yosys knows it


# Each device's die and its block RAMs. The open tools use all of a die.
_ICE40_DIES = {
    **{"iCE40LP384": ("lp384", 0), "iCE40LP1K": ("lp1k", 16), "iCE40HX1K": ("hx1k", 16)},
    **{f"iCE40{kind}{size}K": (f"{kind.lower()}8k", 32) for kind in ("LP", "HX") for size in "48"},
    **{f"iCE40UP{size}K": ("up5k", 30) for size in "35"},
    **{f"iCE5LP{size}K": ("u4k", 20) for size in "124"},
}
_ICE40_WITHOUT_PLL = ("vq100", "cm36", "cm49", "cb81", "swg16tr", "sg32", "qn32")
_ICE40_PLL_PADS = {"sg48": "35", "uwg30": "B3", "tq144": "49"}


def ice40(device: str, package: str) -> Chip:
    die, blocks = _ICE40_DIES[device]
    name = package.lower() + ":4k" * device.endswith(("LP4K", "HX4K")) * (die != "u4k")
    rams = (*[SPRAM] * (die == "up5k"), Ram(blocks, 512, 8))
    pll = plls.NO_PLL if name in _ICE40_WITHOUT_PLL or not blocks else plls.ICE40
    part = {"device": device, "package": package}
    series = "u" if die.startswith("u") else die[:2]
    return Chip("ice40", part, pll, die, name, blocks, rams, _ICE40_PLL_PADS.get(name), series)


_ECP5_BLOCKS = {"12": 32, "25": 56, "45": 108, "85": 208}
_ECP5_PACKAGES = {"BG": "CABGA", "MG": "CSFBGA", "TG": "TQFP"}


def ecp5(device: str, package: str, speed: str) -> Chip:
    kind, size = device.removeprefix("LFE5").removesuffix("F").lower().split("-")
    die, blocks = f"{kind}-{size}k".removeprefix("u-"), _ECP5_BLOCKS[size]
    part = {"device": device, "package": package, "speed": speed}
    name = _ECP5_PACKAGES[package[:2]] + package[2:]
    return Chip("ecp5", part, plls.ECP5, die, name, blocks, (Ram(blocks, 1024, 18),))


_GOWIN_BLOCKS = {"GW1N-1": 4, "GW1NZ-1": 4, "GW1N-4": 10, "GW1N-9": 26, "GW1N-9C": 26}
_GOWIN_BLOCKS |= {"GW2A-18": 46, "GW2A-18C": 46}


def gowin(part: str, family: str) -> Chip:
    die = re.sub(r"^(GW1N|GW2A)R", r"\1", family)  # an R only adds RAM to the package
    blocks, pll = _GOWIN_BLOCKS[die], plls.GW2A if die.startswith("GW2A") else plls.GW1N
    rams = (Ram(blocks, 2048, 8), Ram(blocks, 512, 32))
    attributes = {"part": part, "family": family}
    return Chip("gowin", attributes, pll, die, "", blocks, rams, series=die[:4].lower())


# By the start of the device's name. The first that matches holds.
_VENDOR_PLLS = {
    r"xc7": plls.SERIES_7,
    r"xc[akv]u\d+p|xczu": plls.ULTRASCALE_PLUS,
    r"xc[kv]u": plls.ULTRASCALE,
    r"xc6s|xc3s\d+[ae]|xc3sd": plls.SPARTAN,
    r"ep[34]c|10m|10cl": plls.CYCLONE,
    r"5c": plls.CYCLONE_V,
    r"lcmxo[23]l?f?-\d{4}": plls.MACHXO2,
}


def vendor_chip(device: str) -> Chip:
    """Its memory is not known here, so the vendor's tools judge that."""
    found = (pll for start, pll in _VENDOR_PLLS.items() if re.match(start, device.lower()))
    return Chip("vendor", {"device": device}, next(found, plls.NO_PLL))
