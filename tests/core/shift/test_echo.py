"""SDO's delay: when it is proved, and what that costs."""

import random

import pytest
from support.bench import Bench, text

from ledtrace.core.shift.delays import Delays, Score
from ledtrace.core.shift.echo import Echo, bits_kept
from ledtrace.core.shift.length import measure_length


def delays(sdi, sdo, width=8):
    sdi, sdo = sdi.replace(" ", ""), sdo.replace(" ", "")
    return Delays(int(sdi, 2), int(sdo, 2), len(sdi), width)


def noise(count, seed=1):
    return text(random.Random(seed).getrandbits(count), count)


def late(sdi, delay):
    return ("0" * delay + sdi)[: len(sdi)]


def length_of(sdi, sdo, burst, width=8, chips=0):
    pieces = [(sdi[at : at + burst], sdo[at : at + burst]) for at in range(0, len(sdi), burst)]
    return measure_length(pieces, width, chips)


def test_the_worked_example():
    example = delays("10110100 00011101 11111111", "00000000 10110000 00011001")
    assert example.score(8) == Score(overlap=16, gained=0, lost=2, support=6)
    assert example.score(16)[:3] == (8, 2, 3)
    assert (example.fits(8), example.fits(16), example.best(16)) == (True, False, 8)
    assert (example.cost(8), example.cost(16)) == (2, 11)
    assert example.is_sole(8, 16)


@pytest.mark.parametrize("sent, fits", [("01010000", True), ("01100000", False)])
def test_a_gained_one_undoes_four_changes(sent, fits):
    assert delays(sent + "0" * 8, "0" * 8 + sent[:-1] + "1").fits(8) == fits


@pytest.mark.parametrize("sent, best", [("00011000", 8), ("00001111", 0)])
def test_it_takes_a_rise_and_a_fall(sent, best):
    assert delays(sent + "0" * 8, "0" * 8 + sent).best(8) == best


@pytest.mark.parametrize(
    "overlap, lost, best", [(8, 0, 8), (8, 1, 0), (16, 2, 8), (16, 3, 0), (31, 6, 0), (32, 20, 8)]
)
def test_few_ones_may_be_lost_from_few_bits(overlap, lost, best):
    sent = ("0110" + "1" * lost).ljust(overlap, "0")
    assert delays(sent + "0" * 8, "0" * 8 + "0110".ljust(overlap, "0")).best(8) == best


@pytest.mark.parametrize("changes, best", [(15, 0), (16, 64)])
def test_an_unexpected_delay_of_over_half_the_bits_needs_much_support(changes, best):
    sent = ("10" * 8)[:changes]
    sent += sent[-1] * (24 - changes)
    assert delays(sent + "0" * 64, "0" * 64 + sent, 64).best(128) == best


@pytest.mark.parametrize(
    "chips, expected, found",
    [(63, 1, True), (64, 1, False), (84, 100, True), (83, 100, False), (115, 100, True)]
    + [(116, 100, False), (70, 140, True), (140, 70, True), (210, 70, True)],
)
def test_the_delays_that_are_tried(chips, expected, found):
    sdi = noise(4000)
    assert delays(sdi, late(sdi, 8 * chips)).best(8 * expected) == (8 * chips if found else 0)


@pytest.mark.parametrize(
    "delay, repeat, sole", [(1, 4, False), (1, 5, True), (3, 9, False), (3, 10, True)]
)
def test_data_that_repeats_proves_nothing_within_the_assumed_lengths(delay, repeat, sole):
    stream = noise(8 * repeat) * 12
    assert delays(stream[8 * delay :], stream[: -8 * delay]).is_sole(8 * delay, 8 * delay) == sole


def test_a_repeating_frame_proves_the_length_if_it_is_seen_to_come_out_for_the_first_time():
    sdi = noise(16) * 6
    assert length_of(sdi, late(sdi, 16), 16).proved
    cut = length_of(sdi, sdi, 16)
    assert (cut.bits, cut.proved, cut.confirmed) == (16, False, True)


def test_sdo_outweighs_the_bursts_but_not_the_user():
    sdi = noise(160)
    found = length_of(sdi, late(sdi, 24), 16)
    assert (found.bits, found.tap, found.usual, found.proved, found.given) == (
        24,
        24,
        16,
        True,
        False,
    )
    found = length_of(sdi, late(sdi, 24), 16, chips=2)
    assert (found.bits, found.tap, found.given) == (16, 24, True)


