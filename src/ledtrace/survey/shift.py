"""Finding CLK, SDI, LE, OE and SDO among unnamed channels.

LE is the line that cuts CLK into whole words. SDI and SDO move in step with CLK, and SDO repeats
SDI a chain's length later. OE moves with the latches. Whatever stays open is refused, or, if it
is optional, left out.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import permutations

import numpy as np

from ..core.timing import LONG_AGO
from .echo import Bits, echo_lengths
from .names import Unsettled
from .opening import Opening

_MOST_CLOCKS_UNDER_LE = 16
_LATEST_SDO_NS = 35


class ShiftFinder:
    """Completes the roles in `known`; the result is `wiring`. `unwanted` roles stay empty."""

    def __init__(
        self, opening: Opening, known: dict[str, int], width: int, unwanted: Sequence[str] = ()
    ) -> None:
        self._opening = opening
        self._word = 8 if width % 8 == 0 else width
        self.wiring = dict(known)
        self._find_clk_and_le()
        self._clocks = opening.rises(self.wiring["clk"])
        self._latches = opening.falls(self.wiring["le"])
        self._burst_of = opening.edges[self.wiring["le"]].searchsorted(self._clocks)
        if "sdi" not in known:
            self._find_sdi()
        if "sdo" not in known:
            self._take_if_sole("sdo", [line for line in self._free() if self._is_sdo(line)])
        if "oe" not in known:
            self._take_if_sole("oe", [line for line in self._free() if self._is_oe(line)])
        roles = ("clk", "sdi", "le", "oe", "sdo")
        self.wiring = {r: self.wiring[r] for r in roles if r in self.wiring and r not in unwanted}

    def _free(self) -> list[int]:
        return [line for line in self._opening.active if line not in self.wiring.values()]

    def _take_if_sole(self, role: str, lines: list[int]) -> None:
        if len(lines) == 1:
            self.wiring[role] = lines[0]

    def _take(self, role: str, lines: list[int]) -> None:
        if len(lines) != 1:
            raise Unsettled(self._opening.capture, role, lines)
        self.wiring[role] = lines[0]

    def _find_clk_and_le(self) -> None:
        opening, wiring = self._opening, self.wiring
        if "clk" in wiring and "le" in wiring:
            return
        clks = [wiring["clk"]] if "clk" in wiring else self._free()
        les = [wiring["le"]] if "le" in wiring else self._free()
        fits = {
            clk: {le: under for le in les if (under := self._clocks_under(clk, le)) is not None}
            for clk in clks
        }
        if "clk" not in wiring:
            found = [clk for clk in clks if fits[clk]]
            if not found:  # the busiest line is the clock, so LE is what is missing
                found = sorted(clks, key=lambda line: len(opening.edges[line]))[-1:]
            # A regular data pattern also passes for a clock, a slower one.
            slower = {a for a, b in permutations(found, 2) if self._follows(a, b)}
            self._take("clk", [clk for clk in found if clk not in slower] or found)
        if "le" not in wiring:
            unders = fits[wiring["clk"]]
            # OE that blanks the outputs for the latch has LE's pulses inside its own.
            outer = {a for a, b in permutations(unders, 2) if self._encloses(a, b)}
            unders = {le: unders[le] for le in unders if le not in outer} or unders
            self._take("le", [le for le in unders if unders[le] == min(unders.values())])

    def _clocks_under(self, clk: int, le: int) -> float | None:
        """The usual clocks under a pulse of `le`, if it cuts `clk` into whole words."""
        opening = self._opening
        clocks, rises = opening.rises(clk), opening.rises(le)
        if clk == le or not len(rises) or len(clocks) < max(self._word, 2 * len(rises)):
            return None
        before_rise = clocks.searchsorted(rises, "right")
        falls = opening.falls(le)[opening.levels[le] :]
        before_fall = np.append(clocks.searchsorted(falls, "right"), len(clocks))[: len(rises)]
        under = before_fall - before_rise
        if np.median(under) > _MOST_CLOCKS_UNDER_LE or under.sum() > 0.45 * len(clocks):
            return None
        # Clocks under LE shift on some chips and not on others.
        earlier = np.append(0, before_fall[:-1])
        for bursts in (before_fall - earlier, before_rise - earlier):
            if len(bursts) > 1 and bursts[0] % self._word:  # the capture's start may have cut it
                bursts = bursts[1:]
            whole = bursts[bursts % self._word == 0].sum()
            if whole and whole >= 0.4 * bursts.sum():
                return float(np.median(under))
        return None

    def _follows(self, line: int, clk: int) -> bool:
        """Whether a line is slow enough to be data for this clock."""
        return 1.5 * len(self._opening.edges[line]) < len(self._opening.edges[clk])

    def _encloses(self, outer: int, inner: int) -> bool:
        rises, falls = self._opening.pulses(inner)
        if not len(rises):
            return False
        inside = self._opening.at(outer, rises) & self._opening.at(outer, falls - 1)
        wider = self._opening.at(outer, rises - 1) | self._opening.at(outer, falls)
        return bool((inside & wider).mean() > 0.5)

    def _within_bursts(self, line: int) -> tuple[np.ndarray, np.ndarray]:
        """For a line's edges inside bursts: the ticks since the last clock, and to the next."""
        edges, clocks = self._opening.edges[line], self._clocks
        after = clocks.searchsorted(edges, "right")
        keep = (after > 0) & (after < len(clocks))
        edges, after = edges[keep], after[keep]
        keep = self._burst_of[after] == self._burst_of[after - 1]
        return (edges - clocks[after - 1])[keep], (clocks[after] - edges)[keep]

    def _in_step(self, line: int) -> bool:
        """Whether a line moves inside bursts, and at a steady place in the clock's period."""
        since, until = self._within_bursts(line)
        if not len(since) or len(since) > 2 * len(self._clocks):
            return False
        timebase = self._opening.capture.timebase
        leeway = max(0.2 * np.median(since + until), timebase.slack if timebase else 1)
        steady = np.zeros(len(since), bool)
        for offsets in (since, until):
            steady |= np.abs(offsets - np.median(offsets)) <= leeway
        return bool(steady.mean() > 0.8)

    def _delay(self, line: int) -> float:
        """How long after a rising clock the line moves, in ticks."""
        since, _ = self._within_bursts(line)
        return float(since[since <= np.median(since) + 1].mean()) if len(since) else np.inf

    def _prompt(self, line: int) -> bool:
        """Whether a line moves as soon after the rising clock as a chip's SDO does."""
        return self._delay(line) <= self._soon()

    def shifted(self, line: int, under_le: bool) -> Bits:
        """A line's bits, at all clocks or only at those outside LE pulses."""
        opening, clocks = self._opening, self._clocks
        if not under_le:
            clocks = clocks[~opening.at(self.wiring["le"], clocks - 1)]
        return opening.at(line, clocks - (line != self.wiring.get("sdi") and self._prompt(line)))

    def echo(self, sdi: int, sdo: int) -> list[int]:
        """The chain lengths, in bits, at which one line best repeats the other."""
        results = [
            echo_lengths(self.shifted(sdi, under_le), self.shifted(sdo, under_le), self._word)
            for under_le in (False, True)
        ]
        return min(results)[1]

    def _find_sdi(self) -> None:
        opening, free = self._opening, self._free()
        found = [line for line in free if self._varies(line) and self._in_step(line)]
        if not found and opening.whole:
            self._take("sdi", self._plain_data())
            return
        busiest = max((len(opening.edges[line]) for line in found), default=0)
        if busiest > 4 * len(self._latches):  # row addresses and OE move about once a latch
            found = [line for line in found if len(opening.edges[line]) > busiest / 4]
        if len(found) > 2:
            found = [line for line in free if len(opening.edges[line]) > busiest / 4]
        elif len(found) == 2:
            first, second = sorted(found, key=self._delay)
            forward, backward = self.echo(second, first), self.echo(first, second)
            if self._prompt(first) and self._delay(second) - self._delay(first) > 0.25:
                found = [first] if backward and not forward else [second]
            elif bool(forward) != bool(backward):
                found = [second] if forward else [first]
        elif len(found) == 1 and self._prompt(found[0]) and not self._moves_at_falls(found[0]):
            # It may be SDO, reporting faults in words of all ones.
            sources = [line for line in self._plain_data() if self.echo(line, found[0])]
            moving = [line for line in sources if line in free]
            found = moving or (found + sources)
        self._take("sdi", found)

    def _varies(self, line: int) -> bool:
        return len(np.unique(self.shifted(line, False))) > 1

    def _plain_data(self) -> list[int]:
        """The lines that may carry words of all ones or all zeros: they rest during bursts."""
        opening = self._opening
        lines = [
            line
            for line in range(len(opening.edges))
            if line not in self.wiring.values()
            and opening.at(line, self._clocks).any()
            and not len(self._within_bursts(line)[0])
        ]
        moving = [line for line in lines if line in opening.active]
        moving = [line for line in moving if not (self._is_oe(line) or self._answers(line))]
        # An unused input may float high, so a line that never moves is never the sole candidate.
        if moving or len(lines) == 1:
            return moving
        return sorted(lines, key=opening.active.__contains__)

    @cached_property
    def _sdo_causes(self) -> np.ndarray:
        return np.union1d(np.append(self._clocks, LONG_AGO), self._opening.rises(self.wiring["le"]))

    def _answers(self, line: int) -> bool:
        """Whether a line moves only just after a rising clock or LE, as SDO does."""
        edges, causes = self._opening.edges[line], self._sdo_causes
        delays = edges - causes[causes.searchsorted(edges, "right") - 1]
        return bool(len(edges) and delays.max() <= self._soon() + 0.5)

    def _soon(self) -> float:
        """The most ticks, on average, that SDO lags its clock."""
        timebase = self._opening.capture.timebase
        return _LATEST_SDO_NS / timebase.ns(1) + 0.5 if timebase else 1

    def _moves_at_falls(self, line: int) -> bool:
        rises, falls = self._opening.pulses(self.wiring["clk"])
        return bool(len(rises) and self._delay(line) >= 0.95 * np.median(falls - rises))

    def _is_sdo(self, line: int) -> bool:
        in_step = self._answers(line) or (self._in_step(line) and self._prompt(line))
        return in_step and bool(self.echo(self.wiring["sdi"], line))

    def _is_oe(self, line: int) -> bool:
        """OE pulses as often after each latch, or is switched a few times, between bursts."""
        edges = self._opening.edges[line]
        per_latch = np.diff(edges.searchsorted(self._latches))
        inside = len(self._within_bursts(line)[0])
        usual = np.median(per_latch) if len(per_latch) else 0
        regular = usual and usual % 2 == 0 and (per_latch == usual).mean() >= 0.8
        if regular and (not inside or (usual == 2 and len(per_latch) >= 2)):
            return not self._answers(line)
        return bool(
            self._opening.levels[line] and not inside and len(edges) <= 2 * len(self._latches) + 2
        )
