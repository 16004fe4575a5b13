import re
from types import SimpleNamespace

import numpy as np
import pytest

from ledwall_hdl.simulation.live import inbox as inbox_module
from ledwall_hdl.simulation.live.diagnosis import MAX_REASONS, Diagnosis
from ledwall_hdl.simulation.live.inbox import Inbox
from tests.support.cards import ddp, packets
from tests.support.helpers import small_panel
from tests.support.senders import art, art_dmx, e131, e131_sync


def words(*datagrams, base=0, **network):
    diagnosis = Diagnosis(small_panel(32, 16, network={"base_offset": base, **network}))
    for datagram in datagrams:
        diagnosis.watch(datagram)
    return [*diagnosis.dropped, *diagnosis.mismatches()]


def stream(pixels, offset=0, **fields):
    return packets(np.zeros(3 * pixels, np.uint8), base=offset, **fields)


@pytest.mark.parametrize(
    ("datagrams", "said"),
    [
        (stream(513), r"has 513 pixels, and the wall has 512 \(32x16\).* 1 pixel, is dropped"),
        (stream(500), "has 500 pixels.*keep their last colour"),
        (stream(512, 3000), "all of its pixels.*base_offset to 3000"),
        (stream(512, 1), "some of its pixels.*base_offset to 1,"),
        (stream(512, push=False) * 3, "never pushes"),
        (stream(512, kind=0x1B), "0x1B, which is RGBW"),
        (stream(512, target=2), "target 2"),
        (stream(512, size=1536), "over 1,472 bytes"),
        ([ddp(b"abc", length=4)], "length"),
        ([ddp(flags=0x42, target=1)], "query"),
        ([ddp(flags=0x48)], "stored"),
        ([ddp(flags=0x81)], "version 2"),
        ([b""], "too short"),
        ([b"Art-Net\0" + bytes(30)], "Art-Net, not DDP"),
    ],
)
def test_each_habit_is_named(datagrams, said):
    (found,) = words(*datagrams)
    assert re.search(said, found)


def test_a_good_sender_hears_nothing_even_if_it_skips_what_has_not_changed():
    assert words(*stream(512, 9), ddp(b"abc", 30, 0x51), ddp(flags=0x41, kind=0x80), base=9) == []
    assert words(*stream(512, push=False)) == []  # a push may follow


def test_a_sender_that_comes_back_with_the_right_size_is_forgiven():
    diagnosis = Diagnosis(small_panel(32, 16))
    for pixels in (600, 512):
        diagnosis.pause()
        for datagram in stream(pixels):
            diagnosis.watch(datagram)
            assert "480" not in "".join(diagnosis.mismatches())  # of a frame's first packet alone
    assert diagnosis.mismatches() == []


def test_garbage_makes_a_list_of_bounded_length():
    assert len(words(*(ddp(target=n) for n in range(2, 255)))) == MAX_REASONS


def test_waiting_frames_are_merged_without_tearing():
    inbox = Inbox()
    for datagram in (
        ddp(b"a", 0),
        ddp(b"b", 1, 0x41),
        ddp(b"c", 1, 0x41, sequence=2),
        ddp(b"d", 0),
    ):
        inbox.put(datagram, push=bool(datagram[0] & 1))
    assert inbox.take() == [ddp(b"a", 0), ddp(b"c", 1, 0x41, sequence=2)]
    assert inbox.take() == []


@pytest.mark.parametrize(
    ("stride", "datagrams", "said"),
    [
        (510, [e131(5, b"a")], "sACN is for a universe after the wall's, which are 1 to 4"),
        (510, [art_dmx(0, b"a")], "Art-Net is for a universe before"),
        (510, [e131(1, b"a" * 512)], "universe_channels to 512"),
        (512, [art_dmx(1, b"a" * 510)], "universe_channels to 510"),
        (510, [ddp(b"abc")], 'DDP, not sACN or Art-Net.*add "ddp"'),
        (510, [e131(1, b"a" * 510 + bytes(2)), e131_sync(), art(0x2000)] * 5, None),
    ],
)
def test_the_habits_of_universes_are_named(stride, datagrams, said):
    found = words(*datagrams, protocols=["sacn", "artnet"], universe_channels=stride)
    assert [bool(re.search(said, x)) for x in found] == [True] * bool(said)


def test_universes_wait_for_a_sync_until_syncs_have_stopped_for_4_s(monkeypatch):
    now = [100.0]
    monkeypatch.setattr(inbox_module, "time", SimpleNamespace(monotonic=lambda: now[0]))
    inbox, first, second, sync = Inbox(), e131(1, b"a"), e131(2, b"b"), e131_sync()
    inbox.put(ddp(flags=0x41), push=True)  # which makes only DDP wait
    inbox.take()
    inbox.put(first, push=False)
    assert inbox.take() == [first]
    inbox.put(sync, push=True)
    inbox.put(second, push=False)
    assert (inbox.take(), inbox.take()) == ([sync], [])
    now[0] += 4.1
    assert inbox.take() == [second, sync]
