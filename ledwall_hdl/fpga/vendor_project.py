"""A project for a vendor's tools, which are run if they are at hand. This is untried."""

import os
from pathlib import Path

from ..progress import Progress
from ..tools import run_tool
from .boards.top import BoardTop
from .families.flow import NAME

# Amaranth constrains the pins and the oscillator. A PLL's clock follows from that, though Quartus
# must be asked. There is one clock, so the only crossings are the inputs that keep to none.
_FALSE_PATHS = {
    "xdc": "set_false_path -from [get_ports {{{}}}]",
    "sdc": "set_false_path -from [get_ports {{{}}}]",
    "ucf": 'NET "{}" TIG;',
}
_DERIVED_CLOCKS = {"Quartus": ["derive_pll_clocks", "derive_clock_uncertainty"]}
_BITSTREAMS = "bit", "sof", "fs"

SCRIPT = f"build_{NAME}.{'bat' if os.name == 'nt' else 'sh'}"


def write_project(top: BoardTop, folder: Path) -> None:
    if top.platform.toolchain == "Apicula":  # pip's tools do not know this chip
        top.platform.toolchain = "Gowin"
    project = top.platform.prepare(top, NAME, emit_src=False)
    for suffix, line in _FALSE_PATHS.items():
        if f"{NAME}.{suffix}" in project.files:
            derived = _DERIVED_CLOCKS.get(top.platform.toolchain, [])
            lines = ["", *derived, *map(line.format, top.asynchronous), ""]
            project.files[f"{NAME}.{suffix}"] += "\n".join(lines)
    project.extract(folder)


def run_project(top: BoardTop, folder: Path, progress: Progress) -> Path | None:
    """The bitstream, or None if the tools are not there. Their logs stay in `folder` either way."""
    if not top.platform.has_required_tools():
        return None
    bitstreams = [folder / f"{NAME}.{suffix}" for suffix in _BITSTREAMS]
    for earlier in bitstreams:
        earlier.unlink(missing_ok=True)
    progress(f"Running {top.platform.toolchain}")
    run_tool(
        top.platform.toolchain, ["cmd", "/c", SCRIPT] if os.name == "nt" else ["sh", SCRIPT], folder
    )
    return next((path for path in bitstreams if path.exists()), None)
