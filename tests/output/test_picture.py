"""Pictures, against what was driven."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import formats
from support.goldens import GOLDENS, Golden
from support.panel import HUB75, RATE, Panel, random_levels
from support.places import outside
from support.png import read_png
from support.signals import OneWire, Signal

from ledtrace import LedtraceError, decode
from ledtrace.cli.main import main
from ledtrace.engine.job import Job
from ledtrace.output.picture import draw

MS = 1_000_000
BOARDS = [golden.name for golden in GOLDENS if golden.expected("line")]


def picture(path, chip="shift", scale=1, linear=True, start=None, end=None, **options):
    return draw(str(path), Job.of(chip, **options), print, scale, linear, start, end)


def of_signal(signal, folder, member=1 << 22, **options):
    return picture(formats.sr(signal, folder / "a.sr", 2, member), **options)


def in_colour(levels, planes):
    """HUB75's lanes as a picture."""
    halves = levels.reshape(2, 3, *levels.shape[1:]).transpose(0, 2, 3, 1)
    return (np.concatenate(halves) * 255 / (2**planes - 1)).round()


def lines(found):
    return found.pixels[:, :, 0].tolist()


@settings(max_examples=40)
@given(
    order=st.permutations(range(4)),
    planes=st.integers(1, 4),
    by_plane=st.booleans(),
    cuts=st.tuples(st.floats(0, 0.3), st.floats(0.95, 1)),
    noise=st.sampled_from([0, 40]),
)
def test_a_steady_panel_is_one_picture(order, planes, by_plane, cuts, noise, tmp_path_factory):
    levels = random_levels(6, 4, 8, planes)
    signal = Panel(HUB75, "AB").refresh(levels, planes, by_plane, order, 4).noise(noise).signal()
    signal = signal.cut(*(int(share * signal.length) for share in cuts))
    found = of_signal(signal, tmp_path_factory.mktemp("a"), member=5000, chips=1)
    assert found.pixels == pytest.approx(in_colour(levels, planes), abs=5)


@pytest.mark.parametrize("by_plane", [False, True])
def test_changing_content_gives_moments(by_plane, tmp_path):
    panel, starts, contents = Panel(HUB75, "AB"), [], [random_levels(6, 4, 8, 3, n) for n in (1, 2)]
    for levels in contents * 2:
        starts.append(panel.now / 1e9)
        panel.refresh(levels, 3, by_plane, times=3)
    found = of_signal(panel.signal(), tmp_path)
    assert found.pixels.tolist() == np.concatenate([in_colour(x, 3) for x in contents]).tolist()
    assert found.times == pytest.approx(starts[:2], abs=5e-6)
    window = {"start": f"{starts[1] * 1e6}us", "end": starts[2]}
    assert (of_signal(panel.signal(), tmp_path, **window).pixels == in_colour(contents[1], 3)).all()


def test_an_animation_gives_a_few_whole_frames_of_it(tmp_path, monkeypatch):
    monkeypatch.setattr("ledtrace.diagnosis.light.moments.ENOUGH_SLOTS", 100)
    panel, frames = Panel(address="AB"), [random_levels(1, 4, 8, 2, n) for n in range(60)]
    for levels in frames:
        panel.refresh(levels, 2, by_plane=True)
    found = of_signal(panel.signal(), tmp_path, member=3000)
    known = [(85 * levels[0]).tolist() for levels in frames]
    shown = [known.index(lines(found)[top : top + 4]) for top in (0, 4, 8, 12)]
    assert len(found.pixels) == 16 and shown[0] == 0 and shown[3] == 59 and min(np.diff(shown)) > 9


def test_a_refresh_torn_by_a_change_is_no_moment(tmp_path):
    panel = Panel(address="AB")
    for turn in range(30):
        panel.show(turn % 4, [[turn < 14] * 8], 2000)
    assert [line[0] for line in lines(of_signal(panel.signal(), tmp_path))] == [255] * 4 + [0] * 4


