import zipfile

import pytest
from support import formats
from support.decoding import read_lines
from support.goldens import Golden
from support.signals import Signal

import ledtrace

SIGNAL = Signal(1000, {"a": (0, [3, 5]), "b": (1, [4])}, 24)


def metadata(rate="1 kHz", unit=1, probes="probe1=a\nprobe2=b"):
    return f"[device 1]\ncapturefile=logic-1\nsamplerate={rate}\n{probes}\nunitsize={unit}\n"


@pytest.mark.parametrize(
    "text, hertz",
    [
        ("24 MHz", 24e6),
        ("500 kHz", 5e5),
        ("1 GHz", 1e9),
        ("1234", 1234),
        ("2 mHz", 2e6),
        ("1.5MHz", 15e5),
        ("0 Hz", None),
    ],
)
def test_rates(text, hertz, tmp_path):
    assert read_lines(formats.sr(SIGNAL, tmp_path / "x", metadata=metadata(text)))[2] == hertz


@pytest.mark.parametrize("unitsize", [1, 2, 4, 5])
def test_members_count_in_numeric_order_and_may_split_a_sample(unitsize, tmp_path):
    path = formats.sr(SIGNAL, tmp_path / "x", unitsize, member=2 if unitsize == 1 else 3)
    assert read_lines(path) == (SIGNAL.lines, 24, 1000)


def test_loose_metadata_with_gaps_and_odd_names(tmp_path):
    text = "[global]\nx=1\n [device 1]\n  capturefile = logic-1\n total probes = 32\n"
    text += "probe2 = #OE 50% a/b\nprobe20 = beyond\n unitsize = 1\r\n"
    path = formats.zipped({"metadata": text, "logic-1": bytes([2, 2, 0])}, tmp_path / "x")
    assert read_lines(path) == ({"#OE 50% a/b": (1, [2])}, 3, None)


def test_a_stored_member_longer_than_a_block(tmp_path):
    with zipfile.ZipFile(tmp_path / "x", "w") as archive:
        archive.writestr("metadata", metadata())
        archive.writestr("logic-1", bytes(1 << 20) + b"\1" * (1 << 20) + b"\2")
    assert read_lines(tmp_path / "x")[0] == {"a": (0, [1 << 20, 2 << 20]), "b": (0, [2 << 20])}


def test_without_a_rate_the_shift_bus_decodes_and_the_one_wire_bus_asks(tmp_path):
    for name in ("dm13c_healthy", "sm16813ph_gain"):
        signal = Golden(name).signal()
        formats.sr(Signal(None, signal.lines, signal.length), tmp_path / name)
    latches = [e for e in ledtrace.decode(tmp_path / "dm13c_healthy", "dm13c") if e.type == "latch"]
    assert [(e.words,) for e in latches] == Golden("dm13c_healthy").expected("latch", "words")
    assert latches[0].time is None
    with pytest.raises(ledtrace.LedtraceError, match="--samplerate"):
        list(ledtrace.decode(tmp_path / "sm16813ph_gain", "sm16813ph"))
    events = ledtrace.decode(tmp_path / "sm16813ph_gain", "sm16813ph", samplerate="12MHz")
    Golden("sm16813ph_gain").check([event.as_dict() for event in events])


@pytest.mark.parametrize("member", [5000, 1 << 22])
def test_a_truncated_file_gives_its_events_and_then_an_error(member, tmp_path):
    golden = Golden("sm16813ph_healthy")
    path = formats.sr(golden.signal(), tmp_path / "x.sr", member=member)
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 6 // 10])
    (result,) = ledtrace.decode_many(path, "sm16813ph")
    assert "truncated" in str(result.error)
    whole = [(e.pixels,) for e in result.events if e.type == "frame" and e.complete]
    assert len(whole) >= 3 and whole == golden.expected("frame", "pixels")[: len(whole)]


@pytest.mark.parametrize(
    "members, cause",
    [
        (
            {"metadata": metadata(), "logic-1-1": b"\0", "logic-1-3": b"\0"},
            "'logic-1-2' are missing",
        ),
        ({"metadata": metadata()}, "no samples"),
        ({"metadata": metadata(unit=0), "logic-1": b"\0"}, "unitsize"),
        ({"metadata": metadata(unit=10**8), "logic-1": b"\0"}, "unitsize"),
        ({"metadata": metadata(unit=2), "logic-1": b"\0\0\0"}, "middle of a sample"),
        ({"metadata": metadata("fast"), "logic-1": b"\0"}, "'fast' is not a sample rate"),
        ({"metadata": metadata(probes=""), "logic-1": b"\0"}, "no logic channels"),
        ({"metadata": " " * (9 << 20)}, "over the limit of 8 MiB"),
        ({"readme.txt": "hello"}, "not a capture"),
    ],
)
def test_refusals(members, cause, tmp_path):
    with pytest.raises(ledtrace.LedtraceError, match=cause):
        read_lines(formats.zipped(members, tmp_path / "x"))


def test_a_flipped_bit_fails_the_checksum(tmp_path):
    with zipfile.ZipFile(tmp_path / "x", "w") as archive:
        archive.writestr("metadata", metadata())
        archive.writestr("logic-1", b"\3" * 99)
    (tmp_path / "x").write_bytes(
        (tmp_path / "x").read_bytes().replace(b"\3" * 9, b"\2" + b"\3" * 8, 1)
    )
    with pytest.raises(ledtrace.LedtraceError, match="checksum"):
        read_lines(tmp_path / "x")
