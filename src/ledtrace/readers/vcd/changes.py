"""The changes of a VCD as rows of levels, with no Python work for each."""

import re
from collections.abc import Callable, Iterator, Sequence
from enum import Enum, auto

import numpy as np
from numpy.typing import NDArray

from ...core.errors import LedtraceError
from ..capture import MAX_TICK, NO_EDGES, Ticks, excerpt
from ..digits import MOST_DIGITS, from_digits
from ..rows import NO_DATA, NO_ROWS, Rows
from .header import Bit

# What a word is, by its first letter. A VALUE has its identifier code in the next word.
_BAD, _TIME, _SCALAR, _VALUE, _KEYWORD, _CODE = range(6)
_KINDS = np.zeros(256, np.uint8)
_KINDS[list(b"#")] = _TIME
_KINDS[list(b"01lLhHxXzZuUwW-")] = _SCALAR
_KINDS[list(b"bBrRsS")] = _VALUE
_KINDS[list(b"$")] = _KEYWORD

_UNDEFINED = 2
_LEVELS = np.full(256, _UNDEFINED, np.uint8)
_LEVELS[list(b"0lL")] = 0
_LEVELS[list(b"1hH")] = 1

_COMMENT = re.compile(rb"\$comment\s.*?(?:(\$end)(?!\S)|\Z)", re.DOTALL)
_WHOLE_TIME = re.compile(rb"#([0-9]{1,29})(?:\.0*)?")

Places = NDArray[np.intp]


class Oddity(Enum):
    """What a simulator's signal can do that a wire cannot."""

    UNDEFINED = auto()  # be x or z
    NO_WIDTH = auto()  # change and change back at one time


class _Words:
    """The words of some lines: where each starts and ends, and its kind."""

    def __init__(self, data: bytes) -> None:
        self.data = b" " + data + b" " * 8
        self.text = np.frombuffer(self.data, np.uint8)
        filled = self.text > ord(" ")
        bounds = (filled[1:] != filled[:-1]).nonzero()[0]
        self.starts, self.ends = bounds[::2] + 1, bounds[1::2] + 1
        self.kinds = _KINDS.take(self.text.take(self.starts))
        alone = (self.kinds == _SCALAR) & (self.ends - self.starts == 1)
        values = (alone | (self.kinds == _VALUE)).nonzero()[0]
        if len(values):  # a code may look like anything, so in a run of values each second is one
            firsts = np.where(np.diff(values, prepend=-2) > 1, values, 0)
            values = values[(values - np.maximum.accumulate(firsts)) & 1 == 0]
            self.kinds[values] = _VALUE
            self.kinds[values[values + 1 < len(self.kinds)] + 1] = _CODE

    def word(self, index: int) -> bytes:
        return self.data[self.starts[index] : self.ends[index]]

    def keep(self, count: int) -> None:
        self.starts, self.ends = self.starts[:count], self.ends[:count]
        self.kinds = self.kinds[:count]

    def mute_while_off(self, off: bool) -> NDArray[np.bool_]:
        """Whether the dump is off before each word, and at the end. `off` is so at the start.

        The x that each signal gets at $dumpoff is no value of its own, so it is passed over.
        """
        is_off = np.full(len(self.kinds) + 1, off)
        if off or b"$dumpoff" in self.data:
            since = 0
            for index in (self.kinds == _KEYWORD).nonzero()[0].tolist():
                if self.word(index) in (b"$dumpoff", b"$dumpon"):
                    is_off[since : index + 1] = off
                    off, since = self.word(index) == b"$dumpoff", index + 1
            is_off[since:] = off
            self.kinds[is_off[:-1] & (self.kinds != _TIME)] = _KEYWORD
        return is_off

    def starts_with_change(self) -> bool:
        telling = self.kinds[self.kinds != _KEYWORD]
        return bool(len(telling) and telling[0] != _TIME)

    def eight_bytes(self, starts: Places) -> NDArray[np.uint64]:
        return np.ndarray(len(self.data) - 7, "<u8", self.data, strides=1)[starts]

    def times(self, indices: Places) -> Ticks:
        """The number in each of these words, or -1 for what is no time."""
        starts = self.starts.take(indices) + 1
        sizes = self.ends.take(indices) - starts
        times = np.full(len(indices), -1, np.int64)
        for size in np.flatnonzero(np.bincount(sizes)[1 : MOST_DIGITS + 1]) + 1:
            group = (sizes == size).nonzero()[0]
            texts = np.ndarray(len(self.data) - size, f"V{size}", self.data, strides=1)
            digits = texts[starts.take(group)].view(np.uint8).reshape(-1, size) - np.uint8(ord("0"))
            if digits.max() <= 9:
                times[group] = from_digits(digits, range(size))
        for at in (times < 0).nonzero()[0].tolist():
            whole = _WHOLE_TIME.fullmatch(self.word(indices[at]))  # Migen writes "#3.0"
            if not whole or int(whole[1]) >= MAX_TICK:
                break
            times[at] = int(whole[1])
        return times


