"""The factory's raw Ethernet protocol at the RGMII pins, and light at the panels'."""

import numpy as np
import pytest

from ledwall_hdl.light.dimming import dimmed_time_on
from ledwall_hdl.simulation.measure import wall_light, wall_pins
from ledwall_hdl.simulation.sources.ethernet import line_words, pause
from tests.support import cards
from tests.support.cards import EVERY_PROTOCOL as WALL
from tests.support.helpers import noise, small_panel
from tests.support.senders import factory, factory_row, factory_rows, factory_show
from tests.support.tools import needs_compiler

pytestmark = needs_compiler
PICTURES = [noise(WALL, n) for n in range(6)]
DIMMING = factory(0x0A, b"\x10\x10\x10\xff", 77)  # which FPP sends before the rows


def canvas(number, width=40, height=30):
    """With the picture at 5,3, and as a sender has it that is set to GBR."""
    whole = np.random.default_rng(number).integers(0, 256, (height, width, 3), np.uint8)
    whole[3:28, 5:29] = PICTURES[number][: height - 3, : width - 5, [1, 2, 0]]
    return whole


def seen(*bursts, pictures=PICTURES):
    words = (x if isinstance(x, np.ndarray) else line_words(x) for x in bursts)
    return cards.pictures_seen(cards.run_card(*words, wall=WALL, seconds=1e-3), pictures, WALL)


def test_fpp_shows_the_last_picture_and_sends_the_next_at_once():
    ticks = [[factory_show(), DIMMING, *factory_rows(canvas(n))] for n in range(5)]
    assert seen(*ticks) == [0, 1, 2, 3]


