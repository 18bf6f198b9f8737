"""Plugins learn as they go: they may be less sure than batch, and never contradict it."""

import ledtrace

from .goldens import GOLDENS
from .places import outside
from .sigrok import signal_in

_BY_PLACE = {"clk": "D0", "sdi": "D1", "le": "D2", "oe": "D3", "sdo": "D4"}
_USUAL = ("dm13c", {})
# Simulated mistakes, with their chips and options.
FIELD = {
    "faults/cut_between_bytes": ("dm11c", {}),
    "faults/lost_latch": _USUAL,
    "faults/middle_sdo": _USUAL,
    "faults/never_tested": _USUAL,
    "faults/one_chip_too_few": _USUAL,
    "faults/one_chip_too_many": _USUAL,
    "faults/partial_update": _USUAL,
    "faults/power_up_mode": ("dm13c", {"chips": 1}),
    "faults/read_then_write": ("dm11c", {}),
    "faults/sdo_dropped": ("dm11c", {}),
    "faults/sdo_inverted": _USUAL,
    "faults/sdo_taken_for_sdi": _USUAL,
    "faults/se13c_hurried": ("se13c", {"chips": 1}),
    "faults/spike_clk_place": ("dm13c", {"chips": 1}),
    "faults/spike_first_burst": _USUAL,
    "faults/spike_le_mode": ("dm13c", {"chips": 1}),
    "faults/whole_chip": ("dm13c", {"chips": 2, "mode": "short"}),
    "firmware/dummy_byte": ("shift", {"chips": 3}),
    "firmware/early_latch": ("shift", {}),
    "firmware/i2s_word_select": ("shift", {}),
    "firmware/le_pulses_low": ("shift", {"width": 16}),
    "firmware/spi_mode_1": _USUAL,
    "firmware/transparent_latch": ("sm16237", {}),
}
SHIFT_GOLDENS = {
    golden.name: golden for golden in GOLDENS if golden.is_shift and not golden.is_board
}
CASES = [*SHIFT_GOLDENS, *FIELD]


class Case:
    """A golden or a field file. `channels` maps each role to its line."""

    def __init__(self, name):
        golden = SHIFT_GOLDENS.get(name)
        self.path = golden.path if golden else outside(f"field/{name}.sr")
        self.chip, self.options = (golden.chip, golden.options) if golden else FIELD[name]
        lines = signal_in(self.path).lines
        self.channels = {
            role: line
            for role, place in _BY_PLACE.items()
            for line in (role.upper(), place)
            if line in lines
        }

    def signal(self):
        return signal_in(self.path).only({r.upper(): line for r, line in self.channels.items()})

    def batch(self):
        roles = dict.fromkeys(_BY_PLACE, "none") | self.channels
        events = ledtrace.decode(self.path, self.chip, map=roles, **self.options)
        return [event.as_dict() for event in events]


def certain(events, kind):
    return [event for event in events if event["type"] == kind and event["certain"]]


def check_never_surer(events, batch):
    """Events are dicts. Before it knows the chain's length, a plugin may show more chips."""
    place = ("start", "chip", "output", "kind")
    proved = [[fault[field] for field in place] for fault in certain(batch, "fault")]
    for fault in certain(events, "fault"):
        assert [fault[field] for field in place] in proved
    latches = {latch["start"]: latch["words"] for latch in certain(batch, "latch")}
    for latch in certain(events, "latch"):
        for ours, theirs in zip(latch["words"], latches[latch["start"]]):
            assert ours in (theirs, None)
    for kind in ("latch", "mode"):
        starts = [[e["start"] for e in side if e["type"] == kind] for side in (events, batch)]
        assert sorted(starts[0]) == starts[1]
