"""The sample captures, and what their test benches say is in them."""

import json

import pytest

from .places import CAPTURES
from .signals import Signal


class Golden:
    def __init__(self, name):
        self.name = name
        self.path = CAPTURES / f"{name}.sr"
        record = json.loads(self.path.with_suffix(".json").read_text())
        self.chip, self.options, self.events = record["chip"], record["options"], record["events"]
        self.is_board = any("row" in event or "lane" in event for event in self.events)
        # Else its events hold only after a survey, and plugins may be less sure at first.
        self.suits_plugins = not (record.get("surveyed") or self.is_board)
        self.simulated = record["simulated"]
        self.is_shift = "DIN" not in self.signal().lines

    def signal(self):
        return Signal.from_sr(self.path)

    def expected(self, kind, *fields):
        events = [event for event in self.events if event["type"] == kind]
        return [tuple(event[field] for field in fields) for event in events] if fields else events

    def codes(self):
        return {code for (code,) in self.expected("warning", "code")}

    def check(self, events):
        """Hold a decoder's events, as dicts, against the test bench's."""
        for kind in ("latch", "mode", "readback", "fault", "frame"):
            found = [event for event in events if event["type"] == kind]
            expected = self.expected(kind)
            assert len(found) == len(expected), kind
            for got, wanted in zip(found, expected):
                wanted = dict(wanted)
                near = wanted.pop("near_ns", None)
                assert {field: got[field] for field in wanted} == wanted
                if near is not None:
                    assert abs(got["start"] - near * self.signal().rate / 1e9) <= 1.05
        assert {event["code"] for event in events if event["type"] == "warning"} == self.codes()
        gains = [event for event in events if "gain_percent" in event]
        assert [(e["gain_percent"], e["current_ma"]) for e in gains] == [
            ([percent] * 2, [current] * 2)
            for percent, current in self.expected("gain", "percent", "current_ma")
        ]


GOLDENS = [Golden(path.stem) for path in sorted(CAPTURES.glob("*.sr"))]


def each_golden(keep=lambda golden: True, boards=False):
    """`boards`, which have rows or lanes, are left out unless asked for."""
    chosen = [golden for golden in GOLDENS if (boards or not golden.is_board) and keep(golden)]
    return pytest.mark.parametrize("golden", chosen, ids=[golden.name for golden in chosen])
