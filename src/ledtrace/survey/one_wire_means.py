"""A sender's mean widths, and how well sampling lets them be known.

One high of 6 samples lasted between 5 and 7. A mean of many is known far better, but only if the
bits start at all phases of a sample. At 12 MHz a period of 1250 ns is just 15 samples, so every bit
of a frame has one phase, and zeros of 417 ns can all show as 500 ns.
"""

import math

import numpy as np

from ..core.one_wire.record import Mean, Widths
from ..core.one_wire.threshold import Threshold
from ..core.timing import Timebase
from ..readers.capture import Ticks
from .pulses import Pulses

_MOST_PULSES = 8192  # their mean is within a fiftieth of a sample
_MOST_PHASES = 24  # a pixel's bits, the fewest that are sure to come in a row
_ON_BEAT = 0.1  # a period so near the usual one, give or take a sample, has no pause in it
# A span is one of two counts of samples, so strays from its mean by at most half a sample.
# The mean of n spans of unrelated phase is within three times that, over the square root of n.
_THREE_DEVIATIONS = 1.5


def mean_widths(pulses: Pulses, threshold: Threshold) -> Widths:
    """Of the highs that the threshold was measured from, so without strays."""
    timebase = pulses.timebase
    periods = np.diff(pulses.rises[:_MOST_PULSES])
    usual = pulses.usual_period()
    beats = periods[abs(periods - usual) <= timebase.slack + _ON_BEAT * usual]
    if not len(beats):
        return Widths(None, None, None)
    period = _mean(beats, min(_THREE_DEVIATIONS / math.sqrt(len(beats)), 1), timebase)
    phase_gap = _phase_gap(beats, timebase)
    bursts = len(periods) - len(beats) + 1

    means: dict[bool, Mean] = {}
    for lengths in threshold.usual:
        is_usual = (pulses.highs >= lengths.start) & (pulses.highs < lengths.stop)
        highs = pulses.highs[is_usual][:_MOST_PULSES]
        if len(highs):
            error = _error(highs, phase_gap, bursts)
            means[lengths.stop > threshold.one] = _mean(highs, error, timebase)
    return Widths(means.get(False), means.get(True), period)


def _phase_gap(beats: Ticks, timebase: Timebase) -> float:
    """The widest part of a sample in which no bit of a pixel starts: 1 if all are in step."""
    if not timebase.slack:
        return 0
    phases = np.sort(np.arange(_MOST_PHASES) * (beats.mean() / timebase.slack) % 1)
    return float(np.diff(phases, append=phases[0] + 1).max())


def _error(highs: Ticks, phase_gap: float, bursts: int) -> float:
    """By how many samples the mean of these highs may be off."""
    error = max(phase_gap, _THREE_DEVIATIONS / math.sqrt(len(highs)))
    if phase_gap > 0.5 and highs.min() < highs.max():  # in step, but each burst at its own phase
        error = min(error, _THREE_DEVIATIONS / math.sqrt(min(bursts, len(highs))))
    return min(error, 1)


def _mean(spans: Ticks, error_samples: float, timebase: Timebase) -> Mean:
    ns = timebase.ns(float(spans.mean()))
    error_ns = timebase.ns(error_samples * timebase.slack)
    return Mean(ns, len(spans), ns - error_ns, ns + error_ns)
