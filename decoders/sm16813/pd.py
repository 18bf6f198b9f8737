"""The SM16813PH and its relatives.

OUTPUT_PYTHON: [kind, [fields]], where fields is a dict.

    'PIXEL'             chip (None if it cannot be known) and colour ('#rrggbb'), as it arrives.
    'FRAME', 'WARNING'  the event as JSON Lines has it, without "file" and "time".

Or ['ERROR', [message]], after which nothing follows.

OUTPUT_BINARY: each pixel as the bytes R, G, B, and W if it has one.
"""

from binascii import unhexlify

from .core.chips import ONE_WIRE_CHIPS
from .core.events import DecodeWarning, Frame
from .core.one_wire.pixels import Gain, LivePixels, Pixel
from .core.settings import OneWireSettings, configure
from .core.timing import Spans, Timebase
from .core.wording import gain_levels, plural
from .sigrok.host import CHIPS_OPTION, ChipPlugin

# PulseView takes a class's hue from its place and its row's: these give the colours their own.
CLASSES = (
    ("green", "Green"),
    ("pixel", "Pixel"),
    ("blue", "Blue"),
    ("warning", "Warning"),
    ("red", "Red"),
    ("tail", "Bits after the last pixel"),
    ("white", "White"),
    ("gain", "Gain word"),
    ("frame", "Frame"),
    ("note", "Note"),
)
PIXEL = 1
COMPONENTS = {"R": (4, "Red", 1), "G": (0, "Green", 3), "B": (2, "Blue", 5), "W": (6, "White", 7)}


def component_annotations(letter: str) -> "tuple[int, dict[str, list[object]]]":
    """Where a colour's digits are in "#rrggbbww", and its annotation for each value of them."""
    index, name, place = COMPONENTS[letter]
    table = {}  # type: dict[str, list[object]]
    for value in range(256):
        digits = "{:02x}".format(value)
        texts = ["{} {} (0x{})".format(name, value, digits), "{} {}".format(letter, value), digits]
        table[digits] = [index, texts]
    return place, table


class Decoder(ChipPlugin):
    id = "sm16813"
    name = "SM16813PH"
    longname = "SM16813PH one-wire RGB LED driver"
    desc = "RGB LED driver with a gain word, and its relatives."
    inputs = ["led_rz"]
    outputs = ["sm16813"]
    options = (
        {
            "id": "chip",
            "desc": "Chip",
            "default": ONE_WIRE_CHIPS[0].id,
            "values": tuple(chip.id for chip in ONE_WIRE_CHIPS),
        },
        CHIPS_OPTION,
        {"id": "order", "desc": "Colour order, such as GRBW (empty: the chip's)", "default": ""},
    )
    annotations = CLASSES
    annotation_rows = (
        ("components", "Components", (0, 2, 4, 5, 6)),
        ("pixels", "Pixels", (PIXEL,)),
        ("gains", "Gain words", (7,)),
        ("frames", "Frames", (8,)),
        ("warnings", "Warnings", (3, 9)),
    )
    binary = (("pixels", "Pixels"),)

    def on_start(self, start: int, end: int, samplerate: int, reset_us: int) -> None:
        options = {name: self.option(name) or None for name in ("chips", "order")}
        settings = configure(self.one_of("chip"), reset_us=reset_us or None, **options)
        assert isinstance(settings, OneWireSettings)
        self.live = LivePixels(settings, Timebase(samplerate), start)
        self.components = [component_annotations(letter) for letter in settings.order]
        self.began = False
        self.shown_tail = -1

    def on_bits(self, start: int, end: int, bits: str, times: "list[int]", spans: Spans) -> None:
        live = self.live
        if not self.began and bits:
            self.began = True
            if not live.chain.anchored:
                text = "No reset was seen before this frame, so it is shown once its end is"
                self.annotate(start, end, "note", text, "No reset before", "?")
        live.bits(times, bits, end, spans)
        if live.items:
            self.show()

    def on_hold(self, start: int, end: int, level: int, closed: bool) -> None:
        # The capture may end before the reset that would prove these bits a gain word.
        tail = self.live.tail()
        if tail and self.live.chain.anchored and not level and tail.start != self.shown_tail:
            self.shown_tail = tail.start
            word = "0x{:04X}".format(tail.word)
            levels = gain_levels(tail.nibbles, tail.current_ma)
            text = "{}, the gain word if a reset follows: {}".format(word, levels)
            self.annotate(tail.start, tail.end, "tail", text, word, word[2:])
        self.live.hold(level, start, end, closed)
        self.show()

    def on_end(self, start: int, end: int, _: None) -> None:
        self.live.finish(end)
        self.show()

    def show(self) -> None:
        for item in self.live.take():
            if isinstance(item, Pixel):
                self.show_pixel(item)
            elif isinstance(item, Gain):
                self.show_gain(item)
            elif isinstance(item, Frame):
                self.send_event(item)
                self.show_frame(item)
            elif isinstance(item, DecodeWarning):
                self.send_event(item)
                self.show_warning(item)

    def show_pixel(self, pixel: Pixel) -> None:
        put, colour, start, end = self.put, pixel.colour, pixel.starts[0], pixel.ends[-1]
        for first, last, (place, table) in zip(pixel.starts, pixel.ends, self.components):
            put(first, last, self.out_ann, table[colour[place : place + 2]])
        short = "{}{}: {}".format(pixel.chip, "" if pixel.numbered else "?", colour)
        put(start, end, self.out_ann, [PIXEL, ["Chip " + short, short, colour]])
        fields = {"chip": pixel.chip if pixel.numbered else None, "colour": colour}
        put(start, end, self.out_python, ["PIXEL", [fields]])
        put(start, end, self.out_binary, [0, unhexlify(colour[1:])])

    def show_gain(self, gain: Gain) -> None:
        word = "0x{:04X}".format(gain.word)
        texts = ["Gain {}: {}".format(word, gain_levels(gain.nibbles, gain.current_ma))]
        if gain.current_ma:
            texts.append("R {r:.2f}, G {g:.2f}, B {b:.2f} mA".format(**gain.current_ma))
            texts.append("{r:.1f}/{g:.1f}/{b:.1f} mA".format(**gain.current_ma))
        self.annotate(gain.start, gain.end, "gain", *(texts + [word, "G"]))

    def show_frame(self, frame: Frame) -> None:
        pixels = plural(len(frame.pixels), "pixel")
        text = "Frame: {}{}, {}".format(
            pixels, " and a gain word" if frame.gain else "", plural(frame.bits, "bit")
        )
        text += "" if frame.complete else ", no reset seen on one side"
        self.annotate(frame.start, frame.end, "frame", text, "Frame: " + pixels, "Frame", "F")
