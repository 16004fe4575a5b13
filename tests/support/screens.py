"""A small screen whose clocks are so slow that its timeouts are a few frames."""

from dataclasses import replace
from functools import cache
from itertools import groupby

import numpy as np

from ledwall_hdl.simulation.engines.cxxrtl_engine import run_cxxrtl
from ledwall_hdl.simulation.engines.harness import Feed, Stimulus
from ledwall_hdl.simulation.measure import wall_pins
from ledwall_hdl.simulation.plugged import panel_model
from ledwall_hdl.simulation.screen import adapter_harness, module_harness, video_feed
from ledwall_hdl.simulation.sources.video import video_frame
from ledwall_hdl.wall import plan_wall
from tests.support.helpers import noise, small_panel
from tests.support.panels import refreshes_shown

# Four modules of 4x4 on one link, which is busy for 97 % of a line.
WALL = small_panel(
    modules={"columns": 2, "rows": 2, "links": 1, "dark_after_ms": 2000},
    video={"mode": "12x10", "total": "43x19", "pixel_mhz": 0.05, "left": 3, "top": 1},
    timing={"clock_mhz": 0.096},
)
PLAN = plan_wall(WALL)
MODE = PLAN.screen.mode
FRAME_CLOCKS = 96_000 / MODE.hz
CORNERS = [(0, 0), (4, 0), (0, 4), (4, 4)]  # (y, x) of each module along the link
PICTURES = [noise(WALL, n) for n in range(80)]


@cache
def harnesses():
    return adapter_harness(PLAN), module_harness(PLAN)


def video(numbers, mode=MODE):
    return np.concatenate([video_frame(mode, PICTURES[n], 3, 1) for n in numbers])


def link_bits(words, drives=(), more_clocks=600, speed=1, plan=None):
    feed = video_feed((plan or PLAN).screen, words)
    feed = replace(feed, clocks=feed.clocks / speed)
    stimulus = Stimulus(int(len(words) * feed.clocks) + more_clocks, (), drives, feed=feed)
    adapter = adapter_harness(plan) if plan else harnesses()[0]
    return run_cxxrtl(adapter, stimulus).trace.every_clock("links", 0, 6)


def run_chain(bits, drives=None, ratio=1, count=4, module=None):
    """Each module's trace. Every second one is faster by `ratio`; `drives` are by place."""
    traces = []
    for place in range(count):
        feed = Feed(bits, ratio ** (-1) ** place)
        stimulus = Stimulus(
            int(len(bits) * feed.clocks), (), (drives or {}).get(place, ()), feed=feed
        )
        traces.append(run_cxxrtl(module or harnesses()[1], stimulus).trace)
        bits = traces[-1].every_clock("link_out", 0, 6)
    return traces


def refreshes(trace, place, since=0, pictures=PICTURES):
    """Which picture each refresh shows. It fails if one has a wrong pixel."""
    y, x = CORNERS[place]
    shares = [picture[y : y + 4, x : x + 4] for picture in pictures]
    panels = replace(panel_model(WALL.module), powered_from=since)
    return refreshes_shown(PLAN, wall_pins(trace), shares, panels)


def frames_seen(trace, place, **options):
    return [number for number, _ in groupby(refreshes(trace, place, **options))]


def final(trace, port):
    return int(trace.every_clock(port, 0, trace.ports[port])[-1])
