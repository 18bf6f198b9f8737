"""Events of LED tests, made directly, and the same events as a run."""

from collections import defaultdict

import numpy as np

from ledtrace.core.events import DecodeWarning, Fault, Latch, Readback
from ledtrace.core.rows import NO_ROW
from ledtrace.core.settings import configure
from ledtrace.core.shift.record import ShiftRecord
from ledtrace.diagnosis.results import LedResults
from ledtrace.engine.run import Repeat, Run

WIDTH, BITS = 8, 32
APART = 100  # ticks from one readback to the next


def mask(*places):
    return sum(1 << place for place in places)


def places_of(bits):
    return [place for place in range(bits.bit_length()) if bits >> place & 1]


def fault(start, place, kind="open", row=None, doubts=(), lane=None):
    made = Fault(start, start + 1, *divmod(place, WIDTH), kind)
    made.row, made.lane_index = row, lane
    made.doubt(doubts)
    return made


def read_out(start, passed, failed, kind="open", row=None, doubts=(), lane=None, is_test=True):
    """A readback and its faults. The farthest place comes first, a tick for each."""
    words = [passed >> shift & 0xFF for shift in range(0, BITS, WIDTH)]
    readback = Readback(start, start + BITS, words, is_test)
    readback.lane_index = lane
    ticks = {place: start + BITS - 1 - place for place in reversed(places_of(failed))}
    return [readback, *(fault(ticks[place], place, kind, row, doubts, lane) for place in ticks)]


def history(*tests, doubts=(), **options):
    """The results and record of open tests, each of the places that passed and those that failed.

    Test n is read from tick 100 n + 100.
    """
    results = LedResults(configure("dm11c", **options), 1, True)
    record = ShiftRecord(WIDTH)
    record.length = record.length._replace(bits=BITS, proved=True)
    record.sdo_levels = {"0", "1"}
    for number, (passed, failed) in enumerate(tests, 1):
        results.add(read_out(APART * number, mask(*passed), mask(*failed), doubts=doubts))
        for masks, places in (
            (record.passed, passed),
            (record.kept, passed),
            (record.failed, failed),
        ):
            masks[None, "open"] = masks.get((None, "open"), 0) | mask(*places)
    return results, record


def _likeness(event):
    varying = {"start", "end", "words", "count"} | ({"row"} if isinstance(event, Latch) else set())
    return event.type, repr({key: x for key, x in vars(event).items() if key not in varying})


def as_run(events, rate=None):
    """Its latches are those of the first lane."""
    latches = [x for x in events if isinstance(x, Latch) and not x.lane_index]
    alike = defaultdict(list)
    for event in events:
        alike[_likeness(event)].append(event)
    repeats = [
        Repeat(
            group[0],
            np.arange(len(group)),
            np.array([x.start for x in group]),
            np.array([x.end for x in group]),
            np.array([x.count if isinstance(x, DecodeWarning) else 1 for x in group]),
            np.array([x.words for x in group], np.uint8) if group[0].type == "readback" else None,
        )
        for group in reversed(alike.values())
    ]
    rows = np.array([NO_ROW if x.row is None else x.row for x in latches], np.int64)
    columns = {
        "starts": np.array([x.start for x in latches], np.int64),
        "rows": rows if any(x.row is not None for x in latches) else None,
        "clocks": np.array([x.clocks for x in latches], np.int64),
        "repeats": repeats,
        "rate": rate,
    }
    return Run(**dict.fromkeys(Run._fields) | columns)
