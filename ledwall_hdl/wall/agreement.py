"""Whether a wall file's tables, each sound by itself, go together."""

from typing import TYPE_CHECKING

from .cards import require_cards
from .panels.layout import Layout
from .panels.panel import MAX_COLUMNS, MAX_SHIFT_LENGTH
from .panels.place import MAX_CHAIN
from .screen import MAX_SCREEN, Video

if TYPE_CHECKING:
    from .description import Wall

MAX_POSITIONS = 1 << 21  # eight cables of 4,096 x 64 pixels
WITHOUT_BRIGHTNESS = "a [matrix], unless it is of latch or shift-latch cells that are outside"

_PANEL_ONLY = (
    *(("layout", key) for key in Layout.model_fields),
    *(("picture", key) for key in ("subframes", "white_balance")),
    *(("timing", key) for key in ("blanking_ns", "row_clock_mhz")),
    *(("timing", key) for key in ("refresh_hz", "pulse_loss_ns")),
    ("power", "budget_a"),
    ("board", "e_pin"),
    ("board", "pattern"),
    ("board", "probe_hz"),
)


def require_agreement(wall: "Wall") -> None:
    """Raise `ValueError` for the first thing that does not."""
    for check in _check_kind, _check_cabling, _check_self_pwm, _check_screen, _check_network:
        check(wall)


def meaningless_keys(wall: "Wall") -> dict[tuple[str, str], str]:
    """The tables and keys that this wall cannot use, each with the walls that cannot."""
    if not wall.matrix:
        return {}
    keys = dict.fromkeys(_PANEL_ONLY, "a [matrix]")
    if not wall.matrix.is_outside:
        keys["timing", "shift_mhz"] = "a [matrix] whose cells are inside"
    if not wall.has_brightness:
        keys["picture", "brightness"] = WITHOUT_BRIGHTNESS
    return keys


def _has_ports(wall: "Wall") -> bool:
    return any(wall.ports.model_dump().values())


def _check_kind(wall: "Wall") -> None:
    if wall.panel and wall.matrix:
        raise ValueError("a wall is either a [panel] or a [matrix]. Remove one of them.")
    if not wall.panel and not wall.matrix:
        raise ValueError("there is no [panel] or [matrix]. Add one, with width and height.")
    if wall.matrix:
        sync = wall.modules and wall.modules.sync
        others = {"[[place]]": wall.place, "[camera]": wall.camera, "[modules] sync": sync}
        for name in filter(others.get, others):
            raise ValueError(f"{name} has no meaning for a [matrix]. Remove it.")
        for (table, key), matrices in meaningless_keys(wall).items():
            if key in getattr(wall, table).model_fields_set:
                raise ValueError(f"[{table}] {key} has no meaning for {matrices}. Remove it.")
        if wall.matrix.short_planes >= wall.picture.depth:
            raise ValueError(
                f"[matrix] short_planes is {wall.matrix.short_planes}, and the picture has "
                f"only {wall.picture.depth} planes. Keep it below [picture] depth."
            )
    if wall.place and wall.layout.model_fields_set:
        raise ValueError("[[place]] stands in place of [layout]. Remove one of them.")


def _check_cabling(wall: "Wall") -> None:
    if not wall.panel:
        return
    cabling, lines = wall.cabling, wall.panel.panel_map
    for length, unit, limit in (
        (cabling.chain, "panels", MAX_CHAIN),
        (cabling.chain * wall.panel.width, "pixels", MAX_COLUMNS),
        (cabling.chain * lines.length, "clocks", MAX_SHIFT_LENGTH),
    ):
        if length > limit:
            raise ValueError(
                f"the chain is {length} {unit} long, over the limit of {limit}. "
                + ("Move panels to another cable." if wall.place else "Shorten [layout] chain.")
            )
    positions = 2 * lines.addresses * lines.length * cabling.chain * cabling.cables
    if positions > MAX_POSITIONS:
        raise ValueError(
            f"the wall shifts {positions:,} pixels, over the limit of {MAX_POSITIONS:,}. "
            "Split it between several cores."
        )
    if not cabling.shown:
        raise ValueError("every [[place]] is unused. Give the picture at least one panel.")
    if cabling.width * cabling.height > MAX_POSITIONS:
        raise ValueError(
            f"the box round all panels is {cabling.width}x{cabling.height}, over the limit of "
            f"{MAX_POSITIONS:,} pixels. Check each [[place]]'s x and y, which count pixels."
        )
    if wall.place:
        cabling.require_apart()


def _check_self_pwm(wall: "Wall") -> None:
    tuning, timing = wall.tuning, wall.timing
    takes_grey_clock = tuning and tuning.chip.max_grey_mhz
    if timing.grey_mhz and not takes_grey_clock:
        raise ValueError("[timing] grey_mhz is for chips that take a grey clock. Remove it.")
    if timing.row_clocks and (takes_grey_clock or not tuning):
        raise ValueError("[timing] row_clocks is for chips that take a row pulse. Remove it.")
    if tuning is None:
        return
    shaping = {
        "[camera]": wall.camera,
        "[timing] pulse_loss_ns": timing.pulse_loss_ns,
        '[board] pattern "pulse-loss"': wall.board.pattern == "pulse-loss",
    }
    if key := next(filter(shaping.get, shaping), None):
        raise ValueError(
            f"{key} is about light pulses, and self-PWM chips make their own. Remove it."
            + " For a camera, try [timing] refresh_hz = 60." * bool(wall.camera)
        )


def _check_screen(wall: "Wall") -> None:
    if wall.ambient and not wall.has_brightness:
        raise ValueError(f"[ambient] has no meaning for {WITHOUT_BRIGHTNESS}. Remove it.")
    if not wall.modules and (wall.video != Video() or wall.board.role != "module"):
        raise ValueError("[video] and [board] role are for a screen. Add [modules].")
    if wall.modules and (_has_ports(wall) or wall.board.pattern == "probe"):
        raise ValueError(
            "a module takes its pixels from its link alone. Remove [ports] and the probe "
            "pattern, or [modules]."
        )
    if wall.modules and (wall.width > MAX_SCREEN[0] or wall.height > MAX_SCREEN[1]):
        raise ValueError(
            f"the screen is {wall.width}x{wall.height}, over the limit of "
            f"{MAX_SCREEN[0]}x{MAX_SCREEN[1]}. Use fewer [modules]."
        )


def _check_network(wall: "Wall") -> None:
    others = {
        "[matrix]": wall.matrix,
        "[modules]": wall.modules,
        "[ambient]": wall.ambient,
        "[ports]": _has_ports(wall),
    }
    for name, table in others.items():
        if wall.network and table:
            raise ValueError(f"[network] does not go with {name}. Remove one of them.")
    if wall.board.memory == "sdram" and not (wall.network and wall.board.kind.sdram):
        raise ValueError(
            '[board] memory "sdram" is for a Colorlight card with a [network]. Remove it.'
        )
    if wall.network and wall.card:
        require_cards(wall.network, wall.networks, wall.cabling.width, wall.cabling.height)
    for network in wall.networks:
        network.require_universes(wall.cabling.width * wall.cabling.height)
