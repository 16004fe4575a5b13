"""Each reported failure of self-PWM panels that a controller can cause.

A stand-in card makes the mistake, to show that the model has the reported symptom.
Then the gateware's pins are shown to be free of it.
"""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from ledwall_hdl.simulation import simulate
from ledwall_hdl.simulation.engines.harness import Stimulus, pixel_beats
from ledwall_hdl.simulation.models.breach import ProtocolBreach
from ledwall_hdl.simulation.plugged import panel_model
from tests.support.helpers import noise, run_long, small_panel
from tests.support.self_pwm import (
    HIGH,
    LINES,
    LOW,
    card,
    greys_shown,
    numbers_shown,
    prepared,
    pwm_wall,
)

WALLS = {
    "fm6373": (pwm_wall(16, 6, panel={"driver": "fm6373", "registers": [0x0303]}), 511, 47),
    "fm6363": (pwm_wall(16, 4, panel={"driver": "fm6363", "row_addressing": "icnd2018"}), 8191, 5),
}
both_engines = pytest.mark.parametrize("chip", WALLS)
PICTURE = {chip: noise(wall) | 7 for chip, (wall, *_) in WALLS.items()}


@cache
def pins(chip):
    """For long enough that every register is sent twice more."""
    (plan, harness), registers = prepared(WALLS[chip][0]), WALLS[chip][2]
    clocks = plan.steady_from(0) + (registers + 6) * plan.timetable.period
    return run_long(harness, Stimulus(clocks, pixel_beats(PICTURE[chip]))).trace


@cache
def reading(chip):
    found = panel_model(WALLS[chip][0]).read(pins(chip))
    assert found.rules.breaches == []
    return found


def shown(chip, trace, **options):
    wall, top, _ = WALLS[chip]
    return numbers_shown(wall, trace, [PICTURE[chip]], top, replace(panel_model(wall), **options))


