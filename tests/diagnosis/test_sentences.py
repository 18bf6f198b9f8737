"""What `info` says of a survey."""

from types import SimpleNamespace

import pytest

from ledtrace.diagnosis.identity.sentences import bus_sentences, why_its_role
from ledtrace.readers.capture import Channel
from ledtrace.survey.request import Request
from ledtrace.survey.result import Latching, ShiftFacts, Spare, SpareLine

CAPTURE = SimpleNamespace(channels=[Channel(name, n) for n, name in enumerate("ckdlop")])
NO_SDO = {"clk": [0], "sdi": [2], "le": [3]}
PLAIN = ShiftFacts(Latching.PLAIN, latches=0, usual_burst=0, whole_bytes=True, switches_mode=False)


def said(wiring=NO_SDO, own_memory=False, **facts):
    survey = Request.of(None).survey("shift", wiring)
    survey = survey._replace(shift=PLAIN._replace(**facts), own_memory=own_memory)
    return [f"{label}: {text}" for label, text in bus_sentences(CAPTURE, survey)]


@pytest.mark.parametrize(
    "bits, chain",
    [
        (32, "32 bits (2 chips of 16 or 4 chips of 8)"),
        (24, "24 bits (3 chips of 8)"),
        (17, "17 bits"),
    ],
)
def test_the_usual_burst(bits, chain):
    assert said(latches=2, usual_burst=bits) == [f"Chain: {chain}, by the clocks between latches"]


def test_bursts_of_no_usual_length():
    assert said() == []
    assert said(latches=1) == ["Chain: the bursts differ in length, as on any SPI bus"]


@pytest.mark.parametrize(
    "facts, words",
    [
        ({"sdo_delay": 8, "sdo_echoes": True}, ["8 bits (1 chip of 8), by the delay"]),
        ({"sdo_echoes": True}, ["varies too little"]),
        ({}, ["does not repeat"]),
        ({"sdo_echoes": True, "sdo_inverted": True}, ["varies too little", "upside down"]),
        ({"sdo_echoes": True, "tests_leds": True}, ["varies too little", "test their LEDs"]),
    ],
)
def test_what_sdo_shows(facts, words):
    sentences = said(NO_SDO | {"sdo": [4]}, **facts)
    assert all(each in sentence for each, sentence in zip(words, sentences, strict=True))


@pytest.mark.parametrize(
    "how, words",
    [
        ({"latching": Latching.EARLY}, "before the burst has ended"),
        ({"latching": Latching.LOW}, "--negate le"),
        ({"latching": Latching.COMMANDS}, "take commands"),
        ({"latching": Latching.HALVES}, "word select"),
        ({"own_memory": True}, "own memory"),
    ],
)
def test_notes(how, words):
    (note,) = said(**how)
    assert note.startswith("Note: ") and words in note


@pytest.mark.parametrize(
    "line, words",
    [
        (SpareLine(5, Spare.STILL), ""),
        (SpareLine(5, Spare.COPY, 0), "no role; it is a copy of c"),
        (SpareLine(5, Spare.ECHO, 2), "no role; it looks like the SDO of more chips, fed by d"),
        (SpareLine(5, Spare.ENABLE), "no role; it looks like OE"),
    ],
)
def test_why_a_channel_has_its_role_or_none(line, words):
    survey = Request.of(None, "le=l").survey("shift", NO_SDO)
    survey = survey._replace(spare=(SpareLine(4, Spare.ROW), line))
    assert why_its_role(CAPTURE, survey, 5) == words
    assert why_its_role(CAPTURE, survey, 3) == "le, by --map"
    assert why_its_role(CAPTURE, survey, 0) == "clk, by its name"
    assert why_its_role(CAPTURE, survey, 1) == ""
