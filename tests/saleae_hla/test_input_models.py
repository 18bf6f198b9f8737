"""The models of the input analyzers give, frame for frame, what Saleae's own code gave."""

import json
import re

from support import logic2_inputs
from support.places import outside
from support.signals import Signal


def modelled(trace):
    lines = {name: (line["initial"], line["edges"]) for name, line in trace["channels"].items()}
    signal, settings = Signal(trace["sample_rate"], lines, 10**9), trace["settings"]
    if "parallel" in trace["analyzer"]:
        data = {int(key[1:]): name for key, name in settings.items() if re.fullmatch(r"D\d+", key)}
        dual = settings["Clock State"] == "Dual edge"
        return logic2_inputs.parallel(signal, settings["Clock"], data, dual) if data else []
    if "serial" in trace["analyzer"]:
        return logic2_inputs.serial(
            signal, settings["Input Channel"], settings["Bit Rate (Bits/s)"]
        )
    text = " ".join(settings.values())
    return logic2_inputs.spi(
        signal,
        *(settings.get(key) for key in ("Clock", "MOSI", "MISO", "Enable")),
        bits=int(settings["Bits per Transfer"].split()[0]),
        cpol=int("CPOL = 1" in text),
        cpha=int("CPHA = 1" in text),
        active=int("Active High" in text),
    )


def test_every_trace_but_the_rgb_led_analyzers():
    paths = [p for p in outside("saleae-traces").glob("*.json") if not p.name.startswith("rgb")]
    assert len(paths) >= 29
    for path in paths:
        trace = json.loads(path.read_text())
        assert modelled(trace) == trace["frames"], path.name
