import pytest

from ledtrace.core.events import Frame
from ledtrace.diagnosis.light.sampling import ALWAYS, Window
from ledtrace.diagnosis.light.strips import Strip

RED, GREEN = "#ff0000", "#00ff00"


def strip(*frames, window=ALWAYS):
    """Each frame is its end, its first chip, its pixels, and perhaps a reason for doubt."""
    found = Strip("DIN", window)
    for end, first_chip, pixels, *reason in frames:
        frame = Frame(end - 1, end, pixels, 0, None, None, True, first_chip)
        frame.reason = next(iter(reason), None)
        found.add(frame)
    return found


def states(found):
    ticks, colours = found.colours()
    return dict(zip(ticks, [line.tobytes().hex(" ", 4) for line in colours]))


def test_colours_not_yet_sent_are_transparent_and_others_are_held():
    found = strip((5, 1, [RED]), (7, 0, []), (9, 0, [GREEN]), (12, 2, [GREEN]))
    assert states(found) == {
        5: "00000000 ff0000ff 00000000",
        9: "00ff00ff ff0000ff 00000000",
        12: "00ff00ff ff0000ff 00ff00ff",
    }
    assert strip().colours()[0] == [] and strip().colours()[1].shape == (0, 0, 4)


def test_frames_of_unknown_place_count_only_while_there_is_no_other():
    adrift = (5, None, [RED, RED], "cut")
    alone = strip(adrift)
    assert (states(alone), alone.aligned, alone.doubt) == ({5: "ff0000ff ff0000ff"}, False, "cut")
    found = strip(adrift, (9, 0, [GREEN]), (12, None, [RED], "cut"))
    assert (states(found), found.aligned, found.doubt) == ({9: "00ff00ff"}, True, None)


def test_only_the_window_is_looked_at():
    frames = [(4, 0, [RED], "a"), (5, 0, [GREEN], "b"), (8, 0, [RED], "c"), (9, 0, [GREEN])]
    found = strip(*frames, window=Window(5, 9))
    assert (list(states(found)), found.doubt) == ([5, 8], "b")
    assert states(strip(*frames, window=Window(6, 8))) == {6: "00ff00ff"}


@pytest.mark.parametrize("frames, kept", [(1024, 1024), (1025, 513)])
def test_at_most_1024_frames_are_kept(frames, kept):
    assert len(strip(*((end, 0, [RED]) for end in range(frames))).states.items) == kept


@pytest.mark.parametrize("pixels, kept", [(2, 4), (3, 2), (9, 2)])
def test_long_strips_keep_fewer(pixels, kept, monkeypatch):
    monkeypatch.setattr("ledtrace.diagnosis.light.strips._MOST_PIXELS", 8)
    assert len(strip(*((end, 0, [RED] * pixels) for end in range(4))).states.items) == kept


@pytest.mark.parametrize(
    "pixel, rgba",
    [("#f0100020", "ff3020ff"), ("#ffff80800000" + "0" * 8, "ff8000ff")],
)
def test_white_adds_to_the_colours_and_deep_pixels_are_scaled(pixel, rgba):
    assert states(strip((1, 0, [pixel]))) == {1: rgba}
