"""A strict stand-in for the decoder API of DSView 1.3, which is a fork of libsigrokdecode.

It differs in that `matched` is an integer, wait() refills one tuple and starts at the sample after
its last match, and the end of the data is a call of end() while decode() is still waiting.
"""

import enum
import functools
import importlib.util
import sys
import types
from bisect import bisect_right
from unittest import mock

Output = enum.IntEnum("Output", "ANN PYTHON BINARY", start=0)
SAMPLERATE = 10000
TERMS = {"r": {(0, 1)}, "f": {(1, 0)}, "e": {(0, 1), (1, 0)}}
TERMS |= {"h": {(0, 1), (1, 1)}, "l": {(0, 0), (1, 0)}}  # only beside an edge


class Decoder:
    def register(self, output):
        return int(output)

    def put(self, start, end, output, data):
        self.session.put(self, start, end, Output(output), data)

    def wait(self, conditions=None):
        return self.session.wait(conditions)

    def has_channel(self, index):
        return self.session.lines[index] is not None


API = types.ModuleType("sigrokdecode")
vars(API).update({f"OUTPUT_{output.name}": int(output) for output in Output})
vars(API).update(Decoder=Decoder, SRD_CONF_SAMPLERATE=SAMPLERATE)


def all_are(kind, values):
    return all(type(value) is kind for value in values)


def channels_of(cls):
    return getattr(cls, "channels", ()) + getattr(cls, "optional_channels", ())


@functools.cache
def load(folder, name):
    """Import a decoder's folder, and check what DSView checks."""
    module = f"dsview_{abs(hash(folder))}_{name}"
    spec = importlib.util.spec_from_file_location(module, folder / name / "__init__.py")
    sys.modules[module] = importlib.util.module_from_spec(spec)
    others = sys.modules.get("sigrokdecode")
    sys.modules["sigrokdecode"] = API
    try:
        with mock.patch.object(sys, "dont_write_bytecode", True):
            spec.loader.exec_module(sys.modules[module])
    finally:
        del sys.modules["sigrokdecode"]
        sys.modules.update({"sigrokdecode": others} if others else {})
    cls = sys.modules[module].Decoder
    assert issubclass(cls, Decoder) and cls.api_version == 3
    assert all(map(callable, (cls.reset, cls.start, cls.decode)))
    assert all_are(str, (cls.id, cls.name, cls.longname, cls.desc, cls.license))
    assert all_are(list, (cls.inputs, cls.outputs, cls.tags)) and cls.inputs
    tables = (cls.annotations, cls.annotation_rows, cls.binary)
    assert all_are(tuple, (cls.options, channels_of(cls), *tables, *sum(tables, ())))
    assert all(all_are(str, entry) and len(entry) == 2 for entry in cls.annotations + cls.binary)
    assert all(type(classes) is tuple for _, _, classes in cls.annotation_rows)
    assert all({"id", "name", "desc"} <= set(channel) for channel in channels_of(cls))
    for option in cls.options:
        kind, values = type(option["default"]), option.get("values", ())
        assert kind in (str, int, float) and type(values) is tuple and all_are(kind, values)
    return cls


class Session:
    """One stack on one signal. Without `says_end`, it ends as libsigrokdecode 0.5.3 does."""

    def __init__(self, signal, stack, folder, recorder, says_end=True):
        self.signal, self.recorder, self.says_end = signal, recorder, says_end
        self.decoders = []
        for name, keys in stack:
            decoder = load(folder, name)()
            decoder.options = {o["id"]: keys.get(o["id"], o["default"]) for o in decoder.options}
            decoder.session = self
            self.decoders.append(decoder)
        self.bottom = self.decoders[0]
        self.lines = [stack[0][1].get(channel["id"]) for channel in channels_of(self.bottom)]
        self.edges = sorted({t for line in filter(None, self.lines) for t in signal.lines[line][1]})
        self.now = -1
        self.pins = []
        self.freed = False

    def run(self):
        self.bottom.metadata(SAMPLERATE, self.signal.rate)
        for decoder in self.decoders:
            decoder.start()
            decoder.samplenum = decoder.matched = 0
        try:
            self.bottom.decode()
        except SystemError:
            assert self.freed
        else:
            raise AssertionError("DSView shows a decode() that returns as an error")

    def put(self, decoder, start, end, output, data):
        assert not self.freed and type(data) is list and len(data) == 2
        if output is Output.ANN:
            texts = data[1]
            assert type(texts) is list and 0 < len(texts) <= 10 and all_are(str, texts)
            assert not any(text.startswith("@") for text in texts)  # that would be a number
        elif output is Output.BINARY:
            assert type(data[1]) is bytes and data[1]
        self.recorder.put(type(decoder), start, end, output, data)
        if output is Output.PYTHON:
            for upper in self.decoders[self.decoders.index(decoder) + 1 :][:1]:
                upper.decode(start, end, data)

    def levels(self, tick):
        return [self.signal.level(line, tick) if line else 0xFF for line in self.lines]

    def wait(self, conditions):
        assert not self.freed
        holders = sys.getrefcount(self.pins) - 2
        assert not holders, "DSView cannot refill pins that are still held"
        conditions = [conditions] if isinstance(conditions, dict) else conditions or [{"skip": 1}]
        assert type(conditions) is list and len(conditions) < 32
        skips = [condition["skip"] for condition in conditions if "skip" in condition]
        assert all_are(int, skips) and all(skip > 0 for skip in skips)
        since, matched = self.now, 0
        while not matched:
            place = bisect_right(self.edges, self.now)
            ticks = self.edges[place : place + 1] + [since + skip for skip in skips]
            self.now = min(ticks + [self.signal.length])
            if self.now == self.signal.length:
                self.tear_down()
            moves = list(zip(self.levels(max(self.now - 1, 0)), self.levels(self.now)))
            for bit, condition in enumerate(conditions):
                matched |= self.meets(condition, moves, self.now - since) << bit
        self.bottom.samplenum, self.bottom.matched = self.now, matched
        self.pins[:] = self.levels(self.now)
        return self.pins

    def meets(self, condition, moves, waited):
        assert all(key == "skip" or self.lines[key] for key in condition)
        return all(
            waited == term if key == "skip" else moves[key] in TERMS[term]
            for key, term in condition.items()
        )

    def tear_down(self):
        if self.says_end:
            self.bottom.last_samplenum = self.signal.length
            for decoder in self.decoders:
                getattr(decoder, "end", lambda: None)()
        self.freed = True
        raise SystemError("error return without exception set")
