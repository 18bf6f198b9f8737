"""Kinds of shift-bus board that work, but whose firmware or wiring has an unusual habit."""

from ..shift_bench import Bench
from ..truth import Led, State
from ..wires import Wire


def padded_to_whole_words(rng):
    """The SPI sends 32 bits at a time, so a dummy byte or more falls off the chain's end."""
    bench = Bench(rng, style="spi")
    bench.maybe_break()
    for _ in range(16):
        bench.firmware.show(bench.bits + 32 - bench.bits % 32, bench.pattern())
        bench.firmware.rest(bench.pause)
    return bench.board(State.RULE_BENT)


def result_clocked_out_with_zeros(rng):
    """Now and then a lamp test, whose result is read without a latch before the next picture."""
    bench = Bench(rng)
    bench.maybe_break()
    for _ in range(3):
        bench.animate(4)
        bench.show(bench.ones)
        bench.firmware.send(bench.bits, 0)
        bench.firmware.rest(bench.pause)
    bench.animate(3)
    return bench.board()


def sdo_behind_a_buffer(rng):
    """SDO reaches a shared MISO only during a burst, and a pull-up holds it in between."""
    bench = Bench(rng)
    firmware, idle = bench.firmware, []
    bench.maybe_break()
    for _ in range(16):
        firmware.send(bench.bits, bench.pattern())
        done = firmware.now
        firmware.latch()
        firmware.rest(bench.pause)
        idle.append((done, firmware.now - firmware.half))
    board = bench.board()
    for start, end in idle:
        board.wires["SDO"] = board.wires["SDO"].replaced(start, end, Wire(1))
    return board


def slow_clock_for_tests(rng):
    """Pictures go by fast SPI, and tests are bit-banged ten times slower."""
    bench = Bench(rng, style="spi")
    firmware = bench.firmware
    fast = firmware.half
    bench.maybe_break()
    for _ in range(3):
        firmware.style, firmware.half = "bit-bang", 10 * fast
        bench.show(bench.ones, 0)
        firmware.style, firmware.half = "spi", fast
        bench.animate(5)
    return bench.board()


def scrolling_text(rng):
    """Each picture is the last one moved by one place."""
    bench = Bench(rng, least_chips=2)
    bench.maybe_break()
    text = rng.getrandbits(bench.bits + 20)
    bench.show(*(text >> step & bench.ones for step in reversed(range(20))))
    return bench.board()


def lamp_test_only(rng):
    """Nothing but all ones, as the datasheet suggests, and the user gives the chain's length."""
    bench = Bench(rng)
    bench.maybe_break()
    bench.show(*[bench.ones] * 6)
    board = bench.board(whole=True)
    board.options = ["--chips", str(bench.chips)]
    board.needs_names = True
    return board


def leds_burn_out(rng):
    """One LED is open from the start, and another goes midway."""
    bench = Bench(rng, least_chips=2)
    bench.break_leds(1)
    bench.animate(24)
    late, moment = Led(rng.randrange(bench.bits)), bench.midway()
    bench.chain.broken.add(late)
    bench.chain.works = lambda led, time: led == late and time < moment
    return bench.board()


def multiplexed_digits(rng):
    """Two 74HC595s: one has the segments, and the other chooses the digit."""
    bench = Bench(rng, chips=["shift"])
    bench.bits = bench.chain.length = 16
    digits = rng.choices([0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F], k=4)
    bench.show(*(digits[n % 4] << 8 | 1 << n % 4 for n in range(24)))
    board = bench.board()
    del board.wires["OE"]
    if rng.random() < 0.5:
        del board.wires["SDO"]
    return board


KINDS = [
    padded_to_whole_words,
    result_clocked_out_with_zeros,
    sdo_behind_a_buffer,
    slow_clock_for_tests,
    scrolling_text,
    lamp_test_only,
    leds_burn_out,
    multiplexed_digits,
]
