"""Two boards of each kind: `check` is not confidently wrong, and raises no false alarm."""

import pytest

from .kinds import KINDS
from .run import describe, try_board
from .truth import Outcome

SEED = 2
RUNS = (0, 3)  # With the channels and the chip named, and with neither.


@pytest.mark.parametrize("kind", KINDS)
def test_check_is_not_wrong(kind, tmp_path):
    for run in RUNS:
        trial = try_board(kind, SEED, run, tmp_path / "board.sr")
        wrong = (Outcome.WRONG, Outcome.FALSE_ALARM, Outcome.CRASH)
        assert trial.outcome not in wrong, describe(kind, trial)
