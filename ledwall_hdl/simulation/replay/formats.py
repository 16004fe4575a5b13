"""Reads the files that logic analysers save: sigrok sessions, VCD, and tables."""

import configparser
import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray
from vcd.reader import TokenKind, VCDParseError, tokenize

from ...errors import LedwallError
from ...light.curves import Ints

MAX_CHANNELS = 32
RUN_NAMES = "R1 G1 B1 R2 G2 B2 A B C D E LAT OE CLK"  # from bit 0, in a table of runs
_FORMATS = "a sigrok session (.sr), VCD, or CSV with a column for each channel"
_NUMPY_REFUSAL = r"could not convert string (.*) to \w+ at row \d+, column (\d+)"
_NANOSECONDS = {"s": 1e9, "ms": 1e6, "us": 1e3, "ns": 1, "ps": 1e-3, "fs": 1e-6}


@dataclass(frozen=True)
class Recording:
    """From each of `samples` on, bit n of `levels` is channel `names[n]`. The last ends it."""

    names: list[str]
    samples: Ints
    levels: Ints
    sample_ns: float | None = None


def _rate_ns(text: str) -> float | None:
    found = re.search(r"samplerate\W+([\d.]+) *([kmg]?)", text.lower())
    return 1e9 / float(found[1]) / 1000 ** " kmg".index(found[2] or " ") if found else None


def _sampled(names: list[str], chunks: Iterable[Ints], sample_ns: float | None) -> Recording:
    """From every sample. Only the changes are kept, so a long recording fits into memory."""
    samples, levels, count, last = [], [], 0, -1
    for chunk in filter(len, chunks):
        changes = np.flatnonzero(np.diff(chunk, prepend=last))
        samples.append(changes + count)
        levels.append(chunk[changes])
        count, last = count + len(chunk), int(chunk[-1])
    return Recording(
        names, np.concatenate([*samples, [count]]), np.concatenate([*levels, [last]]), sample_ns
    )


def _timed(names: list[str], nanoseconds: NDArray[Any], levels: Ints) -> Recording:
    """From the times of the changes. The shortest time between two is taken as a sample."""
    steps = np.diff(nanoseconds)
    if not np.isfinite(nanoseconds).all() or (steps < 0).any() or not steps.any():
        raise ValueError("its times do not rise")
    sample_ns = float(steps[steps > 0].min())
    samples = np.floor((nanoseconds - nanoseconds[0]) / sample_ns + 0.501).astype(np.int64)
    kept = np.append(np.diff(samples) > 0, True)
    samples, levels = np.append(samples[kept], samples[-1] + 1), np.append(levels[kept], levels[-1])
    return Recording(names, samples, levels, sample_ns)


def _session(file: BinaryIO) -> Recording:
    with zipfile.ZipFile(file) as archive:
        metadata = configparser.ConfigParser(interpolation=None)
        metadata.read_string(text := archive.read("metadata").decode())
        device = metadata["device 1"]
        size, base = int(device["unitsize"]), device["capturefile"]
        if not 1 <= size <= MAX_CHANNELS // 8:
            raise ValueError(f"it has over {MAX_CHANNELS} channels")
        parts = [x for x in archive.namelist() if x == base or x.startswith(f"{base}-")]
        chunks = (
            np.frombuffer(archive.read(part), np.uint8).reshape(-1, size) @ 256 ** np.arange(size)
            for part in sorted(parts, key=lambda name: (len(name), name))
        )
        names = [device.get(f"probe{n + 1}", "") for n in range(8 * size)]
        return _sampled(names, chunks, _rate_ns(text))


def _vcd(file: BinaryIO) -> Recording:
    names: list[str] = []
    bits: dict[str, int] = {}
    times, levels, unit_ns = [0], [0], 1.0
    if file.readline(4) == b"META":  # sigrok's, and no part of the format
        file.readline()
    else:
        file.seek(0)
    for token in tokenize(file):  # type: ignore[arg-type]
        if token.kind is TokenKind.CHANGE_SCALAR:
            bit = bits.get(token.scalar_change.id_code, 0)
            levels[-1] = levels[-1] & ~bit | bit * (token.scalar_change.value == "1")
        elif token.kind is TokenKind.CHANGE_TIME:
            times.append(token.time_change)
            levels.append(levels[-1])
        elif token.kind is TokenKind.VAR and token.var.size == 1:
            if len(names) == MAX_CHANNELS:
                raise ValueError(f"it has over {MAX_CHANNELS} channels")
            bits[token.var.id_code] = bits.get(token.var.id_code, 0) | 1 << len(names)
            names.append(token.var.reference)
        elif token.kind is TokenKind.TIMESCALE:
            scale = token.timescale
            unit_ns = int(scale.magnitude.value) * _NANOSECONDS[scale.unit.value]
    return _timed(names, np.array(times) * unit_ns, np.array(levels))


