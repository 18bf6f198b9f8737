"""What was seen of one burst and the LE pulse after it."""

from ..timing import LONG_AGO


class Pulse:
    """The chain fills it in as it goes. What is unremarkable is left at these defaults."""

    rose = fell = LONG_AGO
    clk = 0  # CLK's level as LE rose
    le_clocks = 0
    clocks = 0  # in the burst
    first = False  # no latch came before it
    cut = False  # the capture's start explains a short burst
    ragged = False  # the burst is no whole number of bytes, and not cut
    thin = False  # LE was high for one sample
    spike = False  # LE's pulse was far shorter than its others
    unusual = False  # it was as short as a spike, and there are too few others to tell
    row = None  # type: int | None  # the address as LE rose
    marks = frozenset()  # type: frozenset[str]  # the link's measures that found something
    hurried = False  # the LED test certainly had too little time
    sdi_on_rise = False  # SDI moved with the rising clocks, as in the wrong SPI mode
