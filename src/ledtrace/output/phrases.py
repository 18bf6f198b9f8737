"""A summary's facts in words, for the text output and the report alike."""

from ..core.events import Event
from ..core.wording import duration, led, plural
from ..diagnosis.summary import Summary


class WordedSummary(Summary):
    def when(self, event: Event) -> str:
        return f"sample {event.start}" if event.time is None else f"{event.time * 1000:.6f} ms"

    def how_long(self, ticks: float) -> str:
        timebase = self.decoding.capture.timebase
        return timebase.text(ticks) if timebase else f"{ticks:.0f} samples"

    def traffic(self) -> str:
        kinds = (
            ("latch", "latch"),
            ("readback", "readback"),
            ("mode", "mode switch"),
            ("frame",) * 2,
        )
        parts = [plural(self.counts[kind], noun) for kind, noun in kinds if self.counts[kind]]
        parts += ["chain of " + plural(self.chips, "chip")] if self.chips else []
        parts += [f"about {self.current_ma:g} mA an output"] if self.current_ma else []
        return ", ".join(parts) or "no traffic"

    def fault_lines(self) -> list[str]:
        lines = []
        for key, faulty in sorted(self.faults.items()):
            times = plural(faulty.seen, "time")
            line = f"{led(*key)}: seen {times}, first at {self.when(faulty.first)}"
            lines.append(line if faulty.certain else f"{line}; not certain: {faulty.first.reason}")
        return lines

    def limit_lines(self) -> list[str]:
        return [
            f"{name}: worst {duration(broken.worst_ns)}, the datasheet wants {broken.wanted} "
            f"({plural(broken.cases, 'time')})"
            for name, broken in self.broken.items()
        ]
