"""Any Amaranth platform as a board: one of amaranth-boards, or the user's own class."""

import importlib
import importlib.util
import pkgutil
import re
from collections.abc import Iterator
from functools import cache
from types import ModuleType
from typing import Any

import amaranth_boards
from amaranth import vendor
from amaranth.build import DiffPairs, Pins, Platform

from ...errors import LedwallError
from ..table import nearest, quoted
from . import BOARDS
from .chips import Chip, ecp5, gowin, ice40, vendor_chip
from .kind import BoardKind, Flash, Input

_FLASH_PINS = "cs", "clk", "copi", "cipo", "wp", "hold"


def board_modules() -> dict[str, str]:
    """The modules of amaranth-boards, by their names in a wall file."""
    modules = (x.name for x in pkgutil.iter_modules(amaranth_boards.__path__) if not x.ispkg)
    return {name.lower().replace("_", "-"): f"amaranth_boards.{name}" for name in modules}


def _imported(source: str) -> ModuleType:
    try:
        if not source.endswith(".py"):
            return importlib.import_module(source)
        spec = importlib.util.spec_from_file_location("wall_platform", source)
        assert spec is not None
        assert spec.loader is not None
        spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
        return module
    except Exception as error:  # of a file that is the user's
        raise LedwallError(f"[board] name: cannot load {source}: {error}.") from None


def _is_platform(item: object) -> bool:
    return isinstance(item, type) and issubclass(item, Platform)


def variants(name: str) -> dict[str, str]:
    """A module's platforms as "module:Class". Where it has several, each has a longer name."""
    module = _imported(board_modules()[name])
    own = [
        x for x, y in vars(module).items() if _is_platform(y) and y.__module__ == module.__name__
    ]
    classes = getattr(module, "__all__", own)
    names = [_variant_name(name, x) for x in classes] if classes[1:] else [name]
    return {x: f"{module.__name__}:{y}" for x, y in zip(names, classes, strict=True)}


def _variant_name(module: str, platform: str) -> str:
    """The module's name and what the class's adds to it, such as arty-a7-100."""
    short, long = (re.sub("[-_]|platform$", "", x.lower()) for x in (module, platform))
    alike = next(n for n in range(len(short), -1, -1) if long.startswith(short[:n]))
    return f"{module}-{long[alike:].removesuffix(short[alike:])}".strip("-")


def _locate(name: str) -> tuple[str, tuple[str, ...]]:
    """A name's "module:Class", and a warning if that is a guess."""
    modules = board_modules()
    for module in (x for x in modules if f"{name}-".startswith(f"{x}-")):
        if name in (found := variants(module)):
            return found[name], ()
    if name in modules:
        (first, path), *others = variants(name).items()
        cure = f"For another, set [board] name to {' or '.join(x for x, _ in others)}."
        return path, (f"{name} has several boards, and this is the {first}. {cure}",)
    guess = nearest(name, [*BOARDS, *modules])
    raise LedwallError(
        f"there is no board {quoted(name)}. {f'Did you mean {quoted(guess)}? ' * bool(guess)}"
        f"The ready ones are {', '.join(map(quoted, BOARDS))}. Any module of amaranth-boards will "
        'do too, or your own class, as "board.py:MyPlatform".'
    )


@cache
def _platform_class(path: str) -> type[Platform]:
    source, _, name = path.rpartition(":")
    found: Any = getattr(_imported(source), name, None)
    if not _is_platform(found):
        raise LedwallError(f"[board] name: {source} has no Amaranth platform {quoted(name)}.")
    return found  # type: ignore[no-any-return]


def make_platform(path: str) -> Platform:
    """A new one, as each can be prepared only once."""
    kind = _platform_class(path)
    try:
        return kind()
    except Exception as error:
        raise LedwallError(f"[board] name: Amaranth refuses {kind.__name__}: {error}.") from None


def _connectors(platform: Platform) -> dict[str, str]:
    return dict(pair for connector in platform.connectors.values() for pair in connector)


def _package_pin(platform: Platform, pin: str) -> str:
    while ":" in pin:
        pin = _connectors(platform).get(pin, "-")
    return pin


@cache
def connector_pins(path: str) -> dict[str, str]:
    """The package pin of each of a platform's connector pins, such as "pmod_0:1"."""
    platform = make_platform(path)
    found = {pin: _package_pin(platform, pin) for pin in _connectors(platform)}
    return {pin: x for pin, x in found.items() if x.isalnum()}


def _inputs(platform: Platform, name: str, *inner: str) -> Iterator[Input]:
    """The single pins or pairs of the resources whose names match, or of their subsignals."""
    for (resource_name, _), part in platform.resources.items():
        if not re.fullmatch(name, resource_name):
            continue
        attributes = dict(part.attrs)
        for wanted in inner:
            part = next((x for x in part.ios if getattr(x, "name", None) == wanted), None)
            attributes |= part.attrs if part else {}
        if not part or not isinstance(pins := part.ios[0], Pins | DiffPairs) or len(pins) != 1:
            continue
        values = {key: x(platform) if callable(x) else x for key, x in attributes.items()}
        sides = (pins.p, pins.n) if isinstance(pins, DiffPairs) else (pins,)
        pin, *negative = (_package_pin(platform, side.names[0]) for side in sides)
        kept = {key: value for key, value in values.items() if value is not None}
        yield Input(pin, pins.invert, next(iter(negative), None), kept)


def _chip(platform: Platform) -> Chip:
    try:
        if isinstance(platform, vendor.SiliconBluePlatform):
            return ice40(platform.device, platform.package)
        if isinstance(platform, vendor.LatticePlatform) and platform.family == "ecp5":
            return ecp5(platform.device, platform.package, platform.speed)
        if isinstance(platform, vendor.GowinPlatform):
            return gowin(platform.part, platform.family)
    except KeyError:  # the open tools do not know it
        pass
    return vendor_chip(getattr(platform, "device", None) or getattr(platform, "part", ""))


@cache
def platform_board(name: str) -> BoardKind:
    """`name` is one of amaranth-boards', or "module:Class", or "file.py:Class"."""
    path, notes = (name, ()) if ":" in name else _locate(name)
    platform = make_platform(path)
    try:
        mhz = round(platform.default_clk_frequency / 1e6, 6)
    except AttributeError:
        mhz = None
    if isinstance(platform, vendor.QuicklogicPlatform):  # Amaranth 0.5 miswires its oscillator
        mhz = None
    resets = [re.escape(platform.default_rst or ""), "button", r"button_\w+"]
    flash = [next(_inputs(platform, "spi_flash_1x", x), None) for x in _FLASH_PINS]
    return BoardKind(
        title=type(platform).__name__.removesuffix("Platform").strip("_") or "board",
        chip=_chip(platform),
        oscillator_mhz=mhz,
        oscillator=next(_inputs(platform, re.escape(platform.default_clk or "")), None),
        button=next((x for reset in resets for x in _inputs(platform, reset)), None),
        rx=next(_inputs(platform, "uart", "rx"), None),
        platform=path,
        flash=Flash(tuple(x.pin for x in flash if x)) if all(flash[:4]) else None,
        notes=notes,
    )
