"""The VCD reader, held to an independent one on seeded dumps."""

import random

import pytest
from support.decoding import read_lines

from ledtrace.readers import textfile

pywellen = pytest.importorskip("pywellen")

SCALES = {"1fs": 10**15, "10 ps": 10**11, "1ns": 10**9, "100us": 10**4}
SHORTEST_STEP = 2_000_000  # ticks; at 1 fs, any less would pass for counted steps


def generated(pick, scale):
    """Nested scopes, odd codes, short vectors, x and z, comments, and any layout of lines."""
    letters = [chr(n) for n in range(33, 127)]
    widths = {}
    while len(widths) < 7:
        code = "".join(pick.choices(letters, k=pick.choice([1, 1, 2, 3, 9])))
        widths.setdefault(code, pick.choice([1, 1, 1, 2, 5, 8]))
    text = f"$version Icarus Verilog $end\n$timescale {scale} $end\n$scope module top $end\n"
    depth = 1
    for number, (code, width) in enumerate(widths.items()):
        if pick.random() < 0.3:
            text += f"$scope module m{number} $end\n"
            depth += 1
        span = f" [{width - 1}:0]" if width > 1 else ""
        text += f"$var {pick.choice(['wire', 'reg'])} {width} {code} s{number}{span} $end\n"
    text += "$var real 64 volts v $end\n" + "$upscope $end\n" * depth + "$enddefinitions $end\n"

    def change(code):
        digits = "".join(
            pick.choices("01xzXZ", [20, 20, 1, 1, 1, 1], k=pick.randint(1, widths[code]))
        )
        if widths[code] == 1 and pick.random() < 0.9:
            return digits + code
        return f"{pick.choice('bB')}{digits} {code}"

    words = pick.choice([["#0"], []]) + ["$dumpvars", *map(change, widths), "$end"]
    time = 0
    for _ in range(pick.randint(1, 150)):
        time += SHORTEST_STEP + pick.randrange(10 ** pick.randint(1, 11))
        words += [f"#{time}", *map(change, pick.sample(list(widths), pick.randint(0, 4)))]
        words += pick.choices([[], ["r1.5 volts"], ["$comment #1 0! $end"]], [20, 1, 1])[0]
    words.append(f"#{time + SHORTEST_STEP}")
    return (
        text + "".join(word + pick.choice(["\n", "\n", "\r\n", " ", "\t"]) for word in words) + "\n"
    )


def by_wellen(path):
    """Each bit's first level and edges, where x and z keep the last level."""
    lines = {}
    for variable in pywellen.Waveform(str(path), multi_threaded=False).all_vars():
        if variable.is_real:
            continue
        width = variable.bitwidth
        for bit in range(width):
            levels = [(0, 0)]
            for time, value in variable.signal:
                digit = (value if isinstance(value, str) else f"{value:0{width}b}")[-1 - bit]
                if digit in "01" and int(digit) != levels[-1][1]:
                    levels.append((time, int(digit)))
            first = [level for time, level in levels if time == 0][-1]
            name = f"{variable.name}[{bit}]" if width > 1 else variable.name
            lines[name] = (first, [time for time, _ in levels if time])
    return lines


@pytest.mark.parametrize("seed", range(60))
def test_both_readers_give_the_same_edges(seed, tmp_path, monkeypatch):
    pick = random.Random(seed)
    scale = pick.choice(list(SCALES))
    path = tmp_path / "dump.vcd"
    path.write_bytes(generated(pick, scale).encode())
    monkeypatch.setattr(textfile, "_BLOCK", pick.choice([300, 1000, 1 << 19]))
    lines, _, rate = read_lines(path)
    assert (lines, rate) == (by_wellen(path), SCALES[scale])
