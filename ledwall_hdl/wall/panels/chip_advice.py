"""What to say of a chip's name that a key does not take.

Part numbers that differ by one digit can be chips of different kinds, so none is ever guessed.
"""

from ..table import nearest, quoted
from .addressing import ADDRESSINGS, find_addressing
from .chips import KINDS, find_chip
from .part_numbers import part_number
from .self_pwm.chips import SELF_PWM_CHIPS, find_self_pwm, why_left_out

DRIVER = f"the name on the panel's column chips, or one of {', '.join(KINDS)}"
ROW_ADDRESSING = f"the name on the panel's row chips, 0 to 5, or one of {', '.join(ADDRESSINGS)}"


def unknown_driver(printed: str) -> str:
    key = f"[panel] driver {quoted(printed)}"
    if why := why_left_out(printed):
        return (
            f"{key} is a self-PWM chip that is not supported: {why}. Those that are supported are "
            f"{', '.join(SELF_PWM_CHIPS)}."
        )
    if not part_number(printed):
        return f'{key} is no chip\'s name; it must be {DRIVER}. If in doubt, try "plain".'
    if find_addressing(printed):
        return (
            f"{key} is a row chip. Give it as row_addressing, and give driver the name on the "
            "many chips with 24 pins."
        )
    return f'{key} is not a chip that is known here. Most are plain shift registers: try "plain".'


def unknown_row_chip(written: int | str) -> str:
    key, name = f"[panel] row_addressing is {quoted(written)}", str(written)
    if not part_number(name):
        guess = nearest(name, [x for x in ADDRESSINGS if not part_number(x)])
        return f"{key}; it must be {ROW_ADDRESSING}." + f' Did you mean "{guess}"?' * bool(guess)
    if find_chip(name) or find_self_pwm(name) or why_left_out(name):
        return f"{key}, which is a column chip. Give it as driver."
    return (
        f'{key}, which is not a row chip that is known here. Try "binary"; or "abc-step" if the '
        "connector has only A, B and C for more than 8 addresses."
    )