@pytest.mark.parametrize("changes, inverted", [(7, False), (8, True)])
def test_an_inverted_sdo(changes, inverted):
    word = "1101001000100001"[: {7: 11, 8: 15}[changes]].ljust(16, "1" if changes == 7 else "0")
    sdi = word + "0" * 16
    sdo = late(sdi, 16).translate(str.maketrans("01", "10"))
    assert length_of(sdi, sdo, 16, 16).sdo_inverted == inverted


@pytest.mark.parametrize("changes, final", [(23, False), (24, True)])
def test_ample_proof_ends_the_search(changes, final):
    sent = ("10" * 12)[:changes]
    sent += sent[-1] * (64 - changes)
    echo = Echo(64)
    echo.learn(0, sent + "0" * 64, "0" * 64 + sent, 64)
    assert (echo.found.proved, echo.found.final, echo.listens()) == (True, final, not final)


@pytest.mark.parametrize("chips, proved", [(5, True), (6, False)])
def test_one_varied_word_is_looked_for_during_six_bursts(chips, proved):
    sdi = "0" * 128 + "01101001" + "0" * 128
    assert length_of(sdi, late(sdi, 8 * chips), 8).proved == proved


def test_a_search_that_finds_nothing_rests_and_comes_back():
    echo, listened = Echo(16), []
    for burst in range(290):
        listened += [burst] * echo.listens()
        echo.learn(16 * burst, noise(16, burst), "0" * 16, 16)
    assert listened == [*range(64), *range(128, 140), *range(280, 290)]


def test_the_bits_that_are_compared_are_bounded():
    assert [bits_kept(bits) for bits in (16, 1000, 10**6)] == [1024, 10_000, 2**18]


def test_the_first_burst_shows_that_a_chain_is_longer_than_later_ones():
    bursts = [("01" * 16, "0" * 32)] + [("1" * 16, "1" * 16)] * 3
    assert measure_length(bursts, 16).bits == 32


def test_what_a_survey_measured_holds_from_the_first_latch():
    def run(**how):
        return Bench(bits=32, opens=1 << 20, **how).show(*[2**32 - 1] * 3, 0x12345678, 0, 0)

    surveyed = run()
    assert not surveyed.of("fault")[0].certain
    again = run(measured=surveyed.chain.measured())
    assert all(fault.certain for fault in again.of("fault"))
    assert again.chain.measured().learnt == surveyed.chain.measured().learnt


def test_a_supply_that_comes_late_proves_no_longer_chain():
    recipe = noise(32) + ("1" * 32 + "0" * 32) * 2
    sdi = recipe * 2
    sdo = "0" * 192 + late(sdi, 32)[192:]
    assert delays(sdi, sdo).best(32) == 192
    found = length_of(sdi, sdo, 32)
    assert (found.bits, found.proved) == (32, False)


def test_one_burst_that_is_anothers_complement_hides_no_inverter():
    word = noise(32)
    flipped = str.maketrans("01", "10")
    sdi = word + word.translate(flipped) + noise(32, 2) + "1" * 64
    found = length_of(sdi, late(sdi, 32).translate(flipped), 32)
    assert (found.bits, found.sdo_inverted) == (32, True)


def test_only_so_many_bursts_are_remembered_as_no_news():
    echo = Echo(16)
    echo._look = echo._count_the_look = lambda *_: None
    for burst in range(1030):
        echo.learn(16 * burst, text(burst, 16), "0" * 16, 16)
    assert len(echo._seen) == 6


def test_bits_that_were_taken_at_a_pause_are_not_taken_again():
    sdi = noise(96)
    sdo, echo = late(sdi, 16), Echo(8)
    echo.keep(16, "1" * 8 + sdi[:16], sdo[:16])
    for stop in (40, 40, 96):
        echo.learn(16, sdi[16:stop], sdo[16:stop], 16)
    assert (echo.found.delay, echo.position, echo._sdi, echo._sdo) == (16, 96, sdi, sdo)


def test_a_few_inverted_bytes_prove_no_longer_chain():
    found = length_of(text(0x5AFF00FF00, 40), text(0xFFBD18FF40, 40), 8)
    assert (found.bits, found.proved, found.sdo_inverted) == (8, False, True)
