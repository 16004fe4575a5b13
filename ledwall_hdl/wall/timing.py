"""The wall file's [timing] table."""

from typing import Self

from pydantic import Field, model_validator

from .panels.panel import Panel
from .panels.self_pwm.chips import CAUTIOUS_MHZ
from .table import Table, number, whole

USUAL_MHZ = 48
STEPPED_ROWS_MHZ = 1  # which keeps the row clock high for the 500 ns that some row chips need


class Timing(Table):
    clock_mhz: float = number(0.001, 1000, USUAL_MHZ)
    shift_mhz: float | None = Field(
        default=None,
        ge=0.0005,
        le=25,
        description="a number above 0, up to 25: panel chips need CLK high and low for 20 ns",
    )
    min_pulse_ns: float = number(0, 1_000_000_000, 40)
    blanking_ns: float = number(0, 1_000_000, 120)
    row_clock_mhz: float = number(0.001, 25, 6)
    refresh_hz: float | None = number(1, 1_000_000, None)
    pulse_loss_ns: float | None = number(0, 10_000, None)
    grey_mhz: float | None = number(0.001, 25, None)
    row_clocks: int | None = whole(16, 65_536, None)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.shift_mhz is not None and 2 * self.shift_mhz > self.clock_mhz:
            raise ValueError(
                f"[timing] shift_mhz is {self.shift_mhz:g}, over half of clock_mhz. Lower it to "
                f"{self.clock_mhz / 2:g}, or raise clock_mhz to {2 * self.shift_mhz:g}."
            )
        return self

    def for_self_pwm(self, panel: Panel) -> Self:
        """With the defaults that suit such a panel."""
        usual = {"shift_mhz": min(CAUTIOUS_MHZ, self.clock_mhz / 2)}
        if panel.addressing.shifter and panel.addressing.shifter.steps:
            usual["row_clock_mhz"] = STEPPED_ROWS_MHZ
        given = self.model_dump(exclude_unset=True, exclude_none=True)
        return self.model_copy(update=usual | given)
