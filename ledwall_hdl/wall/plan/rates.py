"""The refresh rates that a wall file asks for: `refresh_hz`, and that of modules in step."""

from collections.abc import Sequence
from math import ceil, floor

from ...errors import LedwallError
from ..description import Wall

# Video may run so much faster than planned: 60 Hz for 59.94, and 500 ppm for the crystals.
SYNC_TOLERANCE = 0.0015
SLOWEST_TRIED = 16  # multiples of the video's rate, besides the highest


class Rates:
    """A refresh is a whole number of `grain` clocks. Its last `spare` ones wait for the video."""

    def __init__(self, wall: Wall, grain: int = 1) -> None:
        self._asked, self._clock_hz = wall.timing.refresh_hz, wall.timing.clock_mhz * 1e6
        self._video_hz, self._grain, self.spare = None, grain, 0
        if wall.modules and wall.modules.sync:
            self._video_hz = wall.video.mode_for(wall.width, wall.height).hz
            self.spare = (
                ceil(SYNC_TOLERANCE * self._clock_hz / self._video_hz / grain) + 2
            ) * grain
        self.is_set = bool(self._asked or self._video_hz)

    def most_hz(self, quickest: int) -> float:
        """For a schedule that takes so many clocks, rounded down to a tenth."""
        return floor(10 * self._clock_hz / (quickest + self.spare)) / 10

    def periods(self, quickest: int, cure: str, slowest_hz: float = 0) -> Sequence[int]:
        """The refreshes that are allowed, from the shortest. `cure` ends the refusal of a rate."""
        asked, video_hz = self._asked, self._video_hz
        rates = [asked or 0]
        if video_hz and asked:
            rates = [max(round(asked / video_hz), 1) * video_hz]
            if abs(rates[0] / asked - 1) > 0.01:
                raise LedwallError(
                    f"[timing] refresh_hz is {asked:g}, and with [modules] sync it must be a "
                    f"multiple of the video's {video_hz:.4g} Hz. Set it to {rates[0]:.4g}, or "
                    "leave it out."
                )
        elif video_hz:
            fewest = max(ceil(0.99 * slowest_hz / video_hz), 1)
            most = max(int(self._clock_hz / (quickest + self.spare) / video_hz), fewest)
            slowest = range(fewest, most)[:SLOWEST_TRIED]
            rates = [multiple * video_hz for multiple in (most, *reversed(slowest))]
        periods = [round(self._clock_hz / rate / self._grain) * self._grain for rate in rates]
        if periods[0] < quickest + self.spare:
            key = "[timing] refresh_hz" if asked else "[modules] sync"
            raise self.too_slow(f"{key} asks for {rates[0]:.6g} Hz", quickest, cure)
        return periods

    def too_slow(self, wish: str, quickest: int, cure: str) -> LedwallError:
        return LedwallError(
            f"{wish}, and this wall can refresh at {self.most_hz(quickest):,.1f} Hz at most{cure}"
        )
