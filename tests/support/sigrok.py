"""Running the stacks in sigrok-cli, pysigrok and a stand-in for DSView."""

import json
import os
import re
import subprocess
from collections import namedtuple
from importlib.metadata import entry_points

import numpy as np

from . import dsview
from .places import ROOT, program
from .signals import Signal

ENTRY_POINTS = entry_points(group="pysigrok.decoders")
Annotation = namedtuple("Annotation", "decoder name start end texts")


def decoder_for(chip):
    return "shift_reg" if chip == "shift" else chip


def stack_for(golden):
    """[(decoder id, {channel or option: value})], bottom first."""
    options = {key: "yes" if value is True else value for key, value in golden.options.items()}
    channels = {name.lower(): name for name in golden.signal().lines}
    if golden.is_shift:
        return [("led_shift", channels), (decoder_for(golden.chip), options)]
    return [("led_rz", channels), ("sm16813", {"chip": golden.chip} | options)]


def spelt(stack):
    return ",".join(
        ":".join([name, *(f"{k}={v}" for k, v in keys.items())]) for name, keys in stack
    )


def sigrok_cli(*words, folder=ROOT / "decoders", under=(), **environment):
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"} | environment
    if folder:
        environment["SIGROKDECODE_DIR"] = str(folder)
    command = [*under, program("sigrok-cli"), *words]
    done = subprocess.run(command, capture_output=True, env=environment)
    assert (done.returncode, done.stderr) == (0, b"")
    return done.stdout


def in_sigrok_cli(path, stack, classes, **how):
    """sigrok-cli prints no class, so each is asked for by itself. Only long texts are printed."""
    found = []
    for name in classes:
        top = stack[-1][0]
        words = ["-i", path, "-P", spelt(stack), "-A", f"{top}={name}"]
        text = sigrok_cli(*words, "--protocol-decoder-samplenum", **how).decode()
        for start, end, line in re.findall(r"(?m)^(\d+)-(\d+) \S+: (.*)$", text):
            found.append(Annotation(top, name, int(start), int(end), [line]))
    return found


class Recorder:
    """A pysigrok output that keeps all that the decoders put."""

    def __init__(self):
        self.annotations, self.packets, self.binary = [], [], {}

    def reset(self):
        pass

    start = stop = reset

    def output(self, *_):
        pass

    def put(self, decoder, start, end, kind, data):
        assert type(start) is type(end) is int and 0 <= start <= end
        if kind.name.endswith("ANN"):
            name = decoder.annotations[data[0]][0]
            self.annotations.append(Annotation(decoder.id, name, start, end, data[1]))
        elif kind.name.endswith("BINARY"):
            self.binary[decoder.id] = self.binary.get(decoder.id, b"") + data[1]
        else:
            self.packets.append((decoder.id, data))

    def events(self, decoder):
        found = [
            data[1][0] for name, data in self.packets if name == decoder and data[0] != "PIXEL"
        ]
        return json.loads(json.dumps(found))


def in_pysigrok(path, stack, silent_end=False):
    """With `silent_end`, decoders never learn that data has ended, as on libsigrokdecode 0.5.3."""
    import sigrokdecode
    from sigrokdecode.srzip import SrZipInput

    recorder, source, decoders = Recorder(), SrZipInput(str(path)), []
    for name, keys in stack:
        base = ENTRY_POINTS[name].load()

        def put(self, start, end, kind, data, base=base):
            recorder.put(self, start, end, kind, data)
            base.put(self, start, end, kind, data)

        extra = {"put": put} | ({"finish": lambda *_: None} if silent_end else {})
        options = {
            option["id"]: keys.get(option["id"], option["default"]) for option in base.options
        }
        pins = {k: source.logic_channels.index(v) for k, v in keys.items() if k not in options}
        decoders.append(
            {"cls": type(name, (base,), extra), "options": options, "pin_mapping": pins}
        )
    sigrokdecode.run_decoders(source, recorder, decoders)
    return recorder


def signal_in(path):
    """A .sr of up to 16 channels, as pysigrok reads it."""
    from sigrokdecode.srzip import SrZipInput

    source = SrZipInput(str(path))
    with source.zip as archive:
        data = [archive.read(name) for name in archive.namelist() if name.startswith("logic")]
    samples = np.frombuffer(b"".join(data), f"<u{source.unitsize}")
    lines = {}
    for name, (place, _) in zip(source.logic_channels, source.bit_mapping):
        bits = samples >> place & 1
        lines[name] = (int(bits[0]), (np.flatnonzero(np.diff(bits)) + 1).tolist())
    return Signal(int(source.samplerate), lines, len(samples))


def in_dsview(capture, stack, folder=ROOT / "decoders", silent_end=False):
    """`capture` is a Signal or a .sr. After a `silent_end`, any call to the host fails."""
    recorder = Recorder()
    signal = capture if isinstance(capture, Signal) else signal_in(capture)
    dsview.Session(signal, stack, folder, recorder, not silent_end).run()
    return recorder
