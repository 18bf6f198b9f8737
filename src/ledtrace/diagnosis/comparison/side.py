"""One of the two captures."""

from collections.abc import Callable

from ...core.errors import LedtraceError
from ...engine.decoding import Decoding
from ...engine.job import Job
from ...survey.stretch import Stretch
from ..facts import Facts
from ..finding import Finding
from ..verdict import diagnose
from .traffic import Clock, Traffic


class Side:
    """`name` is "A" or "B". It is surveyed at once, and has the rest to tell after `decode`.

    `clock` is None on one wire, or if it hardly ran.
    """

    def __init__(self, name: str, path: str, job: Job, tell: Callable[[str], object]) -> None:
        capture = job.open(path)
        if capture.live:
            raise LedtraceError(f"{path}: compare takes two files, so save this input first")
        self.name = name
        self.decoding = Decoding(path, job, tell, capture)
        self.facts = Facts(self.decoding)
        self.traffic = Traffic()
        self.timebase = capture.timebase
        self.sample = self.timebase.slack if self.timebase else 1  # in ticks
        self.is_decoded = False
        self.findings: list[Finding] = []
        self.clock: Clock | None = None

    def decode(self) -> None:
        """A second call does nothing."""
        if self.is_decoded:
            return

        def watch(stretch: Stretch) -> None:
            self.facts.watch(stretch)
            self.traffic.watch(stretch)

        for items in self.decoding.runs(watch):
            self.facts.add(items)
            self.traffic.add(items)
        self.findings = diagnose(self.facts).findings
        self.clock = self.traffic.clock(self.sample)
        self.is_decoded = True

    def starts_in_mid_traffic(self) -> bool:
        """Whether the sender was already running, so that its start-up cannot be in the capture.

        A rest longer than any later one is taken for the time before start-up.
        """
        latch, opening, clock = self.traffic.first_latch, self.traffic.opening, self.clock
        if not (latch and opening and clock) or clock.first_rise > clock.longest_rest:
            return False
        usual_burst = max(self.traffic.bursts, key=self.traffic.bursts.__getitem__, default=0)
        burst_is_cut = latch.le_clocks < latch.clocks < usual_burst
        oe_moves = "oe" in opening.edges and len(opening.edges["oe"][0]) > 1
        is_lit = oe_moves and opening.levels["oe"][0] == 0
        scan = self.facts.panel.scan()
        is_in_mid_scan = scan is not None and latch.row not in (None, min(scan.order))
        return burst_is_cut or is_lit or is_in_mid_scan or opening.levels["le"][0] == 1


def common_lanes(a: Side, b: Side) -> list[tuple[int, int]]:
    """The indexes in A and in B of each data line that both have: by name, or else in order."""
    in_a, in_b = a.decoding.lanes(), b.decoding.lanes()
    names = [name for name in in_a if in_a.count(name) == in_b.count(name) == 1]
    if len(names) == min(len(in_a), len(in_b)):
        return [(in_a.index(name), in_b.index(name)) for name in names]
    return [(lane, lane) for lane in range(min(len(in_a), len(in_b)))]
