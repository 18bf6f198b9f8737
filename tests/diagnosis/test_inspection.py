"""How much of a capture `info` counts, and what `check` makes of one with no bus."""

import pytest
from support import formats
from support.diagnosing import diagnosed
from support.signals import Signal

from ledtrace.diagnosis.identity import inspection
from ledtrace.diagnosis.identity.inspection import Inspection


def dump(path, nets):
    """Net n rises at step n + 1, but for the first, which is always high."""
    text = ["$timescale 1 us $end", *(f"$var wire 1 n{n} net{n} $end" for n in range(nets))]
    text += ["$enddefinitions $end", "#0", *(f"{int(n == 0)}n{n}" for n in range(nets))]
    text += [f"#{n + 1} 1n{n}" for n in range(1, nets)] + ["#500", ""]
    path.write_text("\n".join(text))
    return str(path)


@pytest.mark.parametrize("readings, counted", [(0.5, 62), (1.9, 62), (2, 124), (3, 130)])
def test_a_large_dump_is_read_only_so_often(readings, counted, tmp_path, monkeypatch):
    path = dump(tmp_path / "x.vcd", 130)
    size = (tmp_path / "x.vcd").stat().st_size
    monkeypatch.setattr(inspection, "_MOST_BYTES_READ", int(readings * size))
    progress = []
    found = Inspection(path, progress.append)
    edges = [channel["edges"] for channel in found.as_dict()["channels"]]
    assert edges == [0] + [1] * (counted - 1) + [None] * (130 - counted)
    assert [found.levels[place] for place in (0, 1, counted - 1)] == [1, 0, 0]
    assert progress and "too many to search" in found.why_not


def test_the_fields_of_a_capture_with_no_bus(tmp_path):
    path = formats.sr(Signal(1000, {"A": (0, []), "B": (1, [])}, 9), tmp_path / "x")
    assert Inspection(str(path)).as_dict() == {
        "file": str(path),
        "samplerate": 1000,
        "samples": 9,
        "channels": [{"name": "A", "edges": 0}, {"name": "B", "edges": 0}],
        "bus": None,
        "wiring": {},
        "chips": None,
        "candidates": [],
        "chip": None,
    }
    diagnosis = diagnosed(path)
    (found,) = diagnosis.findings
    assert (found.message, found.count, found.start, found.time) == ("No channel moves", 1, 0, None)
    assert (diagnosis.headline, diagnosis.untested) == ("no LED bus was recognised", True)
