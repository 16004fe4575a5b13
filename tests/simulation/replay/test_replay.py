"""`ledwall replay`, on recordings of a stand-in card."""

import gzip
import zipfile

import numpy as np
import pytest
from PIL import Image
from vcd import VCDWriter

from ledwall_hdl.cli import main
from ledwall_hdl.light.curves import light_to_srgb
from ledwall_hdl.wall import load_wall, plan_wall
from tests.support.self_pwm import HIGH, LOW, card

NAMES = ["CLK", "LAT", "OE", *"ABCDE", "R1", "G1", "B1", "R2", "G2", "B2"]
SENDER = card("fm6373", x0c=0x81)
GREYS = SENDER.noise()
SAMPLES = SENDER.show(GREYS).samples()


def changes(samples):
    at = np.flatnonzero(np.diff(samples, prepend=-1))
    return at, samples[at]


def table(samples):
    return [",".join(f"{x:014b}"[::-1]) for x in samples.tolist()]


def as_runs(path, samples):
    at, x = changes(samples)
    pins = x >> 8 | (x >> 3 & 31) << 6 | (x >> 1 & 3) << 11 | (x & 1) << 13
    lines = [f"{n},{y:04x}" for n, y in zip(np.diff(at, append=len(samples)), pins, strict=True)]
    path.write_bytes(gzip.compress("\n".join(["length,pins", *lines]).encode()))
    return "--sample-mhz", "50"


def as_sigrok_csv(path, samples):
    head = [
        f"; Channels (14/16): {', '.join(NAMES)}",
        "META samplerate: 50000000",
        ",".join(["logic"] * 14),
    ]
    path.write_text("\n".join(head + table(samples)))
    return ()


def as_saleae_csv(path, samples):
    at, values = changes(samples)
    head = ",".join(["Time [s]", *(f"Channel {n}" for n in range(14))])
    lines = [f"{t * 20e-9 - 0.001:.9f},{x}" for t, x in zip(at, table(values), strict=True)]
    path.write_text("\r\n".join([head, *lines]), "utf-8-sig")
    return "--pins", " ".join(NAMES)


def as_spreadsheet(path, samples):
    options = as_saleae_csv(path, samples)
    lines = path.read_text("utf-8-sig").replace(",", ";").replace(".", ",").splitlines()
    path.write_text("".join(f"{line};\n" for line in [*lines, ";" * 14]))
    return options


def as_session(path, samples):
    names = [x.replace("1", "0").replace("2", "1").replace("LAT", "le") for x in NAMES]
    probes = "".join(f"probe{n}={name}\n" for n, name in enumerate(names, 1))
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr(
            "metadata", f"[device 1]\ncapturefile=logic-1\nsamplerate=50 MHz\nunitsize=2\n{probes}"
        )
        for n, part in enumerate(np.array_split(samples.astype("<u2"), 12), 1):
            archive.writestr(f"logic-1-{n}", part.tobytes())
    return ()


def as_vcd(path, samples):
    path.write_text("META samplerate: 50000000\n")
    with path.open("a") as file, VCDWriter(file, "10 ns") as writer:
        wires = [writer.register_var("la", name, "wire", size=1) for name in NAMES]
        for time, value in zip(*(x.tolist() for x in changes(samples)), strict=True):
            for bit, wire in enumerate(wires):
                writer.change(wire, 2 * time, value >> bit & 1)
    return ()


@pytest.fixture
def replay(tmp_path, capsys):
    def run(samples, *options, save=as_runs, status=0):
        given = save(tmp_path / "card", samples)
        arguments = ["replay", tmp_path / "card", "-o", tmp_path / "out", *given, *options]
        assert main(list(map(str, arguments))) == status
        said = capsys.readouterr()
        assert not status or not (tmp_path / "out").exists()
        return " ".join((said.out + said.err).split())

    return run


def words(folder):
    return np.loadtxt(folder / "out/words.csv", int, delimiter=",", skiprows=1)[:, 2:].reshape(
        8, -1, 3
    )


@pytest.mark.parametrize(
    "save", [as_runs, as_sigrok_csv, as_saleae_csv, as_spreadsheet, as_session, as_vcd]
)
def test_each_format_gives_the_commands_the_picture_and_a_wall_file(save, replay, tmp_path):
    said = replay(SAMPLES, save=save)
    for fact in ("2 on each data pin, 4 scan lines", "12.5 MHz", "48 clocks each", "accepts"):
        assert fact in said
    assert "0 3 VSYNC 24 11 66 1 the first of 64 grey words" in said
    assert "the light of that upload" in said
    assert (words(tmp_path) == GREYS).all()
    assert (np.array(Image.open(tmp_path / "out/picture.png")) == light_to_srgb(GREYS / 256)).all()
    wall = load_wall(tmp_path / "out/wall.toml")
    assert (wall.width, wall.height, wall.panel.driver) == (32, 8, "fm6373")
    assert list(wall.panel.registers) == [word for _, word in SENDER.registers]
    assert plan_wall(wall).wall.timing.row_clocks == 48


