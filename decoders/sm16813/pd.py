"""The SM16813PH and its relatives.

OUTPUT_PYTHON: [kind, [fields]], where fields is a dict.

    'PIXEL'             chip (None if it cannot be known), colour ('#rrggbb') and certain, as it
                        arrives.
    'FRAME', 'WARNING'  the event as JSON Lines has it, without "file" and "time".

Or ['ERROR', [message]], after which nothing follows.

OUTPUT_BINARY: each pixel as R, G, B, and W and Y if it has them; a byte each, or two on 16-bit
chips, high byte first.
"""

from binascii import unhexlify
from functools import lru_cache

from .core.chips import ONE_WIRE_CHIPS
from .core.chips.one_wire import CHANNELS
from .core.events import DecodeWarning, Frame
from .core.one_wire.chain import OneWireChain
from .core.one_wire.frames import LEAD_NS
from .core.one_wire.pixels import Gain, LivePixels, Pixel
from .core.settings import OneWireSettings, configure
from .core.timing import Spans, Timebase
from .core.wording import doubt, gain_levels, plural
from .sigrok import finding_rows
from .sigrok.chip_plugin import CHIPS_OPTION, ChipPlugin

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
    ("yellow", "Yellow"),
)
PIXEL = 1
COMPONENTS = {"R": 4, "G": 0, "B": 2, "W": 6, "Y": 10}


@lru_cache(4096)
def component(letter: str, digits: str) -> "list[object]":
    """The annotation of a channel that has this value."""
    index, value = COMPONENTS[letter], int(digits, 16)
    longest = "{} {} (0x{})".format(CLASSES[index][1], value, digits)
    return [index, [longest, "{} {}".format(letter, value), digits]]


def digits_of(letter: str, settings: OneWireSettings) -> slice:
    """Where a channel stands in a colour such as '#rrggbb'."""
    digits = settings.chip.depth // 4
    first = len("#") + digits * CHANNELS.index(letter)
    return slice(first, first + digits)


class Decoder(ChipPlugin):
    id = "sm16813"
    name = "SM16813PH"
    longname = "SM16813PH, WS2812B, WS2811, SK6812 and other one-wire LEDs"
    desc = "Pixels and gain of SM16813PH, WS2812B, SK6812 and kin."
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
    annotations = CLASSES + finding_rows.CLASSES
    annotation_rows = (
        ("components", "Components", (0, 2, 4, 5, 6, 10)),
        ("pixels", "Pixels", (PIXEL,)),
        ("gains", "Gain words", (7,)),
        ("frames", "Frames", (8,)),
        ("warnings", "Warnings", (3, 9)),
    ) + finding_rows.rows(len(CLASSES))
    binary = (("pixels", "Pixels"),)

    def on_start(self, start: int, end: int, samplerate: int, reset_us: int) -> None:
        options = {name: self.option(name) or None for name in ("chips", "order")}
        settings = configure(self.one_of("chip"), reset_us=reset_us or None, **options)
        assert isinstance(settings, OneWireSettings)
        self.chain = OneWireChain(settings, Timebase(samplerate), start)
        self.live = LivePixels(self.chain, redraws=True)
        self.components = [(letter, digits_of(letter, settings)) for letter in settings.order]
        self.began = False
        self.shown_tail = -1

    def on_bits(self, start: int, end: int, bits: str, times: "list[int]", spans: Spans) -> None:
        live = self.live
        live.bits(times, bits, end, spans)
        if not self.began and bits:
            self.begin(start, end)
        if live.items:
            self.show(end)
        elif self.chain.settings.gain_bits and live.fills_chain():
            self.show_ending()

    def begin(self, start: int, end: int) -> None:
        self.began = True
        if self.chain.anchored:
            return
        how = "shown once its end is"
        # A low before it suggests that the frame starts here, and its end may never come.
        if self.chain.lead_ns >= LEAD_NS and not self.chain.settings.chips:
            how = "counted from its first bit, and drawn again if its end shows that to be wrong"
            self.live.count_blindly()
        text = "No reset was seen before this frame, so it is " + how
        self.annotate(start, end, "note", text, "No reset before", "?")

    def on_hold(self, start: int, end: int, level: int, closed: bool) -> None:
        if not level:
            self.show_ending()
        self.live.hold(level, start, end, closed)
        self.show(end)
        if self.began:
            self.show_early(self.chain.warnings_so_far(), end)

    def show_ending(self) -> None:
        """The capture may end before the reset that would prove the last bits a gain word."""
        tail = self.live.tail()
        counted = self.chain.anchored or self.live.counts_blindly
        if tail and counted and tail.start != self.shown_tail:
            self.shown_tail = tail.start
            levels = gain_levels(tail.levels, tail.current_ma)
            text = "{}, the gain word if a reset follows: {}".format(tail.word, levels)
            self.annotate(tail.start, tail.end, "tail", text, tail.word, tail.word[2:])

    def on_end(self, start: int, end: int, _: None) -> None:
        self.live.finish(end)
        self.show(end)
        self.findings.finish(end)

    def show(self, now: int) -> None:
        events = []  # type: list[Frame | DecodeWarning]
        for item in self.live.take():
            if isinstance(item, Pixel):
                self.show_pixel(item)
            elif isinstance(item, Gain):
                self.show_gain(item)
            else:
                events.append(item)
                self.show_event(item)
        if events:
            self.findings.show(events, now)

    def show_event(self, event: "Frame | DecodeWarning") -> None:
        self.send_event(event)
        if isinstance(event, Frame):
            self.show_frame(event)
        else:
            self.show_warning(event)

    def show_pixel(self, pixel: Pixel) -> None:
        put, colour, start, end = self.put, pixel.colour, pixel.starts[0], pixel.ends[-1]
        for first, last, (letter, digits) in zip(pixel.starts, pixel.ends, self.components):
            put(first, last, self.out_ann, component(letter, colour[digits]))
        marked = colour + "?" if pixel.doubt else colour
        short = "{}{}: {}".format(pixel.chip, "" if pixel.numbered else "?", marked)
        texts = ["Chip " + short, short, marked]
        if pixel.doubt:
            texts.insert(0, texts[0].rstrip("?") + doubt(pixel.reason))
        put(start, end, self.out_ann, [PIXEL, texts])
        chip = pixel.chip if pixel.numbered else None
        fields = {"chip": chip, "colour": colour, "certain": not pixel.doubt}
        put(start, end, self.out_python, ["PIXEL", [fields]])
        put(start, end, self.out_binary, [0, unhexlify(colour[1:])])

    def show_gain(self, gain: Gain) -> None:
        word = gain.word
        texts = ["Gain {}: {}".format(word, gain_levels(gain.levels, gain.current_ma))]
        if gain.current_ma:
            texts.append("R {r:.2f}, G {g:.2f}, B {b:.2f} mA".format(**gain.current_ma))
            texts.append("{r:.1f}/{g:.1f}/{b:.1f} mA".format(**gain.current_ma))
        self.annotate(gain.start, gain.end, "gain", *(texts + [word, "G"]))

    def show_frame(self, frame: Frame) -> None:
        pixels = plural(len(frame.pixels), "pixel")
        text = "Frame: " + pixels
        if frame.gain:
            text += " and a gain word"
        text += ", " + plural(frame.bits, "bit")
        if not frame.complete:
            text += ", no reset seen on one side"
        mark = "" if frame.certain else "?"
        short = [each + mark for each in ("Frame: " + pixels, "Frame", "F")]
        self.annotate(frame.start, frame.end, "frame", text + doubt(frame.reason), *short)
