"""Firmware with harmless habits, and firmware with mistakes."""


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
    board.run_firmware(faults=(0,))
    board.bits += board.width
    _mistaken(board)


def wrong_spi_mode(board):
    board.style = "random"
    firmware = board.start()
    firmware.sdi_delay = firmware.period / 2 + 4
    board.send()
    _mistaken(board)


def dummy_byte(board):
    board.style = board.pick.choice(["recipes", "random"])
    board.break_leds(board.pick.choice([0, 0, 1, 2]))
    firmware = board.start()
    board.send(lambda: firmware.shift({"SDI": 0}, 8))
    board.answer()


def read_then_write(board):
    """It clocks each result out with zeros, and then sends the next update."""
    board.style = board.pick.choice(["recipes", "random"])
    board.break_leds(board.pick.choice([0, 0, 1, 2]))
    firmware = board.start()
    board.send(lambda: firmware.shift({"SDI": 0}, board.bits))
    board.answer()


def latches_twice(board):
    board.style = board.pick.choice(["sparse", "ones", "walking"])
    board.break_leds(board.pick.choice([0, 0, 1, 2]))
    firmware = board.start()
    board.send(firmware.pulse_le)
    board.answer()


def cleared_in_the_dark(board):
    """At start-up it latches a few stray bits with OE high, and then goes on as it should."""
    board.blank = "while shifting"
    firmware = board.start()
    firmware.write("OE", 1)
    firmware.shift({"SDI": board.pick.getrandbits(5)}, 5)
    firmware.pulse_le()
    board.send()
    board.answer()


def clock_lost(board):
    """Every burst lacks its last clock or three."""
    board.style = "random"
    missing = board.pick.randint(1, 3)
    board.bits -= missing
    board.start()
    for _ in range(10):
        board.firmware.show({"SDI": board.pick.getrandbits(board.bits)}, board.bits)
    board.bits += missing
    _mistaken(board)
