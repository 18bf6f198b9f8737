"""No signal makes an analyzer raise, or give frames that Logic 2 would refuse."""

from hypothesis import given
from hypothesis import strategies as st
from support import logic2_inputs as inputs
from support.logic2 import host
from support.noise import PULSES, SHIFT_LINES, line, signal_of
from support.places import ROOT

RATES = st.sampled_from([4_000_000, 24_000_000, 100_000_000])


def check(name, settings, signal, frames):
    results = host.run(ROOT / "saleae_hla", name, settings, signal.rate, frames)
    assert all(result["data"]["text"] for result in results)
    assert "setup" not in [result["type"] for result in results[:-1]]


@given(SHIFT_LINES, RATES, st.sampled_from(["DM11C", "DM13C", "SM16237"]), st.integers(0, 2))
def test_the_shift_register(lines, rate, chip, chips):
    signal, sdo = signal_of(rate, lines, 3), "SDO" if "SDO" in lines else None
    data = {0: "SDI", 1: sdo or "SDI", 2: "LE"}
    for frames in (
        inputs.spi(signal, "CLK", "SDI", sdo, "LE"),
        inputs.parallel(signal, "CLK", data),
        inputs.parallel(signal, "CLK", data | {4: "CLK"}),
    ):
        check("LED shift register", {"chip": chip, "chips": chips}, signal, frames)


@given(line(PULSES), RATES, st.sampled_from(["SM16813PH", "WS2811"]), st.integers(0, 1))
def test_the_one_wire(din, rate, chip, chips):
    signal = signal_of(rate, {"DIN": din}, 200)
    for frames in (
        inputs.spi(signal, "DIN"),
        inputs.serial(signal, "DIN"),
        inputs.parallel(signal, "DIN", {0: "DIN"}),
        inputs.parallel(signal, "DIN", {}),
    ):
        check("LED one-wire", {"chip": chip, "chips": chips}, signal, frames)
