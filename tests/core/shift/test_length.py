"""The chain's length, a burst at a time."""

from ledtrace.core.shift.echo import NO_ECHO
from ledtrace.core.shift.length import NO_LENGTH, LengthFinder, measure_length
from ledtrace.core.shift.usual import UsualBurst
from ledtrace.core.timing import FOREVER


def counted(finder, *lengths, padded=False):
    for clocks in lengths:
        finder.count(clocks, False, padded)
        finder.advance(clocks)
    return finder


def test_at_first_nothing_is_known():
    assert not any(NO_LENGTH) and not any(NO_ECHO)
    assert LengthFinder(16, None).learnt() == (0, (), 0, 0, NO_ECHO, 0, 0)
    assert measure_length([], 16) == NO_LENGTH


def test_a_given_length_is_known_and_settled():
    assert LengthFinder(16, 2).length == NO_LENGTH._replace(
        bits=32, tap=32, given=True, known=True, settled=True
    )


def test_a_count_is_rounded_up_or_if_it_is_padded_down():
    assert counted(LengthFinder(16, None), 17, 0).length == NO_LENGTH._replace(bits=32, tap=32)
    assert counted(LengthFinder(16, None), 47, padded=True).length.usual == 32
    assert counted(LengthFinder(16, None), 16, padded=True).length.usual == 16
    assert counted(LengthFinder(16, None), 15, padded=True).length[:3] == (16, 16, 0)
    finder = LengthFinder(16, None)
    finder.count(47, False)
    assert finder.length.bits == 48


def test_two_bursts_that_may_be_cut_settle_it():
    finder = LengthFinder(8, None)
    for settled in (False, True):
        finder.count(16, may_be_cut=True)
        finder.advance(16)
        assert (finder.length.known, finder.length.settled) == (True, settled)


def test_no_burst_of_the_opening_is_counted_twice():
    learnt = counted(LengthFinder(8, None), 16, 8).learnt()
    assert (learnt.votes, learnt.counted) == (((8, 2), (16, 2)), 24)
    finder = counted(LengthFinder(8, None, learnt), 16)
    assert (finder.most_skipped(), finder.state()[1]) == (8, False)
    assert counted(finder, 8).learnt() == learnt
    assert (finder.most_skipped(), finder.state()[1]) == (FOREVER, True)
    assert counted(finder, 8).length.usual == 8


def test_a_skip_stops_where_the_echo_listens_again_unless_it_is_final():
    learnt = LengthFinder(8, None).learnt()._replace(listened=40)
    assert counted(LengthFinder(8, None, learnt), 8).most_skipped() == 32
    final = learnt._replace(echo=NO_ECHO._replace(final=True))
    assert LengthFinder(8, None, final).most_skipped() == FOREVER


def least_bits(sdi, sdo, before=0):
    finder = counted(LengthFinder(8, None), before)
    finder.listen(sdi, sdo)
    return finder.learnt().least_bits


def test_the_first_burst_alone_shows_the_least_that_a_chain_holds():
    assert least_bits("01" * 12, "0" * 8 + "01" * 8) == 8
    assert least_bits("01" * 12, "0" * 16 + "01" * 4) == 16
    assert least_bits("1" * 15, "0" * 15) == 0
    assert least_bits("1" * 512, "0" * 512) == 512
    assert least_bits("1" * 520, "0" * 520) == 0
    assert least_bits("1" * 16, "0" * 16, before=8) == 0


def test_a_length_as_long_as_the_least_is_as_good_as_a_longer():
    usual = UsualBurst()
    for clocks in (24, 16, 16, 8, 8, 8):
        usual.add(clocks, False, least_bits=16)
    assert usual.clocks == 16


def test_the_votes():
    assert (UsualBurst().clocks, UsualBurst().is_sure()) == (0, False)
    usual = UsualBurst(8, [(8, 128), (16, 3), (24, 2)])
    usual.add(8, False, 0)
    assert usual.state() == ((8, 128), (16, 1))
    usual = UsualBurst(8, [(8, 127), (16, 2)])
    usual.add(8, True, 0)
    assert usual.state() == ((8, 128), (16, 2))


def test_the_rarest_length_gives_way_to_a_seventeenth():
    usual = UsualBurst(8, [(8 * chips, 40 - chips) for chips in range(1, 17)])
    usual.add(800, False, 0)
    assert [clocks for clocks, _ in usual.state()] == list(range(8, 129, 8))
