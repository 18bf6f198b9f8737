"""A chain's shift register, as far as the capture has shown what went into it."""

from .burst import Burst


class Register:
    """`burst` holds the clocks since the last latch, and `shifted` counts those before it."""

    def __init__(self) -> None:
        self.burst = Burst()
        self.shifted = 0
        self.history = ""  # the latest bits before the burst, as they were sent

    def bits(self, size: int) -> str:
        """What a chain of that many bits held before the burst."""
        return self.history[-size:].rjust(size, "?") if size else ""

    def end_burst(self, keep: int) -> None:
        sent = "".join(self.burst.sdi)
        self.history = sent if len(sent) >= keep else (self.history + sent)[-keep:]
        self.shifted += len(sent)
        self.burst = Burst()
