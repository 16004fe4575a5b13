"""The large ready wall in SDRAM: 60 frames a second in gigabit bursts, and its simulation."""

import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from ledwall_hdl.simulation.measure import wall_pins
from ledwall_hdl.simulation.plugged import panel_model
from ledwall_hdl.simulation.sdram.fitted import check_sdram
from ledwall_hdl.simulation.sources.ethernet import line_words, udp_frame
from ledwall_hdl.tables import text_table
from ledwall_hdl.wall import load_wall, plan_wall
from ledwall_hdl.wall.network import Network
from tests.bench.ecp5 import CHANGES
from tests.support.cards import packets, pictures_seen, run_card
from tests.support.helpers import noise, photograph
from tests.support.senders import DATA, SYNCS, factory_rows, factory_show, universes

NAME, FRAMES = "colorlight-5a-75b-v8-large", 20
WHOLE, SHUFFLED = {"stride": 512}, {"shuffled": True}
SENDERS = {
    "DDP": ("ddp", {}),
    "DDP, on revision 7": ("ddp", {"board": {"name": "colorlight-5a-75b-v7"}}),
    "DDP, on a 5A-75E": ("ddp", CHANGES["Large, on a 5A-75E"]),
    "DDP, with every panel turned by 90 degrees": ("ddp", {"layout": {"rotation": 90}}),
    "The factory protocol, with the show first": ("colorlight", {}),
    "sACN, 510 channels": ("sacn", {}),
    "Art-Net, 512 channels": ("artnet", WHOLE),
    "Art-Net, 512 channels, half of the universes left out": ("artnet", WHOLE | {"sent": 0.5}),
    "sACN, 510 channels, in random order": ("sacn", SHUFFLED),
    "sACN, 512 channels, in random order": ("sacn", WHOLE | SHUFFLED),
    "Art-Net, 510 channels, in random order": ("artnet", SHUFFLED),
    "Art-Net, 512 channels, in random order": ("artnet", WHOLE | SHUFFLED),
    "The same, with packets 7 µs apart": ("artnet", WHOLE | SHUFFLED | {"apart": 7e-6}),
}


def burst(network, picture, before, options):
    """Its frames. A universe that is left out keeps in `picture` what it had `before`."""
    (protocol,) = network.protocols
    if protocol == "colorlight":
        return [factory_show(), *factory_rows(picture)]
    datagrams = packets(picture, base=0)
    if protocol in DATA:
        stride, random = network.universe_channels, np.random.default_rng(picture[0, 0])
        parts = universes(picture, stride, 1)
        chosen = random.permutation(list(parts)).tolist()
        del chosen[round(options.get("sent", 1) * len(parts)) :]
        for start in ((n - 1) * stride for n in parts.keys() - chosen):
            picture.ravel()[start : start + stride] = before.ravel()[start : start + stride]
        order = chosen if options.get("shuffled") else sorted(chosen)
        datagrams = [*(DATA[protocol](n, parts[n]) for n in order), SYNCS[protocol]]
    return [udp_frame(network, x) for x in datagrams]


def row(sender):
    (protocol, options), wall = SENDERS[sender], load_wall(NAME)
    network = Network(protocols=(protocol,), universe_channels=options.get("stride", 510))
    names = "board", "layout", "timing"
    tables = {x: getattr(wall, x).model_copy(update=options.get(x, {})) for x in names}
    wall = wall.model_copy(update={"network": network, **tables})
    pictures = [noise(wall, n) for n in range(FRAMES)]
    befores = [0 * pictures[0], *pictures]
    frames = [burst(network, x, befores[n], options) for n, x in enumerate(pictures)]
    frames += [[factory_show()]] * (protocol == "colorlight")
    words = (line_words(x, options.get("apart", 0)) for x in frames)
    trace = run_card(*words, wall=wall, seconds=1 / 60)
    check_sdram(trace)
    shown = pictures_seen(trace, pictures, wall)  # it fails on a torn one
    pulses, plan = panel_model(wall).pulses(wall_pins(trace)), plan_wall(wall)
    start, end = pulses.start[0], pulses.start[0] + FRAMES * plan.timetable.period
    # With 16 pieces in a refresh, only the top plane's can be this many and this long.
    longest = (pulses.start < end) & (
        pulses.end - pulses.start == np.max(pulses.end - pulses.start)
    )
    per_row = longest.sum() / plan.rows / FRAMES
    assert per_row == 16 + 8 + 4 + 2 + 1
    lit = pulses.time_lit(start, end) / (end - start)
    print(sender, shown, flush=True)
    return [sender, f"{len(shown)} of {FRAMES}", f"{lit:.1%}"]


def simulation():
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "ledwall_hdl", "sim", NAME, "--picture", photograph()]
        start = time.monotonic()
        process = subprocess.Popen(
            [*command, "-o", folder], env=os.environ | {"LEDWALL_CACHE": folder}
        )
        _, status, usage = os.wait4(process.pid, 0)
        assert status == 0
        seconds, megabytes = time.monotonic() - start, usage.ru_maxrss >> 10
    return f"A photograph takes {seconds:.0f} s and {megabytes:,} MB, with compiling."


def measure():
    photo = simulation()
    with ProcessPoolExecutor(2) as pool:
        rows = list(pool.map(row, SENDERS))
    return f"{text_table(['At 60 frames a second', 'Shown whole', 'Lit'], rows)}\n\n{photo}"
