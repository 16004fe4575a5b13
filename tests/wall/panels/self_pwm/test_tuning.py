"""Self-PWM chips in a wall file: their names, their register words, and what is refused."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledwall_hdl import LedwallError
from ledwall_hdl.wall import parse_wall
from ledwall_hdl.wall.settings import settings_text
from tests.support.self_pwm import PROTOCOLS
from tests.support.self_pwm import large_wall as wall

HALVES = {"data_groups": "left-right", "row_addressing": "abc-step"}


def words(wall):
    return [x.value for x in wall.tuning.registers]


@pytest.mark.parametrize(
    ("kind", "names"),
    [
        ("icnd1065l", "ICND1065L ICN1065L icnd-1065l"),
        ("sm16380sh", "SM16380SH SM16380SA"),
        ("fm6373", "FM6373 FM6373C"),
        ("icnd2055", "ICND2055S ICN2055"),
        ("dp3264s", "DP3264 DP3264S"),
        ("fm6363", "FM6363C"),
        ("icn2053", "ICND2053 ICN2053BP"),
        ("mbi5153", "MBI5153GP-A"),
    ],
)
def test_chips_by_what_is_printed_on_them(kind, names):
    assert {wall(name).panel.chip.kind for name in names.split()} == {kind}


@pytest.mark.parametrize(
    ("names", "why"),
    [
        ("SM16380", "takes a grey clock"),
        ("SM16380SC", "ignores the registers"),
        ("SM16380SF", "only the SM16380SH"),
        ("SM16169SH SM16269S", "only one report"),
        ("ICND1065 ICND1065S ICND1065AP", "only the ICND1065L"),
        ("ICND2153", "second hand"),
        ("ICND2065 MBI5152 MBI5253 MBI5264 MBI5353 DP3265I SM16389", "no driver is known"),
    ],
)
def test_other_self_pwm_chips_are_refused_with_the_reason(names, why):
    for name in names.split():
        with pytest.raises(
            LedwallError, match=f"self-PWM chip that is not supported.*{why}.*fm6373"
        ):
            wall(name)


@pytest.mark.parametrize("driver", PROTOCOLS)
def test_the_driver_alone_brings_a_depth_and_a_cautious_clock(driver):
    found, white = wall(driver), PROTOCOLS[driver][0]
    assert found.full_level == (white >> 2 if driver == "mbi5153" else white)
    assert found.picture.depth == found.full_level.bit_length()
    assert found.timing.shift_mhz == 12.5
    assert parse_wall(settings_text(found)).model_dump() == found.model_dump()


def test_a_file_for_plain_chips_works_once_its_driver_is_changed():
    tables = {
        "picture": {"depth": 12, "subframes": 16},
        "timing": {"min_pulse_ns": 60, "shift_mhz": 11},
    }
    found = wall("dp3364s", tables=tables)
    assert (found.full_level, found.timing.shift_mhz) == (6911 // 2, 11)


@given(driver=st.sampled_from([*PROTOCOLS]), lines=st.integers(1, 32))
def test_the_scan_count_is_put_into_its_register(driver, lines):
    sent = [red for red, _, _ in words(wall(driver, 2 * lines))]
    if len(sent) > 5:
        assert [x for x in sent if x >> 8 == 2] == [0x0200 + lines - 1]
    else:
        assert sent[0] >> 8 & 31 == lines - 1


def test_an_fm6363_of_over_32_lines_has_its_bit_for_few_lines_cleared():
    assert words(wall("fm6363"))[:2] == [(0x1FB0,) * 3, (0xF39C, 0xE79C, 0xD79C)]
    assert words(wall("fm6363", **HALVES))[:2] == [(0x3FB0,) * 3, (0x739C, 0x679C, 0x579C)]


def test_own_words_come_first_and_the_usual_ones_fill_in():
    own = [0x00AA, 0x01AA, [0x1C80, 0x1C81, 0x1C82], 0x5400, 0x5403]
    sent = words(wall("fm6373", registers=own))
    assert sent[:4] == [(0x1C80, 0x1C81, 0x1C82), (0x5400,) * 3, (0x5403,) * 3, (0,) * 3]
    assert len(sent) == 47 + 2


@pytest.mark.parametrize(
    ("driver", "keys", "greys"),
    [
        ("dp3264s", {"registers": [0x043F]}, 16384),
        ("dp3264s", {"registers": [0x037F, 0x043F]}, 16384),
        ("dp3364s", {"grey_range": 4096}, 4096),
        ("fm6373", {"registers": [0x0710]}, 4096),
        ("fm6373", {"grey_range": 16384}, 16384),
        ("mbi5153", {"registers": [0x1FAB, 0x1010]}, 8192),
    ],
)
def test_the_grey_range_follows_the_words_unless_it_is_given(driver, keys, greys):
    assert wall(driver, **keys).full_level == greys - 1


FM6363 = [0x1FB0, 0xF39C, 0x60B6, 0x1A70, 0x7E08]


@pytest.mark.parametrize(
    ("driver", "keys", "message"),
    [
        ("fm6373", {"registers": [0x020F]}, "0x020F, which is for 16 scan lines.*has 32.*0x021F"),
        ("icnd1065l", {"registers": [[0x025F, 0x025F, 0x026A]]}, "for 43 scan lines"),
        ("fm6363", {"registers": [0x0970, *FM6363[1:]]}, "for 10 scan lines.*write 0x1F70"),
        ("mbi5153", {"registers": [0xD30F, 0x901E]}, "for 20 scan lines"),
        ("fm6363", {"registers": FM6363[:4]}, "4 words.*5 registers"),
        ("fm6363", {"registers": [0x1F80, *FM6363[1:]]}, "0x1F80.*bits 5 and 4.*0x1FB0"),
        ("fm6363", {"registers": [0x5FB0, *FM6363[1:]]}, "bit 14"),
        ("mbi5153", {"registers": [0x1F2B, 0x1410]}, "bit 10"),
        ("fm6373", {"registers": [[0x0C01, 0x0D01, 0x0C01]]}, "different registers"),
        ("dp3264s", {"registers": [[0x041F, 0x043F, 0x041F]]}, "different grey cycles"),
        ("fm6373", {"registers": [0x0700]}, "no time for light"),
        ("fm6373", {"registers": [0x10000]}, "words of 16 bits"),
        ("fm6373", {"registers": [[1, 2]]}, "words of 16 bits"),
        ("dp3364s", {"grey_range": 8192}, "6,912 greys"),
        ("icn2053", HALVES, "64 scan lines.*32 at most"),
        ("icn2053", {"inverted_row_pulse": True}, "takes a grey clock"),
        ("fm6124", {"registers": [1]}, "registers is for self-PWM chips"),
        ("fm6373", {"data_groups": "left-right"}, "64 row addresses"),
        ("fm6373", {"tables": {"picture": {"depth": 14}}}, "13 bits"),
        ("fm6373", {"tables": {"camera": {"shutter": "1/500"}}}, "make their own.*refresh_hz"),
        ("fm6373", {"tables": {"timing": {"pulse_loss_ns": 21}}}, "make their own"),
        ("fm6373", {"tables": {"board": {"pattern": "pulse-loss"}}}, "make their own"),
        ("fm6373", {"tables": {"timing": {"grey_mhz": 10}}}, "take a grey clock"),
        ("fm6363", {"tables": {"timing": {"row_clocks": 99}}}, "take a row pulse"),
        ("plain", {"tables": {"timing": {"row_clocks": 99}}}, "take a row pulse"),
    ],
)
def test_what_contradicts_the_chip_or_the_panel_gets_a_message(driver, keys, message):
    with pytest.raises(LedwallError, match=message):
        wall(driver, **keys)
