"""A capture's diagnosis, with more than `ledtrace.check` gives."""

from ledtrace.diagnosis.check import Checker, examine

from . import formats


def facts_of(path, chip=None, **options):
    checker = Checker(chip, options)
    facts = checker.begin(str(path), checker.open(str(path)), print)
    assert examine(facts) is None
    return facts


def diagnosed(path, chip=None, **options):
    return Checker(chip, options).diagnosis(str(path), print)


def sampled(builder, folder):
    return formats.sr(builder.sampled(24_000_000), folder / "x.sr")


def codes(diagnosis):
    return [found.code for found in diagnosis.findings]


def words_of(diagnosis):
    findings = [text for found in diagnosis.findings for text in (found.message, found.cure)]
    return " ".join([diagnosis.headline, *findings, *diagnosis.unchecked, *diagnosis.advice])