def _tidied(lines: Iterable[str], mark: str) -> Iterator[str]:
    """Without what a spreadsheet adds: empty rows, empty last cells, and decimal commas."""
    rows = filter(None, (line.rstrip(f"{mark} \n") for line in lines))
    return rows if mark == "," else (row.replace(",", ".") for row in rows)


def _table(file: BinaryIO) -> Recording:
    """A row is a sample, unless a first column gives its time."""
    is_utf16 = file.read(2) in (b"\xff\xfe", b"\xfe\xff")
    file.seek(0)
    text = io.TextIOWrapper(file, "utf-16" if is_utf16 else "utf-8-sig")
    comments = ""
    while (line := text.readline()) and re.match(r"\s*([;#]|META|$)", line):
        comments += line
    mark = max(",;\t", key=line.count)
    header = [name.strip().strip('"').strip() for name in line.rstrip(f"{mark} \n").split(mark)]
    has_header = not set(header) <= {"0", "1"}
    lines = _tidied(chain([] if has_header else [line], text), mark)
    if (first := next(lines, None)) is None:
        raise ValueError("it has no samples")
    options: dict[str, Any] = {"delimiter": mark, "ndmin": 2, "quotechar": '"'}
    if [name.lower() for name in header] == ["length", "pins"]:
        hexadecimal: Any = {1: lambda pins: int(pins, 16)}
        runs, pins = np.loadtxt(
            chain([first], lines), np.int64, converters=hexadecimal, **options
        ).T
        if (runs < 1).any():
            raise ValueError("a length is not above 0")
        return Recording(RUN_NAMES.split(), np.append(0, runs.cumsum()), np.append(pins, pins[-1]))

    is_timed = bool(re.fullmatch(r"time.*|\w*seconds|samples", time := header[0].lower()))
    rows = np.loadtxt(chain([first], lines), np.float64 if is_timed else np.uint8, **options)
    names, channels = header[is_timed:], rows[:, int(is_timed) :]
    if channels.shape[1] != len(names) or len(names) > MAX_CHANNELS or (channels > 1).any():
        raise ValueError(f"its rows are not a 0 or a 1 for each of up to {MAX_CHANNELS} channels")
    if listed := re.search(r"Channels \(.*\): (.*)", comments):  # sigrok's header may say "logic"
        names = listed[1].strip().split(", ")
    levels = np.zeros(len(rows), np.int64)
    for bit, channel in enumerate(channels.T):
        levels |= (channel > 0).astype(np.int64) << bit
    if not is_timed or time == "samples":
        return _sampled(names, [levels], _rate_ns(comments))
    unit = re.search(r"(?:^|\W)([munp])(?:s\b|illi|ano|ico)", time.replace("micros", "us "))
    return _timed(names, rows[:, 0] * _NANOSECONDS[f"{unit[1] if unit else ''}s"], levels)


def read_recording(path: Path) -> Recording:
    """The format is told by the contents, which may be packed by gzip."""
    try:
        with path.open("rb") as raw:
            file: Any = gzip.open(raw) if raw.peek(2)[:2] == b"\x1f\x8b" else raw  # noqa: SIM115
            start = file.peek(256)[:256]
            is_vcd = re.match(rb"(META.*)?\s*\$", start)
            return (_session if start.startswith(b"PK") else _vcd if is_vcd else _table)(file)
    except (FileNotFoundError, IsADirectoryError, PermissionError) as error:
        raise LedwallError(f"cannot read {path}: {error.strerror}. Give {_FORMATS}.") from None
    except (
        *(ValueError, KeyError, OverflowError, EOFError, OSError, ZeroDivisionError, zlib.error),
        *(zipfile.BadZipFile, configparser.Error, VCDParseError),
    ) as error:
        cause = re.sub(_NUMPY_REFUSAL, r"column \2 cannot have the value \1", str(error))
        cause = " ".join(cause.split())[:100].rstrip(".")
        raise LedwallError(
            f"{path} is no recording that can be read: {cause}. Give {_FORMATS}."
        ) from None
