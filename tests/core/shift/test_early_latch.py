"""When clocks after LE's rise are the end of its transfer."""

import pytest

from ledtrace.core.outbox import Outbox
from ledtrace.core.shift.burst import Burst
from ledtrace.core.shift.early_latch import EarlyLatch
from ledtrace.core.timing import Judge


def watching():
    out = Outbox(Judge([], None))
    return EarlyLatch(1, out), out


def latch(early, latched, late):
    """A clock every 10 ticks, with LE after so many. A pause follows the late ones."""
    burst = Burst()
    burst.add(range(0, 10 * latched, 10), "0" * latched, "")
    early.latched(burst)
    for clock in range(latched, latched + late):
        early.clocks([10 * clock])


@pytest.mark.parametrize(
    "transfers, chain_bits, found",
    [
        ([(9, 7)], 4, [7]),
        ([(8, 8)], 4, []),
        ([(9, 15)], 16, [15]),
        ([(9, 23)], 23, []),
        ([(8, 8)], 16, [8]),  # the chain's length
        ([(8, 8), (16, 8)], 40, [8]),  # as late as the last time
        ([(11, 5), (18, 3)], 40, [5, 3]),  # whole bytes, less what the last latch missed
        ([(11, 5), (13, 3)], 40, [5]),
        ([(1, 7)], 8, []),  # one clock has no pace
    ],
)
def test_late_clocks_have_to_complete_a_transfer(transfers, chain_bits, found):
    early, out = watching()
    for latched, late in transfers:
        latch(early, latched, late)
        early.judge(9999, chain_bits)
        out.end_group()
    assert [warning.numbers["clocks"] for warning in out.group] == found


def test_what_it_holds_between_latches():
    early, _ = watching()
    assert early.state() == (None, None, 0)
    latch(early, 11, 0)
    assert early.state() == (11, None, 0)
    latch(early, 11, 5)
    assert early.state() == (None, (11, 5), 0)
    early.judge(9999, 16)
    assert early.state() == (None, None, 5)
    latch(early, 11, 50)
    assert early.state() == (None, (11, 33), 5)
    early.judge(9999, 99)
    assert early.state() == (None, None, 0)
