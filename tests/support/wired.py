"""The wiring that ledtrace settles on, by channel names."""

import random

from ledtrace.core.settings import configure
from ledtrace.readers import open_capture
from ledtrace.survey.request import Request
from ledtrace.survey.surveyor import survey_capture

from . import formats


def wiring(path, chip="dm13c", map=None, negate=(), **options):
    """Each role's channels, joined by "+", and the notes for the user."""
    capture, settings = open_capture(str(path)), configure(chip, **options)
    found = survey_capture(capture, settings, Request.of(settings.chip, map, negate)).survey.wiring
    names = {role: [capture.channels[place].name for place in found[role]] for role in found}
    return {role: "+".join(names[role]) for role in names}, capture.notes


def unnamed(signal, path, seed=0):
    """The signal on shuffled channels D0 to D7; return where each line went."""
    places = dict(zip(signal.lines, random.Random(seed).sample(range(8), 8)))
    lines = {f"D{n}": next((name for name in places if places[name] == n), None) for n in range(8)}
    formats.sr(signal.only(lines), path)
    return {name.lower(): f"D{place}" for name, place in places.items()}
