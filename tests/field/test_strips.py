"""What `check` says of strips from the field, with the answers that their stimuli give."""

import pytest
from support.diagnosing import diagnosed, facts_of, words_of
from support.places import outside

from ledtrace.output.phrases import traffic


def checked(name, chip):
    found = diagnosed(outside(f"strips/{name}.sr"), chip)
    return found, [finding.code for finding in found.findings if finding.grade != "harmless"]


@pytest.mark.parametrize(
    "name, chip, verdict, code, words",
    [
        ("zeros_500ns", "ws2812b", "doubt", "marginal", "500 ns"),
        ("zeros_500ns", None, "doubt", "marginal", "500 ns"),
        ("black_at_280kHz", "sk6812rgbw", "doubt", "marginal", "280 kbit/s"),
        ("gaps_of_8us", "sk6812rgbw", "fail", "short-reset", "8 µs"),
        ("sm16703p_short_reset", "sm16703p", "fail", "short-reset", "need 200 µs"),
        ("stall_100us", "ws2812b", "fail", "long-low", "stalled for 100"),
        ("extra_pulse", None, "fail", "bit-count", "25 bits"),
        ("stuck_high", "ws2812b", "doubt", "no-data", "always high"),
        ("floating_probe", "ws2812b", "doubt", "not-this-bus", "Check that the probe"),
        ("silent_dout", "sm16813ph", "doubt", "stuck-line", "DOUT is always low"),
        ("dout_differs", "sm16813ph", "fail", "dout-mismatch", "#738090, where DIN had #708090"),
    ],
)
def test_one_finding_explains_it(name, chip, verdict, code, words):
    found, codes = checked(name, chip)
    assert (found.verdict, codes) == (verdict, [code])
    assert words in words_of(found) and "inverted" not in words_of(found)
    assert name == "extra_pulse" or "was lost" not in words_of(found)


@pytest.mark.parametrize("is_named", [False, True])
@pytest.mark.parametrize(
    "name, chip",
    [
        ("black_at_12MHz", "ws2812b"),
        ("all_white", "ws2812b"),
        ("slow_white", "sm16813ph"),
        ("eight_rgbw", "sk6812rgbw"),
    ],
)
def test_healthy_strips_pass(name, chip, is_named):
    found, _ = checked(name, chip if is_named else None)
    assert (found.verdict, found.findings) == ("pass", [])


def test_spi_byte_gaps():
    found, codes = checked("spi_byte_gaps", None)
    assert found.verdict == "fail" and "bit-count" in codes


def test_eight_rgbw_has_two_lengths():
    said = traffic(facts_of(outside("strips/eight_rgbw.sr")))
    assert "8 chips of 32 bits" in said and "10 chips of 24 bits" in said


@pytest.mark.parametrize("name, codes", [("wokwi_400_800", []), ("wokwi_125ns_zeros", ["timing"])])
def test_wokwi(name, codes):
    found = diagnosed(outside(f"simulators/{name}.vcd"), "ws2812b")
    assert (found.verdict, [x.code for x in found.findings]) == ("fail" if codes else "pass", codes)
