"""A glance at a board with rows is a whole refresh, or as many as make its data repeat."""

import numpy as np

from ...core.rows import NO_ROW
from ...core.timing import Timebase
from ...readers.capture import NO_EDGES, Ticks, distinct
from .glances import Glances, no_glances
from .outputs import Shown
from .repetition import marks_of, pwm_steps
from .scan import Scan, find_scan, unlike
from .visits import Visits, visits_of

# A visit beside the capture's end or noise is whole if its lit time is this close to the usual.
_EXACT = 0.02
# Interrupts may stretch this share of a refresh's visits. More would be other bit planes.
_MOST_STRETCHED = 0.3
# Data from before the capture may be lit for this share of the shortest plane, and not be seen.
_MOST_UNKNOWN = 0.02
_PWM_ROUNDS = 3


class ScannedGlances:
    def __init__(self, timebase: Timebase | None) -> None:
        self._timebase = timebase
        self._scan: Scan | None = None
        self._steps = 0  # the refreshes in a round of PWM; 1 with none, and 0 until that is known

    def rows(self) -> Ticks:
        return distinct(np.array(self._scan.order)) if self._scan else NO_EDGES

    def cut(self, shown: Shown, last: bool) -> Glances:
        """No more slots follow the `last`."""
        visits = visits_of(shown.slots)
        firsts, stops = self._refreshes(shown, visits, last)
        is_only_a_tail = last and self._steps
        if not (len(firsts) or is_only_a_tail):
            firsts, stops = self._with_a_new_scan(shown, visits, last)
        if not len(firsts):
            return no_glances(0)
        if not self._steps:
            marks, starts = marks_of(shown, firsts, stops), shown.slots.starts[firsts]
            self._steps = pwm_steps(marks, starts, self._timebase, _PWM_ROUNDS)
        stops = stops[self._steps - 1 :: self._steps]
        firsts = firsts[:: self._steps][: len(stops)]
        if not len(firsts):
            return no_glances(0)
        # The last visit stays, to show that the next one is whole.
        rest = visits.firsts[visits.firsts.searchsorted(stops[-1]) - 1]
        return Glances(firsts, stops, marks_of(shown, firsts, stops), int(rest))

    def _with_a_new_scan(self, shown: Shown, visits: Visits, last: bool) -> tuple[Ticks, Ticks]:
        self._scan = find_scan(visits)
        self._steps = 0
        firsts, stops = self._refreshes(shown, visits, last)
        if self._scan and last:  # a short capture may hold a refresh only from some other row on
            for turn in range(1, len(self._scan.order)):
                if not len(firsts):
                    firsts, stops = self._refreshes(shown, visits, last, turn)
        return firsts, stops

    def _refreshes(
        self, shown: Shown, visits: Visits, last: bool, turn: int = 0
    ) -> tuple[Ticks, Ticks]:
        """The first slot and the stop of each that begins `turn` visits into the scan."""
        if not self._scan:
            return NO_EDGES, NO_EDGES
        order, usual_lit = np.roll(self._scan.order, -turn), np.roll(self._scan.lit, -turn)
        begins = _beginnings(visits, order, usual_lit)
        if not last:  # the last visit is not over
            begins = begins[begins + len(order) < len(visits.rows)]
        bounds = np.append(visits.firsts, len(shown.known))
        firsts, stops = bounds[begins], bounds[begins + len(order)]
        unknown_by = np.append(0, np.where(shown.known, 0, shown.slots.lit).cumsum())
        is_known = unknown_by[stops] - unknown_by[firsts] <= _MOST_UNKNOWN * usual_lit.min()
        return firsts[is_known], stops[is_known]


def _beginnings(visits: Visits, order: Ticks, usual_lit: Ticks) -> Ticks:
    """The first visit of each whole refresh that has these rows and about these lit times."""
    size = len(order)
    room = max(len(visits.rows) - size + 1, 0)
    begins = np.flatnonzero(visits.rows[:room] == order[0])
    begins = begins[(visits.rows[begins[:, None] + np.arange(size)] == order).all(axis=1)]
    lit = visits.lit[begins[:, None] + np.arange(size)]
    dimming = np.median(lit, axis=1) / np.median(usual_lit)  # OE may dim the whole board
    wanted = dimming[:, None] * usual_lit
    is_exact = np.abs(lit - wanted) <= _EXACT * wanted + 1
    row_before = np.append(NO_ROW, visits.rows)[begins]
    row_after = np.append(visits.rows, NO_ROW)[begins + size]
    starts_whole = is_exact[:, 0] | (row_before == order[-1])
    ends_whole = is_exact[:, -1] | (row_after == order[0])
    has_its_planes = unlike(lit, wanted).mean(axis=1) <= _MOST_STRETCHED
    begins = begins[starts_whole & ends_whole & has_its_planes]
    return np.asarray(begins[np.diff(begins, prepend=-size) >= size])  # none may overlap
