import pytest

from ledwall_hdl.light import draw_test_card
from ledwall_hdl.links.patterns.test_card import CardFirst
from ledwall_hdl.simulation.engines.amaranth_engine import run_amaranth
from ledwall_hdl.simulation.engines.harness import Harness, Stimulus, pixel_beats
from tests.support.helpers import pixels_out


@pytest.mark.parametrize("size", [(1, 1), (1, 2), (4, 2), (7, 9), (40, 20), (32, 24)])
def test_the_card_comes_once_and_then_the_link(size):
    order = [*range(0, size[1], 2), *range(1, size[1], 2)]
    card = pixel_beats(draw_test_card(*size)[order])
    drives = [(0, "pixels_ready", 1), (0, "link_valid", 1), (0, "link_payload", 0x123456)]
    stimulus = Stimulus(5 * len(card) + 20, (), drives)
    beats = pixels_out(run_amaranth(Harness(CardFirst(size[0], order), 1e6), stimulus).trace)
    assert beats[: len(card)] == card
    assert set(beats[len(card) :]) == {0x123456}
