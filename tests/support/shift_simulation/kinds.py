"""The kinds of board. Each function builds one from a Board's random defaults."""

from . import probes
from .firmware import DARK_BLANKS, Wire

FOREVER = 1e18


def _sent(board, faults=(0, 0, 1, 2, 3)):
    board.break_leds(board.pick.choice(faults))
    board.start()
    board.send()


def _every_output(board, kind):
    return dict.fromkeys(range(board.bits), kind)


def _proves_length(board):
    return "chips" in board.options or board.style in ("recipe", "recipes", "random")


# ---------------------------------------------------------------- nothing is amiss but LEDs


def recipe(board):
    board.style, board.exact = "recipe", True
    _sent(board)
    board.answer()


def traffic(board):
    board.exact = _proves_length(board) and board.style not in ("sparse", "walking")
    _sent(board)
    board.answer()


def cut(board):
    """The capture starts and ends anywhere, so the firmware keeps to open mode."""
    board.style = board.pick.choice(["sparse", "ones", "walking"])
    _sent(board)
    board.answer()
    first, last = board.moment(), board.moment()
    board.span = (first * 0.4, board.span[1] - last * 0.3)


def rows(board):
    board.rows, board.blank = board.pick.choice([2, 4]), "for the row"
    board.style = board.pick.choice(["recipe", "random", "ones"])
    board.clean = board.channels_named  # else nothing says that those lines are rows
    board.exact = board.channels_named and board.style == "recipe"
    _sent(board)
    board.answer()


def second_chain(board):
    board.lanes, board.clean = 2, False
    board.style = board.pick.choice(["random", "random", "recipe", "sparse"])
    _sent(board)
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
    _sent(board)
    board.faults = {led: kind for led, kind in board.faults.items() if led[2] not in spare}
    board.answer(lambda time: dict.fromkeys(spare, "open"))


# ---------------------------------------------------------------- no test runs, or only some


def dark_latch(board):
    board.blank = board.pick.choice(DARK_BLANKS)
    _sent(board)
    board.answer()


def dimmed(board):
    """A timer drives OE, whatever the bus does, and now and then cuts a test short."""
    _sent(board)
    end = board.firmware.now
    period, duty = end / board.pick.uniform(4, 50), board.pick.uniform(0.3, 0.9)
    falls = [period * (n + 0.2) for n in range(int(end / period) + 1)]
    board.wires["OE"] = Wire(1, [time for fall in falls for time in (fall, fall + duty * period)])
    board.answer()
    board.good_firmware = board.clean = not board.chains[0].hurried


# ---------------------------------------------------------------- many LEDs fail together


def _without_supply(board, span_of):
    _sent(board, faults=(0, 0, 0, 1))
    off, on = span_of(board)
    dark = _every_output(board, "open")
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
    _sent(board, faults=(0,))
    end = board.firmware.now
    since = board.pick.uniform(0.45, 0.8) * end
    blue = dict.fromkeys(range(0, board.bits, 3), "open")
    board.answer(lambda time: blue if time > since else {})
    board.clean = False


def power_lost(board):
    """The chips lose power. In half of the boards, so does the controller, a little later."""
    _sent(board, faults=(0, 0, 0, 1))
    off = board.moment()
    board.answer(unpowered=(off, FOREVER))
    if board.pick.random() < 0.5:
        later = off + board.pick.uniform(0, 0.3) * board.firmware.now
        board.wires.update({name: wire.low_from(later) for name, wire in board.wires.items()})
    board.clean = False


def power_late(board):
    board.style = board.pick.choice(["sparse", "ones", "walking"])  # or it would miss a switch
    _sent(board, faults=(0, 0, 0, 1))
    board.answer(unpowered=(0, board.moment() * 0.6))
    board.clean = False


def loose_contact(board):
    pick = board.pick
    board.style, board.options = "ones", {"chip": board.chip, "chips": board.chips}
    board.channels_named = board.exact = True
    _sent(board, faults=(0,))
    place = pick.randrange(board.bits)
    latches = board.wires["LE"].rises()
    bad = set(pick.sample(latches[1:-2], pick.randint(1, 3)))
    board.answer(lambda time: {place: "open"} if time in bad else {})
    board.faults = {(0, 0, place): "open"}


# ---------------------------------------------------------------- poor probing


def skewed(board):
    board.skew_ns, board.clean = 1e9 / board.rate, False
    _sent(board)
    board.answer()


def _loose_probe(board, name, wire_of):
    _sent(board)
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


# ---------------------------------------------------------------- the firmware's habits


def spare_clock(board):
    """The start-up code leaves a clock or a few before the first burst. No LED shows them."""
    board.style = board.pick.choice(["recipes", "random"])
    firmware = board.start()
    firmware.shift({"SDI": 0}, board.pick.randint(1, 3))
    firmware.now += board.pick.uniform(0, 10) * firmware.period
    board.send()
    board.answer()


def _mistaken(board):
    board.answer()
    board.good_firmware = board.clean = False
    board.must_not_pass = True


def word_short(board):
    board.chips += 1
    board.style = "random"
    if "chips" in board.options:
        board.options["chips"] = board.chips
    _sent(board, faults=(0,))
    board.bits += board.width
    _mistaken(board)


def wrong_spi_mode(board):
    board.style = "random"
    firmware = board.start()
    firmware.sdi_delay = firmware.period / 2 + 4
    board.send()
    _mistaken(board)


KINDS = {
    kind.__name__: kind
    for kind in (
        *(recipe, traffic, cut, rows, second_chain, shared_bus, bystander, unused_outputs),
        *(dark_latch, dimmed),
        *(supply_late, supply_lost, supply_dips, supply_sags, power_lost, power_late),
        *(loose_contact, skewed, floating_le, floating_clk, floating_sdo, still_sdo, other_bus),
        *(spare_clock, word_short, wrong_spi_mode),
    )
}
