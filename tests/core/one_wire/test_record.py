"""What is kept of a lane, how that is bounded, and that it outlives a gap."""

import pytest
from support.decoding import codes, stretch_of
from support.signals import OneWire

from ledtrace.core.causes.one_wire import Foreign
from ledtrace.core.one_wire.record import Mean, OneWireRecord, Tally, Widths, usual_length
from ledtrace.core.settings import configure
from ledtrace.core.timing import FOREVER, Timebase
from ledtrace.engine.one_wire_pipeline import OneWirePipeline


def recorded(*wires, rate=100_000_000, chip="sm16813ph"):
    """The record and the events of wires with a gap in the data between them."""
    record, events = OneWireRecord(), []
    for wire in wires:
        stretch = stretch_of(wire.sampled(rate))
        pipeline = OneWirePipeline(configure(chip), Timebase(rate), stretch, ["DIN"], [record])
        pipeline.feed(stretch)
        (pipeline.finish if wire is wires[-1] else pipeline.break_off)(stretch.end)
        events += pipeline.take()
    return record, events


def test_what_a_capture_showed():
    wire = OneWire()
    for reset in (300_000, 1_234_000, 1_234_000, 1_234_000, 250_000):
        wire.frame([0x123456] * 2, 0xF841 if reset > 1e6 else 0x1111, reset - 350)
    record, _ = recorded(wire)
    assert (record.bits, record.chips, record.usual_bits, record.first_frame) == (
        320,
        2,
        64,
        25_000,
    )
    assert (record.shortest_reset, record.longest_reset) == (30_000, 123_400)
    assert (record.usual_reset, record.resets.counts) == (120_000, {30_000: 1, 120_000: 3})
    assert (record.gain_words.counts, record.lengths.counts) == ({0x1111: 2, 0xF841: 3}, {64: 5})
    assert [round(mean.ns) for mean in record.widths] == [300, 900, 1250]
    assert record.threshold_ns == 600


@pytest.mark.parametrize("silent_first", [False, True])
def test_a_silent_side_of_a_gap_is_no_silent_bus(silent_first):
    wires = [OneWire().frame([0x123456], 0), OneWire()]
    record, events = recorded(*(reversed(wires) if silent_first else wires))
    assert (codes(events), record.chips, record.shortest_reset) == ([], 1, FOREVER)
    assert codes(recorded(OneWire(), OneWire())[1]) == ["no-data"]


def test_a_tally_is_bounded_and_keeps_the_commonest():
    tally = Tally()
    for value in (1, 2, 2, 1):
        tally.add(value)
    assert tally.usual == 2
    for value in range(100, 1000):
        tally.add(value)
    assert (len(tally.counts), tally.usual, tally.counts[1]) == (64, 2, 2)


@pytest.mark.parametrize(
    "counts, usual",
    [({}, None), ({3: 1}, 3), ({15: 9, 16: 1}, 16), ({96: 2, 192: 1}, 192), ({96: 3, 192: 1}, 96)],
)
def test_the_usual_length_holds_the_most_bits(counts, usual):
    assert usual_length(counts) == usual


def test_the_mean_of_more_spans_is_kept():
    few, many, other = Mean(1, 10, 0, 0), Mean(2, 11, 0, 0), Mean(3, 11, 0, 0)
    record = OneWireRecord()
    record.add_widths(Widths(few, many, None), 0)
    record.add_widths(Widths(many, other, few), 0)
    record.add_widths(Widths(None, few, None), 0)
    assert record.widths == (many, many, few)


@pytest.mark.parametrize("phase", [0.002, 0.3, 0.7])
@pytest.mark.parametrize("period, width_ns", [(1250, 167), (1263, 25)])
def test_a_mean_is_known_well_unless_the_bits_are_in_step_with_the_samples(period, width_ns, phase):
    wire = OneWire(lead=250_000 + phase * 83.3, t0h=417, period=period).frame([0x0000FF] * 20)
    zero = recorded(wire, rate=12_000_000, chip="ws2812b")[0].widths.zero
    assert zero.least_ns < 417 < zero.most_ns
    assert zero.most_ns - zero.least_ns == pytest.approx(width_ns, rel=0.5)


def test_a_new_record_has_seen_nothing():
    record = OneWireRecord()
    assert (record.bits, record.longest_reset, record.threshold_ns) == (0, 0, 0)
    assert (record.last_frame, record.probe(0).compared) == ((0, 0, 0), 0)
    flags = (record.has_frames, record.has_stalled, record.has_shown_bits, record.has_plain_frames)
    assert flags == (False,) * 4


def test_two_like_frames_are_plain_and_bits_once_seen_stay_seen():
    record = OneWireRecord()
    record.add_whole_frames(3)
    record.add_stretch(Foreign.CLOCK)
    assert (record.has_plain_frames, record.foreign) == (False, Foreign.CLOCK)
    record.add_whole_frames(3)
    record.add_stretch(None)
    record.add_stretch(Foreign.NOISE)
    assert (record.has_plain_frames, record.foreign) == (True, None)
