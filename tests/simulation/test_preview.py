import numpy as np

from ledwall_hdl.light.pixels import PixelGroup
from ledwall_hdl.simulation.preview import draw_preview

PITCH = 48


def test_round_dots_with_dark_gaps_and_a_little_glow():
    light = np.zeros((3, 3, 3))
    light[1, 1, 0] = 1
    image = np.asarray(draw_preview(light, PixelGroup("rgb"))).astype(int)
    centre = 2 * PITCH + PITCH // 2
    red = image[centre:, centre:, 0]
    assert red[0, 0] > 250
    assert image[centre, centre, 1:].max() < 20
    assert min(red[0, 16], red[16, 0]) > 240 > 100 > red[16, 16]  # a disc, not a square
    assert 20 < red[0, PITCH // 2] < 100
    assert red[PITCH * 3 // 2, PITCH * 3 // 2] == 0


def test_four_leds_are_four_dots_in_their_own_colours():
    image = np.asarray(draw_preview(np.ones((1, 1, 4)), PixelGroup("rgbr")))
    dots = image[PITCH // 2 :: PITCH, PITCH // 2 :: PITCH][1:3, 1:3]
    assert dots.argmax(axis=2).tolist() == [[0, 1], [2, 0]]
