"""Models of Logic 2's input analyzers: a signal in, frames out, in samples."""

from bisect import bisect_right


def frame(kind, start, end, **data):
    return {"type": kind, "start": start, "end": end, "data": data}


def parallel(signal, clock, lines, dual=True, old=False):
    """`lines` maps a data bit's number to its line. `old` is Logic 2 before November 2024."""
    first, edges = signal.lines[clock]
    starts = edges if dual else edges[first::2]
    frames = []
    for index, start in enumerate(starts):
        if index + 1 < len(starts):
            end = starts[index + 1] - (old or not dual)
        elif start != edges[-1]:
            end = edges[-1] - 1
        else:
            end = start + (max((start - starts[index - 1] - old) // 10, 2) if index else 10) - old
        value = sum(signal.level(name, start) << bit for bit, name in lines.items())
        frames.append(frame("data", start, end, data=value))
    return frames


def spi(signal, clock, mosi=None, miso=None, enable=None, bits=1, cpol=0, cpha=0, active=0):
    def transfers(edges):
        """The words in a window's clock edges. With CPHA 0, the last edge may be missing."""
        for at in range(0, len(edges), 2 * bits):
            word = edges[at : at + 2 * bits]
            if len(word) < 2 * bits - (not cpha) or (len(word) < 2 * bits and not closed):
                break
            data = {}
            for key, name in (("mosi", mosi), ("miso", miso)):
                levels = "".join(str(signal.level(name, t) if name else 0) for t in word[cpha::2])
                data[key] = list(int(levels, 2).to_bytes((bits + 7) // 8, "big"))
            yield frame("result", word[0], word[-1] + 1, **data)

    first, clocks = signal.lines[clock]
    closed = False
    if not enable:
        return list(transfers(clocks[first != cpol :]))
    level, edges = signal.lines[enable]
    edges = edges[level == active :]
    frames = []
    for start, end in zip(edges[::2], [*edges[1::2], None]):
        closed = end is not None
        if signal.level(clock, start) != cpol:
            frames += [frame("error", start, end + 1)] if closed else []
            continue
        frames.append(frame("enable", start, start + 1))
        stop = bisect_right(clocks, end - 1) if closed else len(clocks)
        frames += transfers(clocks[bisect_right(clocks, start) : stop])
        frames += [frame("disable", end, end + 1)] if closed else []
    return frames


def serial(signal, line, bit_rate=2_500_000):
    """Inverted, one bit a frame: a start bit, the bit, and half a stop bit."""
    first, edges = signal.lines[line]
    frames = []
    for start in edges[first::2]:
        read, end = (start + int(bits * signal.rate / bit_rate) for bits in (1.5, 2.5))
        if end < signal.length and (not frames or start > frames[-1]["end"]):
            frames.append(frame("data", start, end, data=[1 - signal.level(line, read)]))
    return frames
