"""The player, on a clock that moves only when it is told to."""

import pytest

from ledwall_hdl.host.frames import Frame
from ledwall_hdl.host.player import Player


def play(ends, frame_seconds, decode_seconds=0):
    """(number, time) of each frame that was shown, and the player."""
    now, shown = [100.0], []

    def sleep(seconds):
        now[0] += seconds

    def frames():
        for number, end in enumerate(ends):
            sleep(decode_seconds)
            yield Frame(number, [0, *ends][number], end, lambda number=number: number)

    def show(number):
        shown.append((number, round(now[0] - 100 - decode_seconds, 6)))

    player = Player(show, frame_seconds, clock=lambda: now[0], sleep=sleep)
    player.play(frames())
    return shown, player


def test_frames_come_at_their_own_times():
    shown, player = play([0.05, 0.35, 0.4], 0.01)
    assert shown == [(0, 0), (1, 0.05), (2, 0.35)]
    assert (player.dropped, player.hz) == (0, pytest.approx(2 / 0.35))


def test_a_slow_link_drops_frames_and_keeps_time_and_the_last():
    shown, player = play([n / 8 for n in range(1, 13)], 0.3)
    assert shown == [(0, 0), (2, 0.3), (4, 0.6), (7, 0.9), (9, 1.2), (11, 1.5)]
    assert (player.shown, player.dropped) == (6, 6)


def test_a_slow_decoder_still_shows_something():
    shown, _ = play([n / 100 for n in range(1, 41)], 0.001, decode_seconds=0.125)
    assert [number for number, _ in shown] == [0, 5, 10, 15, 20, 25, 30, 35, 39]
