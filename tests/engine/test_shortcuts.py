"""Quicker ways to a result give what the plain way gives."""

import random

import numpy as np
import pytest
from support import formats
from support.places import CAPTURES
from support.signals import Signal

import ledtrace
from ledtrace.core.timing import Timebase
from ledtrace.engine.decoding import Decoding
from ledtrace.readers import open_capture
from ledtrace.readers.capture import distinct
from ledtrace.survey import one_wire_shape, rows
from ledtrace.survey.line import Line
from ledtrace.survey.stretch import Stretch


@pytest.mark.parametrize("values", [[], [4], [3, -1, 3, 3, 0, -1]])
def test_distinct(values):
    assert distinct(np.array(values, int)).tolist() == sorted(set(values))


@pytest.mark.parametrize("unitsize", [1, 2])
def test_counting_edges_across_members(unitsize, tmp_path):
    signal = Signal(1000, {"a": (0, [1, 3, 4, 5]), "b": (1, [4]), "c": (1, [])}, 24)
    capture = open_capture(str(formats.sr(signal, tmp_path / "x", unitsize, member=3)))
    parts = list(capture.activity([2, 0, 1]))
    assert np.sum([part.counts for part in parts], axis=0).tolist() == [0, 4, 1]
    assert [part.start for part in parts if part.start] == [(0, [1, 0, 1])]
    assert parts[-1].end == 24


@pytest.mark.parametrize("seed", range(30))
def test_joining_the_flashes_of_oe_shows_the_row_finder_the_same(seed, monkeypatch):
    numbers = random.Random(seed)

    def line(count):
        return np.array(sorted(numbers.sample(range(1, 4000), count)))

    edges = {"clk": [line(3000)], "sdi": [line(50)], "le": [line(40)], "oe": [line(900)]}
    edges["row"] = [line(30), line(20)]
    levels = {role: [numbers.randint(0, 1) for _ in lines] for role, lines in edges.items()}
    whole = Stretch(0, 4000, levels, edges)
    monkeypatch.setattr(rows, "_MOST_EDGES", numbers.randint(500, 1100))

    def seen():
        search = rows.RowSearch(whole, None)
        drivers = [search.add(part) for part in whole.split(np.array([1000, 2500]))]
        return drivers, search._finder.showings, search._finder._dwells, search._edges_left

    joined = seen()
    monkeypatch.setattr(rows, "_with_flashes_joined", lambda edges: edges)
    assert joined == seen()


def test_a_flawless_beginning_is_no_noise_by_the_glances_either(monkeypatch):
    numbers, flawless = np.random.default_rng(1), []
    for _ in range(600):
        timebase = Timebase(int(numbers.choice([4e6, 6e6, 24e6, 100e6])))
        period = max(timebase.ticks(numbers.choice([300, 450, 1250, 5000, 24_000])), 4)
        jitter = numbers.integers(1, period // 4 + 2)
        rises = (period + numbers.integers(0, jitter, 70)).cumsum()
        widths = numbers.integers(1, period - jitter + 1, numbers.integers(1, 4))
        bits = np.column_stack((rises, rises + numbers.choice(widths, 70))).ravel()
        noise = bits[-1] + numbers.integers(1, 9 * period, 5000).cumsum()
        level = int(numbers.integers(2))
        line = Line(level, np.concatenate((np.full(level, -period), bits, noise)))
        if one_wire_shape._begins_flawlessly(line, timebase):
            flawless.append((line, timebase))
    assert 100 < len(flawless) < 500
    monkeypatch.setattr(one_wire_shape, "_begins_flawlessly", lambda *_: False)
    assert not any(one_wire_shape.is_all_noise(*each) for each in flawless)


@pytest.mark.parametrize("other", ["dm13c_faults.sr", "sm16237_gain.sr"])
def test_compare_decodes_each_capture_once(other, monkeypatch):
    decoded, runs = [], Decoding.runs

    def counted(decoding, watch):
        decoded.append(decoding.path)
        return runs(decoding, watch)

    monkeypatch.setattr(Decoding, "runs", counted)
    paths = [str(CAPTURES / "dm13c_healthy.sr"), str(CAPTURES / other)]
    ledtrace.compare(*paths)
    assert decoded == paths
