"""The models of column and row drivers, on a connector that is driven a pin at a time."""

import numpy as np
import pytest

from ledwall_hdl.simulation.models.breach import ProtocolBreach
from tests.support.waveforms import BitBanger, direct_panels

FM6126A = [(0x7FFF, 11), (0x0040, 12)]


def lit_columns(chip, writes, width, chips=2):
    pins = BitBanger()
    for value, write_width in writes:
        pins.write(value, write_width, chips)
    pins.shift([1] * 32, width)
    pins.flash()
    return np.flatnonzero(pins.time_on(direct_panels(32, 1, chip=chip))[0, :, 0]).tolist()


@pytest.mark.parametrize(
    ("chip", "writes", "width", "lights"),
    [
        ("plain", FM6126A, 3, True),
        ("fm6126a", FM6126A, 3, True),
        ("fm6126a", [(0x0040, 12), (0xFFC0, 11)], 3, True),
        ("fm6126a", [], 3, False),
        ("fm6126a", FM6126A[:1], 3, False),
        ("fm6126a", FM6126A[1:], 3, False),
        ("fm6126a", [(0x7FFF, 11), (0x0200, 12)], 3, False),  # sent lowest bit first
        ("fm6126a", [*FM6126A, (0, 12)], 3, False),
        ("fm6127", FM6126A, 3, False),
        ("fm6127", [*FM6126A, (0x5F00, 10)], 3, True),
        ("dp3246", [(0x00FF, 11), (0xFF00, 12)], 3, True),
        ("dp3246", [(0x00FF, 11), (0xFF01, 12)], 3, False),
        ("mbi5124", [(0x7D6B, 4)], 1, True),
        ("mbi5124", [(0xF16B, 4)], 0, False),  # green's value on red
    ],
)
def test_a_chip_is_black_until_its_registers_are_right(chip, writes, width, lights):
    assert lit_columns(chip, writes, width) == list(range(32)) * lights


def test_a_write_that_is_too_short_reaches_only_the_nearest_chip():
    assert lit_columns("fm6126a", FM6126A, 3, chips=1) == list(range(16, 32))


@pytest.mark.parametrize(
    ("chip", "writes", "width", "words"),
    [
        ("fm6126a", FM6126A, 0, "before a whole line"),
        ("fm6126a", FM6126A, 1, "reserves"),
        ("fm6126a", [(0x7FFF, 12), (0x0040, 13)], 3, "reserves"),
        ("mbi5124", [(0x7D6B, 4)], 3, "reserves"),
    ],
)
def test_other_latch_widths_are_refused(chip, writes, width, words):
    with pytest.raises(ProtocolBreach, match=words):
        lit_columns(chip, writes, width)


def test_a_register_must_be_written_in_the_dark():
    pins = BitBanger()
    pins.set(clk=1)
    pins.flash()
    pins.write(0x7FFF, 11, 1)
    with pytest.raises(ProtocolBreach, match="register is written while"):
        pins.time_on(direct_panels(32, 1, chip="fm6126a"))


def clock_in(pins, bits, data, idle=0):
    for bit in bits:
        pins.set(a=0, **{data: int(bit)})
        pins.set(a=1)
        pins.set(a=0)
    pins.set(a=idle)


def lit_row(pins, kind, rows=4):
    pins.shift([1], 0)
    pins.flash()
    return np.flatnonzero(pins.time_on(direct_panels(1, rows, kind))[:, 0, 0]).tolist()


def test_ab_outputs_follow_one_clock_behind():
    pins = BitBanger()
    clock_in(pins, "1011", "b", idle=1)
    assert lit_row(pins, "ab-shift") == [2]


def test_an_ac_register_has_the_last_bit_in_row_0():
    pins = BitBanger()
    clock_in(pins, "0010", "c")
    assert lit_row(pins, "ac-shift") == [1]


def test_d_and_e_choose_an_sm5266():
    pins = BitBanger()
    pins.set(c=1)
    clock_in(pins, "00001000", "b")
    pins.set(c=0, e=1)
    assert lit_row(pins, "sm5266", 32) == [19]


@pytest.mark.parametrize(
    ("kind", "addr", "bits", "words"),
    [
        ("ac-shift", 0, "001", "several rows"),  # what it held at power-up is not yet out
        ("ac-shift", 0, "0101", "several rows"),
        ("ac-shift", 0, "10000", "no row"),
        ("abc-step", 0, "0001", "without its enable"),
        ("abc-step", 2, "0001", "no row"),  # still blanked
        ("direct", 0b1100, "", "several rows"),
    ],
)
def test_wrong_rows_are_refused(kind, addr, bits, words):
    pins = BitBanger(addr)
    clock_in(pins, bits, "c")
    with pytest.raises(ProtocolBreach, match=words):
        lit_row(pins, kind)


@pytest.mark.parametrize(
    ("kind", "steps", "words"),
    [
        ("ac-shift", [(1, {"a": 1}), (2, {"a": 0})], "too fast"),
        ("ac-shift", [(2, {"a": 1, "c": 1})], "row data moves"),
        ("sm5266", [(2, {"c": 1}), (2, {"a": 1}), (2, {"a": 0, "b": 1})], "row data moves"),
    ],
)
def test_the_row_clock_has_its_limits(kind, steps, words):
    pins = BitBanger()
    for clocks, changes in steps:
        pins.set(clocks, **changes)
    with pytest.raises(ProtocolBreach, match=words):
        lit_row(pins, kind)
