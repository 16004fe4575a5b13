from itertools import count

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledwall_hdl import LedwallError
from ledwall_hdl.wall import load_wall, plan_wall
from ledwall_hdl.wall.plan.board.film import frame_seconds, packed_film
from tests.support.helpers import noise, small_panel
from tests.support.matrices import matrix_wall

WALL = small_panel()
PLAN = plan_wall(WALL)


def unpacked(packed, pixels=16):
    """Each frame's milliseconds and bytes, and the last header's mark."""
    size = 3 + 3 * pixels
    frames = [packed[at : at + size] for at in range(0, len(packed) - 3, size)]
    assert {frame[:1] for frame in frames} == {b"F"}
    return [(int.from_bytes(frame[1:3]), frame[3:]) for frame in frames], packed[-3:-2]


def test_frames_are_their_times_and_pixels_and_then_go_round():
    first, second = noise(WALL, 1), noise(WALL, 2)
    film = [(first, 0.02), (first, 0.03), (second, 70)]
    frames = [(50, first.tobytes()), (65_535, second.tobytes()), (4465, second.tobytes())]
    assert unpacked(packed_film(PLAN, film)) == (frames, b"A")


def test_a_still_picture_does_not_go_round_and_comes_in_the_streams_order():
    wall = matrix_wall("recirculating", 1, 3, 4, matrix={"scan": "two-field"})
    frames, mark = unpacked(packed_film(plan_wall(wall), [(noise(wall), 1)]), 3)
    assert (frames[0][1], mark) == (noise(wall)[[0, 2, 1]].tobytes(), b"\xff")


@given(st.lists(st.floats(0.001, 0.1), min_size=2, max_size=12))
def test_a_film_that_is_too_quick_loses_frames_and_keeps_its_length(seconds):
    plan = plan_wall(load_wall("icebreaker"))
    film = [(np.full((64, 64, 3), n, np.uint8), x) for n, x in enumerate(seconds)]
    times = [ms for ms, _ in unpacked(packed_film(plan, film), 4096)[0]]
    least = 1000 * frame_seconds(plan)
    assert min(times) >= least > 6 + 9.5  # reading a frame, and a refresh
    assert -1 <= sum(times) - 1000 * sum(seconds) <= least + 1


def test_an_endless_film_is_refused_once_the_flash_is_full():
    film = ((np.full((64, 64, 3), n % 2, np.uint8), 0.1) for n in count())
    with pytest.raises(LedwallError, match=r"16,629,760 bytes.* first 1,353 frames, or 135\.3 s"):
        packed_film(plan_wall(load_wall("icebreaker")), film)


@pytest.mark.parametrize(
    ("board", "words"),
    [
        ({"name": "tang-nano-9k"}, "cannot play from its flash"),
        ({"name": "icesugar"}, r"Give \[board\] flash_bytes"),
        ({"name": "icesugar", "flash_bytes": 0x24000 + 53}, "first 0 frames"),
        ({"pattern": "probe"}, "takes no pictures"),
    ],
)
def test_a_board_that_cannot_play_it_is_refused(board, words):
    with pytest.raises(LedwallError, match=words):
        packed_film(plan_wall(small_panel(board=board)), [(noise(WALL), 1)])
