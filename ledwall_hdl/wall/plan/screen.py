"""A modular screen's links, rates and latency, and the limits that it exceeds."""

from dataclasses import dataclass
from math import ceil
from typing import Any

from .. import link_format as link
from ..description import Wall
from ..screen import Mode, Modules

DVI_MHZ = 165  # one link of DVI 1.0
LINK_LOAD = 0.99  # the rest is for clocks that differ
CRYSTAL_ERROR = 200e-6  # between the fastest module and the slowest


@dataclass(frozen=True)
class ScreenPlan:
    """`wall` is the whole screen. Times named `_clocks` count a module's clocks."""

    wall: Wall
    modules: Modules
    refresh_clocks: int
    taking_clocks: int  # the longest from a frame's turn until a module has all of it
    lag_clocks: int = 0  # for which its panels then hold the frame

    @property
    def mode(self) -> Mode:
        return self.wall.video.mode_for(self.wall.width, self.wall.height)

    @property
    def clock_hz(self) -> float:
        return self.wall.timing.clock_mhz * 1e6

    @property
    def chain(self) -> int:
        """The modules on the longest link."""
        return len(self.modules.link_columns[0]) * self.modules.rows

    @property
    def line_clocks(self) -> int:
        """The time that the busiest link needs for a line of video."""
        words = self.wall.module.width + link.PACKET_EXTRA_WORDS
        return len(self.modules.link_columns[0]) * words * link.WORD_CLOCKS

    @property
    def load(self) -> float:
        return self.line_clocks / (self.mode.line_seconds * self.clock_hz)

    @property
    def sync_clocks(self) -> int:
        """From the end of a frame to the refresh that shows it, if modules keep in step.

        The frame then comes far from either end of a refresh, so all swap it in at the same one.
        """
        return self.refresh_clocks // 2

    @property
    def skew_clocks(self) -> int:
        """The most by which two modules differ in beginning to show a frame."""
        if self.modules.sync:
            drift = CRYSTAL_ERROR * (self.clock_hz / self.mode.hz + self.sync_clocks)
            return self.chain * link.HOP_JITTER_CLOCKS + ceil(drift)
        return self.refresh_clocks + self.chain * link.HOP_CLOCKS

    def exceeded(self) -> list[str]:
        """Each limit that the screen is over, with its cure."""
        wall, mode, video, found = self.wall, self.mode, self.wall.video, []
        right, bottom = video.left + wall.width, video.top + wall.height
        if right > mode.width or bottom > mode.height:
            found.append(
                f"the window reaches {right}x{bottom}, beyond the {mode.width}x{mode.height} "
                "video. Choose a larger [video] mode, or fewer [modules]."
            )
        if mode.pixel_mhz > DVI_MHZ:
            found.append(
                f"the pixel clock is {mode.pixel_mhz:g} MHz, over DVI's {DVI_MHZ} MHz. Split the "
                "screen between adapters, each with its own video of up to 1920x1080."
            )
        if self.load > LINK_LOAD:
            needed = wall.timing.clock_mhz * self.load / LINK_LOAD
            shared = len(self.modules.link_columns[0]) > 1
            found.append(
                f"a link would be busy for {self.load:.0%} of a video line. Raise [timing] "
                f"clock_mhz to {needed + 0.05:.1f}, or use "
                f"{'more [modules] links' if shared else 'narrower modules'}."
            )
        if self.chain > 1 << link.PLACE_BITS:
            found.append(
                f"a link has {self.chain} modules, over the limit of {1 << link.PLACE_BITS}. "
                "Use more [modules] links, or taller modules."
            )
        if self.modules.sync and self.chain * link.HOP_CLOCKS > self.sync_clocks:
            found.append(
                f"a signal takes over half a refresh to pass the {self.chain} modules of a link, "
                "so they cannot keep in step. Use more [modules] links, or a lower refresh_hz."
            )
        if wall.module.height > 1 << link.LINE_BITS:
            found.append(
                f"a module has {wall.module.height} lines, over the limit of "
                f"{1 << link.LINE_BITS}. Use more [modules] rows."
            )
        return found

    def figures(self) -> dict[str, Any]:
        mode, milliseconds = self.mode, 1000 / self.clock_hz
        until_sync = (mode.height + mode.front_porch) * mode.line_seconds
        busy = max(self.refresh_clocks, self.taking_clocks)  # with one frame, before the newest
        waits = self.skew_clocks + self.modules.sync * self.sync_clocks
        waits += self.taking_clocks + self.lag_clocks
        return {
            "width": self.wall.width,
            "height": self.wall.height,
            "modules": self.modules.columns * self.modules.rows,
            "video": f"{mode.width}x{mode.height}",
            "video_hz": mode.hz,
            "pixel_mhz": mode.pixel_mhz,
            "frames_hz": min(mode.hz, self.clock_hz / busy),
            "links": len(self.modules.link_columns),
            "modules_per_link": self.chain,
            "pair_mbit_s": self.wall.timing.clock_mhz * link.CLOCK_BITS,
            "link_mbit_s": self.wall.timing.clock_mhz * link.WIRES,
            "link_load": self.load,
            "latency_ms": 1000 * until_sync + waits * milliseconds,
            "skew_ms": self.skew_clocks * milliseconds,
            "exceeded": self.exceeded(),
        }
