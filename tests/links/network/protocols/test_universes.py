"""sACN and Art-Net at the RGMII pins, and light at the panels'."""

import numpy as np
import pytest
from scapy.layers.inet import IP, UDP, IPOption_Router_Alert
from scapy.layers.l2 import ARP, Ether
from scapy.utils import checksum

from ledwall_hdl.links.network import show_rules
from ledwall_hdl.links.network.protocols import sacn
from ledwall_hdl.simulation.live.diagnosis import Diagnosis
from ledwall_hdl.simulation.sources.ethernet import line_words, pause
from tests.support import cards
from tests.support.cards import (
    CARD_IP,
    CARD_MAC,
    EVERY_PROTOCOL,
    EVERYONE,
    NETWORK,
    OWN_IP,
    OWN_MAC,
)
from tests.support.colorlight import who_has
from tests.support.helpers import noise
from tests.support.panels import assert_left_showing
from tests.support.sdram import sdram_wall
from tests.support.senders import (
    DATA,
    SYNCS,
    art,
    art_dmx,
    by_pyartnet,
    by_sacn,
    by_stupid_artnet,
    e131,
    e131_sync,
    sent,
    to_group,
    udp,
    universes,
)
from tests.support.tools import needs_compiler

pytestmark = needs_compiler
PICTURES = [noise(EVERY_PROTOCOL, n) for n in range(8)]
BOTH = pytest.mark.parametrize("protocol", DATA)
FIRST, SILENCE, WHITE = 254, 2e-4, b"\xff" * 510


@pytest.fixture(scope="module")
def whole_stride():
    """512 channels, in SDRAM, where a split pixel is read back. Its long waits are cut to 2 ms."""
    network = NETWORK | {"protocols": ["artnet", "sacn"], "universe_channels": 512}
    network |= {"first_universe": FIRST, "sync_universe": 7, "show_after_ms": 0.2}
    wall = sdram_wall(24, 26, 4, network=network)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(show_rules, "SYNC_SECONDS", 0.002)
        patch.setattr(sacn, "REPORT_SECONDS", 0.002)
        cards.replies(wall=wall)
    return wall


def parts(number):
    return universes(PICTURES[number], 510, FIRST)


def data(protocol, number, order=range(4)):
    return [DATA[protocol](FIRST + n, parts(number)[FIRST + n]) for n in order]


def seen(*bursts, pictures=PICTURES, wall=EVERY_PROTOCOL, seconds=6e-4):
    return cards.pictures_seen(cards.run_card(*bursts, wall=wall, seconds=seconds), pictures, wall)


def mixed(old, new, taken):
    chosen = (parts(new if n in taken else old)[FIRST + n] for n in range(4))
    return np.frombuffer(b"".join(chosen), np.uint8).reshape(PICTURES[0].shape)


def test_what_three_outside_senders_send():
    bursts = [
        by_stupid_artnet(parts(0)),
        by_pyartnet(parts(1), "artnet"),
        by_pyartnet(parts(2), "sacn"),
        by_sacn(parts(3), multicast=False),  # it pads each universe to 512 channels
        by_sacn(parts(4), multicast=True),
    ]
    assert seen(*map(line_words, bursts)) == list(range(5))


@BOTH
def test_without_sync_a_frame_shows_once_all_universes_have_come_in_any_order(protocol):
    orders = [(3, 0, 2, 1), (0, 1, 2, 3), (2, 3, 1, 0)]
    bursts = []
    for number, order in enumerate(orders):  # never a silence, but time for any part to be seen
        bursts += [sent(x) for x in data(protocol, number, order)]
    assert seen(*bursts, seconds=0.75 * SILENCE) == [0, 1, 2]


@BOTH
def test_channels_511_and_512_do_not_reach_the_next_universe(protocol):
    padded = [DATA[protocol](n, x.ljust(512, b"\xff")) for n, x in reversed(parts(0).items())]
    assert seen(sent(*padded)) == [0]


@BOTH
def test_without_sync_skipped_universes_stay_and_a_silence_or_a_repeat_shows_the_rest(protocol):
    pictures = [PICTURES[0], mixed(0, 1, [3, 1]), mixed(0, 2, [1, 3])]
    first, again = sent(*data(protocol, 0)), data(protocol, 2, [1, 3])
    assert seen(first, sent(*data(protocol, 1, [3, 1])), pictures=pictures) == [0, 1]
    bursts = [first, *map(sent, data(protocol, 1, [3, 1]) + again)]
    assert seen(*bursts, pause(SILENCE), pictures=pictures, seconds=0.75 * SILENCE) == [0, 1, 2]


