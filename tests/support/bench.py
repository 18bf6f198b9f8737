"""A shift chain told its bursts directly, with no signal to sample. A tick is a nanosecond."""

from ledtrace.core.settings import configure
from ledtrace.core.shift.chain import ShiftChain
from ledtrace.core.timing import Timebase

GAP = 1000


def text(value, count):
    return format(value, f"0{count}b")[-count:] if count else ""


class Bench:
    """SDO answers like a chain of `bits` whose `opens` fail, unless a burst says what it `reads`.

    With no `bits`, SDO is not probed.
    """

    def __init__(self, chip="dm13c", bits=0, opens=0, rate=10**9, start=100 * GAP, **options):
        parts = {x: options.pop(x) for x in ("view", "measured", "record", "board") if x in options}
        timebase = Timebase(rate) if rate else None
        self.chain = ShiftChain(configure(chip, **options), timebase, 0, 0, 0, **parts)
        self.record = self.chain.record
        self.bits, self.opens, self.now = bits, opens, start
        self.register = "0" * bits
        self.events = []
        self._le = False

    def wait(self, ticks):
        self.now += ticks
        return self

    def span(self, measure, length=0, count=1):
        self.chain.clocks([], "", "", {(measure, length): [self.now, count]})
        return self

    def send(self, value, count=None, gap=GAP, reads=None):
        """`value` is a number or text. Its first clock is now, and it takes a gap for each."""
        sdi = value if isinstance(value, str) else text(value, count or self.bits or 16)
        sdo = ""
        if self.bits and not (self._le and self.chain.settings.chip.detects):
            stream = self.register + sdi
            sdo, self.register = stream[: len(sdi)], stream[len(sdi) :]
        if reads is not None:
            sdo = reads if isinstance(reads, str) else text(reads, len(sdi))
        self.chain.clocks(list(range(self.now, self.now + len(sdi) * gap, gap)), sdi, sdo, {})
        return self.wait(len(sdi) * gap)

    def rise(self, clk=0, oe=0):
        self.chain.le_edge(self.now, clk, oe)
        self._le = True
        if self.bits and not oe and self.chain.settings.chip.detects:
            self.register = text(int(self.register, 2) & ~self.opens, self.bits)
        return self

    def fall(self, oe=0, rest=20 * GAP):
        self.chain.le_edge(self.now, 0, oe)
        self._le = False
        return self.wait(rest)

    def latch(self, clk=0, oe=0, high=GAP, under=0, rest=20 * GAP):
        self.rise(clk, oe).wait(high)
        if under:
            self.send("0" * under)
        return self.fall(oe, rest)

    def show(self, *values, count=None, **how):
        for value in values:
            self.send(value, count).latch(**how)
        return self

    def take(self):
        """The events since it was last asked."""
        found = self.chain.take()
        self.events += found
        return found

    def finish(self, lit=True):
        self.chain.finish(self.now, 0, lit)
        self.take()
        return self

    def of(self, kind):
        self.take()
        return [event for event in self.events if event.type == kind]

    def causes(self):
        return [warning.cause for warning in self.of("warning")]

    def doubts(self, kind="fault"):
        """The rows that each fault or latch lacks."""
        return [[doubt.row for doubt in event.doubts] for event in self.of(kind)]

    def new_faults(self):
        """{place: the rows that it lacks} for the faults since events were last asked for."""
        width = self.record.width
        found = [event for event in self.take() if event.type == "fault"]
        return {x.chip * width + x.output: [doubt.row for doubt in x.doubts] for x in found}
