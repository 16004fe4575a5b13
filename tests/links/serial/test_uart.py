import numpy as np
import pytest

from ledwall_hdl.links.serial.uart import UartReceiver
from ledwall_hdl.simulation.engines.amaranth_engine import run_amaranth
from ledwall_hdl.simulation.engines.harness import Harness, Stimulus
from tests.support.helpers import serial_drives

DATA = bytes([0x00, 0xFF, 0x55, 0xAA, 0x01, 0x80, 0x7F, 0xFE, *range(3, 256, 23)])


def received(bit_clocks, drives, end):
    trace = run_amaranth(
        Harness(UartReceiver(bit_clocks), 1e6), Stimulus(end + 20, (), drives)
    ).trace
    data = trace.sample("bytes_payload", trace.edges("bytes_valid")[::2])
    return data.astype(np.uint8).tobytes(), len(trace.edges("broken")) // 2


@pytest.mark.parametrize("bit_clocks", [3, 4, 4.125, 4.5, 5.9, 6.5, 13, 13.25, 16, 43.4])
@pytest.mark.parametrize("error", [-0.02, 0, 0.02])
def test_back_to_back_bytes_with_the_baud_rate_off(bit_clocks, error):
    assert received(bit_clocks, *serial_drives(DATA, bit_clocks * (1 + error), 5)) == (DATA, 0)


def test_a_glitch_is_no_byte_and_a_break_is_reported_once():
    drives, end = serial_drives(b"ok", 13, 700)
    faults = [(5, "rx", 0), (7, "rx", 1), (200, "rx", 0), (600, "rx", 1)]
    assert received(13, faults + drives, end) == (b"ok", 1)
