"""Logic lines as lists of edges, and what can happen to one on its way to a probe. Times in ns."""

from bisect import bisect_right

US = 1000


class Wire:
    """A level at the start, and the times at which it changes."""

    def __init__(self, level=0, edges=()):
        self.first = level
        self.edges = list(edges)

    def set(self, time, level):
        if level != (self.first + len(self.edges)) % 2:
            assert not self.edges or time >= self.edges[-1], "a wire is written in order of time"
            self.edges.append(time)

    def pulse(self, time, width):
        self.set(time, 1)
        self.set(time + width, 0)

    def at(self, time):
        return (self.first + bisect_right(self.edges, time)) % 2

    def changes(self):
        """Each edge as its time and the new level."""
        return [(time, (self.first + n + 1) % 2) for n, time in enumerate(self.edges)]

    def inverted(self):
        return Wire(1 - self.first, self.edges)

    def delayed(self, rise, fall):
        """Through a slow buffer. A pulse that would end before it began is lost."""
        edges = []
        for time, level in self.changes():
            late = time + (rise if level else fall)
            if edges and late <= edges[-1]:
                edges.pop()
            else:
                edges.append(late)
        return Wire(self.first, edges)

    def replaced(self, start, end, other):
        """With another wire's levels from `start` to `end`."""
        wire = Wire(self.first, [time for time in self.edges if time < start])
        wire.set(start, other.at(start))
        wire.edges += [time for time in other.edges if start < time < end]
        wire.set(end, self.at(end))
        wire.edges += [time for time in self.edges if time > end]
        return wire

    def without(self, start, end):
        """With the time from `start` to `end` cut out."""
        wire = Wire(self.first, [time for time in self.edges if time < start])
        wire.set(start, self.at(end))
        wire.edges += [time - (end - start) for time in self.edges if time > end]
        return wire

    def spiked(self, times, width):
        """With a pulse of the other level at each time."""
        return Wire(self.first, sorted(self.edges + times + [time + width for time in times]))


def noise(rng, start, end, mean_width):
    """A floating input."""
    edges = []
    while start < end:
        start += rng.expovariate(1 / mean_width)
        edges.append(start)
    return Wire(0, edges)


def pwm(end, period, high):
    wire = Wire()
    for n in range(int(end / period) + 1):
        wire.pulse(n * period, high)
    return wire


def bits_of(value, count):
    """High bit first."""
    return [value >> n & 1 for n in reversed(range(count))]
