"""Chips by the names that are printed on them."""

import pytest

from ledwall_hdl import LedwallError
from tests.support.helpers import small_panel


@pytest.mark.parametrize(
    ("kind", "names"),
    [
        ("plain", "MBI5024 mbi5024gp SM16208 SM16208SJ FM6124DJ ICN2037BP ICND2037 DP5020B"),
        ("fm6126a", "FM6126A fm6126 FM6126Q ICN2038S ICND2038S"),
        ("dp3246", "DP3246B"),
        ("mbi5124", "MBI5124GP-B"),
    ],
)
def test_column_chips_with_or_without_their_suffix(kind, names):
    assert {small_panel(panel={"driver": x}).panel.chip.kind for x in names.split()} == {kind}


@pytest.mark.parametrize(
    ("kind", "names"),
    [
        ("binary", "74HC138D ICN2012 ICND2012 TC7258EN RUC7258D TC7262 SM5166PF DP32019"),
        ("abc-step", "DP32020A ICND2018 SM5368 SM5368PF RT5958 TC7559 RUL5158 HX6158H"),
        ("sm5266", "SM5266 SM5266PH"),
    ],
)
def test_row_chips(kind, names):
    walls = [small_panel(panel={"row_addressing": x}) for x in names.split()]
    assert {wall.panel.addressing_name for wall in walls} == {kind}


@pytest.mark.parametrize(
    ("key", "name", "words"),
    [
        ("driver", "FM6128", 'try "plain"'),
        ("driver", "DP3247", 'try "plain"'),
        ("driver", "MBI51240", 'try "plain"'),
        ("driver", "plian", 'try "plain"'),
        ("driver", "fm6126a\n`x", 'try "plain"'),
        ("driver", "SM5368", "as row_addressing"),
        ("row_addressing", "SM5267", 'Try "binary"'),
        ("row_addressing", "FM6124", "as driver"),
        ("row_addressing", "ICN2053", "as driver"),
    ],
)
def test_an_unknown_chip_is_never_guessed_by_its_spelling(key, name, words):
    with pytest.raises(LedwallError, match=words) as caught:
        small_panel(panel={key: name})
    assert "Did you mean" not in str(caught.value)