@BOTH
def test_after_a_sync_only_a_sync_from_the_same_sender_shows(protocol):
    sync, first = SYNCS[protocol], sent(*data(protocol, 0), SYNCS[protocol])
    waiting = sent(*data(protocol, 1), *data(protocol, 2, (3, 1, 0, 2)))
    assert seen(first, waiting, sent(sync, ip={"src": "10.1.9.8"})) == [0]
    assert seen(first, waiting, sent(sync, **EVERYONE), sent(sync)) == [0, 2]


def test_xlights_sends_its_syncs_to_a_group_and_to_a_made_up_broadcast():
    start = [sent(*data(name, 0), SYNCS[name]) for name in DATA]
    made_up = {"ether": EVERYONE["ether"], "ip": {"dst": "10.1.2.255"}}  # the subnet is a /16
    bursts = [sent(*data("sacn", 1)), sent(e131_sync(999), **to_group(999))]
    bursts += [sent(*data("artnet", 2)), sent(SYNCS["artnet"], **made_up)]
    assert seen(*start, *bursts) == [0, 1, 2]


@BOTH
def test_with_512_channels_pixels_span_universes_and_sync_is_given_up(protocol, whole_stride):
    pictures = [noise(whole_stride, n) for n in range(4)]
    each = [[DATA[protocol](*x) for x in universes(x, 512, FIRST).items()] for x in pictures]
    sync, other_sync = SYNCS[protocol], e131_sync(8)
    bursts = [sent(*each[0]), sent(*each[1][::-1], sync), sent(*each[2], other_sync)]
    assert seen(*bursts, pictures=pictures, wall=whole_stride) == [0, 1]
    bursts += [pause(0), pause(0), pause(0), sent(*each[3][1::2], *each[3][::2])]
    assert seen(*bursts, pictures=pictures, wall=whole_stride) == [0, 1, 2, 3]


def changed(datagram, at, value):
    return datagram[:at] + bytes([value]) + datagram[at + 1 :]


def port_of(datagram):
    return 6454 if datagram[1:7] == b"rt-Net" else 5568


GOOD = {name: packet(FIRST, WHITE) for name, packet in DATA.items()}
BAD_DATAGRAMS = {
    **{
        f"sACN byte {n}": changed(GOOD["sacn"], n, 9)
        for n in (1, 12, 18, 21, 43, 117, 118, 120, 122)
    },
    "a preview": e131(FIRST, WHITE, options=0x80),
    "the end of a stream": e131(FIRST, WHITE, options=0x40),
    "priorities": e131(FIRST, WHITE, start_code=0xDD),
    "an announcement": e131(FIRST, WHITE, vectors=(8, 2)),
    "a count too high": e131(FIRST, WHITE, count=512),
    "a count too low": e131(FIRST, WHITE, count=510),
    "half of sACN's header": GOOD["sacn"][:100],
    "a cut sACN sync": e131_sync()[:48],
    **{f"Art-Net byte {n}": changed(GOOD["artnet"], n, 9) for n in (0, 7, 8, 9)},
    "an old version": art_dmx(FIRST, WHITE, version=13),
    "a length too long": art_dmx(FIRST, WHITE, 511),
    "half of Art-Net's header": GOOD["artnet"][:17],
    "a cut Art-Net sync": art(0x5200, b"\0"),
    **{
        f"{name} with {n} channels": x(FIRST, b"\xff" * n)
        for name, x in DATA.items()
        for n in (0, 513)
    },
    **{
        f"{name} universe {n}": x(n, WHITE)
        for name, x in DATA.items()
        for n in (FIRST - 1, FIRST + 4, FIRST + 512, FIRST + (1 << 15))
    },
}
MISSENT = {
    "with a wrong checksum": {"udp": {"chksum": 1}},
    "to DDP's port": {"udp": {"dport": 4048}},
    "for another card": {"ip": {"dst": "10.1.2.4"}},
    "for another MAC": {"ether": {"dst": OWN_MAC}},
    "for another kind of group": to_group(FIRST) | {"ip": {"dst": "239.254.0.254"}},
}
BAD = {
    **{name: sent(x, udp={"dport": port_of(x)}) for name, x in BAD_DATAGRAMS.items()},
    **{f"{x} {how}": sent(GOOD[x], **layers) for x in GOOD for how, layers in MISSENT.items()},
    "sACN to Art-Net's port": sent(GOOD["sacn"], udp={"dport": 6454}),
    "Art-Net to a group": sent(GOOD["artnet"], **to_group(FIRST)),
}


@pytest.mark.parametrize("fault", [*BAD, *GOOD])
def test_a_bad_packet_neither_draws_nor_shows(fault):
    # The second picture waits for its sync, and good packets have left their fields behind.
    start = [sent(*data("sacn", 0), *SYNCS.values()), sent(*data("sacn", 1), *data("artnet", 1))]
    packet = BAD[fault] if fault in BAD else sent(GOOD[fault])
    painted = PICTURES[1].copy()
    painted.ravel()[:510] = 255
    pictures = [*PICTURES[:2], painted]
    assert seen(*start, packet, pictures=pictures, seconds=3e-4) == [0]
    after = seen(*start, packet, sent(SYNCS["sacn"]), pictures=pictures, seconds=3e-4)
    assert after == [0, 1 if fault in BAD else 2]


