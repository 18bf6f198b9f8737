"""Lines of a shift bus that can look like one-wire bits, and how their neighbours give them away.

A clock at 800 kHz in bursts of 48 is just like two white pixels, and so is data of 0xAAAA.
"""

import numpy as np

from .line import share
from .one_wire_line import PulseLine
from .opening import Opening
from .usual import usual_channels

_FEWEST_DATA_EDGES = 4  # fewer say nothing of when a line moves
_SAME_PACE = 1.5  # data has at least twice its clock's period; another strip has about the same
_SPI_PERIODS_NS = (1100, 1850)  # of an SPI port's bits, as slow as the WS281x datasheets allow
_LEAST_SPI_CLOCKS = 2.5  # an SPI port takes three or more for a bit; data of 0x55 takes two

Lines = dict[int, PulseLine]  # by channel place


def is_of_a_shift_bus(opening: Opening, lines: Lines, place: int) -> bool:
    """Whether the other channels show it to be a shift register's clock, or its data."""
    line = lines[place]
    others = [other for other in opening.active if not _has_its_pace(lines.get(other), line)]
    clocks = [other for other in others if _is_faster_clock(lines.get(other), line)]
    if any(_is_plain_data(line, lines[clock]) for clock in clocks):
        return True
    if line.is_unmistakable():
        return False
    if place in usual_channels(opening.capture, "clk", ()):
        return True
    if any(_is_clocked(opening, other, line) for other in others):
        return True
    spi_clocks = [x for x in clocks if line.period >= _LEAST_SPI_CLOCKS * lines[x].period]
    if spi_clocks and line.is_plain() and not line.has_period(*_SPI_PERIODS_NS):
        return True  # a repeating pattern, and no SPI port's bits
    if place in usual_channels(opening.capture, "din", ()):
        return False
    # A clock with constant data still has its latch. A strip may have one busy neighbour too: a
    # trigger pin, or the select line of an SPI port.
    frames = len(line.frames.firsts)
    busy = [x for x in others if x not in spi_clocks and len(opening.edges[x]) > frames]
    return len(busy) >= (1 if line.is_like_a_clock() and not spi_clocks else 2)


def _is_faster_clock(other: PulseLine | None, line: PulseLine) -> bool:
    if other is None or not other.is_plain():
        return False
    is_busier = len(other.pulses.highs) > len(line.pulses.highs)
    is_too_fast_for_bits = not len(other.pulses.highs)  # all its pulses are glitches
    return other.period < line.period and (is_busier or is_too_fast_for_bits)


def _is_plain_data(line: PulseLine, clock: PulseLine) -> bool:
    """Whether a line's highs last whole clocks, and come too often to be bits made of them."""
    usual_shortest = np.quantile(line.pulses.highs, 1 / 4)
    lasts_a_clock = usual_shortest >= clock.period - line.pulses.timebase.slack
    return bool(lasts_a_clock and line.period < _LEAST_SPI_CLOCKS * clock.period)


def _has_its_pace(other: PulseLine | None, line: PulseLine) -> bool:
    return other is not None and line.period / _SAME_PACE < other.period < line.period * _SAME_PACE


def _is_clocked(opening: Opening, other: int, clock: PulseLine) -> bool:
    """Whether another channel moves amid a line's pulses, at most once each, as data does."""
    rises, edges = clock.pulses.rises, opening.edges[other]
    edges = edges[(edges > rises[0]) & (edges < clock.pulses.falls[-1])]
    if not _FEWEST_DATA_EDGES <= len(edges) <= len(rises):
        return False
    waits = rises[rises.searchsorted(edges).clip(max=len(rises) - 1)] - edges
    return share(waits < 2 * clock.period) > 0.5
