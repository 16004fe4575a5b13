"""The core for HUB75 panels."""

from amaranth import Module, Signal
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In

from ..blocks.ports import expose
from ..blocks.raster import Raster
from ..blocks.streams import RGB, pixel_stream
from ..frames.storage import BlockStorage, Storage
from ..wall import Plan
from ..wall.plan.sdram.layout import SdramLayout
from ..wall.plan.self_pwm.light import SelfPwmPlan
from ..wall.plan.store import StorePlan, plain_store
from .panels.planes import PlanePanels
from .panels.self_pwm import SelfPwmPanels
from .panels.stored_panels import StoredPanels


def stored_panels(
    plan: Plan,
    store: StorePlan | SdramLayout,
    storage: type[Storage] = BlockStorage,
    *,
    dimmer: bool = True,
) -> StoredPanels:
    """The plan's panels behind `store`, with the back end that their chips need."""
    if isinstance(plan, SelfPwmPlan):
        return SelfPwmPanels(plan, store, storage, dimmer=dimmer)
    return PlanePanels(plan, store, storage, dimmer=dimmer)


class Hub75Core(wiring.Component):
    """A double-buffered wall of HUB75 panels, from `pixels` to the `hub75` connector.

    The panels are dark until the first whole frame. A frame is shown from the first refresh
    after its last pixel, and `pixels` waits until then; one of the wrong shape is never shown.
    Self-PWM chips show it a refresh later, and none until their registers are set.
    Light is proportional to `brightness`, and 255 is full; a current budget may lower it.
    Without the `dimmer`, the core is smaller, and always at full brightness.
    """

    pixels: stream.Interface
    brightness: Signal
    hub75: wiring.PureInterface

    def __init__(
        self, plan: Plan, *, storage: type[Storage] = BlockStorage, dimmer: bool = True
    ) -> None:
        wall = plan.wall
        self._panels = stored_panels(plan, plain_store(plan), storage, dimmer=dimmer)
        self._raster = Raster(RGB, wall.width, wall.line_order, eager=not storage.SHARES_PORT)
        pins = {name: self._panels.pins[name] for name in ("brightness", "hub75")}
        super().__init__({"pixels": In(pixel_stream()), **pins})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.submodules.raster, m.submodules.panels = self._raster, self._panels
        expose(m, self, self._raster, "pixels")
        wiring.connect(m, self._raster.write, self._panels.write)
        expose(m, self, self._panels, "brightness", "hub75")
        return m
