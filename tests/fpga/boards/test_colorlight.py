"""The Colorlight's top level at its balls, with cocotbext-eth as the PHY and scapy's frames."""

import numpy as np
import pytest
from amaranth_boards.colorlight_5a75b_r7_0 import Colorlight_5A75B_R70Platform
from scapy.layers.inet import ICMP, IP
from scapy.layers.l2 import ARP, Ether

from ledwall_hdl import LedwallError
from ledwall_hdl.fpga import build_bitstream
from ledwall_hdl.fpga.build import board_top, synthesise
from ledwall_hdl.wall import plan_wall
from ledwall_hdl.wall.boards import BOARDS
from ledwall_hdl.wall.boards.packages import package_pins
from ledwall_hdl.wall.boards.pins import COLORLIGHT_V7
from tests.support.cards import CARD_IP, CARD_MAC, NETWORK, OWN_IP, OWN_MAC, TIMING, frame, packets
from tests.support.colorlight import BALLS, as_built, assert_shows, ping, run_board, who_has
from tests.support.helpers import make_wall, noise, small_panel
from tests.support.netlist import as_written
from tests.support.tools import needs_icarus

BOARD = {"name": "colorlight-5a-75b-v8"}
IN_BLOCK_RAM = BOARD | {"memory": "block-ram"}


@needs_icarus
@pytest.mark.parametrize(
    ("name", "form"),
    [
        pytest.param(name, form, marks=[pytest.mark.bench] * (form is as_built))
        for name, form in zip(BALLS, (as_built, as_written), strict=True)
    ],
)
def test_the_board_answers_arp_and_ping_and_shows_ddp(name, form, tmp_path):
    tables = {"layout": {"parallel": 8}, "board": {"name": name}, "network": NETWORK}
    wall = small_panel(3, 2, 3, **tables, timing=TIMING)
    payloads = [b"", b"x" * 19, bytes(range(56)), np.random.default_rng(0).bytes(1472)]
    payloads.append(bytes.fromhex("f900"))  # its reply's checksum needs the carry
    ignored = [
        who_has("10.1.2.4"),
        who_has(CARD_IP, "is-at"),
        ping(b"", "10.1.2.4"),
        ping(b"", "255.255.255.255", "ff:ff:ff:ff:ff:ff"),
        ping(b"abc", chksum=1),
        ping(b"", type=0),
        ping(b"", mac="ff:ff:ff:ff:ff:ff"),
        Ether(src=OWN_MAC, dst=CARD_MAC) / IP(dst=CARD_IP, src=OWN_IP, proto=1) / b"\x08\0\xf7\xff",
        frame(b"", udp={"sport": 0x0800}),  # it begins as an echo request does
    ]
    job = [
        (who_has(CARD_IP), 1),
        *((x, 1) for x in ignored),
        *((ping(x), 2) for x in payloads[:4]),
    ]
    job += [(ping(bytes(1472)), 1), (ping(payloads[4]), 2)]  # the first begins during a reply
    job += [(frame(packets(noise(wall))[0]), 1), (b"", 6)]
    result = run_board(wall, form, tmp_path, job)

    answer = ARP(op="is-at", hwsrc=CARD_MAC, psrc=CARD_IP, hwdst=OWN_MAC, pdst=OWN_IP)
    echoes = [IP(src=CARD_IP, dst=OWN_IP) / ICMP(type=0, id=7, seq=9) / x for x in payloads]
    due = [bytes(Ether(src=CARD_MAC, dst=OWN_MAC) / x).ljust(60, b"\0") for x in (answer, *echoes)]
    assert [bytes.fromhex(reply) for reply in result["replies"]] == due

    assert_shows(wall, result["pins"], noise(wall))


def test_revision_7s_balls_are_those_of_amaranth_boards():
    platform, pins = Colorlight_5A75B_R70Platform(), COLORLIGHT_V7.hub75
    for number, port in enumerate(pins.cables, 1):
        balls = platform.connectors["j", number].mapping
        assert " ".join(balls[str(pin)] for pin in (1, 2, 3, 5, 6, 7)) == port
        shared = " ".join(balls[str(pin)] for pin in (9, 10, 11, 12, 8, 13, 14, 15))
        assert shared == f"{pins.addr} {pins.clk} {pins.lat} {pins.oe_n}"

    def balls_of(*resource):
        return {x.name: " ".join(x.ios[0].names) for x in platform.lookup(*resource).ios}

    for number, socket in enumerate(COLORLIGHT_V7.sockets):
        phy = balls_of("eth_rgmii", number)
        ways = [[phy[f"{way}_{x}"] for x in ("clk", "ctl", "data")] for way in ("tx", "rx")]
        assert socket == tuple(map(" ".join, ways))
    sdram = balls_of("sdram", 0)
    names = "clk", "ras", "cas", "we", "ba", "a", "dq"
    assert COLORLIGHT_V7.sdram.pins == " ".join(sdram[name] for name in names).split()
    assert [COLORLIGHT_V7.led] == platform.lookup("led", 0).ios[0].names


@pytest.mark.bench
def test_the_largest_wall_fits_the_block_ram(tmp_path):
    # Placing it takes minutes; `make bench` does that for both revisions.
    layout = {"chain": 4, "arrangement": "u"}
    wall = make_wall(
        panel={"width": 64, "height": 64}, layout=layout, board=BOARD, network={}, timing=TIMING
    )
    synthesise(board_top(plan_wall(wall)), tmp_path)
    assert 48 <= (tmp_path / "ledwall.json").read_text().count('"type": "DP16KD"') <= 56
    assert '"R6"' not in (tmp_path / "ledwall.lpf").read_text()  # the PHYs' reset


@pytest.mark.parametrize(
    ("size", "tables", "words"),
    [
        ((4, 4), {"board": BOARD}, r"Add \[network\]"),
        ((4, 4), {"network": {}}, "no Ethernet"),
        (
            (96, 32),
            {"board": IN_BLOCK_RAM, "network": {}, "layout": {"parallel": 8}},
            "16,384 pixels.*24,576",
        ),
        ((320, 64), {"board": IN_BLOCK_RAM, "network": {}}, "16,384 pixels.*20,480"),
        ((4, 4), {"board": BOARD, "network": {}, "timing": {"clock_mhz": 25}}, "clock_mhz to 43"),
    ],
)
def test_what_cannot_fit_is_refused_before_any_tool_runs(size, tables, words, tmp_path):
    with pytest.raises(LedwallError, match=words):
        build_bitstream(
            small_panel(*size, **{"timing": TIMING, **tables}),
            tmp_path / "out",
            progress=pytest.fail,
        )


def test_the_5a_75es_ports_use_no_ball_twice_and_only_those_that_the_package_has():
    for revision in ("v7", "v8"):
        card, chip = (board := BOARDS[f"colorlight-5a-75e-{revision}"]).card, board.chip
        pins = card.hub75
        balls = [
            *pins.cables,
            pins.addr,
            pins.clk,
            pins.lat,
            pins.oe_n,
            card.button,
            card.led,
            "P6",
        ]
        balls = " ".join([*balls, *card.sockets[0], *card.sockets[1], *card.sdram.pins]).split()
        assert (len(pins.cables), len(set(balls))) == (16, len(balls))
        assert set(balls) <= package_pins(chip)
