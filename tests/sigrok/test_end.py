"""What only the end of a capture shows, in sigrok-cli with libsigrokdecode 0.5.3."""

import json

import pytest
from support import formats
from support.goldens import Golden
from support.places import outside, program
from support.signals import ShiftBus
from support.sigrok import in_sigrok_cli, sigrok_cli, spelt, stack_for

VALGRIND = ["-q", "--undef-value-errors=no", "--error-exitcode=9"]
DARK = Golden("se13c_oe_never_low")


def test_a_lone_stack_warns_of_a_dark_board():
    warning, finding = in_sigrok_cli(DARK.path, stack_for(DARK), ["warning", "finding"])
    assert warning.texts[0].startswith("oe-never-low: ") and "Cure: Drive" in finding.texts[0]


def test_a_last_gain_word_and_frame_from_the_field():
    stack = [("led_rz", {}), ("sm16813", {})]
    gain, frame = in_sigrok_cli(outside("ends_100us_after.sr"), stack, ["gain", "frame"])
    assert gain.texts[0].startswith("Gain 0xF840") and frame.texts[0].startswith("Frame: 4 pixels")


@pytest.mark.parametrize("other", [spelt(stack_for(DARK)), "counter:data=LE"])
@pytest.mark.parametrize("ours_first", [False, True])
def test_beside_another_stack_a_dark_board_still_has_its_finding(other, ours_first):
    stacks = [spelt(stack_for(DARK)), other]
    first, second = stacks if ours_first else stacks[::-1]
    assert b"(oe-never-low). Cure" in sigrok_cli("-i", DARK.path, "-P", first, "-P", second)


def test_jsontrace_stays_valid():
    words = ["-i", DARK.path, "-P", spelt(stack_for(DARK)), "--protocol-decoder-jsontrace"]
    names = [event["name"] for event in json.loads(sigrok_cli(*words))["traceEvents"]]
    assert "Chip 0: 0x1234" in names and any("oe-never-low" in name for name in names)


def test_valgrind_finds_no_invalid_access_as_a_lone_stack_ends(tmp_path):
    path = formats.sr(ShiftBus(16).show(0x1234).send(0x5, 3).sampled(24_000_000), tmp_path / "x.sr")
    words = ["-i", path, "-P", "led_shift:clk=CLK:sdi=SDI:le=LE,dm13c"]
    assert b"cut-off" in sigrok_cli(*words, under=[program("valgrind"), *VALGRIND])
