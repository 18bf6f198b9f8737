"""The chain does not ask for the evidence on a burst that fits, and has only harmless marks."""

from ledtrace.core.shift import evidence
from ledtrace.core.shift.length import NO_LENGTH
from ledtrace.core.shift.pulse import HARMLESS_IF_IT_FITS, Pulse


def test_none_would_be_missing():
    length = NO_LENGTH._replace(bits=32, tap=32, known=True)
    for mark in HARMLESS_IF_IT_FITS:
        pulse = Pulse()
        pulse.take_burst(32)
        pulse.mark(mark)
        assert evidence.of_count(pulse, length) == []
        assert evidence.of_bits(pulse, length, is_command=False) == []
        assert evidence.of_latching(pulse) == []
