"""Whole frames of DDP in bursts at line rate, on the Colorlight's ready wall of 16,384 pixels."""

from ledwall_hdl.tables import text_table
from ledwall_hdl.wall import load_wall, plan_wall
from ledwall_hdl.wall.plan.links import network_frame_seconds
from tests.support.cards import packets, pictures_seen, run_card, wire
from tests.support.helpers import noise

WALL = load_wall("colorlight-5a-75b-v8")
FRAMES = 8


def measure():
    pictures, network = [noise(WALL, n) for n in range(FRAMES)], WALL.network
    to_card = {
        "ether": {"dst": network.mac_bytes.hex(":")},
        "ip": {"dst": str(network.interface.ip)},
    }
    bursts = [wire(packets(picture, base=0), **to_card) for picture in pictures]
    planned, rows = int(1 / network_frame_seconds(plan_wall(WALL))), []
    for rate in (120, *range(planned, 2 * planned, 25)):
        trace = run_card(*bursts, wall=WALL, seconds=1 / rate)
        shown = len(pictures_seen(trace, pictures, WALL))  # it fails on a torn one
        rows.append([f"{rate}{', as planned' * (rate == planned)}", f"{shown} of {FRAMES}"])
        if shown < FRAMES:
            break
    return text_table(["Frames a second", "Shown whole"], rows)
