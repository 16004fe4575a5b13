"""Finds out what panel a recording is for, and plays it into a model of that panel."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from ...errors import LedwallError
from ...light.curves import Floats
from ...wall.panels.addressing import ADDRESSINGS
from ...wall.panels.self_pwm.chips import SELF_PWM_CHIPS
from ...wall.panels.self_pwm.tuning import tune
from ..models.breach import ProtocolBreach, Rules
from ..models.connector import Latches
from ..models.panel_chips import OUTPUTS
from ..models.panel_rows import RowDrivers
from ..models.self_pwm.chips import CHIP_MODELS, DATA, PRE_ACTIVATE
from ..models.self_pwm.memory import Memory, State, Words
from ..models.self_pwm.panels import PARTED, Reading, SelfPwmModel, Showing
from ..trace import Trace

PINS = 6
UNKNOWN_RATE_NS = 1e6  # a sample so long that no rule of time is broken


@dataclass(frozen=True)
class Replay:
    """`registers` are those that were sent, by number, and `words` are the last whole upload.

    Those are [y, x, RGB], and so is `light`, in shares of full light. If it `is_scanned`, that is
    integrated over a recorded grey cycle; otherwise it is the words' own.
    """

    model: SelfPwmModel
    reading: Reading
    registers: dict[int, Words]
    words: Words
    light: Floats
    is_scanned: bool
    addressing: str | None  # if the address pins follow the chips' count in any known way
    breaches: list[ProtocolBreach]
    row_clocks: int | None  # in periods of CLK, if any rows were recorded


def _usual(driver: str, lines: int) -> dict[int, Words]:
    """The registers that this project would send, as [pin, chip]."""
    try:
        registers = tune(SELF_PWM_CHIPS[driver], lines, (), None).registers
    except ValueError:
        raise LedwallError(
            f"an upload has {lines} scan lines, more than the {driver.upper()} takes. "
            "Check --driver."
        ) from None
    numbered = CHIP_MODELS[driver].numbered
    return {
        numbered.get(x.width, x.for_color("r") >> 8): np.array(
            [[x.for_color(color)] for color in "rgbrgb"], np.uint16
        )
        for x in registers
    }


def _guess_driver(trace: Trace, latches: Latches, nearest: Words) -> str:
    """By the widths of LAT, the pulses of a row, and the `nearest` chip's word at each latch."""
    rises = trace.edges("hub75_oe_n")[::2]
    bursts = np.diff(np.searchsorted(rises, trace.change_clocks("hub75_addr")))
    pulses = np.median(bursts[bursts > 0]) if bursts.any() else 0
    widths = set(latches.width.tolist())
    sent = set(zip(latches.width.tolist(), nearest.tolist(), strict=True))

    def unlikeness(driver: str) -> tuple[int, bool, int]:
        chip = SELF_PWM_CHIPS[driver]
        tuning = tune(chip, 1, (), None)
        usual = [*chip.header, *tuning.registers]
        strange = widths - CHIP_MODELS[driver].widths
        lacking = {x.width for x in chip.header if x.width > 3} - widths
        keys = {(x.width, x.value) for x in chip.header if x.value}
        found = {(x.width, x.for_color("r")) for x in usual if x.value} & sent
        other_rows = bool(chip.max_grey_mhz and pulses != tuning.cycle.busy)
        return len(strange | lacking) + (bool(keys) and not keys & sent), other_rows, -len(found)

    return min(CHIP_MODELS, key=unlikeness)


def _count_chips(latches: Latches, memory: Memory, writes: tuple[int, ...]) -> int:
    """A register word is repeated for each. Any clocks before those are idle."""
    words = memory.words(np.flatnonzero(np.isin(latches.width, writes)))[0, :, ::-1]
    repeats = np.cumprod((words == words[:, :1]) & (words > 0), axis=1).sum(axis=1)
    return int(repeats.max(initial=0)) or words.shape[1]


