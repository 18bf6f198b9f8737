"""What a capture's opening shows of its bus and chips."""

from dataclasses import dataclass, field

from ...survey.stretch import Wiring


@dataclass
class Identity:
    """`bus` is "shift", "one-wire" or None, and then `why_not` says what is missing.

    `candidates` are the ids of the chips that the signal does not rule out. `chips` is the chain's
    length, if proved, in chips like the first of them. `options` are the decoding options that
    the signal calls for. `fallback` is the chip that assumes least, with the options that it
    needs besides. `bits` is the proved length, or else the usual burst or frame.
    `facts` are labelled sentences.
    """

    bus: str | None = None
    wiring: Wiring = field(default_factory=dict)
    candidates: list[str] = field(default_factory=list)
    chips: int | None = None
    bits: int = 0
    options: dict[str, object] = field(default_factory=dict)
    fallback: tuple[str, dict[str, object]] | None = None
    facts: list[tuple[str, str]] = field(default_factory=list)
    why_not: str | None = None

    @property
    def chip(self) -> str | None:
        """The chip, if the signal singles one out."""
        return self.candidates[0] if len(self.candidates) == 1 else None
