"""The shift stacks against the batch decoder, in each host."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.agreement import CASES, Case, check_never_surer
from support.decoding import chunked
from support.signals import ShiftBus
from support.sigrok import decoder_for, in_dsview, in_pysigrok, sigrok_cli, spelt

ROLES = {role: role.upper() for role in ("clk", "sdi", "le", "oe", "sdo")}


def unsurveyed(signal, chip, **options):
    events = [event.as_dict() for event in chunked(signal, chip, surveyed=False, **options)]
    return [{k: v for k, v in event.items() if k not in ("file", "time")} for event in events]


def in_any_order(events):
    return sorted(json.dumps(event, sort_keys=True) for event in events)


@pytest.mark.parametrize("name", CASES)
def test_no_host_contradicts_batch(name):
    case = Case(name)
    options = {key: "yes" if value is True else value for key, value in case.options.items()}
    top = decoder_for(case.chip)
    stack = [("led_shift", case.channels), (top, options)]
    dsview = in_dsview(case.path, stack)
    events = dsview.events(top)
    check_never_surer(events, case.batch())
    assert in_any_order(events) == in_any_order(
        unsurveyed(case.signal(), case.chip, **case.options)
    )
    assert in_pysigrok(case.path, stack).annotations == dsview.annotations

    silent = in_dsview(case.path, stack, silent_end=True).annotations
    assert set(map(str, silent)) <= set(map(str, dsview.annotations))
    # sigrok-cli has no use for the summary, and waits for the end with some findings.
    printed = sigrok_cli("-i", case.path, "-P", spelt(stack), "--protocol-decoder-samplenum")
    printed = [line for line in printed.decode().splitlines() if ". Cure: " not in line]
    drawn = [a for a in silent if a.name not in ("finding", "summary")]
    assert printed[: len(drawn)] == [
        f"{a.start}-{a.end} {a.decoder}-1: {a.texts[0]}" for a in drawn
    ]


MISHAPS = (
    "high spike",
    "low spike",
    "le spike",
    "late sdi",
    "pause",
    "held clock",
    "oe pulse",
    "runt",
)


@given(
    st.lists(st.integers(0, 2**32 - 1), min_size=5, max_size=5),
    st.sampled_from(MISHAPS),
    st.integers(0, 31),
    st.sampled_from([170, 250, 333, 1000]),
)
def test_a_mishap_on_a_steady_clock_is_seen(values, mishap, place, half):
    bus, spike = ShiftBus(32, half=half, opens=1 << 9), 1000 / 24
    for value in values[:2]:
        bus.show(value)
    bus.send(values[2] >> place, 32 - place, stay_high=mishap in ("low spike", "held clock"))
    if mishap == "high spike":
        bus.wait(half / 3).set("CLK", 1).wait(spike).set("CLK", 0)
    elif mishap == "low spike":
        bus.wait(-half / 2).set("CLK", 0).wait(spike).set("CLK", 1).wait(half / 2).set("CLK", 0)
    elif mishap in ("le spike", "oe pulse"):
        bus.set(mishap[:2].upper(), 1).wait(spike).set(mishap[:2].upper(), 0)
    elif mishap == "late sdi":
        bus.wait(half).set("SDI", 1 - bus.levels["SDI"]).set("CLK", 1).wait(half).set("CLK", 0)
    elif mishap == "runt":  # on the beat, but as narrow as a spike
        bus.wait(half).set("CLK", 1).wait(spike).set("CLK", 0).wait(half - spike)
    elif mishap == "pause":
        bus.wait(40 * half)
    else:
        bus.wait(half * (place % 8 == 0)).set("LE", 1).set("CLK", 0).wait(half).set("LE", 0)
    bus.send(values[2], place).latch().show(values[3]).show(values[4])
    signal = bus.sampled(24_000_000)
    events = in_dsview(signal, [("led_shift", ROLES), ("dm13c", {"chips": 2})]).events("dm13c")
    batch = unsurveyed(signal, "dm13c", chips=2)
    assert in_any_order(events) == in_any_order(batch)


def test_a_second_spike_is_seen_like_the_first():
    bus = ShiftBus(32)
    for _ in range(3):
        bus.send(0x123, 12).wait(80).set("CLK", 1).wait(42).set("CLK", 0).send(0x456, 20).latch()
    stack = [("led_shift", ROLES), ("dm13c", {"chips": 2})]
    events = in_dsview(bus.sampled(24_000_000), stack).events("dm13c")
    assert [event.get("code") for event in events].count("glitch") == 3


def test_faults_share_their_word_though_a_pause_follows_its_first_clock():
    bus = ShiftBus(16, opens=0x7FFF).show(0xFFFF).clock(0).wait(50_000).send(0, 15).latch()
    stack = [("led_shift", ROLES), ("dm13c", {"chips": 1})]
    faults = [a for a in in_dsview(bus.sampled(24_000_000), stack).annotations if a.name == "fault"]
    assert len(faults) == 15 and all(a.start < a.end == b.start for a, b in zip(faults, faults[1:]))


def test_a_spike_on_the_beat_in_a_senders_pause_is_seen():
    bus = ShiftBus(32)
    for byte in range(16):
        bus.send(0x5A, 8).wait(250)
        if byte == 13:
            bus.set("CLK", 1).wait(42).set("CLK", 0)
        bus.latch() if byte % 4 == 3 else bus.wait(1000)
    stack = [("led_shift", ROLES), ("dm13c", {"chips": 2})]
    events = in_dsview(bus.sampled(24_000_000), stack).events("dm13c")
    assert [event.get("code") for event in events].count("glitch") == 1
