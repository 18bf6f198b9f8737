"""The mistakes that firmware and boards make on the shift bus, each told by its own signs."""

from collections.abc import Callable, Sequence

from ..timing import Timebase, how_long
from ..wording import plural
from .burst import Burst
from .link import LATE_SDI_NS, SPIKE_RATIO, longest_spike
from .pulse import Pulse

# LE is early if the clock goes on at its pace after it, and pauses within so many clocks.
EARLY_CLOCKS = 32
EARLY_PACE, EARLY_PAUSE = 1.25, 3


class EarlyLatch:
    """LE that rises inside a transfer which ends soon after, on a chip that latches at the rise."""

    def __init__(self, warn: "Callable[..., None]", least: int) -> None:
        self.burst = None  # type: Burst | None  # the last latched, while its clock may go on
        self.is_due = False  # whether `judge` has anything to do
        self._warn = warn
        self._least = least  # fewer clocks after LE are no mistake
        self._gap = self._count = self._before = 0
        self._after = []  # type: list[int]

    def clocks(self, times: "Sequence[int]") -> None:
        """Call it while there is a `burst`."""
        if self._after or (self.burst and self._goes_on(self.burst, times[0])):
            self._after += times[: EARLY_CLOCKS + 1 - len(self._after)]
            self.is_due = True
        else:
            self.burst = None

    def _goes_on(self, burst: Burst, tick: int) -> bool:
        """Senders pause between bytes, so the next gap should be like that a byte or two ago."""
        self._count = count = burst.count
        for back in (8, 16) if count > 16 else (8,) if count > 8 else (1,) * (count > 1):
            gap = burst.tick(count - back) - burst.tick(count - back - 1)
            self._gap = gap if back < 16 else min(gap, self._gap)
            if tick - burst.times[-1][-1] > EARLY_PACE * gap + 1:
                return False
        return count > 1

    def judge(self, tick: int, bits: int) -> None:
        """At the next latch, or the end of the data."""
        after, self._after, self.burst = self._after, [], None
        ticks, pause = (after + [tick])[: EARLY_CLOCKS + 1], EARLY_PAUSE * self._gap
        late = next((n for n in range(1, len(ticks)) if ticks[n] - ticks[n - 1] > pause), 0)
        late *= late < max(bits, 8)
        before, self._before = self._before, late
        self.is_due = late > 0
        # An interrupt also makes a pause, but not one that parts the clocks into whole transfers.
        transfer = self._count - before + late
        whole = transfer == bits or late == before or (late % 8 and transfer % 8 == 0)
        if late >= self._least and whole:
            message = (
                "LE rose {} before the end of the transfer, so the outputs show the data that far "
                "out of step. Wait until the last bit has left (the SPI's busy flag, not its "
                "buffer-empty flag or the end of DMA) before raising LE"
            ).format(plural(late, "clock"))
            self._warn("early-latch", after[0], after[late - 1] + 1, message)


class SpiMode:
    """Nearly every edge of SDI at or just after a rising clock: the chip takes the bit before."""

    def __init__(self, warn: "Callable[..., None]", timebase: "Timebase | None") -> None:
        self.edges = self._delays = self._start = 0
        self._warn = warn
        self._latest = LATE_SDI_NS / timebase.ns(1) if timebase else 0
        self._found = False

    def add(self, start: int, delay: int, count: int) -> None:
        self._start = min(self._start, start) if self.edges else start
        self.edges += count
        self._delays += delay * count

    def judge(self, burst: Burst) -> bool:
        edges, delay = self.edges, self._delays / self.edges
        self.edges = self._delays = 0
        sdi = "".join(burst.sdi)
        changes = sdi.count("01") + sdi.count("10")
        if burst.count < 2 or edges < max(0.8 * changes, 1 if self._found else 3):
            return False
        # Each delay is only good to a sample, but their mean is the true one.
        if delay > min(self._latest + 1 / edges**0.5 / 2, (burst.tick(1) - burst.tick(0)) / 5):
            return False
        self._found = True
        message = (
            "SDI changes as CLK rises, when the chip reads it, so the chip takes the bit before or "
            "either one. Use SPI mode 0 (CPOL 0, CPHA 0). If CLK is inverted after the probe, "
            "give --negate clk; if this line is another chip's SDO, probe the first chip's SDI"
        )
        self._warn("spi-mode", self._start, self._start + 1, message, edges)
        return True


class Spikes:
    """Pulses on CLK and LE that are very short, and far shorter than that line's others.

    `widths` counts LE's short and long pulses, and may come from a survey.
    """

    def __init__(self, warn: "Callable[..., None]", timebase: "Timebase | None") -> None:
        self.longest = longest_spike(timebase)
        self.widths = [0, 0]
        self.on_clk = []  # type: list[tuple[int, int, int]]  # start, length and count
        self.usual_after = 3  # until so many short ones, a survey aside, any may be a spike
        self._warn = warn
        self._timebase = timebase
        self._sample = timebase.slack if timebase else 1

    def _glitch(self, line: str, start: int, length: int, count: int = 1) -> None:
        message = (
            "a spike of {} on {}, which the chip may or may not have taken for a {}. Look for "
            "ringing, crosstalk or a poor ground, also at the probe"
        ).format(how_long(self._timebase, length), line, "clock" if line == "CLK" else "latch")
        self._warn("glitch", start, start + length, message, count)

    def judge_clk(self, burst: Burst, pulse: Pulse) -> None:
        """What the link took for spikes is none if the whole burst is that fast."""
        found, self.on_clk = self.on_clk, []
        period = burst.usual_gap()
        for start, length, count in found:
            if period > SPIKE_RATIO * length:
                pulse.marks |= {"clk-spike"}
                self._glitch("CLK", start, length, count)

    def judge_le(self, pulse: Pulse, last_fall: int) -> None:
        width, low = pulse.fell - pulse.rose, pulse.rose - last_fall
        if width >= SPIKE_RATIO * self.longest:
            self.widths[1] += not pulse.le_clocks
        elif width <= self.longest:
            self.widths[0] += 1
            pulse.thin = width <= self._sample
            pulse.unusual = self.widths[0] < self.usual_after
            if self.widths[0] <= 2 * self.widths[1]:
                pulse.spike = pulse.thin = True
                self._glitch("LE", pulse.rose, width)
        if low <= self.longest and not pulse.clocks and width >= SPIKE_RATIO * low:
            pulse.spike = pulse.thin = True
            self._glitch("LE", last_fall, low)


def ghosting(timebase: "Timebase | None", ticks: int) -> str:
    return (
        "the row changed while OE was low, so one row's data lit another for {}. Raise OE before "
        "changing the row, and lower it after the latch"
    ).format(how_long(timebase, ticks))