@pytest.mark.parametrize("fault", [*BAD_DATAGRAMS, *GOOD])
def test_the_live_page_gives_a_reason_for_the_same_packets(fault):
    diagnosis = Diagnosis(EVERY_PROTOCOL)
    diagnosis.watch((BAD_DATAGRAMS | GOOD)[fault])
    assert len(diagnosis.dropped) == (fault not in GOOD)


@BOTH
@pytest.mark.parametrize("seed", range(2))
def test_after_any_garbage_the_next_frame_shows(protocol, seed):
    random, bursts = np.random.default_rng(seed), []
    good, protected = udp(GOOD[protocol]), [*range(6), *range(12, 170)]
    for number in range(5):
        before = [cards.garbage(random, good, protected) for _ in range(40)]
        bursts.append(np.concatenate([*before, sent(*data(protocol, number))]))
    assert seen(*bursts, seconds=1e-3) == list(range(5))


@BOTH
@pytest.mark.parametrize("seed", range(2))
def test_after_any_datagram_with_right_checksums_the_next_frame_shows(protocol, seed):
    random, spoilt = np.random.default_rng(seed), []
    for _ in range(150):
        datagram = (GOOD if random.integers(4) else SYNCS)[protocol]
        for at in random.integers(8, min(len(datagram), 126), size=random.integers(3)):
            datagram = changed(datagram, at, random.integers(256))
        spoilt.append(datagram[: random.choice([len(datagram), random.integers(16, 700)])])
    port = {"dport": port_of(GOOD[protocol])}
    bursts = sent(*spoilt, udp=port), sent(*data(protocol, 0), SYNCS[protocol])
    trace = cards.run_card(*bursts, wall=EVERY_PROTOCOL, seconds=1e-3)
    assert_left_showing(cards.prepared(EVERY_PROTOCOL)[0], trace, PICTURES[0])


def report(universe):
    layers = to_group(universe)
    header = IP(
        src=CARD_IP,
        **layers["ip"],
        id=0,
        flags="DF",
        ttl=1,
        proto=2,
        options=[IPOption_Router_Alert()],
    )
    group = bytes([239, 255, *divmod(universe, 256)])
    message = b"\x16\0" + checksum(b"\x16\0" + group).to_bytes(2) + group  # RFC 2236, section 2
    return bytes(Ether(src=CARD_MAC, **layers["ether"]) / header / message).ljust(60, b"\0")


def test_the_group_of_each_universe_is_joined_and_that_of_a_sync_which_the_data_names():
    found = cards.replies(udp(e131(FIRST, WHITE, sync=63_999)), wall=EVERY_PROTOCOL, idle=50_000)
    assert list(map(bytes, found)) == list(map(report, [254, 255, 256, 257, 63_999]))


def test_the_reports_are_repeated(whole_stride):
    found = cards.replies(b"", wall=whole_stride, idle=300_000)
    assert list(map(bytes, found)) == 2 * list(map(report, [254, 255, 256, 257, 7]))


def test_a_poll_gets_a_reply_for_each_universe_and_arp_is_answered_meanwhile():
    poll = udp(art(0x2000, b"\x10\0"), **EVERYONE)  # xLights'
    asks = bytes(who_has(CARD_IP)).ljust(60, b"\0")
    found = cards.replies(poll, *[asks] * 40, wall=EVERY_PROTOCOL, idle=1000)
    assert sum(ARP in x for x in found) == 40
    answers, address = [x for x in found if UDP in x], bytes([10, 1, 2, 3])
    assert len(answers) == 4
    for number, answer in enumerate(answers):
        reply = bytes(answer[UDP].payload)
        due = Ether(src=CARD_MAC, dst=OWN_MAC) / IP(src=CARD_IP, dst=OWN_IP, id=0, flags="DF")
        assert bytes(answer) == bytes(due / UDP(sport=6454, dport=6454, chksum=0) / reply)
        assert (len(reply), reply[:16]) == (239, b"Art-Net\0\0\x21" + address + b"\x36\x19")
        assert reply[18] << 8 | reply[19] << 4 | reply[190] == FIRST + number
        assert max(reply[19], reply[190]) < 16
        assert (reply[26:34], reply[172:178], reply[182]) == (b"ledwall\0", b"\0\1\x80\0\0\0", 0x80)
        assert reply[201:213] == b"\2\0" + address + address + bytes([number + 1, 8])
