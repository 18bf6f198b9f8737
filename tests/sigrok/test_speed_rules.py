"""What led_shift leaves out or takes at once, for speed, changes nothing that it says."""

import json
import random

import pytest
from support.decoding import chunked
from support.formats import sr
from support.places import CAPTURES, ROOT
from support.signals import ShiftBus
from support.sigrok import in_dsview, sigrok_cli, spelt

ROLES = {role: role.upper() for role in ("clk", "sdi", "le", "oe", "sdo")}
STACK = [("led_shift", ROLES), ("dm13c", {"chips": 2})]


def flip(bus, line, after=0):
    return bus.set(line, 1 - bus.levels[line], after)


def spike(bus, line, ns):
    return flip(flip(bus, line).wait(ns), line)


def odd_clock(bus, sample, pick):
    """One clock with something amiss, at the scale of a `sample`."""
    half, near = bus.half, pick.choice([0, 1, 2]) * sample
    kind = pick.choice(["runt", "low", "sdi before", "sdi after", "sdi twice", "sdo", "spike"])
    if kind == "runt":
        spike(bus.wait(half), "CLK", sample).wait(half - sample)
    elif kind == "low":
        spike(bus.wait(half), "CLK", 2 * half - sample).wait(sample - half)
    elif kind == "sdi before":
        spike(flip(bus.wait(half), "SDI", -near), "CLK", half)
    elif kind == "sdi after":
        spike(flip(bus.wait(half), "SDI", near), "CLK", half)
    elif kind == "sdi twice":  # it comes to the rise at its old level
        spike(spike(bus.wait(half / 2), "SDI", half / 2), "CLK", half)
    elif kind == "sdo":
        spike(flip(bus.wait(half), "SDO", -near), "CLK", half)
    else:
        spike(bus.wait(half).set("CLK", 1).wait(sample), pick.choice(["LE", "OE", "SDI"]), sample)
        bus.wait(half - 2 * sample).set("CLK", 0)


def troubled(seed, rate):
    pick, sample = random.Random(seed), 1e9 / rate
    bus = ShiftBus(32, half=sample * pick.choice([3, 3.3, 4.5, 8]), opens=1 << 9)
    bus.show(0xA5C3_5A96).show(0x5A96_A5C3)
    for _ in range(12):
        kind = pick.choice(["plain", "odd", "odd", "odd", "spi mode", "late sdo"])
        odd = pick.sample(range(32), pick.randint(1, 2)) if kind == "odd" else []
        late = pick.choice([0, 0.5, 1]) * sample
        for clock in range(32):
            bit = pick.getrandbits(1)
            if clock in odd:
                odd_clock(bus, sample, pick)
            elif kind == "spi mode":
                spike(bus.wait(bus.half).set("SDI", bit, late), "CLK", bus.half)
            elif kind == "late sdo":
                spike(bus.set("SDO", bit, 2 * late + 1).wait(bus.half), "CLK", bus.half)
            else:
                bus.clock(bit)
        bus.latch()
    return bus.sampled(rate)


def facts(event):
    return json.dumps({k: v for k, v in event.items() if k not in ("file", "time")}, sort_keys=True)


@pytest.mark.parametrize("mhz", [24, 100, 500])
@pytest.mark.parametrize("seed", range(3))
def test_a_troubled_bus_reads_as_in_batch(seed, mhz, tmp_path):
    signal = troubled(seed, mhz * 10**6)
    dsview = in_dsview(signal, STACK)
    batch = [event.as_dict() for event in chunked(signal, "dm13c", surveyed=False, chips=2)]
    assert any(event["type"] == "warning" for event in batch)
    assert sorted(map(facts, dsview.events("dm13c"))) == sorted(map(facts, batch))

    sr(signal, tmp_path / "bus.sr")
    names = ("word", "readback", "fault", "warning")
    words = ["-P", spelt(STACK), "-A", "dm13c=" + ":".join(names), "--protocol-decoder-samplenum"]
    assert sigrok_cli("-i", tmp_path / "bus.sr", *words).decode().splitlines() == [
        f"{a.start}-{a.end} dm13c-1: {a.texts[0]}" for a in dsview.annotations if a.name in names
    ]


def printed(*words):
    stack = spelt([("led_shift", ROLES), ("dm13c", {})])
    return sigrok_cli("-i", CAPTURES / "dm13c_faults.sr", "-P", stack, *words)


@pytest.mark.parametrize(
    "asked",
    [
        "dm13c",
        "led_shift",
        "dm13c=",
        "dm13c=WORDS",
        "dm13c=output:finding",
        "led_shift=sdobit,dm13c=latch",
        "led_shift=oe-windows:le-pulse",
        "dm13c=fault,dm13c=word",
    ],
)
def test_sigrok_cli_gets_all_that_it_asks_for(asked):
    """sigrok-cli stops at two commas. The plugins cannot read the dot, and make everything."""
    assert printed("-A", asked) == printed("-A", asked + ",,.") != b""


def test_the_long_option_is_read_too():
    assert printed("--protocol-decoder-annotations=dm13c=word") == printed("-A", "dm13c=word")


@pytest.mark.parametrize("decoder", ["led_shift", "dm13c"])
def test_binary_output_is_made_beside_a_choice_of_annotations(decoder):
    assert printed("-A", "dm13c=word", "-B", decoder) == printed("-B", decoder) != b""


ON_TOP = """
import sigrokdecode as srd

class Decoder(srd.Decoder):
    api_version, license, tags, inputs, outputs = 3, "mit", ["IC"], ["dm13c"], []
    id = name = longname = desc = "mine"
    annotations = (("kind", "Kind"),)

    def reset(self):
        pass

    def start(self):
        self.out = self.register(srd.OUTPUT_ANN)

    def decode(self, start, end, packet):
        self.put(start, end, self.out, [0, [packet[0]]])
"""


def test_a_decoder_on_top_gets_every_packet_of_a_long_capture(tmp_path):
    folder = tmp_path / "decoders"
    (folder / "mine").mkdir(parents=True)
    (folder / "mine" / "__init__.py").write_text(ON_TOP)
    for name in ("led_shift", "dm13c"):
        (folder / name).symlink_to(ROOT / "decoders" / name)
    bus = ShiftBus(32)
    for value in range(200):
        bus.show(value)
    sr(bus.sampled(8_000_000), tmp_path / "bus.sr")
    words = ["-i", tmp_path / "bus.sr", "-P", spelt(STACK) + ",mine", "-A", "mine"]
    assert sigrok_cli(*words, folder=folder).count(b"LATCH") == 200
