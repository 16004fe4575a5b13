import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledwall_hdl.simulation.models.light import matrix_light
from tests.support.waveforms import drawn_trace, sampled_trace


def trace_of(wave):
    return drawn_trace({"leds": (2, wave)})


@settings(max_examples=300)
@given(st.text("0123", min_size=1, max_size=12), st.integers(0, 12), st.integers(0, 12))
def test_period_is_the_shortest_repeat(cycle, phase, extra):
    wave = (cycle * 40)[phase : phase + 1 + 2 * len(cycle) + extra]
    assert trace_of(wave).period(1) == (cycle * 2).find(cycle, 1)


@pytest.mark.parametrize(
    "wave", ["0010100000000", "0101010101011", "0000000010101", "00110011001101", "0000100000"]
)
def test_wires_that_do_not_repeat_have_no_period(wave):
    assert trace_of(wave).period(1) is None


def test_light_is_the_integral_and_gaps_wrap_around():
    light = matrix_light(trace_of("01001100010011000"), (1, 2, 1))
    assert light.time_on(0, 8).ravel().tolist() == [3, 0]
    assert light.time_on(5, 10).ravel().tolist() == [2, 0]
    assert light.longest_gap(0, 8).ravel().tolist() == [3, 8]
    assert light.longest_gap(5, 8).ravel().tolist() == [3, 8]


@given(st.integers(1, 20), st.integers(1, 20), st.integers(0, 99))
def test_the_end_of_two_traces_end_to_end(first, second, seed):
    random, ports = np.random.default_rng(seed), {"a": 30, "b": 20}
    values = random.choice([0, 1, 1 << 33, (1 << 50) - 1], first + second)
    parts = [sampled_trace(ports, np.arange(len(x)), x, len(x)) for x in np.split(values, [first])]
    kept = int(random.integers(1, len(values) + 1))
    joined = parts[0].followed_by(parts[1], kept)
    assert joined.sample("b", np.arange(kept)).tolist() == (values[-kept:] >> 30).tolist()
    rises = np.flatnonzero(np.diff(values[-kept:] & 1, prepend=0))
    assert joined.edges("a").tolist() == rises.tolist()
