"""Other readings of a wiring that fits. A mistake that one of them explains is not certain."""

from ...core.shift.spi_mode import LATE_SDI_NS
from ..copies import is_copy
from ..result import Rival
from ..stretch import Wiring
from .beat import Beat, Shape
from .echo import VARIED_EDGES
from .frame import Frame

_PULSES = (Shape.HIGH_BETWEEN_BURSTS, Shape.LOW_BETWEEN_BURSTS, Shape.HIGH_AT_THE_END)


def may_be_an_output(frame: Frame, wiring: Wiring) -> bool:
    """Whether a lone line of data moves as a chip's SDO does, with the real SDI not probed.

    A sender in the wrong SPI mode is sooner than any SDO, but it takes fine samples to show that.
    """
    sdi, signals = frame.data("sdi", wiring["sdi"][0]), frame.clocked.signals
    if not sdi.often_answers or _is_followed(frame, wiring):
        return False
    if not signals.timebase:
        return True
    latest_ns = (sdi.lag + 1) * signals.timebase.ns(signals.sample())  # with the probes' skew
    return latest_ns > LATE_SDI_NS


def _is_followed(frame: Frame, wiring: Wiring) -> bool:
    """Whether SDO carries data too. In the wrong SPI mode it repeats SDI only roughly."""
    if "sdo" not in wiring:
        return False
    sdi, sdo = wiring["sdi"][0], wiring["sdo"][0]
    return len(frame.data("sdo", sdo).edges) >= VARIED_EDGES or frame.echo(sdi, sdo).is_possible


def shifts_under_le(frame: Frame, wiring: Wiring) -> bool:
    """Whether SDO answers clocks that come while LE is high, as no chip with an LED test does."""
    beat = frame.beat
    if "sdo" not in wiring or not beat.has_clocks_under:
        return False
    sdo, period = frame.data("sdo", wiring["sdo"][0]), beat.clock.period
    is_under = beat.le.at(sdo.edges - period // 2) & beat.le.at(sdo.edges)
    return sdo.answers and bool((is_under & sdo.after_clock & ~sdo.after_latch).any())


def other_device(frame: Frame, wiring: Wiring) -> Rival | None:
    """None if the bus has something that LED drivers have, and other SPI devices do not.

    That is an OE, rows, lanes, an SDO that repeats SDI, or a latch that is no chip select.
    """
    if "oe" in wiring or "row" in wiring or len(wiring["sdi"]) > 1:
        return None
    if "sdo" in wiring:
        sdi, sdo = wiring["sdi"][0], wiring["sdo"][0]
        if frame.echo(sdi, sdo).is_plain and not is_copy(frame.clocked.signals, sdi, sdo):
            return None
        if _has_its_own_data(frame, sdi, sdo):
            return Rival.ANSWERING_DEVICE
    return None if _latches_bytes(frame.beat) else Rival.ANY_DEVICE


def _latches_bytes(beat: Beat) -> bool:
    """Whether LE is a brief pulse after whole bytes. A chip select is high until the next."""
    is_a_pulse = beat.shape in _PULSES and len(beat.pulse.widths()) > 0 and not beat.fills_pauses
    return is_a_pulse and beat.whole_share > 0


def _has_its_own_data(frame: Frame, sdi: int, sdo: int) -> bool:
    """The wrong SPI mode, or lost clocks, would spoil a true echo too."""
    if frame.data("sdi", sdi).plainly_answers or frame.beat.loses_clocks:
        return False
    is_busy = len(frame.data("sdo", sdo).edges) >= VARIED_EDGES
    return is_busy and not frame.echo(sdi, sdo).is_possible
