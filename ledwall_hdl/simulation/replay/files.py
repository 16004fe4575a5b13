"""What a replay found, as the start of a wall file, a table of words, and pictures."""

from pathlib import Path

import numpy as np
from PIL import Image

from ...light.curves import light_to_srgb
from ...light.pixels import PixelGroup
from ...wall.panels.self_pwm.tuning import written_words
from ..models.self_pwm.chips import CHIP_MODELS
from ..models.self_pwm.memory import Words
from ..preview import draw_preview
from .decoding import Replay
from .wires import DATA_PINS


def nearest_words(words: Words) -> str:
    """Of [pin, chip], those of the nearest chips on R1, G1 and B1."""
    return written_words(tuple(words[:3, -1].tolist()))


def wall_file(found: Replay, recorded: list[str]) -> str:
    """Registers that have addresses come in the card's order, from the lowest."""
    model, (height, width) = found.model, found.model.size
    is_numbered, numbers = bool(CHIP_MODELS[model.chip].numbered), list(found.registers)
    first = numbers.index(min(numbers)) if numbers else 0
    numbers = list(model.preloaded) if is_numbered else numbers[first:] + numbers[:first]
    lines = [
        "# From a recording of a working card. The size is that of its whole chain, as if",
        "# it were one panel with no multiplexing: correct it from the panel's label.",
        "[panel]",
        f"width = {width}",
        f"height = {height}",
        f'driver = "{model.chip}"',
        f'row_addressing = "{model.rows.kind}"',
    ]
    lines += ["inverted_row_pulse = true"] * model.inverted_row_pulse
    if missing := " and ".join(pin for pin in DATA_PINS[:3] if pin not in recorded):
        lines.append(f"# {missing} had no signal, so another pin's words stand in.")
    lines.append("registers = [")
    for number in numbers:
        usual = "  # not recorded: the usual word" * (number not in found.registers)
        lines.append(f"    {nearest_words(model.preloaded[number])},{usual}")
    lines.append("]")
    if found.row_clocks and not is_numbered:
        lines += ["", "[timing]", f"row_clocks = {found.row_clocks}"]
    return "\n".join([*lines, ""])


def save(found: Replay, recorded: list[str], folder: Path) -> None:
    """A data pin that was not `recorded` is dark."""
    height, width = found.model.size
    shown = np.isin(DATA_PINS, recorded).reshape(2, 1, 3).repeat(height // 2, axis=0)
    y, x = np.indices((height, width))
    table = np.dstack([x, y, found.words * shown]).reshape(-1, 5)
    np.savetxt(folder / "words.csv", table, "%d", ",", header="x,y,r,g,b", comments="")
    Image.fromarray(light_to_srgb(found.light * shown)).save(folder / "picture.png")
    draw_preview(found.light * shown, PixelGroup("rgb")).save(folder / "preview.png")
    (folder / "wall.toml").write_text(wall_file(found, recorded))
