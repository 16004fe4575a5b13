import numpy as np
from hypothesis import example, given
from hypothesis import strategies as st

from ledwall_hdl.panels.self_pwm.word_dimmer import PLACES, ROUNDING, WordDimmer
from tests.support.helpers import run_bench


def test_three_rounds_of_the_brightness_round_every_word_to_the_nearest():
    word, brightness = np.arange(1 << 16)[:, None], np.arange(256)
    product = word * brightness * 0x010101 + ROUNDING >> PLACES
    assert (product == np.floor(word * brightness / 255 + 0.5)).all()


@given(word=st.integers(0, 0xFFFF), brightness=st.integers(0, 255))
@example(word=0xFFFF, brightness=255)
@example(word=65152, brightness=254)  # its product is only just over a half
def test_a_grey_word_is_scaled_and_a_command_is_not(word, brightness):
    dimmer, seen = WordDimmer(1, 0), []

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
    assert seen == [word, round(word * brightness / 255)]
