"""The light sensor and the brightness that follows it, on a clock of a few kilohertz."""

import numpy as np
import pytest
from amaranth.sim import Simulator

from ledwall_hdl.links.ambient import AmbientLight
from ledwall_hdl.links.light_sensor import LightSensor
from ledwall_hdl.wall.screen import Ambient
from tests.support.bh1750 import Bh1750

HZ = 4000  # a measurement then takes 0.55 s, as the bus is slow


def watch(design, port, sensor, seconds, hz=HZ, **bus):
    """The port's value at every tenth of a second."""
    seen = []

    async def sample(ctx):
        for _ in range(round(10 * seconds)):
            await ctx.delay(0.1)
            seen.append(ctx.get(port))

    simulator = Simulator(design)
    simulator.add_clock(1 / hz)
    simulator.add_testbench(sensor.process(design.i2c, hz, **bus), background=True)
    simulator.add_testbench(sample)
    simulator.run()
    return np.array(seen)


def brightness(lux, seconds, stuck_low=False, sensor_address=0x23, **settings):
    ambient = AmbientLight(Ambient(**settings), HZ)
    return watch(
        ambient, ambient.brightness, Bh1750(lux, sensor_address), seconds, stuck_low=stuck_low
    )


def test_a_reading_is_the_sensors_count():
    sensor = LightSensor(HZ, 0x5C)
    assert watch(sensor, sensor.count, Bh1750(lambda _: 28_067, 0x5C), 0.7)[-1] == 0x8390


def test_the_bus_keeps_to_standard_mode():
    sensor, model = LightSensor(1e6, 0x23), Bh1750(lambda _: 1)
    simulator = Simulator(sensor)
    simulator.add_clock(1e-6)
    simulator.add_testbench(model.process(sensor.i2c, 1e6), background=True)
    simulator.run_until(2e-3)
    assert len(model.clock_edges) > 80
    assert np.diff(model.clock_edges).min() >= 4.7e-6


@pytest.mark.parametrize("lux", [0, 10, 30, 316, 5000, 10_000, 60_000])
def test_brightness_is_logarithmic_between_its_limits(lux):
    due = 20 + 200 * np.clip(np.log10(max(lux, 1) / 10) / 3, 0, 1)
    found = brightness(lambda _: lux, 1, min_brightness=20, max_brightness=220, fade_s=0)
    assert found[-1] == pytest.approx(due, abs=0.6)


def test_a_passing_shadow_and_a_small_change_do_nothing_and_dusk_fades():
    def lux(seconds):
        return 5 if 3 < seconds < 4.5 or seconds > 10 else 1150 if seconds > 6 else 1000

    found = brightness(lux, 17, delay_s=2, fade_s=4)
    assert set(found[20:120]) == {175}
    assert found[-1] == 16
    assert set(np.diff(found[120:])) <= set(range(-7, 1))  # 255 steps in 4 s


def test_light_that_swings_both_ways_does_nothing():
    def lux(seconds):
        return 316 if seconds < 1 else (10, 10_000)[int(seconds / 1.2) % 2]

    assert len(set(brightness(lux, 8, delay_s=2, fade_s=0)[10:])) == 1


@pytest.mark.parametrize(
    "fault",
    [{"lux": lambda _: None}, {"sensor_address": 0x5C}, {"stuck_low": True}],
    ids=["none", "other", "stuck"],
)
def test_no_sensor_gives_the_set_brightness(fault):
    options = {"lux": lambda _: 10_000, "missing_brightness": 77, "fade_s": 0, **fault}
    assert set(brightness(seconds=1.5, **options)) == {77}


def test_a_sensor_is_pulled_in_mid_transfer_and_put_back():
    found = brightness(lambda t: None if 1.07 < t < 4.03 else 20_000, 7, delay_s=1, fade_s=0)
    assert found[[9, 39, -1]].tolist() == [255, 128, 255]
