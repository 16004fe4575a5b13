"""Command lines of rpi-rgb-led-matrix, against its mappers' formulas, taken a pixel at a time."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledwall_hdl import LedwallError
from ledwall_hdl.wall import parse_wall
from ledwall_hdl.wall.new.rpi_flags import draft_from_rpi
from tests.support.panels import outputs_of

W, H = 32, 16


def converted(line):
    draft, notes = draft_from_rpi(line)
    return parse_wall(draft.text()), " ".join(notes)


def formula(mapper, w, h, chain, parallel):
    """The visible size, and the place on a matrix of w x h of a visible (x, y)."""
    band, across = h // parallel, w // chain

    def fold(x, y):
        base, y = y // (2 * band) * band, y % (2 * band)
        return (x + w // 2, base + y) if y < band else (w // 2 - 1 - x, base + 2 * band - 1 - y)

    def column(x, y):
        turn = mapper.endswith("Z") and chain % 2 == y // band % 2
        inner = (across - 1 - x % across, band - 1 - y % band) if turn else (x % across, y % band)
        return y // band * across + inner[0], x // across * band + inner[1]

    def row(x, y):
        n, x, options = *divmod(x, w), mapper.partition(":")[2]
        for turn in ("Z" in options and n % 2, "F" in options and n >= parallel // 2):
            x, y = (w - 1 - x, band - 1 - y) if turn else (x, y)
        return x, n * band + y

    return {
        "Rotate:90": (h, w, lambda x, y: (w - y - 1, x)),
        "Rotate:180": (w, h, lambda x, y: (w - x - 1, h - y - 1)),
        "Rotate:-90": (h, w, lambda x, y: (y, h - x - 1)),
        "Mirror": (w, h, lambda x, y: (w - 1 - x, y)),
        "Mirror:V": (w, h, lambda x, y: (x, h - 1 - y)),
        "U-mapper": (w // 2, 2 * h, fold),
        "V-mapper": (across * parallel, band * chain, column),
        "V-mapper:Z": (across * parallel, band * chain, column),
    }.get(mapper, (w * parallel, band, row))


TURNS = st.lists(
    st.sampled_from(["Rotate:90", "Rotate:180", "Rotate:-90", "Mirror", "Mirror:V"]), max_size=2
)
FOLDS = ["U-mapper", "V-mapper", "V-mapper:Z", "StackToRow", "StackToRow:Z", "StackToRow:F"]
FOLDS += [
    "StackToRow:Z,F",
    "U-mapper;StackToRow",
    "U-mapper;U-mapper",
    "Mirror;V-mapper:Z",
    "Rotate:180;U-mapper",
]


@pytest.mark.parametrize("fold", FOLDS)
@settings(max_examples=4)
@given(TURNS, st.sampled_from([3, 4]), st.integers(1, 3))
def test_any_chain_of_mappers(fold, turns, chain, parallel):
    mappers, chain = [*fold.split(";"), *turns], 4 if "U-" in fold else chain
    line = f"--led-rows={H} --led-chain={chain} --led-parallel={parallel}"
    found = outputs_of(converted(f'{line} --led-pixel-mapper="{";".join(mappers)}"')[0])
    size, steps = (W * chain, H * parallel), []
    for mapper in mappers:
        *size, step = formula(mapper, *size, chain, parallel)
        steps.insert(0, step)
    assert found.shape[1::-1] == tuple(size)
    for at in np.random.default_rng(0).integers(size, size=(200, 2)).tolist():
        x, y = at
        for step in steps:
            x, y = step(x, y)
        assert found[at[1], at[0]].tolist() == [y // H, chain - 1 - x // W, x % W, y % H]


def test_remap_turns_discards_and_counts_from_the_pi():
    line = "--led-rows=16 --led-chain=3 --led-parallel=2 --led-pixel-mapper="
    wall, notes = converted(line + "'Remap:64,48|0,0n|0,0x|32,0S|0,16e|16,16w|32,32n'")
    found = outputs_of(wall)
    own_top_lefts = {(0, 0): (0, 0), (63, 15): (0, 2), (15, 16): (1, 0), (16, 47): (1, 1)}
    assert [found[y, x].tolist() for x, y in own_top_lefts] == [
        [*x, 0, 0] for x in own_top_lefts.values()
    ]
    assert (found[16:32, 32:] == -1).all()
    assert (wall.place[1].unused, notes) == (True, "")
    assert "box round all panels, 32x32" in converted("--led-pixel-mapper=Remap:64,64|8,8n")[1]


def test_no_flags_are_that_librarys_defaults():
    wall, notes = converted("sudo ./demo")
    assert (wall.width, wall.height, wall.panel.driver) == (32, 32, "plain")
    assert "defaults" in notes


def test_a_line_from_a_script():
    wall, notes = converted(
        "sudo ./demo -D 0 --led-rows 16 --led-cols=64 \\\n --led-chain=2 --led-multiplexing=1 "
        "--led-gpio-mapping adafruit-hat --led-no-hardware-pulse --led-slowdown-gpio=4 "
        "--led-panel-type=FM6126A --led-rgb-sequence=\u201cBGR\u201d --led-swap-green-blue "
        "--led-inverse --led-row-addr-type=5 --led-brightness=50 --led-pwm-bits=9 "
        "--led-pwm-lsb-nanoseconds=200 logo.ppm"
    )
    panel = wall.panel.model_dump(exclude_defaults=True)
    assert list(panel.values()) == [64, 16, 1, "abc-step", "fm6126a", "brg", True]
    assert (wall.layout.chain, wall.picture.depth, wall.timing.min_pulse_ns) == (2, 9, 200)
    assert wall.picture.brightness == round(255 * (66 / 116) ** 3)  # a lightness of 50
    assert notes.endswith(": -D, --led-gpio-mapping, --led-no-hardware-pulse, --led-slowdown-gpio")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("--led-chain", "needs a number"),
        ("--led-pixel-mapper='U", "no closing quotation"),
        ("--led-brightness=0", "percentage"),
        ("--led-panel-type='x\"\n[board]'", "cannot be"),
        ("--led-pixel-mapper=Snake", '"snake" is none of'),
        ("--led-pixel-mapper=Rotate:45", "multiple of 90"),
        ("--led-pixel-mapper=Mirror:X", "H or V"),
        ("--led-pixel-mapper=StackToRow:Q", "Z and F"),
        ("--led-chain=3 --led-pixel-mapper=U-mapper", "even"),
        ("--led-chain=2 --led-pixel-mapper=V-mapper;U-mapper", "not be in one piece"),
        ("--led-pixel-mapper=Remap", "needs a size"),
        ("--led-chain=2 --led-pixel-mapper=Remap:64,32|0,0n", "1 places for 2"),
        ("--led-chain=2 --led-pixel-mapper=Remap:64,32|0,0n|31,0n", "overlap"),
        ("--led-chain=2 --led-pixel-mapper=Remap:64,32|0,0n|30000,30000n", "spreads"),
    ],
)
def test_what_cannot_be_converted_is_explained(line, words):
    with pytest.raises(LedwallError, match=f"^--rpi[^\n]*{words}[^\n]*$"):
        converted(line)
