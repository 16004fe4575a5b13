"""The ring in which a card's payloads wait: its size, and the stall that it must outlast."""

from dataclasses import dataclass

from ..network import LINE_HZ

LONGEST_WORDS = 500  # of three bytes, in one payload
NEWS_BYTES = 200  # that come while the news of a crowded ring crosses the clocks


@dataclass(frozen=True)
class Ring:
    """It has so many `words` of three bytes, and a payload for each 32 of those.

    If payloads come `early` in their frames, one more may begin before it is known to be full.
    """

    words: int
    stall_seconds: float
    early: bool = False

    @property
    def payloads(self) -> int:
        return self.words // 32

    @property
    def full_words(self) -> int:
        return self.words - LONGEST_WORDS * (1 + self.early) - 4

    @property
    def crowd_words(self) -> int:
        """Only whole payloads are counted, so another may be nearly in as a stall begins."""
        return self.full_words - LONGEST_WORDS - int(self.stall_seconds * LINE_HZ + NEWS_BYTES) // 3
