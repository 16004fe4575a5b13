"""What the back ends for HUB75 panels share: the store, its scanner, and the current budget."""

from amaranth import Module, Value
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ...blocks.counters import delayed, held
from ...blocks.ports import expose
from ...blocks.ram_scanned.scanner import Scanner
from ...blocks.rom import look_up
from ...blocks.streams import RGB
from ...frames.current_limiter import CurrentLimiter
from ...frames.lane_levels import LaneLevels
from ...frames.placer import Placer
from ...frames.sdram.store import SDRAM_PORTS, SdramStore
from ...frames.storage import Storage
from ...frames.store import FrameStore
from ...panels.hub75_driver import hub75_pins
from ...panels.refresh_timer import RefreshTimer
from ...panels.row_address import RowAddress
from ...wall import Plan
from ...wall.plan.clocks import row_quarter_clocks
from ...wall.plan.current import Current
from ...wall.plan.sdram.layout import SdramLayout
from ...wall.plan.store import StorePlan, plain_store
from ..stored import StoredWall

FAST_MHZ = 60  # above this, a block RAM and the logic behind it do not fit into one cycle


class StoredPanels(StoredWall):
    """From `write` and `brightness` to the `hub75` connector, whose OE rests at `dark`.

    If the schedule has `spare` time, a `RefreshTimer` begins each refresh, by `sync` and `delay`.
    """

    def __init__(
        self,
        plan: Plan,
        store: StorePlan | SdramLayout,
        storage: type[Storage],
        *,
        dimmer: bool,
        spare: int,
        dark: bool = True,
    ) -> None:
        assert plan.wall.panel is not None
        self._plan, self._panel = plan, plan.wall.panel
        self._current, self._fast = Current(plan), plan.wall.timing.clock_mhz > FAST_MHZ
        if not dimmer and (self._current.is_limited or plan.brightness_scale is not None):
            raise ValueError("[power] budget_a and [camera] max_brightness need the dimmer")
        self._dimmer, cabling = dimmer, plan.wall.cabling
        self._timer = RefreshTimer(plan.timetable.period) if spare else None
        timer = self._timer.signature.members if self._timer else {}
        pins = {
            "brightness": In(8, init=plan.wall.picture.brightness),
            "hub75": Out(hub75_pins(cabling.cables, dark=dark)),
            **{name: timer[name] for name in ("sync", "delay") if timer},
        }
        if isinstance(store, SdramLayout):
            in_sdram = SdramStore(store)
            pins |= {x: in_sdram.signature.members[x] for x in SDRAM_PORTS}
            super().__init__(None, in_sdram, pins)
            return
        shifted = plan.shift_map()
        places = shifted.row * store.columns + shifted.column, shifted.lane
        super().__init__(
            Placer(RGB, store, places, [tile.area for tile in cabling.shown]),
            FrameStore(RGB, store, storage, fast=self._fast, counted=self._current.is_limited),
            pins,
        )

    def _row_address(self) -> RowAddress:
        quarter = row_quarter_clocks(self._plan.wall.timing)
        return RowAddress(self._panel.addressing, self._plan.rows, quarter)

    def _feed(self, m: Module, levels: LaneLevels) -> None:
        """Give `levels` what the scan reads."""
        store = self._store
        m.d.comb += [
            levels.colors.eq(store.column if isinstance(store, SdramStore) else store.colors),
            levels.column.eq(held(m, store.read.column, store.latency - 1)),
            levels.load.eq(delayed(m, store.read.enable, store.latency)),
        ]

    def _keep_time(self, m: Module, steps: stream.Interface, scanner: Scanner) -> None:
        """Hold each refresh's first step back until the timer's moment, if there is a timer."""
        if timer := self._timer:
            m.submodules.timer = timer
            expose(m, self, timer, "sync", "delay")
            m.d.comb += [timer.ends.eq(scanner.read.refresh_end), timer.ready.eq(scanner.read.due)]
            with m.If(timer.waiting):
                m.d.comb += [scanner.steps.valid.eq(0), steps.ready.eq(0)]

    def _within_budget(self, m: Module, latency: int) -> Value:
        current, scale = self._current, self._plan.brightness_scale
        asked = self.brightness if scale is None else look_up(m, "scale", scale, self.brightness)
        if not current.is_limited:
            return asked
        m.submodules.limiter = limiter = CurrentLimiter(
            self._plan.tints, plain_store(self._plan), current.white_levels, current.budget
        )
        wiring.connect(m, self._store.census, limiter.census)
        m.d.comb += limiter.shown.eq(delayed(m, self._store.swapped, latency - 1))
        m.d.comb += limiter.asked.eq(asked)
        return limiter.brightness