class _Assignments:
    """The changes among some words. `steps` counts the times that come before each."""

    def __init__(self, words: _Words, time_indices: Places) -> None:
        self._words = words
        self._indices = ((words.kinds == _SCALAR) | (words.kinds == _CODE)).nonzero()[0]
        self._joined = words.kinds.take(self._indices) == _SCALAR
        self._starts = words.starts.take(self._indices) + self._joined
        self._sizes = words.ends.take(self._indices) - self._starts
        self._heads = words.eight_bytes(self._starts)
        self._steps = np.zeros(len(words.kinds), np.int32)
        self._steps[time_indices] = 1
        self._steps.cumsum(out=self._steps)

    def of(self, bit: Bit) -> tuple[NDArray[np.int32], NDArray[np.uint8]]:
        """The step of each assignment to a bit, and the level that it gives."""
        words = self._words
        same = (self._sizes == len(bit.code)) & _begins(self._heads, bit.code[:8])
        found = same.nonzero()[0]
        for at in range(8, len(bit.code), 8):
            found = found[_begins(words.eight_bytes(self._starts[found] + at), bit.code[at:][:8])]
        indices, joined = self._indices.take(found), self._joined.take(found)
        if joined.all() and not bit.place:
            letters = words.text.take(self._starts.take(found) - 1)
        else:
            values = indices - ~joined
            ends = np.where(joined, words.starts[values] + 1, words.ends[values])
            firsts = np.minimum(words.starts[values] + 1, ends - 1)
            places = ends - 1 - bit.place
            letters = words.text[np.maximum(places, firsts)]
            letters[(places < firsts) & (letters == ord("1"))] = ord("0")  # values extend leftwards
        return self._steps.take(indices), _LEVELS.take(letters)


def _begins(heads: NDArray[np.uint64], text: bytes) -> NDArray[np.bool_]:
    mask, wanted = np.uint64((1 << 8 * len(text)) - 1), np.uint64(int.from_bytes(text, "little"))
    return np.asarray(heads & mask == wanted)