def widths(pin, chip="fm6373"):
    """Of a pin's pulses, in periods of CLK."""
    edges = np.searchsorted(pins(chip).edges("hub75_clk")[::2], pins(chip).edges(pin))
    return edges[1::2] - edges[: len(edges) // 2 * 2 : 2]


def test_a_panel_that_is_driven_as_a_plain_one_is_black():
    result = simulate(small_panel(16, 6), PICTURE["fm6373"], panels=WALLS["fm6373"][0])
    assert not result.measured.any()
    assert result.report["breaches"]
    assert set(shown("fm6373", pins("fm6373"))[1:]) == {0}


def test_row_pulses_that_are_too_short_leave_it_black():
    sender = card("dp3264s")
    sender.row = sender.first_row = [HIGH] * 2 + [LOW] * 30
    assert sender.show(sender.noise()).broken() == ["a row pulse is too short"]
    assert not sender.time_on().any()
    assert widths("hub75_oe_n")[:24].tolist() == ([12] + [4] * 11) * 2


def test_mode_0_goes_black_without_a_vsync():
    for mode, cycles in ((0x00, 1), (0x80, 3)):
        sender = card("dp3264s", x0c=mode)
        sender.show(greys := sender.noise(), 3 * sender.scan())
        assert sender.time_on() == pytest.approx(2 * cycles * greys)
    closed = [x for x in reading("fm6373").showings if x.frame.closed]
    assert {len(x.segments.count) for x in closed} == {4 * 3}


@both_engines
@pytest.mark.parametrize("share", [0.13, 0.52, 0.97])
def test_registers_that_are_written_only_once_are_lost_in_a_power_dip(chip, share):
    sender = card(chip)
    dip = len(sender.show(sender.noise()).samples())
    sender.play(sender.upload(sender.noise()), sender.scan()).vsync().play(scan=sender.scan())
    assert not sender.time_on(powered_from=dip).any()

    plan, registers = prepared(WALLS[chip][0])[0], WALLS[chip][2]
    dip = plan.steady_from(0) + int(share * plan.timetable.period)
    back = dip + (registers + 2) * plan.timetable.period
    assert set(shown(chip, pins(chip), powered_from=dip, judged_from=back)) == {0}


def test_two_row_pulses_for_an_address_put_each_pixel_on_other_rows():
    sender = card("fm6373")
    greys = 0 * sender.noise()
    greys[1, 5, 0] = 80
    sender.show(greys, [(oe, n // 96 % LINES) for n, (oe, _) in enumerate(sender.scan())])
    assert np.flatnonzero(sender.time_on()[:, 5, 0]).tolist() == [0, 2]
    assert any("not the one that the chips" in rule for rule in sender.broken())
    changes, pulses = pins("fm6373").change_clocks("hub75_addr"), pins("fm6373").edges("hub75_oe_n")
    assert set(np.diff(np.searchsorted(pulses[::2], changes))) == {1}


@both_engines
def test_a_wrong_scan_register_does_the_same(chip):
    sender = card("fm6373", x02=1)
    greys = 0 * sender.noise()
    greys[1, 5, 0] = 80
    assert np.flatnonzero(sender.show(greys).time_on()[:, 5, 0]).tolist() == [1, 3]
    assert "the scan register is for 2 lines, not 4" in sender.broken()
    assert {x.setup.lines for x in reading(chip).showings} == {WALLS[chip][0].height // 2}


@both_engines
def test_a_scan_that_restarts_without_the_chips_counter_moves_the_picture(chip):
    sender = card("fm6373")
    sender.show(greys := sender.noise(), sender.scan()[:-48])
    sender.first_row = sender.row
    later = len(sender.samples())
    sender.play(scan=sender.scan())
    moved = np.roll(greys.reshape(2, LINES, -1), 1, axis=1).reshape(greys.shape)
    assert (sender.time_on(judged_from=later).sum(axis=(1, 2)) > 0).all()
    assert np.abs(sender.time_on(judged_from=later) - 2 * moved).max() <= 2

    plan, harness = prepared(WALLS[chip][0])
    reset = plan.steady_from(0) + plan.timetable.period // 3
    # The picture is offered again and again, as reset empties the store.
    frames = 2 * plan.steady_from(0) // plan.timetable.period
    stimulus = Stimulus(
        1,
        frames * pixel_beats(PICTURE[chip]),
        [(reset, "rst", 1), (reset + 3, "rst", 0)],
        limit=reset + plan.steady_from(0) + 3 * plan.timetable.period,
    )
    trace, model = run_long(harness, stimulus).trace, panel_model(WALLS[chip][0])
    after = shown(chip, trace, judged_from=reset + plan.start_clocks + plan.timetable.period // 2)
    assert after[0] == -1
    assert set(after[1:]) == {0}
    assert (
        replace(model, strict=False)
        .light(trace)
        .time_on(reset + 500, reset + plan.start_clocks)
        .max()
        == 0
    )


def test_a_clk_that_pauses_while_the_grey_clock_runs_is_refused_by_the_fm6363_alone():
    for chip, broken in (("fm6363", ["CLK pauses or wanders"]), ("icn2053", [])):
        sender = card(chip)
        sender.show(sender.noise())
        sender.clocks[-600:-100] = [(0, *clock[1:]) for clock in sender.clocks[-600:-100]]
        assert sender.broken() == broken
    assert set(np.diff(pins("fm6363").edges("hub75_clk"))) == {1}


def test_a_vsync_in_an_unbroken_scan_is_refused():
    sender = card("fm6373")
    sender.set_up().play(sender.upload(greys := sender.noise())).vsync()
    sender.play(sender.upload(greys) + 3 * sender.command(0) + sender.command(3), sender.scan(24))
    assert set(sender.broken()) >= {
        "VSYNC comes in the middle of a pass",
        "no long row pulse follows a VSYNC",
    }
    assert {int(x.segments.count[0]) for x in reading("fm6373").showings if x.frame.closed} == {0}


@both_engines
def test_values_beyond_the_range_wash_mixed_colours_out(chip):
    sender = card("dp3264s")
    sender.show(0 * sender.noise() + (1023, 512, 0))
    assert sender.broken() == ["a grey value is beyond the chip's range"]
    assert sender.time_on()[0, 0].tolist() == [512, 512, 0]
    wall, top, _ = WALLS[chip]
    assert PICTURE[chip].max() == 255
    assert greys_shown(wall, pins(chip))[-1].max() == top


@both_engines
def test_row_0_gets_no_light_of_the_last_row_at_an_update(chip):
    sender = card("fm6373")
    scan = sender.scan()
    sender.show(sender.noise(), [*scan[:-24], *[(LOW, 0)] * 24])
    assert sender.broken() == ["the row changes while it is lit"]
    changes = pins(chip).change_clocks("hub75_addr")
    for showing in (x for x in reading(chip).showings if x.frame.closed):
        last_change = changes[np.searchsorted(changes, showing.segments.begin[-1])]
        assert showing.segments.release[-1] < last_change < showing.frame.end


@both_engines
def test_a_clock_that_stalls_in_a_row_makes_a_bright_line(chip):
    sender = card(chip)
    scan, greys = sender.scan(), 0 * sender.noise() + sender.full - 1
    if chip == "fm6363":
        sender.show(greys, scan[:140] + [(LOW, 1)] * 30 + scan[140:])
    else:
        at = len(sender.show(greys).clocks) - 64 - 2048 + 48 + 24
        sender.clocks[at:at] = [(0, 0, LOW, 1, 0)] * 30
        sender.clocks = [(r, lat and r, *rest) for r, lat, *rest in sender.clocks]
    assert any("wanders" in rule for rule in sender.broken())
    assert np.flatnonzero(sender.time_on()[:LINES, 0, 0] > 2 * sender.full).tolist() == [1]
    lengths = np.concatenate([x.segments.end - x.segments.start for x in reading(chip).showings])
    assert set(lengths) == {64 * 2}


@both_engines
def test_the_scan_does_not_stop_for_the_upload(chip):
    """If it did, the picture would be dim and would flicker."""
    for showing in (x for x in reading(chip).showings if x.frame.closed):
        begins, upload = showing.segments.begin, showing.frame.latches
        assert np.ptp(np.diff(begins[1:])) == 0
        assert begins[0] < upload[0] < upload[-1] < begins[-1] + np.diff(begins)[-1]


@both_engines
def test_a_clk_that_is_too_fast_or_data_that_moves_with_it_is_refused(chip):
    sender = card(chip)
    samples = sender.show(sender.noise()).samples()
    with pytest.raises(ProtocolBreach, match="CLK is too fast"):
        replace(sender.model(), clock_ns=9).check(sender.trace())
    with pytest.raises(ProtocolBreach, match="data moves on a rising CLK"):
        sender.model().check(sender.trace(samples & 0xFF | np.roll(samples, -2) & ~0xFF))
    for port in ("hub75_rgb", "hub75_lat"):
        moves = pins(chip).change_clocks(port)[1:]
        assert np.isin(moves, pins(chip).edges("hub75_clk")[1::2]).all()
