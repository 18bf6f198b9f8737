"""The link and the pixels as a plugin drives them. At 100 MHz a tick is 10 ns."""

import pytest

from ledtrace.core.causes.one_wire_doubts import EITHER_BIT, FEW_HIGHS, NO_START
from ledtrace.core.one_wire.chain import OneWireChain
from ledtrace.core.one_wire.gauge import Gauge
from ledtrace.core.one_wire.link import OneWireLink
from ledtrace.core.one_wire.pixels import Gain, LivePixels, Pixel
from ledtrace.core.one_wire.sink import OneWireRules, Sink
from ledtrace.core.settings import configure
from ledtrace.core.timing import Timebase

FINE = Timebase(100_000_000)


class Host:
    def __init__(self, chip="sm16813ph", lead=30_000, redraws=False, **options):
        settings = configure(chip, **options)
        self.live = LivePixels(OneWireChain(settings, FINE, 0), redraws)
        rules = OneWireRules(FINE, settings.chip.limits, [settings.reset_ns])
        self.link = OneWireLink(self.live, rules, Gauge(FINE, settings.threshold_ns), 0, 0)
        self.now = lead

    def pulse(self, high, count=1):
        for _ in range(count):
            self.waits = self.link.edge(self.now), self.link.edge(self.now + high)
            self.now += 125
        return self

    def send(self, value, count):
        for place in reversed(range(count)):
            self.pulse(90 if value >> place & 1 else 30)
        return self

    def rest(self, ticks=30_000):
        self.now += ticks
        self.link.quiet(self.now)
        return self

    def taken(self, kind=Pixel):
        return [item for item in self.live.take() if isinstance(item, kind)]


def test_a_pixel_comes_with_its_last_bit_and_has_the_ticks_of_its_channels():
    host = Host().send(0x123456, 24)
    assert (host.taken(), host.link.unsent(), host.link.deadline()) == ([], 8, 32_905 + 9)
    host.link.quiet(32_913)
    assert host.taken() == []
    host.link.quiet(32_914)
    (pixel,) = host.taken()
    assert (pixel.chip, pixel.numbered, pixel.colour, pixel.reason) == (0, True, "#123456", None)
    assert (pixel.starts, pixel.ends) == ([30_000, 31_000, 32_000], [30_905, 31_905, 32_905])


def test_a_host_is_told_how_long_to_wait():
    host = Host()
    assert [host.pulse(30).waits for _ in range(9)] == [(2002, 2002)] + [(0, 2002)] * 6 + [
        (0, 9),
        (2002, 2002),
    ]
    fell = host.now - 95
    deadlines = []
    while (due := host.link.deadline()) is not None:
        deadlines.append(due - fell)
        host.link.quiet(due)
    assert deadlines == [2002, 19_999]


def test_at_a_rate_that_shows_no_glitch_each_edge_counts_at_once():
    coarse = Timebase(10_000_000)
    rules = OneWireRules(coarse, [], [50_000])
    link = OneWireLink(Sink(), rules, Gauge(coarse, None), 0, 0)
    assert [link.edge(tick) for tick in (10, 13, 22, 25)] == [202, 202, 0, 202]
    assert (link.unsent(), link.deadline()) == (2, 227)


def test_bytes_are_counted_from_the_last_reset_and_not_from_a_pause():
    assert Host().send(5, 3).rest().send(5, 8).waits == (0, 9)
    assert Host().send(5, 3).rest(3000).send(5, 5).waits == (0, 9)


@pytest.mark.parametrize("bytes_, unsent", [(128, 1024), (129, 1024)])
def test_bits_that_could_be_either_are_held_back_for_128_bytes(bytes_, unsent):
    host = Host().pulse(50, 8 * bytes_)
    host.link.quiet(host.now)
    assert host.link.unsent() == unsent


@pytest.mark.parametrize("bits, doubt", [(128, FEW_HIGHS), (136, EITHER_BIT)])
def test_an_open_high_is_no_warning_in_the_first_128_bits(bits, doubt):
    host = Host("ws2811").pulse(50, bits)
    host.link.flush()
    assert list(host.live.chain.frame.doubts)[-1] is doubt


@pytest.mark.parametrize("length, codes", [(8, ["glitch"]), (9, [])])
def test_a_pulse_that_may_have_lasted_100_ns_is_no_glitch(length, codes):
    host = Host("ws2811").pulse(length).send(0xAAAAAA, 23 + len(codes))
    host.link.flush()
    assert [warning.code for warning in host.live.chain.warnings_so_far()] == codes


def test_the_gain_word_is_shown_early_and_is_no_pixel_of_a_given_chain():
    host = Host(chips=1).send(0x123456, 24)
    host.link.flush()
    assert (host.live.tail(), host.live.fills_chain()) == (None, False)
    host.send(0x0F1A, 16).link.flush()
    tail = host.live.tail()
    assert (tail.word, tail.start, tail.end, host.live.fills_chain()) == (
        "0x0F1A",
        33_000,
        34_905,
        True,
    )
    items = host.send(0, 8).rest().taken((Pixel, Gain))
    assert [getattr(item, "colour", None) or item.word for item in items] == ["#123456", "0x0F1A"]


@pytest.mark.parametrize("redraws, again", [(False, []), (True, ["#123456"])])
def test_pixels_counted_from_a_cut_start_are_drawn_again_if_the_host_can(redraws, again):
    host = Host("ws2811", lead=50, redraws=redraws).send(0xF123456, 28)
    host.link.flush()
    assert host.taken() == []
    host.live.count_blindly()
    (blind,) = host.taken()
    assert (blind.colour, blind.numbered, blind.doubt) == (
        "#f12345",
        False,
        NO_START,
    )
    assert [pixel.colour for pixel in host.rest().taken()] == again


def test_with_a_given_chain_a_cut_frames_pixels_are_numbered_from_its_end():
    (pixel,) = Host("ws2811", lead=50, chips=3).send(0xF123456, 28).rest().taken()
    assert (pixel.chip, pixel.numbered, pixel.starts[0]) == (2, True, 550)
