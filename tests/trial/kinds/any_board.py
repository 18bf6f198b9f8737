"""Troubles that can meet any sound board, each tried on all the sound kinds."""

from ..other_buses import bystanders
from ..truth import State
from ..wires import Wire, noise
from . import everyday, firmware, habits, senders, signs, strips, waveforms

SHIFT_KINDS = firmware.KINDS + habits.KINDS + waveforms.KINDS + everyday.KINDS + signs.KINDS
STRIP_KINDS = strips.KINDS + senders.KINDS
MOST_CHANNELS = 12  # Four are left for what a trouble adds.


def sound_board(rng, kinds):
    while True:
        board = rng.choice(kinds)(rng)
        if board.state is State.SOUND and len(board.wires) <= MOST_CHANNELS:
            return board


def less_is_shown(board, state):
    """Part of the evidence is gone, so no fault need be named."""
    board.state, board.shown, board.provable = state, set(), False
    return board


def moment(rng, board):
    return board.start + (board.end - board.start) * rng.uniform(0.3, 0.8)


def switched_off(rng, board):
    """Each line falls within a little of the others."""
    off = moment(rng, board)
    for name, wire in board.wires.items():
        falls = off + rng.uniform(0, 0.01) * board.end
        board.wires[name] = wire.replaced(falls, 2 * board.end, Wire())
    return less_is_shown(board, State.POOR_VIEW)


def ground_lead_comes_off(rng, board):
    """For a while every channel shows noise."""
    start = moment(rng, board)
    end = start + board.end * rng.uniform(0.02, 0.15)
    for name, wire in board.wires.items():
        junk = noise(rng, start, end, (end - start) / rng.uniform(10, 200))
        board.wires[name] = wire.replaced(start, end, junk)
    return less_is_shown(board, State.POOR_VIEW)


def static_discharge(rng, board):
    """One spike, of a sample or two, on all the channels at once."""
    time, width = moment(rng, board), rng.uniform(1, 2) * 1e9 / board.rate
    board.wires = {name: wire.spiked([time], width) for name, wire in board.wires.items()}
    return less_is_shown(board, State.POOR_VIEW)


def brief_glimpse(rng, board):
    length = (board.end - board.start) * rng.uniform(0.05, 0.3)
    board.start = rng.uniform(board.start, board.end - length)
    board.end = board.start + length
    board.kind_known = False
    return less_is_shown(board, State.SOUND)


def with_other_signals(rng, board):
    board.wires.update(bystanders(rng, board.end))
    board.needs_names = True
    return board


def with_a_floating_lead(rng, board):
    board.wires["SPARE"] = noise(rng, 0, board.end, board.end / rng.choice([5, 100, 3000]))
    board.needs_names = True
    return board


def with_a_lead_missing(rng, board):
    leads = [name for name in board.wires if name in ("CLK", "SDI", "LE", "OE", "SDO")]
    del board.wires[rng.choice(leads)]
    return less_is_shown(board, State.POOR_VIEW)


def with_a_lead_on_ground(rng, board):
    leads = [name for name in board.wires if name in ("CLK", "SDI", "LE", "SDO")]
    board.wires[rng.choice(leads)] = Wire()
    return less_is_shown(board, State.POOR_VIEW)


def on_any(family, kinds, trouble):
    def kind(rng):
        return trouble(rng, sound_board(rng, kinds))

    kind.__name__ = f"{family}_{trouble.__name__}"
    return kind


EITHER_BUS = [
    switched_off,
    ground_lead_comes_off,
    static_discharge,
    brief_glimpse,
    with_other_signals,
    with_a_floating_lead,
]
SHIFT_BUS = [*EITHER_BUS, with_a_lead_missing, with_a_lead_on_ground]
KINDS = [on_any("any_chain", SHIFT_KINDS, trouble) for trouble in SHIFT_BUS]
KINDS += [on_any("any_strip", STRIP_KINDS, trouble) for trouble in EITHER_BUS]
