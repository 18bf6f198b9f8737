"""Folded panels: laying them out, and suggesting the fold."""

import numpy as np
import pytest
from support import formats, pictures
from support.panel import HUB75, Panel, walking

import ledtrace
from ledtrace.core.options import fold
from ledtrace.diagnosis.light.board import Board
from ledtrace.diagnosis.light.fold_search import suggested_fold
from ledtrace.diagnosis.light.folds import layout_of

FOLDS = "1:32,0:32 0:32,1:32 1:16,0:16 0:8,1:8 1:4,0:4 1:1,0:1 0:16r,1:16 0:8r,1:8".split()
FOLDS.append("3:8,2:8,1:8,0:8")


def drawn(kind, lines=16, columns=32, seed=0):
    return kind(lines, columns, np.random.default_rng(seed))


def test_blocks_fill_their_lines_from_the_left():
    layout = layout_of(fold("1:2r,0:1,0:1"), 8)
    assert (layout.lines.tolist(), layout.depth, layout.width) == ([1, 1, 0, 0] * 2, 2, 4)
    assert layout.columns.tolist() == [1, 0, 0, 1, 3, 2, 2, 3]
    with pytest.raises(ledtrace.LedtraceError, match="lists 6 LEDs, but a row of 8"):
        layout_of(fold("1:3,0:3"), 8)


def test_a_faulty_led_is_marked_where_the_fold_puts_it():
    board = Board(["R", "R"], [0, 1], 4, layout_of(fold("1:8,0:8r"), 32))
    assert (board.lines, board.columns) == (16, 16)
    assert board.place(0, 2, 31) == (6, 0)  # the first bit sent
    assert board.place(1, 3, 0) == (11, 8)
    assert board.place(0, 4, 0) is board.place(0, 0, 32) is None


@pytest.mark.parametrize("text", FOLDS)
@pytest.mark.parametrize("kind", [pictures.card, pictures.clouds])
def test_the_fold_is_found_and_undone(text, kind):
    picture = drawn(kind, 32, 64)
    sent = pictures.as_sent(picture, text)
    assert (layout_of(fold(text), sent.shape[2]).arranged(sent) == picture).all()
    assert suggested_fold(sent) == text


@pytest.mark.parametrize("kind", pictures.TELLING + pictures.PATTERNS)
def test_none_is_suggested_for_a_plain_panel(kind):
    for seed, (lines, columns) in enumerate([(16, 64), (32, 32), (16, 128)]):
        assert suggested_fold(pictures.as_sent(drawn(kind, lines, columns, seed))) is None


@pytest.mark.parametrize("kind", [pictures.noise, pictures.stars])
def test_none_is_suggested_for_noise(kind):
    assert suggested_fold(pictures.as_sent(drawn(kind), "0:8,1:8")) is None


@pytest.mark.parametrize("strokes, wanted", [(2, None), (4, "1:64,0:64")])
def test_a_few_strokes_prove_nothing(strokes, wanted):
    picture = np.zeros((16, 64, 3))
    for column, colour in zip([3, 20, 25, 58][:strokes], pictures.COLOURS):
        picture[2:6, column] = picture[10:14, column] = colour
    assert suggested_fold(pictures.as_sent(picture, "1:64,0:64")) == wanted


def test_rows_that_are_all_alike_suggest_none():
    for seed in range(12):
        sent = np.random.default_rng(seed).random((1, 1, 64, 1)).repeat(16, 1).repeat(3, 3) < 0.2
        assert suggested_fold(sent.astype(float)) is None


def test_a_folded_panel_with_shifted_rows_from_its_bus(tmp_path):
    meant = (3 * drawn(pictures.discs, 20, 16)).round().astype(int)
    levels = pictures.as_sent(meant, "0:4r,1:4").transpose(0, 3, 1, 2).reshape(6, 5, 32)
    signal = Panel(HUB75, driver=walking()).refresh(levels, 2, times=4).signal()
    path = formats.sr(signal.cut(signal.length // 7, signal.length), tmp_path / "a.sr", 2)
    assert "--fold 0:4r,1:4 gives" in ledtrace.picture(path).notes[0]
    found = ledtrace.picture(path, "mbi5026", fold="0:4r,1:4", scale=1, linear=True)
    assert found.pixels.tolist() == (85 * meant).tolist() and not found.notes
    assert "5 rows are chosen by a walking shift register" in found.about
