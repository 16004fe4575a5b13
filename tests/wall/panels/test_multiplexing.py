"""The multiplexing types against rpi-rgb-led-matrix at cf60d08f."""

import zlib

import numpy as np
import pytest

from ledwall_hdl import LedwallError
from tests.support.helpers import make_wall

# Number, name, size, clocks, addresses, and the CRC-32 of that library's own mapping: each
# pixel's shift_x and shift_y, in rows, as 16 bits with the low byte first.
MAPS = [
    (0, "direct", 64, 32, 64, 16, 0x04EFAF8C),
    (1, "Stripe", 32, 16, 64, 4, 0xA1AEAD36),
    (2, "Checkered", 32, 16, 64, 4, 0xB67AA0A8),
    (3, "Spiral", 32, 16, 64, 4, 0x8C844330),
    (3, "Spiral", 32, 32, 64, 8, 0xA3C03E8F),
    (4, "ZStripe", 32, 16, 64, 4, 0x307D0201),
    (5, "ZnMirrorZStripe", 32, 16, 64, 4, 0xA78CD698),
    (6, "coreman", 32, 32, 64, 8, 0x26207581),
    (6, "coreman", 64, 32, 128, 8, 0xAED2F44B),
    (7, "Kaler2Scan", 32, 16, 128, 2, 0x537E2AE5),
    (8, "ZStripeUneven", 32, 16, 64, 4, 0x9162AC49),
    (9, "P10-128x4-Z", 32, 16, 128, 2, 0x557EBCAC),
    (10, "QiangLiQ8", 40, 20, 80, 5, 0xC61CE198),
    (11, "InversedZStripe", 32, 16, 64, 4, 0x2D9BED78),
    (11, "InversedZStripe", 64, 32, 128, 8, 0x3E6DE062),
    (12, "P10Outdoor1R1G1-1", 32, 16, 64, 4, 0xFD896536),
    (13, "P10Outdoor1R1G1-2", 32, 16, 64, 4, 0x8C844330),
    (14, "P10Outdoor1R1G1-3", 32, 16, 64, 4, 0xE06F8A4F),
    (15, "P10CoremanMapper", 32, 16, 128, 2, 0x0FAD211A),
    (16, "P8Outdoor1R1G1", 40, 20, 80, 5, 0x4CCD5AFC),
    (17, "FlippedStripe", 32, 16, 64, 4, 0x48431ED5),
    (18, "P10Outdoor32x16HalfScan", 32, 16, 128, 2, 0x93F98653),
    (19, "P10Outdoor32x16QuarterScanMapper", 32, 16, 128, 4, 0xDC581F6B),
    (20, "P3Outdoor64x64MultiplexMapper", 64, 64, 128, 16, 0x76351F2D),
    (21, "DoubleZ", 64, 32, 128, 8, 0xC5751F05),
    (22, "P4Outdoor80x40Mapper", 80, 40, 160, 10, 0x8FAD7ECC),
]


def panel_map(width, height, **keys):
    return make_wall(panel={"width": width, "height": height, **keys}).panel.panel_map


def stream(width, height, **keys):
    """The (y, x) of each bit of address 0 on R1, or None where there is no LED."""
    found = panel_map(width, height, **keys)
    pixels = {found.shift_x[y, x]: (y, x) for y, x in np.argwhere(found.shift_y == 0).tolist()}
    return [pixels.get(clock) for clock in range(found.length)]


def run(y, first, last):
    step = 1 if last >= first else -1
    return [(y, x) for x in range(first, last + step, step)]


@pytest.mark.parametrize("row", MAPS, ids=lambda row: f"{row[1]}-{row[2]}x{row[3]}")
def test_each_type_by_number_and_by_name(row):
    number, name, width, height, length, addresses, crc = row
    for kind in (number, name, name.upper().replace("-", "_")):
        found = panel_map(width, height, multiplexing=kind)
        table = np.stack([found.shift_x, found.shift_y], axis=-1).astype("<u2")
        assert (found.length, found.addresses) == (length, addresses)
        assert zlib.crc32(table.tobytes()) == crc


SIZES = [(16, 16), (32, 16), (32, 32), (40, 20), (64, 32), (64, 64), (80, 40), (104, 52)]


@pytest.mark.parametrize("number", [n for n in range(25) if n != 19])
def test_at_any_size_a_type_fills_every_position_once_or_is_refused(number):
    fitting = []
    for width, height in SIZES:
        try:
            found = panel_map(width, height, multiplexing=number)
        except LedwallError:
            continue
        fitting.append((width, height))
        positions = found.shift_y * found.length + found.shift_x
        assert sorted(positions.ravel()) == list(range(2 * found.addresses * found.length))
    if number in (0, 1, 2, 3, 17, 20, 21):
        assert fitting == SIZES
    if number in (4, 5, 8, 11, 12, 13, 14):
        assert set(SIZES) - set(fitting) == {(40, 20), (104, 52)}
    assert fitting


@pytest.mark.parametrize(
    ("number", "width", "height", "start"),
    [
        (1, 64, 32, run(8, 0, 63) + run(0, 0, 63)),
        (2, 32, 32, run(8, 0, 15) + run(0, 0, 15) + run(8, 16, 31)),
        (3, 64, 32, run(0, 15, 0) + run(8, 0, 15)),
        (4, 64, 32, run(0, 0, 7) + run(4, 0, 7)),
        (7, 32, 32, run(4, 7, 0) + run(6, 0, 7)),
        (12, 16, 16, run(4, 7, 0) + run(0, 7, 0) + run(4, 15, 8)),
        (17, 64, 32, run(0, 0, 63) + run(8, 0, 63)),
        (21, 32, 16, run(4, 0, 7) + run(0, 0, 7)),
        (22, 40, 20, run(0, 7, 0) + run(10, 0, 7)),
    ],
)
def test_bands_and_blocks_at_other_sizes(number, width, height, start):
    assert stream(width, height, multiplexing=number)[: len(start)] == start


def test_a_type_can_be_written_out_in_keys():
    keys = {"band_order": [[2, 3], [0, 1]], "block_columns": 8, "reversed_bands": [0, 2]}
    assert stream(32, 16, **keys) == stream(32, 16, multiplexing="Kaler2Scan")


def test_a_key_changes_one_thing_in_a_type():
    assert stream(40, 20, multiplexing=13, band_rows=5)[:16] == run(0, 7, 0) + run(5, 0, 7)


@pytest.mark.parametrize(
    ("number", "name", "like"),
    [(23, "ZnMirrorZStripe40x20", 5), (24, "P10Outdoor1R1G1-2-40x20", 13)],
)
def test_the_types_for_40x20_have_bands_of_five_rows(number, name, like):
    found = stream(40, 20, multiplexing=number)
    assert (
        found == stream(40, 20, multiplexing=name) == stream(40, 20, multiplexing=like, band_rows=5)
    )
    assert {y for y, _ in found} == {0, 5}


def test_blocks_whose_first_band_alternates():
    blocks = run(10, 0, 15) + run(0, 0, 31) + run(10, 16, 47)
    assert stream(80, 40, band_order=[1, 0, 0, 1], block_columns=16)[:80] == blocks


def test_104x52_with_unused_outputs():
    unused = [start + n for start in (48, 60, 160, 172) for n in range(4)]
    gap = [None] * 4
    bands = [run(y, 0, 47) + gap + run(y, 48, 55) + gap + run(y, 56, 103) for y in (13, 0)]
    assert stream(104, 52, multiplexing=1, unused_clocks=unused) == bands[0] + bands[1]
