import numpy as np
import pytest
from support import pictures

from ledtrace.core.options import fold
from ledtrace.diagnosis.light import fold_search
from ledtrace.diagnosis.light.fold_search import _Arrangement, _differences, _Seams, suggested_fold
from ledtrace.diagnosis.light.folds import layout_of


def test_the_folds_that_are_tried():
    wanted = {"3:8,2:8,1:8,0:8", "0:8,1:8,2:8,3:8"}
    for size in (1, 2, 4, 8, 16, 32, 64, 128):
        wanted |= {f"0:{size},1:{size}", f"1:{size},0:{size}"}
    for form in ("0:Nr,1:N", "0:N,1:Nr", "1:Nr,0:N", "1:N,0:Nr"):
        wanted |= {form.replace("N", size) for size in ("4", "8", "16")}
    assert sorted(fold_search._COMMON_FOLDS) == sorted(wanted)


@pytest.mark.parametrize(
    "carried, deviation, wanted", [(5, 0, True), (4.9, 0, False), (9, 2, True), (8.9, 2, False)]
)
def test_what_is_beyond_chance(carried, deviation, wanted):
    assert _Seams(0, carried, deviation).is_beyond_chance() is wanted


def test_seams_win_by_roughness_or_by_what_carries_on():
    assert _Seams(0.24, 0, 0).beats(_Seams(0.5, 0, 0), 0.5)
    assert not _Seams(0.25, 0, 0).beats(_Seams(0.5, 0, 0), 0.5)
    assert _Seams(1, 10, 0).beats(_Seams(1, 4.9, 0), 0.5)
    assert not _Seams(1, 10, 0).beats(_Seams(1, 5, 0), 0.5)
    assert not _Seams(1, 4, 0).beats(_Seams(1, 0, 0), 0.5)


@pytest.mark.parametrize("across, rough", [(-2, 1), (-1, 0), (0, 0), (1, 0), (2, 1)])
def test_a_stroke_may_slant_by_one_column(across, rough):
    image, is_seam = np.zeros((3, 2, 100)), np.arange(100)[None] == 5
    image[1, 0, 5] = image[1, 1, 5 + across] = 1
    assert _differences(image, is_seam)[:, 0].tolist() == [rough] + [1] * 5
    assert _differences(image[:, ::-1], is_seam)[0].tolist() == [rough]


def test_chance_is_taken_at_five_places_along_the_seam():
    image = np.zeros((3, 2, 100))
    image[0, 0] = 1000
    image[0, 1] = 1000 - np.arange(100)
    assert _differences(image, np.arange(100)[None] == 0)[:, 0].tolist() == [0, 18, 30, 42, 58, 72]


def arrangements(lines, text="1:4,0:4"):
    picture = np.repeat(np.array(lines, float), 4 * 3).reshape(-1, 4, 3)
    sent = pictures.as_sent(picture, text)
    return [_Arrangement(layout_of(fold(x), 8), sent) for x in (text, "")]


@pytest.mark.parametrize("seam, hidden", [(0.309, True), (0.311, False)])
def test_a_seam_may_be_three_times_as_rough_as_the_rest(seam, hidden):
    folded, plain = arrangements(np.cumsum([0, 0.1, seam, 0.1, seam, 0.1, seam, 0.1]))
    assert folded.hides_its_seams(plain) is hidden
    assert folded.seams(plain) == pytest.approx((seam, 0, 0))
    assert folded.seams(folded) == (0, 0, 0)


def test_chance_and_its_deviation_are_summed_over_the_seams(monkeypatch):
    rows = np.array([[0.5], [1], [3]])
    monkeypatch.setattr(fold_search, "_differences", lambda image, is_seam: rows)
    folded, plain = arrangements(range(8))
    assert folded.seams(plain) == pytest.approx((0.5, 3, 2))


@pytest.mark.parametrize(
    "plain, rival, found", [(2.01, 1.26, True), (2, 9, False), (9, 1.25, False)]
)
def test_a_fold_must_be_twice_as_smooth_as_none_and_smoother_than_others(
    plain, rival, found, monkeypatch
):
    def seams(self, other):
        is_plain, is_right = len(self.numbers) == 1, self.numbers[0, 0] == 1
        return _Seams(plain if is_plain else 1 if is_right else rival, 10, 0)

    monkeypatch.setattr(_Arrangement, "seams", seams)
    monkeypatch.setattr(_Arrangement, "hides_its_seams", lambda self, other: True)
    assert suggested_fold(np.zeros((1, 1, 2, 3))) == ("1:1,0:1" if found else None)


@pytest.mark.parametrize("most, found", [(256, "0:8,1:8"), (255, None)])
def test_large_boards_are_not_searched(most, found, monkeypatch):
    monkeypatch.setattr(fold_search, "_MOST_LEDS", most)
    picture = pictures.gradient(16, 16, np.random.default_rng(0))
    assert suggested_fold(pictures.as_sent(picture, "0:8,1:8")) == found
