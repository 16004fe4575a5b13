"""Tables that read well both on a terminal and as Markdown."""

from collections.abc import Sequence


def text_table(
    header: Sequence[str], rows: Sequence[Sequence[object]], *, numbers: bool = True
) -> str:
    """With `numbers`, all columns but the first are aligned right. Whole numbers get commas."""
    lines = [[f"{x:,}" if isinstance(x, int) else str(x) for x in row] for row in [header, *rows]]
    widths = [max(3, *map(len, column)) for column in zip(*lines, strict=True)]
    right = [numbers and index > 0 for index in range(len(widths))]
    lines.insert(1, [(":" * x).rjust(width, "-") for x, width in zip(right, widths, strict=True)])
    aligned = (
        [f"{cell:{'<>'[x]}{width}}" for cell, x, width in zip(line, right, widths, strict=True)]
        for line in lines
    )
    return "\n".join(f"| {' | '.join(line)} |" for line in aligned)


def percent(share: float) -> str:
    """With as many decimals as are worth reading."""
    return f"{share:.{0 if share >= 0.1 else 1 if share >= 0.01 else 2}%}"
