"""Boards whose LEDs fail for a time: together, for want of power, or by themselves."""

FOREVER = 1e18


def _without_supply(board, span_of):
    board.run_firmware(faults=(0, 0, 0, 1))
    off, on = span_of(board)
    dark = dict.fromkeys(range(board.bits), "open")
    board.answer(lambda time: dark if off <= time < on else {})
    board.clean = False


def supply_late(board):
    _without_supply(board, lambda board: (0, board.moment()))


def supply_lost(board):
    _without_supply(board, lambda board: (board.moment(), FOREVER))


def supply_dips(board):
    _without_supply(board, lambda board: sorted([board.moment(), board.moment()]))


def supply_sags(board):
    """Only the LEDs of one colour, which need the most voltage, go out."""
    board.style = board.pick.choice(["recipes", "ones"])
    board.run_firmware(faults=(0,))
    end = board.firmware.now
    since = board.pick.uniform(0.45, 0.8) * end
    blue = dict.fromkeys(range(0, board.bits, 3), "open")
    board.answer(lambda time: blue if time > since else {})
    board.clean = False


def power_lost(board):
    """The chips lose power. In half of the boards, so does the controller, a little later."""
    board.run_firmware(faults=(0, 0, 0, 1))
    off = board.moment()
    board.answer(unpowered=(off, FOREVER))
    if board.pick.random() < 0.5:
        later = off + board.pick.uniform(0, 0.3) * board.firmware.now
        board.wires.update({name: wire.low_from(later) for name, wire in board.wires.items()})
    board.clean = False


def power_late(board):
    board.style = board.pick.choice(["sparse", "ones", "walking"])  # or it would miss a switch
    board.run_firmware(faults=(0, 0, 0, 1))
    board.answer(unpowered=(0, board.moment() * 0.6))
    board.clean = False


def loose_contact(board):
    pick = board.pick
    board.style, board.options = "ones", {"chip": board.chip, "chips": board.chips}
    board.channels_named = board.exact = True
    board.run_firmware(faults=(0,))
    place = pick.randrange(board.bits)
    latches = board.wires["LE"].rises()
    bad = set(pick.sample(latches[1:-2], pick.randint(1, 3)))
    board.answer(lambda time: {place: "open"} if time in bad else {})
    board.faults = {(0, 0, place): "open"}


def two_loose_contacts(board):
    pick = board.pick
    board.style = "random"
    board.run_firmware(faults=(0,))
    latches = board.wires["LE"].rises()
    bad = {place: pick.sample(latches, 4) for place in pick.sample(range(board.bits), 2)}
    board.answer(lambda time: {place: "open" for place in bad if time in bad[place]})
    board.faults = {(0, 0, place): "open" for place in bad}


def module_unplugged(board):
    """The LEDs of one chip lose their supply, and those of the others keep theirs."""
    board.style = board.pick.choice(["recipes", "random", "ones"])
    board.run_firmware(faults=(0,))
    since, first = board.moment(), board.width * board.pick.randrange(board.chips)
    dark = dict.fromkeys(range(first, first + board.width), "open")
    board.answer(lambda time: dark if time > since else {})
    board.clean = False


def brownout(board):
    """The chips' own supply dips for a moment, which clears their registers."""
    board.style = board.pick.choice(["sparse", "ones"])
    board.run_firmware(faults=(0, 0, 0, 1))
    off = board.moment()
    board.answer(unpowered=(off, off + board.pick.uniform(0.1, 0.3) * board.firmware.now))
    board.clean = False


def dead_row(board):
    """One row's driver is dead, so all of its LEDs read open."""
    board.rows, board.blank, board.channels_named = 4, "for the row", True
    board.style = board.pick.choice(["recipe", "random", "ones"])
    board.run_firmware(faults=(0,))
    dead, dark = board.pick.randrange(4), dict.fromkeys(range(board.bits), "open")
    board.answer(lambda time: dark if board.row_at(time) == dead else {})
    board.clean = False
