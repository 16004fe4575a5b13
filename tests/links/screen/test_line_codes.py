"""8b/10b and TMDS, against LiteX's encoders and the standards' own values."""

import numpy as np
import pytest
from amaranth import Cat
from hypothesis import given, settings
from hypothesis import strategies as st
from litex.soc.cores import code_8b10b, code_tmds
from migen import run_simulation

from ledwall_hdl.links.screen.line_code import CONTROL, CONTROLS, INVALID, decoding_table, encode
from ledwall_hdl.links.screen.tmds import TmdsDecoder
from ledwall_hdl.simulation.sources.video import DE, tmds_words
from tests.support.helpers import cycles


def peer_outputs(encoder, inputs, output, latency):
    seen = []

    def bench():
        for values in [*inputs, *[{}] * latency]:
            for port, value in values.items():
                yield port.eq(int(value))
            yield
            seen.append((yield output))

    run_simulation(encoder, bench())
    return seen[latency:]


def test_8b10b_is_litexs_for_every_symbol_at_both_disparities():
    symbols = [*range(256), *(CONTROL | byte for byte in CONTROLS)]
    values = np.random.default_rng(0).permutation(symbols * 12).tolist()
    encoder = code_8b10b.Encoder(lsb_first=True)
    inputs = [{encoder.d[0]: value & 255, encoder.k[0]: value >> 8} for value in values]
    sent, table, covered = (
        peer_outputs(encoder, inputs, encoder.output[0], 2),
        decoding_table(),
        set(),
    )
    positive = encode(values[0] & 255, values[0] > 255, True)[0] == sent[0]
    for value, symbol in zip(values, sent, strict=True):
        covered.add((value, positive))
        ours, positive = encode(value & 255, value > 255, positive)
        assert (ours, table[symbol]) == (symbol, value)
    assert len(covered) == 2 * len(symbols)
    assert set(np.flatnonzero(table != INVALID)) == set(sent)


def test_the_comma_is_the_standards():
    assert f"{encode(0xBC, True, False)[0]:010b}"[::-1] == "0011111010"


def video_lines():
    """Every byte in each colour, in lines with all four states of the syncs between them."""
    random = np.random.default_rng(0)
    pixels = np.stack([random.permutation(256) for _ in range(3)], axis=-1) @ [1, 1 << 8, 1 << 16]
    lines = [
        [*[syncs << 25] * 14, *(line | DE)] for syncs, line in enumerate(pixels.reshape(4, 64))
    ]
    return np.array([*np.ravel(lines), *[0] * 14], dtype=np.uint32)


VIDEO = video_lines()


@pytest.fixture(scope="module")
def lanes():
    """The characters of each lane, by LiteX."""
    found = []
    for lane in range(3):
        encoder = code_tmds.TMDSEncoder()
        inputs = [
            {
                encoder.d: x >> 8 * lane & 255,
                encoder.de: x >> 24 & 1,
                encoder.c: (x >> 25) * (lane == 0),
            }
            for x in VIDEO.tolist()
        ]
        found.append(peer_outputs(encoder, inputs, encoder.out, 4))
    return np.array(found)


def test_the_simulated_computer_encodes_as_litex_does(lanes):
    assert (tmds_words(VIDEO, (0, 0, 0)) == (1 << 10 * np.arange(3)) @ lanes).all()
    assert lanes[0, 0] == 0b1101010100  # DVI's token for C1 and C0 low


@settings(max_examples=12)
@given(st.lists(st.integers(0, 30), min_size=3, max_size=3))
def test_lanes_at_any_alignment_and_skew_are_decoded(lanes, delays):
    words = 0
    for lane, (characters, delay) in enumerate(zip(lanes, delays, strict=True)):
        line = np.roll((characters[:, None] >> np.arange(10) & 1).ravel(), delay)
        words = words + (line.reshape(-1, 10) @ (1 << np.arange(10)) << 10 * lane)
    decoder = TmdsDecoder()
    video = decoder.video
    decoder.all = Cat(video.rgb, video.de, video.hsync, video.vsync)
    seen = np.array(cycles(decoder, [{"words": word} for word in words.tolist() * 2], "all"))
    seen = np.where(seen & DE, seen & (2 * DE - 1), seen & ~(DE - 1))
    start = np.flatnonzero(seen == VIDEO[14])[-1] - 14
    assert (seen[start + 4 :][: len(VIDEO) - 18] == VIDEO[4:-14]).all()
