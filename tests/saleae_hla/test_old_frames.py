"""Before November 2024, Simple Parallel's dual-edge frames ended a sample before the next."""

import pytest
from support import logic2_inputs as inputs
from support.goldens import Golden, each_golden
from support.logic2 import host
from support.places import ROOT


def shown(signal, lines, **how):
    frames = inputs.parallel(signal, "DIN", lines, **how)
    results = host.run(ROOT / "saleae_hla", "LED one-wire", {}, signal.rate, frames)
    return [(result["type"], result["data"]["text"]) for result in results]


each_d0 = pytest.mark.parametrize("lines", [{0: "DIN"}, {}], ids=["din", "spare"])


@each_d0
@each_golden(lambda golden: not golden.is_shift)
def test_one_wire_goldens_read_as_from_todays_frames(golden, lines):
    old, new = (shown(golden.signal(), lines, old=old) for old in (True, False))
    assert new and " | ".join(text for _, text in old) == " | ".join(text for _, text in new)


@each_d0
def test_single_edges_are_still_told(lines):
    ((kind, text),) = shown(Golden("sm16813ph_gain").signal(), lines, dual=False)
    assert kind == "setup" and "Dual edge" in text
