"""A self-PWM chip on one panel: its register words, and the greys that those give."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..chips import Command
from .chips import CAUTIOUS_HOLD_CLOCKS, SelfPwmChip
from .cycles import Cycle

Word = int | tuple[int, int, int]  # for all colours, or for red, green and blue
Numbered = list[tuple[int, tuple[int, ...]]]  # each register's number, and its three words

MAX_RANGE = 1 << 14  # of the chips whose makers give it
SCAN_ADDRESS = 0x02
ADDRESSED_WIDTH = 5
CLOCK_ADDRESSES = 0x04, 0x05, 0x06  # sets that differ here are driven with rows of other lengths


@dataclass(frozen=True)
class Tuning:
    """Grey values are below `grey_range`. `hold_clocks` stands in for the chip's."""

    chip: SelfPwmChip
    registers: tuple[Command, ...]
    cycle: Cycle
    grey_range: int
    hold_clocks: int

    @property
    def depth(self) -> int:
        return (self.grey_range - 1).bit_length()

    def full_level(self, depth: int) -> int:
        """With fewer bits than the chip has, a level is the top of a grey value."""
        return self.grey_range - 1 >> self.depth - depth


def written_words(words: tuple[int, ...]) -> str:
    """As a wall file has those of red, green and blue."""
    texts = [f"0x{word:04X}" for word in words]
    return texts[0] if len(set(texts)) == 1 else f"[{', '.join(texts)}]"


def _numbered(chip: SelfPwmChip, words: Sequence[Word]) -> Numbered:
    colors = [(word,) * 3 if isinstance(word, int) else word for word in words]
    if count := len(chip.register_widths):
        if len(colors) != count:
            raise ValueError(
                f"[panel] registers has {len(colors)} words, and the {chip.kind.upper()} has "
                f"{count} registers. Give a word for each, from register 1 up."
            )
        return list(enumerate(colors, 1))
    if mixed := next((x for x in colors if len({word >> 8 for word in x}) > 1), None):
        raise ValueError(
            f"[panel] registers has {written_words(mixed)}, whose first two digits name different "
            "registers. Give the red, green and blue words of one register together."
        )
    sent_anyway = [x.value for x in chip.header if x.value]
    return [(x[0] >> 8, x) for x in colors if not set(x).intersection(sent_anyway)]


def _with_rows(chip: SelfPwmChip, words: Numbered, rows: int) -> Numbered:
    number, shift = (1, 8) if chip.register_widths else (SCAN_ADDRESS, 0)
    field, count = chip.max_rows - 1 << shift, rows - 1 << shift
    return [(n, tuple(x & ~field | count if n == number else x for x in w)) for n, w in words]


def _usual(chip: SelfPwmChip, rows: int) -> Numbered:
    parsed = [[int(x, 16) for x in word.split("/")] * 3 for word in chip.words.split()]
    words = _with_rows(chip, _numbered(chip, [(r, g, b) for r, g, b, *_ in parsed]), rows)
    cleared = chip.few_rows_bit * (rows > 32)
    return [(n, tuple(x & ~cleared if n == 2 else x for x in w)) for n, w in words]


def _require_rows(chip: SelfPwmChip, own: Numbered, rows: int) -> None:
    for (_, words), (_, right) in zip(own, _with_rows(chip, own, rows), strict=True):
        if words != right:
            wrong = next(word for word in words if word not in right)
            lines = (wrong >> 8 * bool(chip.register_widths)) % chip.max_rows + 1
            raise ValueError(
                f"[panel] registers has {written_words(words)}, which is for {lines} scan lines, "
                f"and this panel has {rows}, so pixels would show on the wrong rows. If the words "
                "are this panel's, correct height, multiplexing or data_groups; if not, write "
                f"{written_words(right)}."
            )


def _cycle(chip: SelfPwmChip, words: Numbered) -> Cycle:
    mask = 0xFFFF if chip.register_widths else 0xFF
    try:
        found = [chip.cycle({n: x[color] & mask for n, x in words}) for color in range(3)]
    except ValueError as error:
        raise ValueError(f"[panel] registers cannot be used: {error}.") from None
    if len({replace(cycle, busy=0) for cycle in found}) > 1:
        raise ValueError(
            "[panel] registers gives red, green and blue different grey cycles, but they share "
            "their rows. Make the words that time the cycle equal."
        )
    return max(found, key=lambda cycle: cycle.busy)


def tune(chip: SelfPwmChip, rows: int, words: Sequence[Word], grey_range: int | None) -> Tuning:
    """`words` come first, and then the chip's usual ones for the registers that those leave out.

    Raises `ValueError` with a message for the wall file.
    """
    if rows > chip.max_rows:
        raise ValueError(
            f"[panel] has {rows} scan lines, and the {chip.kind.upper()} takes {chip.max_rows} at "
            "most. Check height, multiplexing and data_groups."
        )
    own, usual = _numbered(chip, words) if words else [], _usual(chip, rows)
    _require_rows(chip, own, rows)
    sent = own + [(number, x) for number, x in usual if number not in dict(own)]
    cycle = _cycle(chip, sent)
    most = min(cycle.grey_range, MAX_RANGE) if chip.documented else 1 << 16
    if grey_range and grey_range > most:
        raise ValueError(
            f"[panel] grey_range is {grey_range:,}, and with its registers the {chip.kind.upper()} "
            f"has {most:,} greys. Mixed colours would wash out, so lower it."
        )
    grey_range = grey_range or min(cycle.grey_range, chip.grey_range or most)
    if grey_range > cycle.grey_range:  # the file knows better than our assumption
        cycle = replace(cycle, steps=-(-grey_range // cycle.passes))
    hold = chip.hold_clocks
    if hold and any(dict(sent)[x] != dict(usual)[x] for x in CLOCK_ADDRESSES):
        hold = CAUTIOUS_HOLD_CLOCKS
    widths = dict(enumerate(chip.register_widths, 1))
    registers = (Command((r, g, b), widths.get(n, ADDRESSED_WIDTH)) for n, (r, g, b) in sent)
    return Tuning(chip, tuple(registers), cycle, grey_range, hold)
