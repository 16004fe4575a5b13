"""What a wall will do, worked out without simulating it. Each file plans one side of it."""

from dataclasses import replace

from ...errors import LedwallError
from ..description import Wall
from .current import Current
from .light import Plan as Plan
from .light import plan_matrix, plan_panel
from .links import require_network_clock
from .screen import ScreenPlan
from .sdram.choice import require_sdram
from .self_pwm.light import plan_self_pwm
from .store import taking_clocks

MIN_REFRESH_HZ = 1


def plan_wall(wall: Wall) -> Plan:
    """Plan a wall, or raise `LedwallError` if its timing cannot work."""
    if wall.panel:
        plan = plan_self_pwm(wall) if wall.tuning else plan_panel(wall)
    else:
        plan = plan_matrix(wall.module)
    if plan.refresh_hz < MIN_REFRESH_HZ:
        cure = "Lower [picture] depth or [timing] min_pulse_ns"
        cure = "Raise the rates of [timing]" if wall.tuning else cure
        raise LedwallError(
            f"one refresh would take {1 / plan.refresh_hz:.3g} s, so the wall would blink. "
            f"{cure}, or use a faster clock."
        )
    Current(plan).require_workable()
    require_network_clock(wall)
    if wall.board.memory == "sdram":
        require_sdram(plan)
    if wall.modules:
        times = plan.timetable.period, taking_clocks(plan), plan.lag_clocks
        return replace(plan, screen=ScreenPlan(wall, wall.modules, *times))
    return replace(plan, cards=wall) if wall.card else plan


def workable_screen(plan: Plan) -> ScreenPlan:
    """The plan's screen, for gateware that needs one which its links can keep up with."""
    if plan.screen is None:
        raise ValueError("the plan must be of a wall with [modules]")
    if exceeded := plan.screen.exceeded():
        raise LedwallError("the screen cannot work: " + " Also, ".join(exceeded))
    return plan.screen
