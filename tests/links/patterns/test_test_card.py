import numpy as np
import pytest

from ledwall_hdl.light import draw_test_card
from ledwall_hdl.light.test_card import Card, draw_inks
from ledwall_hdl.links.patterns.test_card import WithTestCard
from ledwall_hdl.simulation.engines.amaranth_engine import run_amaranth
from ledwall_hdl.simulation.engines.harness import Harness, Stimulus, pixel_beats


@pytest.mark.parametrize("size", [(1, 1), (1, 2), (4, 2), (7, 9), (40, 20), (32, 24)])
def test_the_test_card_comes_once_and_then_the_link(size):
    order = [*range(0, size[1], 2), *range(1, size[1], 2)]
    card = pixel_beats(draw_test_card(*size)[order])
    ready = np.random.default_rng(0).integers(2, size=8 * len(card) + 20)
    drives = [(clock, "pixels_ready", int(x)) for clock, x in enumerate(ready)]
    drives += [(0, "link_valid", 1), (0, "link_payload", 0x123456)]
    harness = Harness(WithTestCard(Card.of(draw_inks(*size)), order), 1e6)
    trace = run_amaranth(harness, Stimulus(len(ready), (), drives)).trace
    taken = np.flatnonzero(trace.every_clock("pixels_valid", 0, 1) & ready)
    beats = trace.sample("pixels_payload", taken).tolist()
    assert beats[: len(card)] == card
    assert set(beats[len(card) :]) == {0x123456}
