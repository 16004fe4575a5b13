"""Items that one thread reads while another plays them."""

import threading
from collections import deque
from collections.abc import Iterable, Iterator
from typing import Generic, TypeVar

Item = TypeVar("Item")


class Handover(Generic[Item]):
    """Holds up to `limit` items. The reader then waits, or if it is `live`, drops the oldest.

    Iterating gives the items, and after them raises any error that ended the reading.
    """

    def __init__(self, limit: int, *, live: bool = False) -> None:
        self.waiting: deque[Item] = deque(maxlen=limit)
        self._live, self._ended = live, False
        self._error: Exception | None = None
        self._news = threading.Condition()

    def _is_full(self) -> bool:
        return len(self.waiting) == self.waiting.maxlen

    def start(self, items: Iterable[Item]) -> threading.Thread:
        reader = threading.Thread(target=self._read, args=(items,), daemon=True)
        reader.start()
        return reader

    def _read(self, items: Iterable[Item]) -> None:
        try:
            for item in items:
                with self._news:
                    self.waiting.append(item)
                    self._news.notify_all()
                    self._news.wait_for(lambda: self._live or self._ended or not self._is_full())
                    if self._ended:
                        return
        except Exception as error:
            self._error = error
        self.end()

    def end(self) -> None:
        with self._news:
            self._ended = True
            self._news.notify_all()

    def fill(self, seconds: float) -> None:
        """Waits for up to so long, until no more can be read."""
        with self._news:
            self._news.wait_for(lambda: self._ended or self._is_full(), seconds)

    def __iter__(self) -> Iterator[Item]:
        while True:
            with self._news:
                self._news.wait_for(lambda: self.waiting or self._ended)
                if not self.waiting:
                    break
                item = self.waiting.popleft()
                self._news.notify_all()
            yield item
        if self._error:
            raise self._error
