"""One page for all walls. It loads nothing but the files beside it."""

import ast
import re
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote

from ledwall_hdl.tables import percent

_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>ledwall-hdl: simulated walls</title>
<style>
body { margin: 2rem; background: #111; color: #ddd; font: 16px/1.45 system-ui, sans-serif }
main { display: grid; gap: 2rem; grid-template-columns: repeat(auto-fill, minmax(20rem, 1fr)) }
img { width: 100%; aspect-ratio: 4 / 3; object-fit: contain; background: #000 }
th { padding-right: 1rem; color: #999; font-weight: normal; text-align: left; vertical-align: top }
a { color: #8cf } h2 { margin: .5rem 0 } strong { color: #f88 }
</style>
<h1>Simulated walls</h1>
<p>Each picture is the light that was integrated at a wall's pins. Open the waveforms in GTKWave
or Surfer. Nothing has run on hardware yet.</p>
<main>WALLS</main>
</html>
"""


@dataclass(frozen=True)
class Outcome:
    """A script's report.json, or else why it failed."""

    script: Path
    report: dict[str, Any] = field(default_factory=dict)
    failure: str = ""

    def figures(self) -> dict[str, str]:
        plan = self.report["plan"]
        return {
            "Size": "{width}x{height}".format(**plan.get("screen", plan)),
            "Refresh": "{refresh_hz:,.0f} Hz".format(**plan),
            "Light": "exactly as planned",
            "Banding": f"{percent(plan['banding']['1/1000'])} at 1/1000 s",
            "Levels": "{distinct_levels} distinct, at {depth} bits".format(**plan),
            "Memory": "{storage_bits:,} bits".format(**plan) + " a module" * ("screen" in plan),
            "Simulated": "{clocks:,} clocks, on {engine}".format(**self.report),
        }

    def line(self) -> str:
        if not self.report:
            return f"{self.script.stem:<24} FAILED: {self.failure}"
        figures = "{Size:>7} {Refresh:>13}  light {Light}".format(**self.figures())
        return f"{self.script.stem:<24} {figures}"


def _section(outcome: Outcome, folder: Path) -> str:
    """A script's docstring says what its wall is, and ends with its source design."""
    name = outcome.script.stem
    about = ast.get_docstring(ast.parse(outcome.script.read_text(encoding="utf-8"))) or ""
    about, _, source = about.partition("\n\nSource: ")
    about = re.sub(r"`(.*?)`", r"<code>\1</code>", escape(about)).replace("\n\n", "</p><p>")
    text = f"<h2>{escape(name)}</h2><p>{about}</p>"
    if not outcome.report:
        return f"<section>{text}<strong>It failed: {escape(outcome.failure)}</strong></section>"
    rows = ({"Source": source} if source else {}) | outcome.figures()
    table = "".join(f"<tr><th>{key}<td>{escape(value)}" for key, value in rows.items())
    files = [*sorted(x.name for x in (folder / name).glob("*.vcd")), "report.json"]
    links = ", ".join(f'<a href="{quote(f"{name}/{x}")}">{escape(x)}</a>' for x in files)
    preview = f'<img src="{quote(name)}/preview.png" alt="The light of {escape(name)}">'
    return f"<section>{preview}{text}<table>{table}<tr><th>Files<td>{links}</table></section>"


def index_page(outcomes: list[Outcome], folder: Path) -> str:
    return _PAGE.replace("WALLS", "\n".join(_section(outcome, folder) for outcome in outcomes))