def _count_lines(latches: Latches, vsyncs: tuple[int, ...]) -> int:
    uploaded = np.cumsum(latches.width == DATA)
    counts = np.diff(uploaded[np.isin(latches.width, vsyncs)], append=uploaded[-1]).tolist()
    whole = [x for x in counts[:-1] if x] or [x for x in counts[-1:] if x and x % OUTPUTS == 0]
    if not whole:
        raise LedwallError(
            "the recording has no whole upload after a VSYNC. Record for 50 ms or more."
        )
    return -(-int(Counter(whole).most_common(1)[0][0]) // OUTPUTS)


def _addressing(model: SelfPwmModel, trace: Trace, showing: Showing) -> str | None:
    """The kind of row driver that best follows the chips' count, if it does for most rows."""
    lines, segments, trace = model.rows.rows, showing.segments, trace.only(["hub75_addr"])
    due = np.arange(lines) == segments.count[:, None] % lines

    def share(kind: str) -> float:
        rows = replace(model, rows=RowDrivers(lines, kind)).lit_rows(trace, segments.begin)
        return float((rows == due).all(axis=1).mean())

    kinds = ["binary", "abc-step", *ADDRESSINGS]
    best = max((x for x in kinds if lines <= ADDRESSINGS[x].max_rows), key=share)
    return best if share(best) > 0.5 else None


def _model(
    trace: Trace, driver: str | None, chips: int | None
) -> tuple[SelfPwmModel, dict[int, Words]]:
    """The panel that the commands are for, and the registers that they write."""
    clk, lat = trace.edges("hub75_clk")[::2], trace.edges("hub75_lat")
    latches, bits = Latches.of(clk, lat[::2], lat[1::2]), trace.sample("hub75_rgb", clk)[None]
    spacings = np.diff(latches.shifted)[latches.width[1:] == DATA]
    if PRE_ACTIVATE not in latches.width or not len(spacings):
        seen = ", ".join(map(str, np.unique(latches.width)[:12])) or "none"
        raise LedwallError(
            f"the recording has no self-PWM commands: its latch widths are {seen}, and those have "
            '1 and 14. Check the channels. If data moves as CLK rises, give --pins "~CLK" for it.'
        )
    most = min(max(int(np.median(spacings)) // OUTPUTS, 1), 1024)
    if driver is None:
        nearest = Memory(CHIP_MODELS["fm6373"], latches, bits, 1, 1)
        driver = _guess_driver(trace, latches, nearest.words(np.arange(len(latches.width))).ravel())
    chip = CHIP_MODELS[driver]
    chips = chips or _count_chips(latches, Memory(chip, latches, bits, 1, most), chip.writes)
    lines = _count_lines(latches, chip.vsyncs)
    sent = Memory(chip, latches, bits, PINS, chips).states(State({}), Rules())[-1][1].registers
    preloaded = {n: x.repeat(chips, axis=1) for n, x in _usual(driver, lines).items()} | dict(sent)
    oe = np.diff(trace.edges("hub75_oe_n"), append=trace.clocks)
    model = SelfPwmModel(
        pixels=np.arange(2 * lines * OUTPUTS * chips).reshape(2, lines, -1),
        size=(2 * lines, OUTPUTS * chips),
        rows=RowDrivers(lines, "binary" if lines <= 32 else "abc-step"),
        clock_ns=UNKNOWN_RATE_NS,
        blanking_ns=0,
        judged_from=int(latches.clock[np.isin(latches.width, chip.vsyncs)][0]) + 1,
        resolution=1,
        chip=driver,
        inverted_row_pulse=not chip.numbered and 2 * int(oe[::2].sum()) > trace.clocks,
        preloaded=preloaded,
    )
    return model, dict(sent)


def replay(
    trace: Trace, sample_ns: float | None, driver: str | None = None, chips: int | None = None
) -> Replay:
    """Registers that the recording lacks are taken to have their usual words.

    The last whole upload is shown as if a VSYNC and the last whole grey cycle followed it.
    """
    model, sent = _model(trace, driver, chips)
    model = replace(model, clock_ns=sample_ns or UNKNOWN_RATE_NS)
    reading, lines = model.read(trace), model.rows.rows
    showings = [x for x in reading.showings if len(x.segments.count)]
    addressing = None
    if showings:
        addressing = _addressing(model, trace, max(showings, key=lambda x: len(x.segments.count)))
    if addressing and addressing != model.rows.kind:
        model = replace(model, rows=RowDrivers(lines, addressing))
        reading = model.read(trace)
    address_pins = range(min((lines - 1).bit_length(), 5))
    has_rows = addressing or all(len(trace.edges("hub75_addr", pin)) for pin in address_pins)
    breaches = [x for x in reading.rules.breaches if has_rows or x.rule != PARTED]

    uploads = [x for x in reading.frames[1:] if len(x.latches) >= OUTPUTS * lines] or reading.frames
    words, setup = uploads[-1].uploaded.words, model.setup(State(reading.registers), 0, Rules())
    assert setup is not None
    cycle, full = setup.passes * lines, setup.passes * setup.steps
    scans = [x for x in reading.showings if addressing and len(x.segments.count) >= cycle]
    pixels = words[:, :lines].reshape(2, 3, lines, -1).transpose(0, 2, 3, 1).reshape(*model.size, 3)
    light = (pixels >> setup.ignored_bits) / full
    if scans:
        segments = scans[-1].segments
        on = model.light_of([replace(scans[-1], words=words)]).time_on(0, trace.clocks)
        light = on * lines / (segments.end - segments.start).sum()
    clk = trace.edges("hub75_clk")[::2]
    rows = np.concatenate(
        [[], *(np.diff(np.searchsorted(clk, x.segments.begin)) for x in showings)]
    )
    row_clocks = int(np.median(rows)) if len(rows) else None
    return Replay(
        model, reading, sent, pixels, light, bool(scans), addressing, breaches, row_clocks
    )