class Changes:
    """Follows `bits` through the text. `tell` is given the place of one that does something odd.

    Times count from the first, or from 0 if values come before it. A row may come again, with the
    changes that later lines add to it.
    """

    def __init__(self, bits: Sequence[Bit], tell: Callable[[int, Oddity], None]) -> None:
        self._bits = bits
        self._tell = tell
        self._off = False  # between $dumpoff and $dumpon
        self._origin: int | None = None
        self._time = 0
        self._levels = 0
        self._sure_levels: int | None = None  # those of the last time that has all its changes
        self._unfinished = b""

    def feed(self, data: bytes) -> Iterator[Rows]:
        data, self._unfinished = self._unfinished + data, b""
        if b"m" in data:
            data = _COMMENT.sub(self._drop_comment, data)
        words = _Words(data)
        if len(words.kinds) and words.kinds[-1] == _VALUE:
            self._unfinished = words.word(-1) + b" " + self._unfinished
        time_indices, times, failure = self._times(words)
        if self._origin is None and words.starts_with_change():
            self._origin = 0
        is_off = words.mute_while_off(self._off)
        self._off = bool(is_off[-1])
        levels = self._levels_after(words, time_indices)
        levels[is_off[np.append(time_indices, -1)]] = NO_DATA
        if self._origin is not None:
            times = np.concatenate(([self._time], times))
        elif len(times):
            self._origin, levels = int(times[0]), levels[1:]
        if self._origin is not None:
            self._time = int(times[-1])
            last_line = data[data.rfind(b"\n", 0, -1) + 1 :]
            if last_line.startswith(b"#") and len(last_line.split()) > 1:
                self._sure_levels = int(levels[-1])  # sigrok puts a time's changes on its line
            elif len(levels) > 1:
                self._sure_levels = int(levels[-2])
            yield times - self._origin, levels
        if failure:
            raise failure

    def pause(self) -> Iterator[Rows]:
        """Tell of a stall, leaving out the last time's changes if more of them may be coming."""
        if self._sure_levels is not None:
            yield from self._last_row(self._sure_levels)
            yield NO_ROWS

    def finish(self) -> Iterator[Rows]:
        return self._last_row(NO_DATA if self._off else self._levels)

    def _last_row(self, levels: int) -> Iterator[Rows]:
        if self._origin is not None:
            yield np.array([self._time - self._origin], np.int64), np.array([levels], np.int64)

    def _drop_comment(self, comment: re.Match[bytes]) -> bytes:
        self._unfinished = b"" if comment[1] else b"$comment "
        return b" "

    def _times(self, words: _Words) -> tuple[Places, Ticks, LedtraceError | None]:
        """Find the times, and leave out the words from the first bad one on."""
        bad = (words.kinds == _BAD).nonzero()[0]
        stop = int(bad[0]) if len(bad) else len(words.kinds)
        indices = (words.kinds[:stop] == _TIME).nonzero()[0]
        times = words.times(indices) if len(indices) else NO_EDGES
        earlier = np.concatenate(([self._time], times))
        wrong = (times < earlier[:-1]).nonzero()[0]
        count = int(wrong[0]) if len(wrong) else len(times)
        if len(wrong):
            stop = int(indices[count])
        failure = None
        if stop < len(words.kinds):
            word = words.word(stop).decode("utf-8", "replace")
            problem = "is not a time, whole and under 2^60" if len(wrong) else "is not a VCD change"
            message = f"after #{earlier[count]}, {excerpt(word)} {problem}"
            if len(wrong) and times[count] >= 0:
                message = f"time runs backwards from #{earlier[count]} to {word}: is it truncated?"
            failure = LedtraceError(message)
            words.keep(stop)
        return indices[:count], times[:count], failure

    def _levels_after(self, words: _Words, time_indices: Places) -> Ticks:
        """The levels just before each time, and at the end."""
        flips = np.zeros(len(time_indices) + 1, np.int64)
        assignments = _Assignments(words, time_indices)
        for place, bit in enumerate(self._bits):
            steps, levels = assignments.of(bit)
            if not (defined := levels != _UNDEFINED).all():
                self._tell(place, Oddity.UNDEFINED)
                steps, levels = steps[defined], levels[defined]
            before = np.concatenate((np.array([self._levels >> place & 1], np.uint8), levels))
            changed = steps.compress(levels != before[:-1])
            if (changed[1:] == changed[:-1]).any():
                self._tell(place, Oddity.NO_WIDTH)
            flips |= (np.bincount(changed, minlength=len(flips)) & 1) << place
        flips[0] ^= self._levels
        np.bitwise_xor.accumulate(flips, out=flips)
        self._levels = int(flips[-1])
        return flips
