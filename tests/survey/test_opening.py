"""Discovery on a live input, and in a dump of a whole design."""

import random

import numpy as np
import pytest
from support.goldens import Golden
from support.signals import ShiftBus
from support.wired import wiring

from ledtrace import LedtraceError, decode, inspect
from ledtrace.cli.main import main
from ledtrace.core.settings import configure
from ledtrace.core.timing import Timebase
from ledtrace.readers.capture import Capture, Channel, Chunk, Start
from ledtrace.survey import opening
from ledtrace.survey.request import Request
from ledtrace.survey.surveyor import survey_capture

ROLES = ("clk", "sdi", "le", "oe", "sdo")


class Stream(Capture):
    """A signal that arrives `step` samples every tenth of a second, by a clock of its own."""

    live = True

    def __init__(self, signal, step, monkeypatch):
        super().__init__("-")
        self.channels = [Channel(f"D{n}", n) for n in range(len(signal.lines))]
        self.timebase = Timebase(signal.rate)
        self.signal, self.step, self.seconds = signal, step, 0.0
        monkeypatch.setattr(opening, "monotonic", lambda: self.seconds)

    def chunks(self, lines):
        levels, edges = zip(*(list(self.signal.lines.values())[line] for line in lines))
        edges = [np.array(line, np.int64) for line in edges]
        whole = Chunk(Start(0, list(levels)), edges, self.signal.length, 0)
        for chunk in whole.split(np.arange(self.step, self.signal.length, self.step)):
            self.seconds += 0.1
            yield chunk


def surveyed(capture, chip=None):
    return survey_capture(capture, chip and configure(chip), Request.of(None)).survey


def frames(count, idle_ns, gap_ns):
    bus, numbers = ShiftBus(32, oe=1).wait(idle_ns).set("OE", 0).wait(500), random.Random(1)
    for _ in range(count):
        bus.show(numbers.getrandbits(32)).wait(gap_ns)
    return bus.sampled(24_000_000)


# A step of 2,400 samples is 100 µs of signal, so 1 ms of it takes a second to arrive.
@pytest.mark.parametrize("gap_ns, due", [(0, 3.5), (2e6, 7.7)])
def test_a_live_input_is_judged_once_it_has_said_enough(gap_ns, due, monkeypatch):
    stream = Stream(frames(200, 3e6, gap_ns), 2400, monkeypatch)
    found = surveyed(stream, "dm13c").wiring
    assert found == {role: [place] for place, role in enumerate(ROLES)}
    assert 3 < stream.seconds <= due + 0.1


def test_a_live_input_is_identified_as_soon(monkeypatch):
    stream = Stream(frames(200, 3e6, 0), 2400, monkeypatch)
    assert surveyed(stream).bus == "shift" and stream.seconds < 3.7


def test_a_live_input_that_ends_in_silence_is_refused(monkeypatch):
    with pytest.raises(LedtraceError, match="no channel looks like"):
        surveyed(Stream(frames(0, 3e6, 0), 2400, monkeypatch), "dm13c")


def design(path, names, others=1500):
    """A sample's lines under these names, after many other nets."""
    signal = Golden("dm13c_faults").signal()
    nets = [f"net{n}" for n in range(others)] + names
    text = ["$timescale 1 fs $end", "$scope module top $end"]
    text += [f"$var wire 1 n{n} {name} $end" for n, name in enumerate(nets)]
    text += ["$upscope $end", "$enddefinitions $end", "#0", *(f"0n{n}" for n in range(others))]
    for tick, levels in signal.rows():
        text += [f"#{tick * 10**15 // signal.rate}"] * bool(tick)
        text += [f"{level}n{others + n}" for n, level in enumerate(levels)]
    path.write_text("\n".join([*text, f"#{signal.length * 10**15 // signal.rate}", ""]))
    return path


def test_a_whole_design_with_usual_names(tmp_path, capsys):
    path = design(tmp_path / "x.vcd", ["sck", "mosi", "rck", "oe_n", "sdo"])
    sent = Golden("dm13c_faults").expected("latch", "words")
    assert [(e.words,) for e in decode(path, "dm13c") if e.type == "latch"] == sent
    facts = inspect(path)
    assert facts["wiring"]["le"] == "rck" and len(facts["channels"]) == 1505
    assert {channel["edges"] for channel in facts["channels"][:1500]} == {0}
    assert main(["info", str(path)]) == 0
    text = capsys.readouterr().out
    assert len(text.splitlines()) < 60 and "1502 = rck" in text and "Decode:" in text


def test_a_whole_design_needs_a_map_otherwise(tmp_path, capsys):
    path = design(tmp_path / "x.vcd", list("vwxyz"))
    with pytest.raises(LedtraceError, match="too many to search"):
        wiring(path)
    assert wiring(path, map="clk=v,sdi=w,le=x")[0] == {"clk": "v", "sdi": "w", "le": "x"}
    assert inspect(path, map="clk=v,sdi=w,le=x")["bus"] == "shift"
    assert main(["info", str(path)]) == 0
    assert "name them with --map" in capsys.readouterr().out
