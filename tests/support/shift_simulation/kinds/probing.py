"""Boards with good firmware, and probes that are late, loose, noisy or in the wrong place."""

from .. import probes
from ..firmware import Wire


def skewed(board):
    board.skew_ns, board.clean = 1e9 / board.rate, False
    board.run_firmware()
    board.answer()


def _loose_probe(board, name, wire_of):
    board.run_firmware()
    board.answer()
    board.wires[name] = wire_of(board)
    board.clean, board.must_not_pass = False, True


def _noise(board):
    mean_ns = board.firmware.period * board.pick.choice([0.3, 1, 5, 20])
    return probes.floating(board.pick, board.span[1], mean_ns)


def floating_le(board):
    _loose_probe(board, "LE", _noise)


def floating_clk(board):
    _loose_probe(board, "CLK", _noise)


def floating_sdo(board):
    _loose_probe(board, "SDO", _noise)


def still_sdo(board):
    _loose_probe(board, "SDO", lambda board: Wire(board.pick.randrange(2)))


def other_bus(board):
    """SPI traffic for a memory, with its chip select and its answers: no LED is near."""
    pick, firmware = board.pick, board.start()
    firmware.wires["LE"] = Wire(1)
    for _ in range(pick.randint(10, 20)):
        count = 8 * pick.choice([1, 2, 4, 5, 12, 20])
        firmware.write("LE", 0)
        firmware.shift({"SDI": pick.getrandbits(count), "SDO": pick.getrandbits(count)}, count)
        firmware.write("LE", 1)
        firmware.now += 10 * firmware.period
    del board.wires["OE"]
    board.span = (0, firmware.now)
    board.options, board.channels_named = {}, False
    board.clean, board.must_not_pass = False, True


def floating_oe(board):
    """It looks like dimming, which may cut tests short."""
    _loose_probe(board, "OE", _noise)
    board.must_not_pass = board.good_firmware = False


def floating_sdi(board):
    _loose_probe(board, "SDI", _noise)


def inverted_sdo(board):
    _loose_probe(board, "SDO", lambda board: Wire(1, board.wires["SDO"].edges))


def sdo_falls_off(board):
    board.run_firmware(faults=(0, 0, 1))
    board.answer()
    board.wires["SDO"] = board.wires["SDO"].low_from(board.moment())
    board.clean = False


def middle_sdo(board):
    """SDO is that of a chip before the last, and the user gives the true count of chips."""
    board.style = board.pick.choice(["recipe", "random"])
    board.chips += 1
    board.bits += board.width
    board.options = {"chip": board.chip, "chips": board.chips}
    board.run_firmware(faults=(0,))
    board.bits -= board.width
    board.answer()
    board.clean, board.must_not_pass = False, True


def spikes(board):
    """One or two spikes of one sample on any line, which only the analyzer sees."""
    board.run_firmware(faults=(0, 0, 1))
    board.answer()
    wire, tick_ns = board.pick.choice(list(board.wires.values())), 1e9 / board.rate
    for _ in range(board.pick.randint(1, 2)):
        time = board.moment()
        wire.edges = sorted([*wire.edges, time, time + tick_ns])
    board.clean = False


def noise_at_power_up(board):
    """All lines float until the board has power, and then the firmware starts."""
    board.break_leds(board.pick.choice([0, 0, 1]))
    firmware = board.start()
    powered = firmware.now = firmware.now * 6
    board.send()
    board.answer(unpowered=(0, powered))
    for wire in board.wires.values():
        noise = probes.floating(board.pick, powered, powered / 6).edges[:-1]
        noise = [time * 0.8 for time in noise[: len(noise) // 2 * 2]]
        wire.edges = sorted(wire.edges + noise)
    board.clean = False


def slow_analyzer(board):
    """It takes one and a half to three samples of each clock."""
    board.run_firmware()
    board.answer()
    board.rate = round(1e9 / board.firmware.period * board.pick.uniform(1.5, 3))
    board.clean = False
