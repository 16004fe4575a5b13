"""The models of self-PWM chips, on a card that shares nothing with the gateware."""

import numpy as np
import pytest

from ledwall_hdl.simulation.models.breach import ProtocolBreach
from tests.support.self_pwm import HIGH, LINES, LOW, PULSE, card

# The samples of light that a grey value of 1 gives: a period of CLK or of the grey clock is 4.
STEPS = {"fm6373": 2, "dp3264s": 2, "fm6363": 2, "icn2053": 0.5, "mbi5153": 2}


@pytest.mark.parametrize("chip", STEPS)
def test_a_grey_cycle_gives_each_led_its_value(chip):
    sender = card(chip)
    sender.show(greys := sender.noise())
    assert sender.broken() == []
    assert sender.time_on() == pytest.approx(greys * STEPS[chip])


def test_a_value_is_spread_over_all_passes():
    sender = card("fm6373")
    sender.show(np.full_like(sender.noise(), 8 * 5 + 3))
    light = sender.model().light(sender.trace())
    assert sorted((light.end - light.start)[light.led == 0] / 2) == [5] * 5 + [6] * 3


def test_a_vsync_with_no_upload_brings_back_the_older_frame():
    sender = card("dp3264s")
    older, newer = sender.noise(1), sender.noise(2)
    sender.set_up().play(sender.upload(older)).vsync().play(sender.upload(newer), sender.scan())
    sender.vsync().play(scan=sender.scan()).vsync().play(scan=sender.scan())
    assert sender.broken() == ["a VSYNC does not follow one whole upload"]
    assert sender.time_on() == pytest.approx(2 * (2 * older + newer))


def test_vsyncs_with_no_upload_pass_before_the_first_light():
    sender = card("dp3264s").vsync().vsync()
    assert sender.show(sender.noise()).broken() == []


def test_the_outputs_are_dark_while_they_are_disabled():
    sender = card("icn2053")
    sender.header = 14, 13, 3
    assert not sender.show(sender.noise()).time_on().any()


def bits_before_a_frame(make):
    return lambda x: x.set_up().play(make(x)).show(x.noise())


def with_scan(change):
    return lambda x: x.show(x.noise(), change(x.scan()))


def with_rows(row):
    def play(sender):
        sender.row = row
        return sender.show(sender.noise())

    return play


def unset(sender):
    sender.registers.pop()
    return sender.show(sender.noise())


def one_chip_differs(sender):
    other = sender.command(0, 0x0303, 1) + sender.command(5, 0x0307, 1)
    sender.set_up().play(sender.command(14) + other).play(sender.upload(0 * sender.noise()))
    return sender.vsync().play(scan=sender.scan())


def addresses_late(scan):
    return [(oe, scan[n - 24][1] if n > 24 else 0) for n, (oe, _) in enumerate(scan)]


def addresses_early(by):
    return lambda scan: [(oe, scan[(n + by) % len(scan)][1]) for n, (oe, _) in enumerate(scan)]


def no_grey_clock(sender):
    return sender.set_up().play(sender.upload(sender.noise())).vsync()


FAULTS = [
    ("fm6373", bits_before_a_frame(lambda x: x.command(12)), "a width that"),
    ("sm16380sh", lambda x: x.play(x.command(11)), "a width that"),
    ("dp3264s", bits_before_a_frame(lambda x: x.command(5, 0x0700)), "no pre-activate"),
    (
        "icn2053",
        bits_before_a_frame(lambda x: x.command(14) + x.command(12) + x.command(4)),
        "no pre-activate",
    ),
    ("fm6373", bits_before_a_frame(lambda x: x.command(14) + x.command(5, 0x0720)), "locked"),
    (
        "dp3264s",
        bits_before_a_frame(lambda x: x.command(14) + x.command(5, 0x0700, 1)),
        "reached every chip",
    ),
    (
        "dp3264s",
        bits_before_a_frame(
            lambda x: x.command(14) + x.command(0, 0x0800, 1) + x.command(5, 0x0700, 1)
        ),
        "different registers",
    ),
    ("dp3264s", bits_before_a_frame(lambda x: x.command(1)), "one whole upload"),
    ("dp3264s", one_chip_differs, "different grey cycles"),
    ("dp3264s", lambda x: x.set_up().vsync().play(scan=x.scan()), "before it is written"),
    ("dp3264s", unset, "before the registers"),
    ("fm6363", unset, "before the registers"),
    ("fm6373", with_scan(addresses_late), "not the one that the chips"),
    ("fm6373", with_scan(addresses_early(14)), "changes while it is lit"),
    ("icn2053", with_scan(addresses_early(4)), "changes while it is lit"),
    ("fm6373", with_scan(addresses_early(-13)), "within 500 ns"),
    ("fm6373", with_rows([HIGH] * 4 + [LOW] * 0), "a row pulse comes before"),
    ("fm6373", with_scan(lambda scan: scan[:-48]), "middle of a pass"),
    ("icn2053", with_scan(lambda scan: scan[:-1]), "middle of a pass"),
    ("fm6373", with_scan(lambda scan: scan[: 48 * LINES] * 8), "not a grey cycle apart"),
    ("mbi5153", with_rows([PULSE] * 257), "dead time"),
    ("mbi5153", no_grey_clock, "too slow to store"),
    ("mbi5153", lambda x: x.show(x.noise(), x.scan()[14:]), "too near to a VSYNC"),
]


@pytest.mark.parametrize(("chip", "play", "rule"), FAULTS, ids=[f"{x[0]}: {x[2]}" for x in FAULTS])
def test_a_fault_breaks_its_rule(chip, play, rule):
    sender = card(
        "fm6373" if chip == "sm16380sh" else chip, **{"x07": 9} if "comes" in rule else {}
    )
    sender.chip = chip
    assert any(rule in broken for broken in play(sender).broken())
    with pytest.raises(ProtocolBreach):
        sender.model().light(sender.trace())


def test_a_grey_clock_whose_edges_both_count_must_be_high_for_half_of_the_time():
    sender = card("fm6363")
    samples = sender.show(sender.noise()).samples()
    samples[1::4] &= ~4
    with pytest.raises(ProtocolBreach, match="half of the time"):
        sender.model().check(sender.trace(samples))


def test_only_the_rules_that_working_drivers_break_are_lenient():
    sender = card("fm6373")
    sender.play(sender.command(12)).show(sender.noise(), sender.scan()[: 48 * LINES] * 8)
    rules = sender.model().read(sender.trace()).rules
    assert len(rules.breaches) == 2
    assert rules.lenient == {"long row pulses are not a grey cycle apart"}