def test_a_wall_that_fpp_has_arranged_needs_only_the_plain_layout():
    """FPP's canvas has a band for each output, with the panel nearest the card on the right."""
    hung = {(0, 0): (0, 0, 0), (0, 1): (8, 0, 180), (1, 0): (8, 4, 180), (1, 1): (0, 4, 0)}
    places = [
        {"cable": output + 1, "x": x, "y": y, "rotation": turn}
        for (output, _), (x, y, turn) in hung.items()
    ]
    tables = {"network": cards.NETWORK | {"protocols": ["colorlight"]}, "timing": cards.TIMING}
    real = small_panel(8, 4, place=places, **tables)
    plain = small_panel(8, 4, layout={"chain": 2, "parallel": 2}, **tables)
    picture = noise(real)
    piece = {at: np.rot90(picture[y:, x:][:4, :8], turn // 90) for at, (x, y, turn) in hung.items()}
    sent = np.vstack([np.hstack([piece[output, 1], piece[output, 0]]) for output in (0, 1)])
    trace = cards.run_card(line_words([*factory_rows(sent), factory_show()]), wall=plain)
    table, light = cards.prepared(plain)[0].timetable, wall_light(real, wall_pins(trace))
    on = light.time_on(trace.clocks - table.period, trace.clocks)
    assert (on == cards.prepared(plain)[0].levels[picture] * table.unit).all()


def test_other_senders_and_canvases():
    doubled = [x for row in factory_rows(canvas(1, 29, 28)) for x in (row, row)]
    cuts = np.split(canvas(3), [1, 5, 6, 17, 28, 29], axis=1)
    lefts = np.cumsum([0, *(x.shape[1] for x in cuts)])
    pieces = [
        factory_row(y, x, cut[y]) for x, cut in zip(lefts, cuts, strict=False) for y in range(30)
    ]
    bursts = [
        [*factory_rows(canvas(0, 1000)), factory_show(), factory_show()],
        [*doubled, factory_show(source=4)],  # LEDVision
        [*factory_rows(canvas(2), marks=0), factory_show(source=0, length=1036)],  # an S2 sender
        [*pieces[::-1], factory_show()],
    ]
    assert seen(*bursts) == [0, 1, 2, 3]


def test_a_smaller_canvas_leaves_the_rest_and_rows_alone_never_show():
    partly = PICTURES[0].copy()
    partly[:7, :9] = PICTURES[1][:7, :9]
    bursts = [[*factory_rows(x), factory_show()] for x in (canvas(0), canvas(1, 14, 10))]
    assert seen(*bursts, factory_rows(canvas(2)), pause(0), pictures=[PICTURES[0], partly]) == [
        0,
        1,
    ]


def test_the_show_dims_the_wall_until_another_protocol_draws():
    plan, shown = cards.prepared(WALL)[0], line_words([*factory_rows(canvas(0)), factory_show(100)])
    later = {
        100: [],
        51: [line_words([factory_show(51)])],
        255: [cards.wire(cards.packets(PICTURES[0]))],
    }
    for brightness, bursts in later.items():
        trace = cards.run_card(shown, *bursts, wall=WALL, refreshes=18)
        end, refreshes = trace.clocks, plan.refreshes(brightness)
        on = wall_light(WALL, wall_pins(trace)).time_on(
            end - refreshes * plan.timetable.period, end
        )
        assert (
            on == dimmed_time_on(plan.timetable, plan.led_levels(PICTURES[0]), brightness)
        ).all()


WHITE = np.full((24, 3), 255, np.uint8)
ROW = factory_row(3, 5, WHITE)


def with_wrong_crc(frame):
    words = line_words([frame])
    words[-13] ^= 1
    return words


BAD = {
    "a row with a wrong CRC": with_wrong_crc(ROW),
    "a show with a wrong CRC": with_wrong_crc(factory_show(0)),
    "a runt of a show": [factory_show(0)[:59]],
    "a row for another address": [b"\x11\x22\x33\x44\x55\x67" + ROW[6:]],
    "a show for the card's own address": [bytes.fromhex("02000a010203") + factory_show(0)[6:]],
    "a row that is cut": [ROW[:-1]],
    "a count that wraps": [factory_row(3, 5, WHITE, count=24 + 2048)],
    "no pixels": [factory_row(3, 5, WHITE, count=0)],
    "an oversize row": [factory_row(3, 0, WHITE.repeat(21, axis=0))],
    **{f"row {y}": [factory_row(y, 5, WHITE)] for y in (2, 28, 3 + 32, 3 + 256, 65_535)},
    **{f"column {x}": [factory_row(3, x, WHITE)] for x in (29, 5 + 32, 5 + 512, 65_530)},
    "pixels that end at the window": [factory_row(3, 0, WHITE[:5])],
    **{f"type {kind}": [factory(kind, ROW[13:])] for kind in (0x02, 0x05, 0x0A, 0x54, 0x81)},
}


@pytest.mark.parametrize("fault", [*BAD, None])
def test_a_bad_packet_neither_draws_nor_shows(fault):
    start = [[*factory_rows(canvas(0)), factory_show()], factory_rows(canvas(1))]
    painted, packet = PICTURES[1].copy(), BAD.get(fault, [ROW])
    painted[0] = 255
    pictures = [*PICTURES[:2], painted]
    assert seen(*start, packet, pictures=pictures) == [0]
    assert seen(*start, packet, [factory_show()], pictures=pictures) == [0, 1 if fault else 2]


@pytest.mark.parametrize("seed", range(3))
def test_after_any_garbage_the_next_frame_shows(seed):
    random, bursts = np.random.default_rng(seed), []
    for number in range(5):
        before = [cards.garbage(random, ROW, [*range(6), *range(13, 40)]) for _ in range(40)]
        rows = line_words([*factory_rows(canvas(number)), factory_show()])
        bursts.append(np.concatenate([*before, rows]))
    assert seen(*bursts) == list(range(5))


def test_a_flood_of_the_longest_rows_overruns_nothing():
    rows = [
        factory_row(3 + y % 25, 5, np.resize(canvas(0)[3 + y % 25, 5:29], (497, 3)))
        for y in range(60)
    ]
    assert seen([*rows, factory_show()]) == [0]


def test_discovery_is_answered_for_this_cards_number_and_for_any():
    asked = [factory(7, bytes([0, 0, 0, number]), 284) for number in range(5)]
    found = cards.replies(*asked, factory(7, b"\0\0\xff\xff\xff", 284), wall=WALL)
    found = [bytes(x) for x in found if x.type != 0x0800]
    due = bytearray(b"\xff" * 6 + bytes.fromhex("112233445566 08 05 04 0a 00")).ljust(1070, b"\0")
    due[34:38], due[98] = (0, 24, 0, 25), 2
    assert found == [due, due]