def test_an_interrupt_does_not_change_the_content(tmp_path):
    panel = Panel(address="AB")
    for turn in range(8 * 30):
        panel.show(turn // 2 % 4, [[turn % 2] * 8], 9000 if turn == 99 else 2000)
    assert of_signal(panel.signal(), tmp_path).pixels == pytest.approx(
        np.full((4, 8, 3), 128), abs=9
    )


@pytest.mark.parametrize("address, rows", [("AB", 4), ("", 1)])
def test_pwm_in_software_is_one_picture(address, rows, tmp_path):
    panel, levels = Panel(address=address, unit=100_000 // rows), random_levels(1, rows, 8, 4)
    for step in range(15 * 40 + 7):
        panel.refresh(levels > step % 15)
    assert lines(of_signal(panel.signal(), tmp_path)) == (17 * levels[0]).tolist()


def test_a_board_with_no_rows_is_a_line_for_each_lane(tmp_path):
    panel, contents = Panel(("P", "Q"), ""), [random_levels(2, 1, 8, 1, n)[:, 0] for n in range(3)]
    for bits in contents:
        panel.show(0, bits, 30 * MS)
    found = of_signal(panel.signal(), tmp_path, map="sdi=P+Q")
    assert lines(found) == (255 * np.concatenate(contents)).tolist()
    held = of_signal(panel.signal(), tmp_path, map="sdi=P+Q", start="40ms", end="50 ms")
    assert lines(held) == (255 * contents[1]).tolist()


@pytest.mark.parametrize("addresses", [(1, 2, 4), (6, 5, 3)])
def test_rows_with_a_line_each(addresses, tmp_path):
    panel, levels = Panel(), random_levels(1, 3, 8, 1)
    for turn in range(10):
        panel.show(addresses[turn % 3], levels[:, turn % 3], 2000)
    assert lines(of_signal(panel.signal(), tmp_path)) == (255 * levels[0]).tolist()


def test_the_default_is_srgb_and_round_leds(tmp_path):
    levels = np.array([[[0, 1, 2, 3] * 2] * 2])
    signal = Panel(address="AB").refresh(levels, 2, times=3).signal()
    found = of_signal(signal, tmp_path, scale=None, linear=False)
    assert (read_png(found.png()) == found.pixels).all() and found.pixels.shape == (48, 192, 3)
    assert found.pixels[12, 12::24, 0].tolist() == [0, 156, 213, 255] * 2


def test_what_is_approximate_is_said(tmp_path):
    signal = Panel(address="AB").refresh(random_levels(1, 4, 8, 1), times=3).signal()
    assert not of_signal(signal, tmp_path).notes
    (note,) = of_signal(signal.only(["CLK", "SDI", "LE", "A", "B"]), tmp_path).notes
    assert "OE was not probed" in note


@pytest.mark.parametrize(
    "change, options, why",
    [
        (lambda x: x.cut(0, x.length // 4), {}, "no whole refresh"),
        (lambda x: x, {"end": "20us"}, "no whole refresh in the time asked for"),
        (lambda x: Signal(RATE, x.lines | {"OE": (1, [])}, x.length), {}, "--negate oe"),
        (lambda x: Signal(RATE, x.lines | {"LE": (0, [])}, x.length), {}, "nothing was latched"),
        (lambda x: Signal(None, x.lines, x.length), {"start": 0}, "--samplerate"),
        (lambda x: Signal(None, x.lines, x.length).only(["CLK", "SDI", "LE"]), {}, "--samplerate"),
        (lambda x: x, {"start": "1"}, "past its end"),
        (lambda x: x, {"start": "2ms", "end": "1ms"}, "--to must be later"),
        (lambda x: x, {"start": "soon"}, "--from takes a time"),
        (lambda x: x, {"end": "nan"}, "--to takes a time"),
        (lambda x: x, {"scale": 0}, "--scale takes"),
        (lambda x: x, {"scale": 1.5}, "--scale takes"),
    ],
)
def test_refusals(change, options, why, tmp_path):
    signal = Panel(address="AB").refresh(random_levels(1, 4, 8, 1), times=3).signal()
    with pytest.raises(LedtraceError, match=why):
        of_signal(change(signal), tmp_path, **options)


def test_a_strip_has_a_line_for_each_frame_and_holds_what_is_not_sent(tmp_path):
    strip = OneWire().frame([0x102030, 0x405060]).frame([0xA0B0C0]).frame([0, 0xFFFFFF])
    found = of_signal(strip.sampled(24_000_000), tmp_path, chip="ws2811")
    assert [line.tobytes().hex() for line in found.pixels] == [
        "102030405060",
        "a0b0c0405060",
        "000000ffffff",
    ]
    later = of_signal(strip.sampled(24_000_000), tmp_path, chip="ws2811", start=found.times[1])
    assert (later.pixels == found.pixels[1:]).all()


def test_white_adds_to_a_strips_colours(tmp_path):
    strip = OneWire().send(0x10203040, 32).send(0xF0000080, 32).wait(300_000)
    found = of_signal(strip.sampled(24_000_000), tmp_path, chip="sk6812rgbw")
    assert found.pixels.tobytes().hex() == "605070" + "80ff80"


def test_the_simulated_adafruit_panel():
    wanted = read_png(outside("hub75_32x16.png").read_bytes())[:, :, :3]
    assert picture(outside("hub75_32x16.sr"), width=16).pixels == pytest.approx(wanted, abs=20)


def test_the_p10_sign():
    found = picture(outside("p10_sign.sr"), map="sdi=R,le=SCLK", negate="oe,sdi")
    assert np.argwhere(found.pixels.any(axis=2)).tolist() == [[0, 24], [2, 29]]
    assert found.pixels.shape == (4, 128, 3) and "folds" in found.notes[0]


def test_the_real_panel():
    found = picture(outside("hub75.sr"), width=16)
    wanted = np.array([(49, 47, 23), (1, 181, 23), (50, 255, 24)])
    assert found.pixels.shape == (32, 32, 3) and not found.notes
    assert found.pixels[0, :3] == pytest.approx(wanted, abs=1)


def test_chips_with_their_own_pwm_get_no_picture():
    with pytest.raises(LedtraceError, match="grey-scale clock"):
        picture(outside("64x64_50fps.sr"), "sm16237")


@pytest.mark.parametrize("name", BOARDS)
def test_the_goldens_show_what_their_benches_meant(name, tmp_path, capsys):
    golden, path = Golden(name), tmp_path / "a.png"
    flags = ["--chip", golden.chip, "--scale", "1", "--linear", "-o", str(path)]
    flags += [f"--{name}={value}" for name, value in golden.options.items()]
    assert main(["picture", str(golden.path), *flags]) == 0
    meant = [[17 * int(digit, 16) for digit in line] for (line,) in golden.expected("line", "rgb")]
    wanted = np.reshape(meant, (len(meant), -1, 3))
    assert read_png(path.read_bytes()) == pytest.approx(wanted, abs=2)
    assert not capsys.readouterr().err
    golden.check([event.as_dict() for event in decode(golden.path, golden.chip)])


def test_the_folded_golden_suggests_its_fold_and_says_what_was_assumed(tmp_path, capsys):
    assert main(["picture", str(Golden("sm16237_folded").path), "-o", str(tmp_path / "a.png")]) == 0
    said = capsys.readouterr()
    assert "--fold 1:16,0:16 gives" in said.err and "--chip" in said.err
    assert "128 x 16 LEDs" in said.out and "walking shift register" in said.out


def test_a_refusal_is_one_line_and_leaves_the_output_alone(tmp_path, capsys):
    path = tmp_path / "a.png"
    path.write_text("mine")
    flags = ["picture", str(Golden("dm13c_sign").path), "--chip", "dm13c", "--to", "300us", "-o"]
    assert main([*flags, str(path)]) == main([*flags, str(tmp_path / "b.png")]) == 2
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "mine"
    assert capsys.readouterr().err.count("no whole refresh") == 2
