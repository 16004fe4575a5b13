"""`make bench`: measures light, speed and area. Name parts as arguments to run only those."""

import sys

from tests.bench import (
    area,
    banding,
    boards,
    chips,
    ecp5,
    first_run,
    gowin,
    light,
    live,
    network,
    scaling,
    screen,
    sdram,
    self_pwm,
    serial,
    source_screens,
    speed,
    video,
)
from tests.support.helpers import ROOT

PARTS = {
    "banding": banding,
    "chips": chips,
    "light": light,
    "self-pwm": self_pwm,
    "first-run": first_run,
    "speed": speed,
    "scaling": scaling,
    "source-screens": source_screens,
    "screen": screen,
    "network": network,
    "sdram": sdram,
    "serial": serial,
    "live": live,
    "video": video,
    "area": area,
    "ecp5": ecp5,
    "gowin": gowin,
    "boards": boards,
}

for name in sys.argv[1:] or PARTS:
    print(PARTS[name].__doc__, flush=True)
    table = PARTS[name].measure()
    print(f"\n{table}\n")
    (ROOT / "build/bench").mkdir(parents=True, exist_ok=True)
    (ROOT / f"build/bench/{name}.md").write_text(table + "\n")
