"""What a capture was checked for, what it cannot tell, and how to make it tell."""

from collections.abc import Iterator
from itertools import islice

from ..core.chips import Chip, OneWireChip
from ..core.sample_rates import USUAL_RATES
from ..core.settings import ShiftSettings
from ..core.timing import Limit, Timebase
from ..core.wording import duration, frequency, outputs, plural
from .bus_findings import limit_key
from .causes import tests_leds
from .facts import Facts
from .finding import any_of, listed, on_lane
from .leds import STATES, LedMap

_MOST_NAMED = 3


class Coverage:
    """`counts` has the LEDs in each state, and `tested` those with a test read back."""

    def __init__(self, facts: Facts) -> None:
        self._facts = facts
        self._wiring, self._timebase = facts.decoding.wiring, facts.decoding.capture.timebase
        self.counts = facts.leds.counts() if facts.leds else dict.fromkeys(STATES, 0)
        self.total = sum(self.counts.values())
        self.tested = self.total - self.counts["untested"]
        self.traffic = facts.counts["latch"] + facts.counts["frame"]
        self._testers = list(filter(tests_leds, facts.candidates))
        self._all_test = len(self._testers) == len(facts.candidates)

    def judges(self, limit: Limit) -> bool:
        if not (self._timebase and self.traffic):
            return False
        probed = "oe" in self._wiring or limit.measure != "oe-low"
        return probed and (limit.max_ns is not None or limit.checkable(self._timebase))

    def covers(self, chip: Chip) -> bool:
        """Whether such a chip passes, if nothing is found."""
        return self.tested > 0 if chip in self._testers else any(map(self.judges, chip.limits))

    def headline(self) -> str:
        """For a capture in which nothing is found."""
        chips = self._facts.candidates
        if not self.traffic:
            return "nothing was latched"
        if all(map(self.covers, chips)):
            if not self._all_test:
                return "no broken rule seen"
            if self.tested == self.total:
                return f"no faulty LED among all {self.total:,}"
            return f"no faulty LED among those tested, {self.tested:,} of {self.total:,}"
        if self._all_test:
            return "no LED test was read back"
        if any(map(self.covers, chips)):
            return "nothing wrong seen, but a pass needs --chip"
        return "nothing wrong seen, but no LED test or timing limit could be judged"

    def checked(self) -> list[str]:
        found, chips = [], self._facts.candidates
        if self.tested and self._all_test:
            found.append(f"{self.tested:,} of {plural(self.total, 'LED')}")
        if self.traffic:
            latches = self._facts.counts["latch"]
            found.append("the bits of " + plural(self.traffic, "latch" if latches else "frame"))
        if self._facts.counts["readback"]:
            found.append("SDO against SDI")
        if judged := min(sum(map(self.judges, chip.limits)) for chip in chips):
            of_all = f" of {len(chips[0].limits)}" if len(chips) == 1 else ""
            found.append(f"{judged}{of_all} timing limit{'s' * (judged > 1 or bool(of_all))}")
        return [f"Checked {listed(found)}."] if found else []

    def unchecked(self) -> list[str]:
        if not self.traffic:
            return [
                "No whole burst or frame was seen: check the probes and the roles (ledtrace info), "
                "and capture while the firmware sends."
            ]
        return [*self._of_chip(), *self._of_leds(), *self._of_timing()]

    def _of_chip(self) -> Iterator[str]:
        chips = self._facts.candidates
        if len(chips) == 1:
            return
        adds = "its own timing limits"
        if isinstance(chips[0], OneWireChip):
            adds += " and reset time"
            if not any(isinstance(chip, OneWireChip) and chip.gain for chip in chips):
                adds += "; a chip that needs a gain word, such as the SM16813PH, is sent none"
        elif self._testers and not self._all_test:
            passed = f"{self.tested:,} of {plural(self.total, 'LED')} passed" * bool(self.tested)
            adds += f", and on a {any_of(self._testers)} the LED tests"
            adds += f" ({passed})" if passed else ", which need SDO" * ("sdo" not in self._wiring)
        ids = listed((chip.id for chip in chips), most=10)
        yield f"The signal fits {ids}. Name the chip with --chip to add {adds}."

    def _of_leds(self) -> Iterator[str]:
        facts, leds = self._facts, self._facts.leds
        if not self._testers:
            if all(getattr(chip, "gain_scale", 0) for chip in facts.candidates):
                yield "No LED faults are reported: the datasheet omits how they are read."
            else:
                yield "The LEDs themselves: this chip reports nothing about them, so look at them."
        elif not self._all_test and (self.tested or "sdo" not in self._wiring):
            return
        elif "sdo" not in self._wiring:
            yield "SDO was not probed, so no LED test was seen: probe the last chip's SDO."
        elif leds and not self.tested:
            yield self._why_untested(leds)
        elif leds:
            yield from self._of_tested(leds)

    def _why_untested(self, leds: LedMap) -> str:
        if not self._facts.tests_read:
            return (
                "No LED test was read back: latch with the outputs on while OE is low, then send "
                "another whole burst, which clocks the result out of SDO."
            )
        if not any("0" in chain.record.sdo_levels for chain in leds.chains):
            return (
                "SDO was never low, and a line stuck high would hide every fault: check its "
                "probe, and also send a pattern with some outputs off."
            )
        if "oe" not in self._wiring:
            return (
                "OE was not probed, so nothing shows that the LED tests ran: probe it, or if it "
                "is tied low, map oe to a spare channel that is grounded."
            )
        return (
            "No LED passed a test that can be trusted: cure the findings, and latch with the "
            "outputs on, keeping OE low and CLK still for 100 ns or more after LE rises."
        )

    def _of_tested(self, leds: LedMap) -> Iterator[str]:
        if untested := self.counts["untested"]:
            chips = list(islice(leds.in_state("untested", self._facts.widths[0]), _MOST_NAMED + 1))
            names = [_outputs_of(*chip) for chip in chips[:_MOST_NAMED]]
            names += ["and more"] if len(chips) > _MOST_NAMED else []
            yield (
                f"{plural(untested, 'LED')} untested ({'; '.join(names)}): light each at a latch "
                f"with OE low{', and cure the findings' * bool(self._facts.counts['fault'])}."
            )
        if self.counts["half"]:
            strands = leds.strands()
            kinds = [k for k in ("open", "short") if any(leds.passed(*x, k).any() for x in strands)]
            passed = f"the {kinds[0]} test" if len(kinds) == 1 else "one of the two tests"
            yield (
                f"{plural(self.counts['half'], 'LED')} passed only {passed}: switch the "
                "detection mode, and test again."
            )

    def _of_timing(self) -> Iterator[str]:
        chips, timebase = self._facts.candidates, self._timebase
        if not any(chip.limits for chip in chips):
            yield "No timing limits are checked for this chip: hold it against its datasheet."
            return
        if timebase is None:
            yield "No timing was checked: the file has no sample rate (give --samplerate)."
            return
        shared = set.intersection(*(set(map(limit_key, chip.limits)) for chip in chips))
        limits = [limit for limit in chips[0].limits if limit_key(limit) in shared]
        if coarse := [limit for limit in limits if not limit.checkable(timebase)]:
            names = ", ".join(f"{x.name} {duration(x.min_ns)}" for x in coarse)
            rate = frequency(timebase.rate / max(timebase.slack, 1))
            needed = frequency(max(map(_rate_for, coarse)))
            yield f"{rate} is too coarse to check these minimums: {names}. {needed} would do."
        if "oe" not in self._wiring and any(limit.measure == "oe-low" for limit in limits):
            yield "OE was not probed, so its pulses were not timed."

    def assumptions(self) -> list[str]:
        """What the findings rest on."""
        facts, leds, found = self._facts, self._facts.leds, []
        settings = facts.decoding.settings
        if not facts.named and len(facts.candidates) == 1:
            name, given = facts.candidates[0].name, " and --chips" * bool(settings.chips)
            found.append(f"It is read as the {name}, the only one that fits the signal{given}.")
        if not (leds and self.tested and isinstance(settings, ShiftSettings)):
            return found
        if not all(chain.record.length.proved for chain in leds.chains):
            source = "--chips" if settings.chips else "the bursts"
            found.append(
                f"SDO is taken to be the last chip's, and the chain to be as long as {source} "
                f"say{'s' * bool(settings.chips)}: the data does not prove it. One varied pattern "
                "would."
            )
        if facts.counts["fault"] and settings.mode == "open":
            found.append("Detection is taken to start in open mode, as after power-on (--mode).")
        return found


def _outputs_of(lane: str | None, row: int | None, chip: int, mask: int) -> str:
    row_text = "" if row is None else f" in row {row}"
    return f"chip {chip} {outputs(mask)}{row_text}" + on_lane(lane)


def _rate_for(limit: Limit) -> int:
    return next((x for x in USUAL_RATES if limit.checkable(Timebase(x))), USUAL_RATES[-1])
