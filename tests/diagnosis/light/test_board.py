from types import SimpleNamespace as Fake

import numpy as np
import pytest

from ledtrace import LedtraceError
from ledtrace.core.rows import SELECT, RowDriver
from ledtrace.diagnosis.light.board import looks_of
from ledtrace.diagnosis.light.moments import Moment
from ledtrace.diagnosis.light.sampling import ALWAYS


def light(names=("SDI",), rows=2, leds=8, roles=("oe", "row"), driver=None, on=None, **changes):
    on = np.zeros((len(names), rows, leds)) if on is None else np.array(on, float)
    moment = Moment(10, 20, 1, None, np.arange(rows), on, np.ones(rows))
    decoding = Fake(
        lanes=lambda: list(names),
        wiring=dict.fromkeys(roles, []),
        survey=Fake(own_memory=False),
        rows=Fake(driver=driver),
        records=[Fake(oe_was_low=True)],
    )
    fields = {"decoding": decoding, "settings": Fake(fold=()), "window": ALWAYS, "outputs": leds}
    fields |= {"moments": Fake(chosen=lambda: ([moment], False)), "doubts": Fake(items=[])}
    return Fake(**fields | {"span": 1, "lit": 1, "rows": lambda: list(range(rows))} | changes)


@pytest.mark.parametrize(
    "names, roles, wanted",
    [
        (("R1", "B1", "G2"), ("row",), [[1, 0, 0.5], [0, 0.25, 0]]),
        (("R2", "G2", "B2"), ("row",), [[1, 0.5, 0.25]]),
        (("R1", "G1", "B1"), (), [[1, 0, 0], [0, 0.5, 0], [0, 0, 0.25]]),
        (("P", "Q", "S"), ("row",), [[1] * 3, [0.5] * 3, [0.25] * 3]),
    ],
)
def test_lanes_have_their_colours_and_blocks(names, roles, wanted):
    on = [[[0, 1]], [[0, 0.5]], [[0, 0.25]]]
    looks = looks_of(light(names, 1, 2, roles, on=on))
    image = looks.board.image(looks.moments[0])
    assert image[:, 0].tolist() == wanted and not image[:, 1].any()
    assert (looks.board.lines, looks.board.columns) == image.shape[:2]


@pytest.mark.parametrize(
    "how, note",
    [
        ({}, None),
        ({"rows": 8, "leds": 64}, "more than 8 lines of LEDs"),
        ({"rows": 8, "leds": 63}, None),
        ({"rows": 9, "leds": 64}, None),
        ({"rows": 1, "leds": 64}, None),
        ({"rows": 6, "leds": 72, "names": "PQS"}, "more than 18 lines of LEDs"),
        ({"rows": 6, "leds": 71, "names": "PQS"}, None),
        ({"roles": ("row",)}, "OE was not probed"),
        ({"roles": ("oe",), "rows": 1}, None),
        ({"roles": ("oe",), "rows": 1, "names": ["R1"]}, "no row lines were probed"),
        ({"outputs": 16384}, None),
        ({"outputs": 16385}, "only the 16,384 outputs"),
        ({"doubts": Fake(items=[(9, "a"), (20, "b")])}, None),
        ({"doubts": Fake(items=[(10, "a"), (19, "b")])}, "not certain: a"),
    ],
)
def test_notes(how, note):
    notes = looks_of(light(**how)).notes
    assert [note in each for each in notes] == ([True] if note else [])


NO_MOMENTS = Fake(chosen=lambda: ([], False))


@pytest.mark.parametrize(
    "how, why",
    [
        ({"span": 0}, "nothing was latched, or"),
        ({"lit": 0}, "OE was never low, so"),
        ({"lit": 0, "driver": RowDriver(SELECT, 2, 1, None, True)}, "no one row was selected"),
        ({"moments": None}, "no sample rate"),
        ({"rows": 1}, "only row 0 was lit"),
        ({"rows": 2}, "not seen to come round"),
    ],
)
def test_why_there_is_no_picture(how, why):
    with pytest.raises(LedtraceError, match=why):
        looks_of(light(**{"moments": NO_MOMENTS} | how))
