"""Kinds of shift-bus board that scan rows."""

from ..shift_bench import Bench
from ..truth import State
from ..wires import Wire


def scanned_sign(rng):
    bench = Bench(rng)
    driver = rng.choice(["binary", "binary", "select", "walking"])
    rows = rng.choice([4, 7, 8])
    bench.maybe_break(rows=range(rows))
    bench.scan(range(rows), driver)
    return bench.board()


def sign_with_rows_unprobed(rng):
    bench = Bench(rng)
    bench.maybe_break(rows=range(8))
    bench.scan(range(8), "binary")
    bench.firmware.rows = {}
    board = bench.board(provable=False)
    board.rows_probed = False
    return board


def ghosting_sign(rng):
    bench = Bench(rng, chips=["sm16237", "mbi5026"])
    bench.scan(range(8), "binary", ghosting=True)
    return bench.board(State.MISTAKE)


def hub75_panel(rng):
    bench = Bench(rng, chips=["sm16237", "mbi5026"], style="dma", least_chips=2, lanes=6)
    firmware, driver = bench.firmware, rng.choice(["binary", "walking"])
    firmware.add_rows(8, driver)
    firmware.oe = Wire(1)
    picture = [[bench.pattern() & bench.pattern() for _ in range(6)] for _ in range(16)]
    for n in range(40):
        firmware.send(bench.bits, *picture[n % 16])
        if n % 2 == 0:
            firmware.choose_row(n // 2 % 8, driver)
        firmware.latch()
        firmware.write(firmware.oe, 0)
        firmware.rest(30 << n % 2)
        firmware.write(firmware.oe, 1)
    board = bench.board(provable=False)
    del board.wires["SDI"], board.wires["SDO"]
    board.wires.update(zip(["R1", "G1", "B1", "R2", "G2", "B2"], firmware.data, strict=True))
    return board


def interlaced_sign(rng):
    bench = Bench(rng)
    bench.maybe_break(rows=range(8))
    bench.scan(rng.choice([[0, 2, 4, 6, 1, 3, 5, 7], [7, 6, 5, 4, 3, 2, 1, 0]]), "binary")
    board = bench.board()
    board.needs_names = True
    return board


KINDS = [
    scanned_sign,
    sign_with_rows_unprobed,
    ghosting_sign,
    hub75_panel,
    interlaced_sign,
]