@pytest.mark.parametrize("chip", ["dp3264s", "fm6363", "icn2053", "mbi5153"])
def test_the_other_families_are_told_apart(chip, replay, tmp_path):
    sender = card(chip)
    said = replay(sender.show(greys := sender.noise()).samples())
    assert "accepts" in said
    assert (words(tmp_path) == greys << sender.shift).all()
    wall = load_wall(tmp_path / "out/wall.toml")
    assert wall.panel.driver == chip
    assert list(wall.panel.registers) == [word for _, word in sender.registers]


def test_the_picture_is_the_last_whole_upload(replay, tmp_path):
    sender = card("fm6373")
    sender.show(GREYS).play(sender.upload(255 - GREYS), sender.scan()).vsync()
    replay(sender.play(sender.upload(GREYS // 2)[:500]).samples())
    assert (words(tmp_path) == 255 - GREYS).all()
    shown = np.array(Image.open(tmp_path / "out/picture.png"))
    assert (shown == light_to_srgb((255 - GREYS) / 256)).all()


def test_three_channels_with_an_inverted_clock_give_the_words_of_one_colour(replay, tmp_path):
    said = replay(SAMPLES ^ 1, "--pins", "~clk lat - - - - - - r1", save=as_sigrok_csv)
    assert all(
        x in said for x in ("of R1 LAT CLK", "no scan was recorded", "G1 and B1 had no signal")
    )
    assert (words(tmp_path)[:4, :, 0] == GREYS[:4, :, 0]).all()
    assert words(tmp_path).sum() == GREYS[:4, :, 0].sum()


def test_an_inverted_row_pulse_and_shifted_rows_are_found(replay, tmp_path):
    sender = card("dp3264s")
    pins = [[0, 0] + [6 if n % 4 == 0 else 2, 7 if n % 4 == 0 else 3] + [0] * 44 for n in range(32)]
    scan = zip((oe for oe, _ in sender.scan()), np.ravel(pins).tolist(), strict=True)
    said = replay(sender.show(sender.noise(), list(scan)).samples() ^ 4)
    assert "active low; abc-step addressing" in said
    assert "accepts" in said
    panel = load_wall(tmp_path / "out/wall.toml").panel
    assert (panel.inverted_row_pulse, panel.row_addressing) == (True, "abc-step")


def test_broken_rules_are_listed_and_the_lenient_ones_are_warnings(replay):
    sender = card("fm6373")
    sender.row = [HIGH] * 4 + [LOW] * 14
    said = replay(sender.show(sender.noise() + 9).samples(), "--driver", "ICND2055S")
    assert "Breach at 0.6" in said
    assert "beyond the chip's range" in said
    assert "Warning at" in said
    assert "accepts" not in said


def text(content):
    return lambda path, _: (path.write_bytes(content), ())[1]


@pytest.mark.parametrize(
    ("options", "save", "message"),
    [
        ((), text(b""), "no samples"),
        ((), text(b"PK\x03\x04 torn"), "no recording that can be read"),
        ((), text(b"\x1f\x8b torn"), "no recording that can be read"),
        ((), text(b"$var wire"), "no recording that can be read"),
        ((), text(b"length,pins\n2,zz"), "no recording that can be read"),
        ((), text(b"Time,CLK\n2,1\n1,0"), "do not rise"),
        ((), text(b"Time,CLK\n1,1\n2,n/a"), "column 2 cannot have the value 'n/a'"),
        ((), text(b"CLK,LAT\n2,1"), "not a 0 or a 1"),
        ((), text(b"D0,D1\n0,1"), "Name the channels"),
        ((), text(b"CLK,LAT,R1\n0,1,1\n1,0,1"), "no self-PWM commands"),
        ((), lambda path, _: (), "cannot read"),
        (("--pins", "R1 CLOK"), as_runs, '"CLOK"'),
        (("--pins", "R1 R1"), as_runs, "two channels"),
        (("--pins", "- " * 15), as_runs, "names 15 channels"),
        (("--driver", "SM16380SC"), as_runs, "no model"),
        ((), lambda path, samples: as_runs(path, samples[:-9000]), "no whole upload"),
    ],
)
def test_a_bad_recording_gets_a_message_and_writes_nothing(options, save, message, replay):
    assert message in replay(SAMPLES, *options, save=save, status=1)
