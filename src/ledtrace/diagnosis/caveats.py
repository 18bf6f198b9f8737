"""What a capture cannot tell and how to make it tell, and what its findings rest on."""

from collections.abc import Iterator
from itertools import islice

from ..core.causes.shift import tests_leds
from ..core.chips import OneWireChip
from ..core.sample_rates import USUAL_RATES
from ..core.settings import MODES, ShiftSettings
from ..core.timing import Limit, Timebase
from ..core.wording import duration, frequency, outputs, plural
from .bus_findings import limit_key
from .coverage import Coverage
from .facts import Facts
from .finding import any_of, listed, on_lane
from .leds import LedMap, by_chip

_MOST_CHIPS_NAMED = 3  # of those with untested LEDs
_MOST_IDS_NAMED = 10  # of the chips that fit


def unchecked(facts: Facts, coverage: Coverage) -> list[str]:
    if not coverage.traffic:
        return [
            "No whole burst or frame was seen: check the probes and the roles (ledtrace info), "
            "and capture while the firmware sends."
        ]
    if facts.decoding.survey.own_memory:
        return []  # panel_findings.py says why nothing is
    return [*_of_chip(facts, coverage), *_of_leds(facts, coverage), *_of_timing(facts)]


def _of_chip(facts: Facts, coverage: Coverage) -> Iterator[str]:
    if len(facts.candidates) > 1:
        ids = listed((chip.id for chip in facts.candidates), most=_MOST_IDS_NAMED)
        adds = "its own timing limits" + _more_for_a_name(facts, coverage)
        yield f"The signal fits {ids}. Name the chip with --chip to add {adds}."


def _more_for_a_name(facts: Facts, coverage: Coverage) -> str:
    chips = facts.candidates
    if one_wire := [chip for chip in chips if isinstance(chip, OneWireChip)]:
        if any(chip.gain for chip in one_wire):
            return " and reset time"
        return " and reset time; a chip that needs a gain word, such as the SM16813PH, is sent none"
    testers = [chip for chip in chips if tests_leds(chip)]
    if not testers or coverage.all_test:
        return ""
    tests = f", and on a {any_of(testers)} the LED tests"
    if coverage.tested:
        return f"{tests} ({coverage.tested:,} of {plural(coverage.total, 'LED')} passed)"
    return tests if "sdo" in facts.decoding.wiring else tests + ", which need SDO"


def _of_leds(facts: Facts, coverage: Coverage) -> Iterator[str]:
    chips, leds = facts.candidates, coverage.leds
    has_sdo = "sdo" in facts.decoding.wiring
    if not any(tests_leds(chip) for chip in chips):
        if all(getattr(chip, "gain_scale", 0) for chip in chips):  # the SM16237
            yield "No LED faults are reported: the datasheet omits how they are read."
        else:
            yield "The LEDs themselves: this chip reports nothing about them, so look at them."
    elif not coverage.all_test and (coverage.tested or not has_sdo):
        return  # the sentence about --chip has said it
    elif not has_sdo:
        yield "SDO was not probed, so no LED test was seen: probe the last chip's SDO."
    elif leds and not coverage.tested:
        yield _why_none_was_tested(facts)
    elif leds:
        if coverage.counts["untested"]:
            yield _untested_leds(facts, leds, coverage.counts["untested"])
        if coverage.counts["half"]:
            yield _half_tested_leds(leds, coverage.counts["half"])


def _why_none_was_tested(facts: Facts) -> str:
    if not facts.tests_read:
        return (
            "No LED test was read back: latch with the outputs on while OE is low, then send "
            "another whole burst, which clocks the result out of SDO."
        )
    if not any("0" in record.sdo_levels for record in facts.shift_records):
        return (
            "SDO was never low, and a line stuck high would hide every fault: check its "
            "probe, and also send a pattern with some outputs off."
        )
    if "oe" not in facts.decoding.wiring:
        return (
            "OE was not probed, so nothing shows that the LED tests ran: probe it, or if it "
            "is tied low, map oe to a spare channel that is grounded."
        )
    return (
        "No LED passed a test that can be trusted: cure the findings, and latch with the "
        "outputs on, keeping OE low and CLK still for 100 ns or more after LE rises."
    )


