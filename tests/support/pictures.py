"""Pictures such as people show on panels, as lines by columns by RGB from 0 to 1."""

import numpy as np

COLOURS = [(1, 0, 0), (0, 1, 0), (1, 1, 0), (0, 1, 1), (1, 1, 1), (1, 0, 1)]
# Five columns by seven lines, a line to each base-32 digit.
LETTERS = "ehhvhhh uhhuhhu vgguggg hhhvhhh uhhukih eh1248v v12488g ehhehhe v444444 hhhhha4".split()


def write(picture, top, left, count, random):
    colour = COLOURS[random.integers(len(COLOURS))]
    for place in range(left, left + 6 * count, 6):
        for line, digit in enumerate(LETTERS[random.integers(len(LETTERS))], top):
            for column in range(5):
                if int(digit, 32) >> 4 - column & 1 and place + column < picture.shape[1]:
                    picture[line % len(picture), place + column] = colour
    return picture


def text(lines, columns, random):
    picture = np.zeros((lines, columns, 3))
    for top in range(random.integers(5), lines - 6, random.integers(8, 12)):
        write(picture, top, random.integers(8), random.integers(3, columns // 6 + 1), random)
    return picture


def card(lines, columns, random):
    """A frame, a diagonal, a square and a few letters."""
    picture = np.zeros((lines, columns, 3))
    picture[[0, -1]] = picture[:, [0, -1]] = (0, 0, 1)
    picture[np.arange(columns) * lines // columns, np.arange(columns)] = (1, 0, 0)
    picture[3:8, -10:-3] = 0.6
    write(picture, 3, 4, 2, random)
    return write(picture, min(lines * 5 // 8, lines - 8), columns // 2, 2, random)


def gradient(lines, columns, random):
    down, across = np.mgrid[0 : 1 : lines * 1j, 0 : 1 : columns * 1j]
    return random.permutation([across, down, 1 - (across + down) / 2]).transpose(1, 2, 0)


def clouds(lines, columns, random):
    down, across = np.mgrid[:lines, :columns][..., None]
    waves = [
        np.sin(random.normal(0, 0.15, 3) * down + random.normal(0, 0.15, 3) * across + phase)
        for phase in random.uniform(0, 6, (3, 3))
    ]
    return (sum(waves) / 4 + 0.5).clip(0, 1)


def discs(lines, columns, random):
    picture, (down, across) = np.zeros((lines, columns, 3)), np.mgrid[:lines, :columns]
    for colour in COLOURS[:4]:
        away = np.hypot(down - random.integers(lines), across - random.integers(columns))
        picture[away < random.uniform(4, lines / 2)] = colour
    return picture


def noise(lines, columns, random):
    return random.integers(8, size=(lines, columns, 3)) / 7


def stars(lines, columns, random):
    return np.repeat(random.random((lines, columns, 1)) < 0.04, 3, axis=2).astype(float)


def bars(lines, columns, random):
    width, count = random.choice([1, 2, 4, 8, 16]), random.choice([2, 4, 6])
    return np.tile(np.array(COLOURS, float)[np.arange(columns) // width % count], (lines, 1, 1))


def checks(lines, columns, random):
    down, across = np.mgrid[:lines, :columns] // random.choice([1, 2, 4, 8])
    return np.repeat(((down + across) % 2.0)[..., None], 3, axis=2)


def grid(lines, columns, random):
    down, across = np.mgrid[:lines, :columns] % random.choice([4, 8, 16])
    return np.repeat((down * across == 0)[..., None], 3, axis=2).astype(float)


def twins(lines, columns, random):
    """Two chained panels that show the same."""
    kind = [card, gradient, clouds][random.integers(3)]
    return np.tile(kind(lines, columns // 2, random), (1, 2, 1))


TELLING = (text, card, gradient, clouds, discs)
PATTERNS = (noise, stars, bars, checks, grid, twins)


def as_sent(picture, fold=""):
    """Halves by rows by LEDs by RGB, as a panel with this fold must be sent the picture."""
    blocks = [item.split(":") for item in (fold or f"0:{picture.shape[1]}").split(",")]
    depth = 1 + max(int(line) for line, _ in blocks)
    bands = picture.reshape(2, depth, -1, *picture.shape[1:])
    sent, taken = [], [0] * depth
    while min(taken) < picture.shape[1]:
        for line, count in ((int(line), count) for line, count in blocks):
            block = bands[:, line, :, taken[line] : taken[line] + int(count.rstrip("r"))]
            sent.append(block[:, :, ::-1] if count.endswith("r") else block)
            taken[line] += block.shape[2]
    return np.concatenate(sent, axis=2)
