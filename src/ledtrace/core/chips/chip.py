"""What the rows of both buses' chip tables have in common."""

from ..timing import Limit

# The longest burst or frame that is decoded: 125,000 16-bit chips or 83,000 pixels.
MAX_BITS = 2000000


class Chip:
    """An input is high from `input_high` times the supply; 0 where that is not known."""

    bus = ""
    roles = ()  # type: tuple[str, ...]
    optional_roles = ()  # type: tuple[str, ...]

    def __init__(
        self, name: str, about: str, limits: "tuple[Limit, ...]", input_high: float = 0
    ) -> None:
        self.name = name
        self.input_high = input_high
        self.id = name.lower()
        self.about = about
        self.limits = limits
        self.options = ["chips"]