def _untested_leds(facts: Facts, leds: LedMap, count: int) -> str:
    names = list(islice(_untested_outputs(facts, leds), _MOST_CHIPS_NAMED + 1))
    if len(names) > _MOST_CHIPS_NAMED:
        names[-1] = "and more"
    cure = "light each at a latch with OE low"
    if facts.counts["fault"]:
        cure += ", and cure the findings"
    cure += ". Name any output that has no LED with --unused"
    return f"{plural(count, 'LED')} untested ({'; '.join(names)}): {cure}."


def _untested_outputs(facts: Facts, leds: LedMap) -> Iterator[str]:
    for strand in leds.each_strand():
        where = "" if strand.row is None else f" in row {strand.row}"
        where += on_lane(facts.lane_title(strand.lane_index))
        for chip, word in by_chip(strand.by_state()["untested"], facts.widths[0]):
            yield f"chip {chip} {outputs(word)}{where}"


def _half_tested_leds(leds: LedMap, count: int) -> str:
    strands = leds.each_strand()
    kinds = [kind for kind in MODES if any(strand.passed(kind) for strand in strands)]
    test = f"the {kinds[0]} test" if len(kinds) == 1 else "one of the two tests"
    return f"{plural(count, 'LED')} passed only {test}: switch the detection mode, and test again."


def _of_timing(facts: Facts) -> Iterator[str]:
    chips, timebase = facts.candidates, facts.timebase
    if not any(chip.limits for chip in chips):
        yield "No timing limits are checked for this chip: hold it against its datasheet."
        return
    if timebase is None:
        yield "No timing was checked: the file has no sample rate (give --samplerate)."
        return
    shared = set.intersection(*({limit_key(limit) for limit in chip.limits} for chip in chips))
    limits = [limit for limit in chips[0].limits if limit_key(limit) in shared]
    if too_fine := [limit for limit in limits if not limit.checkable(timebase)]:
        names = ", ".join(f"{limit.name} {duration(limit.min_ns)}" for limit in too_fine)
        rate = frequency(timebase.rate / max(timebase.slack, 1))
        needed = frequency(max(_rate_for(limit) for limit in too_fine))
        yield f"{rate} is too coarse to check these minimums: {names}. {needed} would do."
    if "oe" not in facts.decoding.wiring and any(limit.measure == "oe-low" for limit in limits):
        yield "OE was not probed, so its pulses were not timed."


def _rate_for(limit: Limit) -> int:
    fast_enough = [rate for rate in USUAL_RATES if limit.checkable(Timebase(rate))]
    return min(fast_enough, default=USUAL_RATES[-1])


def assumptions(facts: Facts, coverage: Coverage) -> Iterator[str]:
    settings = facts.decoding.settings
    if not facts.named and len(facts.candidates) == 1:
        evidence = "the signal and --chips" if settings.chips else "the signal"
        yield f"It is read as the {facts.candidates[0].name}, the only one that fits {evidence}."
    if not (coverage.tested and isinstance(settings, ShiftSettings)):
        return
    if unused := coverage.counts["unused"]:
        yield f"It leaves out {plural(unused, 'output')} that --unused says to have no LED."
    last_named = settings.unused.last_chip()
    if last_named is not None and last_named >= facts.chips:
        yield f"--unused names chip {last_named}, but the chain ends at chip {facts.chips - 1}."
    if not all(record.length.proved for record in facts.shift_records):
        source = "--chips says" if settings.chips else "the bursts say"
        yield (
            f"SDO is taken to be the last chip's, and the chain to be as long as {source}: the "
            "data does not prove it. One varied pattern would."
        )
    if facts.counts["fault"] and settings.mode == "open":
        yield "Detection is taken to start in open mode, as after power-on (--mode)."
