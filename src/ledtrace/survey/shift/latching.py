"""The ways in which LE may lie among the clocks."""

from enum import Enum, auto


class Latching(Enum):
    PLAIN = auto()  # it pulses high between bursts
    EARLY = auto()  # it rises before the burst has ended, and stays high
    LOW = auto()  # it idles high, and pulses low
    COMMANDS = auto()  # the last bits are clocked while it is high
    HALVES = auto()  # it is high for much of each burst, like a word select
