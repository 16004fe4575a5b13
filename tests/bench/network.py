"""Whole frames of DDP in bursts at line rate, on the Colorlight's ready wall of 16,384 pixels."""

from ledwall_hdl.tables import text_table
from ledwall_hdl.wall import load_wall, plan_wall
from ledwall_hdl.wall.plan.network import Intake
from tests.support.cards import ddp_frames, packets, pictures_seen, run_card, wire
from tests.support.helpers import noise

WALL = load_wall("colorlight-5a-75b-v8")
FRAMES = 8
RANDOM_RUNS = 6


def measure():
    pictures, network = [noise(WALL, n) for n in range(FRAMES)], WALL.network
    to_card = {
        "ether": {"dst": network.mac_bytes.hex(":")},
        "ip": {"dst": str(network.interface.ip)},
    }
    bursts = [wire(packets(picture, base=0), **to_card) for picture in pictures]
    planned, rows = int(1 / Intake(plan_wall(WALL)).frame_seconds), []
    for rate in (120, planned, 400, 2400):
        trace = run_card(*bursts, wall=WALL, seconds=1 / rate)
        seen = pictures_seen(trace, pictures, WALL)  # it fails on a torn one
        name = f"{rate}{', as planned' * (rate == planned)}"
        rows.append([name, f"{len(seen)} of {FRAMES}", "yes" if seen[-1] == FRAMES - 1 else "NO"])
    runs = [ddp_frames(WALL, seed) for seed in range(RANDOM_RUNS)]
    seen = [pictures_seen(run_card(words, wall=WALL), sent, WALL) for words, sent in runs]
    shown = f"{sum(map(len, seen))} of {sum(len(sent) for _, sent in runs)}"
    left = sum(found[-1] == len(sent) - 1 for found, (_, sent) in zip(seen, runs, strict=True))
    rows.append(["Random spacings", shown, f"{left} of {RANDOM_RUNS} runs"])
    return text_table(["Frames a second", "Shown whole", "Last one left showing"], rows)
