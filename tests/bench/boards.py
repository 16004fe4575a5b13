"""A 32x16 panel on every platform of amaranth-boards that pip's tools cover."""

import tempfile

from ledwall_hdl import LedwallError
from ledwall_hdl.fpga import build_bitstream
from ledwall_hdl.tables import text_table
from ledwall_hdl.tools import all_cores
from tests.support.boards import every_platform, small_wall

# It has no connectors in amaranth-boards. These are from its pinout, and carry the LCD too.
SPARE = {"tang-nano": [str(pin) for pin in (*range(27, 35), *range(38, 42))]}


def row(name):
    wall = small_wall(name, SPARE.get(name, ()))
    chip = wall.board.kind.chip.part
    start = [f"`{name}`", chip.get("device") or chip["family"], f"{wall.timing.clock_mhz:g}"]
    try:
        with tempfile.TemporaryDirectory() as folder:
            report = build_bitstream(wall, folder).report
        found = [f"{report['fmax_mhz']:.0f}", report["logic_cells"], report["block_rams"]]
    except LedwallError as error:
        found = ["too small" if "the wall needs" in str(error) else str(error), "", ""]
    print(*start, *found, flush=True)
    return start + found


def measure():
    boards = dict(every_platform())
    refused = [name for name, x in boards.items() if isinstance(x, LedwallError)]
    names = [
        name for name, x in boards.items() if name not in refused and x.chip.family != "vendor"
    ]
    with all_cores() as pool:
        rows = list(pool.map(row, names))
    headings = ["`[board] name`", "FPGA", "Clock, MHz", "Fmax, MHz", "Logic cells", "Block RAMs"]
    return "\n".join([text_table(headings, rows), *(f"\n{x}: {boards[x]}" for x in refused)])
