"""Runs a modular screen: video into the adapter, and each link through its modules in turn.

No module talks back, so each is run by itself, on the bits that the one before it sent.
"""

from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, replace

import numpy as np

from ..light.color_matrix import ColorCorrection
from ..light.curves import Codes
from ..progress import Progress, quiet
from ..systems.adapter import ScreenAdapter
from ..systems.module import ScreenModule
from ..tools import core_count
from ..wall import Plan
from ..wall.link_format import HOP_CLOCKS, WIRES
from ..wall.plan.screen import ScreenPlan
from .engines.harness import Feed, Harness, Stimulus
from .measure import wall_pins
from .shown import Shown, laid_out
from .sources.video import VIDEO_PORTS, Words, tmds_words, video_frame
from .still import Setup, measure_still, steady_clocks
from .trace import Trace

CLOCK_ERROR = 100e-6  # every second module is this fast, and the others this slow
MARGIN_CLOCKS = 200  # for the adapter's pipeline, and for a module to find its alignment


def adapter_harness(plan: Plan) -> Harness:
    adapter = ScreenAdapter(plan)
    ports = ("tmds",) if "tmds" in adapter.signature.members else VIDEO_PORTS
    return Harness(adapter, plan.clock_hz, fed=("video_clock", *ports))


def module_harness(plan: Plan) -> Harness:
    return Harness(ScreenModule(plan), plan.clock_hz, fed=("link_clock", "link_in"))


def video_feed(screen: ScreenPlan, video: Words) -> Feed:
    words = tmds_words(video) if screen.wall.video.input == "tmds" else video
    return Feed(words, screen.clock_hz / (screen.mode.pixel_mhz * 1e6))


def _links(plan: Plan, picture: Codes, setup: Setup) -> tuple[list[Words], int]:
    """Each link's bits around the second frame, and the clocks that the adapter ran.

    The adapter learns the mode from the first frame, and sends nothing of it.
    """
    assert plan.screen is not None
    screen, mode, video = plan.screen, plan.screen.mode, plan.screen.wall.video
    # The screen is run without its sensor, as at the wall file's own brightness.
    unlit = replace(screen, wall=screen.wall.model_copy(update={"ambient": None}))
    frame = video_frame(mode, picture, video.left, video.top)
    blank = frame[mode.height * mode.total_width :]  # in which TMDS lanes are aligned
    feed = video_feed(screen, np.concatenate([blank, frame, frame]))

    def clock_of(line: int) -> int:
        return int((len(blank) + len(frame) + line * mode.total_width) * feed.clocks)

    first = max(clock_of(video.top) - MARGIN_CLOCKS, 0)
    last = clock_of(mode.height + mode.front_porch + 1) + MARGIN_CLOCKS + screen.chain * HOP_CLOCKS
    last += int(2 * CLOCK_ERROR * (last - first))
    harness = adapter_harness(replace(plan, screen=unlit))
    trace = setup.run(harness, Stimulus(last, feed=feed)).trace
    links = range(len(screen.modules.link_columns))
    return [trace.every_clock("links", WIRES * n, WIRES)[first:].copy() for n in links], last


@dataclass(frozen=True)
class _Stop:
    """A module's turn: its link, its place on it, and the bits that reach it."""

    link: int
    place: int
    bits: Words


def show_on_screen(plan: Plan, picture: Codes, setup: Setup) -> Shown:
    """`setup.vcd` gets the first module's waveforms, and adapter.vcd beside it the adapter's."""
    assert plan.screen is not None
    screen, module, engine, vcd = plan.screen, plan.wall, setup.engine, setup.vcd
    columns, rows, windows = screen.modules.link_columns, screen.modules.rows, screen.wall.windows

    def about(part: str) -> Progress:
        return lambda stage, done=None: setup.progress(f"{part}: {stage.lower()}", done)

    links, clocks = _links(
        plan, picture, Setup(engine, vcd and vcd.with_stem("adapter"), progress=about("Adapter"))
    )
    if matrix := screen.wall.video.color_matrix:
        picture = ColorCorrection.of(matrix, module.picture.curve).apply(picture)
    harness = module_harness(plan)
    engine(harness, Stimulus(1), progress=about("Module"))  # compiles it, once for all
    shown: dict[tuple[int, int], Shown] = {}

    def run(stop: _Stop) -> tuple[_Stop, Trace, int]:
        speeds = [
            1 + CLOCK_ERROR * (-1) ** n if n >= 0 else 1 for n in (stop.place, stop.place - 1)
        ]
        feed = Feed(stop.bits, speeds[0] / speeds[1])
        steady = plan.steady_from(len(stop.bits) + screen.taking_clocks)
        steady += screen.modules.sync * screen.refresh_clocks
        stimulus = Stimulus(steady + steady_clocks(plan, share(stop)), feed=feed)
        waves = vcd if stop.link == stop.place == 0 else None
        trace = engine(harness, stimulus, vcd=waves, progress=quiet).trace
        onward = trace.every_clock("link_out", 0, WIRES)[: len(stop.bits)].copy()
        return replace(stop, bits=onward), wall_pins(trace), steady

    def position(stop: _Stop) -> tuple[int, int]:
        return stop.place % rows, columns[stop.link][stop.place // rows]

    def share(stop: _Stop) -> Codes:
        row, column = position(stop)
        return picture[windows[row * screen.modules.columns + column]]

    def measure(stop: _Stop, trace: Trace, steady: int) -> None:
        row, column = position(stop)
        found = measure_still(plan, share(stop), trace, steady, setup, (row, rows))
        faults = [f"the module in column {column}, row {row}: {fault}" for fault in found.faults]
        shown[row, column] = replace(found, faults=faults)

    pool = ThreadPoolExecutor(core_count())
    try:
        running: set[Future[tuple[_Stop, Trace, int] | None]] = {
            pool.submit(run, _Stop(link, 0, links.pop(0))) for link in range(len(columns))
        }
        while running:
            setup.progress("Simulating the modules", len(shown) / (screen.modules.columns * rows))
            done, running = wait(running, return_when=FIRST_COMPLETED)
            for stop, trace, steady in filter(None, (future.result() for future in done)):
                running.add(pool.submit(measure, stop, trace, steady))
                if stop.place + 1 < len(columns[stop.link]) * rows:
                    running.add(pool.submit(run, replace(stop, place=stop.place + 1)))
    finally:
        pool.shutdown(cancel_futures=True)
    whole = laid_out([shown[place] for place in sorted(shown)], windows)
    return replace(whole, clocks=whole.clocks + clocks)
