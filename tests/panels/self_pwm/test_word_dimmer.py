import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from ledwall_hdl.panels.self_pwm.word_dimmer import FACTOR_BITS, WordDimmer, rounding
from tests.support.helpers import run_bench


@pytest.mark.parametrize("places", range(5))
def test_three_rounds_of_the_brightness_round_every_word_to_the_nearest(places):
    word, brightness = np.arange(1 << 16)[:, None], np.arange(256)
    product = word * brightness * 0x010101 + rounding(places) >> FACTOR_BITS + places
    assert (product == np.floor(word * brightness / 255 / 2**places + 0.5)).all()


@given(word=st.integers(0, 0xFFF0), brightness=st.integers(0, 255), places=st.integers(0, 4))
@example(word=0xFFFF, brightness=255, places=0)
@example(word=65152, brightness=254, places=0)  # its product is only just over a half
@example(word=0xFFE8, brightness=255, places=4)  # and this one is a half
def test_a_grey_value_is_scaled_and_a_command_is_not(word, brightness, places):
    dimmer, seen = WordDimmer(1, 0, places), []

    async def bench(ctx):
        ctx.set(dimmer.words[0], word)
        for commands, asked in ((1, brightness), (0, 77)):
            for port, value in ((dimmer.commands, commands), (dimmer.brightness, asked)):
                ctx.set(port, value)
            ctx.set(dimmer.start, 1)
            await ctx.tick()
            ctx.set(dimmer.start, 0)
            seen.extend(await ctx.tick().sample(dimmer.out[0]).until(dimmer.done))

    run_bench(dimmer, bench)
    assert seen == [word, int(word * brightness / 255 / 2**places + 0.5)]
