"""Boards on which nothing is amiss but LEDs, though they may test only some of them, or none."""

from ..firmware import DARK_BLANKS, Wire


def recipe(board):
    board.style, board.exact = "recipe", True
    board.run_firmware()
    board.answer()


def traffic(board):
    board.exact = board.style in ("recipe", "recipes", "random")
    board.run_firmware()
    board.answer()


def cut(board):
    """The capture starts and ends anywhere, so the firmware keeps to open mode."""
    board.style = board.pick.choice(["sparse", "ones", "walking"])
    board.run_firmware()
    board.answer()
    first, last = board.moment(), board.moment()
    board.span = (first * 0.4, board.span[1] - last * 0.3)


def rows(board):
    board.rows, board.blank = board.pick.choice([2, 4]), "for the row"
    board.style = board.pick.choice(["recipe", "random", "ones"])
    board.clean = board.channels_named  # else nothing says that those lines are rows
    board.exact = board.channels_named and board.style == "recipe"
    board.run_firmware()
    board.answer()


def second_chain(board):
    board.lanes, board.clean = 2, False
    board.style = board.pick.choice(["random", "random", "recipe", "sparse"])
    board.run_firmware()
    board.answer()


def shared_bus(board):
    """Another SPI device gets bytes between the updates, and its chip select may be probed."""
    pick = board.pick
    board.style = pick.choice(["random", "recipes", "sparse"])
    board.break_leds(pick.choice([0, 0, 1, 2]))
    firmware = board.start()
    firmware.wires["CS"] = Wire(1)

    def other_device():
        if pick.random() < 0.5:
            count = 8 * pick.randint(1, 4)
            firmware.write("CS", 0)
            firmware.shift({"SDI": pick.getrandbits(count)}, count)
            firmware.write("CS", 1)

    board.send(other_device)
    board.answer()
    if pick.random() < 0.5:
        del board.wires["CS"]


def bystander(board):
    """A probe is on a line that has nothing to do with the LEDs, such as a heartbeat."""
    recipe(board)
    half = board.span[1] / board.pick.uniform(3, 40)
    board.wires["D7"] = Wire(0, [half * (n + 0.37) for n in range(int(board.span[1] / half))])


def unused_outputs(board):
    pick = board.pick
    board.style, board.exact = "recipe", True
    spare = pick.sample(range(board.bits), pick.randint(1, 6))
    board.options["chip"] = board.chip
    board.options["unused"] = ",".join("{}:{}".format(*divmod(at, board.width)) for at in spare)
    board.run_firmware()
    board.faults = {led: kind for led, kind in board.faults.items() if led[2] not in spare}
    board.answer(lambda time: dict.fromkeys(spare, "open"))


def dark_latch(board):
    board.blank = board.pick.choice(DARK_BLANKS)
    board.run_firmware()
    board.answer()


def dimmed(board):
    """A timer drives OE, whatever the bus does, and now and then cuts a test short."""
    board.run_firmware()
    end = board.firmware.now
    period, duty = end / board.pick.uniform(4, 50), board.pick.uniform(0.3, 0.9)
    falls = [period * (n + 0.2) for n in range(int(end / period) + 1)]
    board.wires["OE"] = Wire(1, [time for fall in falls for time in (fall, fall + duty * period)])
    board.answer()
    board.good_firmware = board.clean = not board.chains[0].hurried


def late_test(board):
    """The board shows nothing for a long time, and then runs the test."""
    board.style, board.exact = "recipe", "chip" in board.options
    board.break_leds(board.pick.choice([0, 1]))
    firmware = board.start()
    for _ in range(board.pick.randint(5, 40)):
        firmware.show({"SDI": 0}, board.bits)
    board.send()
    board.answer()


def neighbours(board):
    """Two or three LEDs side by side are open, as after a knock."""
    board.style, board.exact = board.pick.choice(["recipe", "recipes"]), True
    first = board.pick.randrange(board.bits - 2)
    board.faults = {(0, 0, first + n): "open" for n in range(board.pick.randint(2, 3))}
    board.run_firmware(faults=(0,))
    board.answer()


def plain_drivers(board):
    """Chips with no LED test, whose SDO only repeats the data."""
    board.options = board.pick.choice([{}, {"chip": "mbi5026"}, {"chip": "shift", "width": 8}])
    board.bits += board.bits % 16
    board.style = board.pick.choice(["sparse", "ones", "walking"])
    board.blank = board.pick.choice([board.blank, *DARK_BLANKS])
    board.run_firmware(faults=(0,))
    board.answer()
    board.chains = []
    board.tests_leds = False
