import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import formats
from support.decoding import read_lines
from support.signals import Signal

from ledtrace import LedtraceError

SIGNAL = Signal(50_000_000, {"CLK": (0, [3, 70, 9000]), "LE": (1, [5000])}, 12000)


@given(
    st.lists(st.one_of(st.integers(1, 200), st.integers(1, 2**36)), min_size=1, max_size=40),
    st.integers(1, 3),
)
def test_runs_of_any_length(tmp_path_factory, runs, version):
    edges = [sum(runs[: n + 1]) for n in range(len(runs))]
    signal = Signal(500_000_000, {"a": (1, edges[:-1])}, edges[-1])
    path = tmp_path_factory.getbasetemp() / "runs.sal"
    formats.zipped(formats.sal_members(signal, signal.length // 3 + 1, version), path)
    assert read_lines(path) == (signal.lines, signal.length, signal.rate)


@pytest.mark.parametrize(
    "change",
    [
        lambda data: data[:8] + b"\4" + data[9:],  # a newer version
        lambda data: data[:8] + b"\2" + data[9:],  # another layout than it has
        lambda data: data + b"\0",
        lambda data: data[:-5],
        lambda data: data[:99] + bytes([data[99] ^ 1]) + data[100:],  # the first run's length
    ],
)
def test_a_sal_that_breaks_an_invariant_is_refused_with_advice(change, tmp_path):
    members = formats.sal_members(SIGNAL)
    members["digital-1.bin"] = change(members["digital-1.bin"])
    with pytest.raises(LedtraceError, match="Export Data.*binary or CSV"):
        read_lines(formats.zipped(members, tmp_path / "x"))


def test_one_file_of_an_export_is_a_capture_too(tmp_path):
    folder = formats.binary_export(SIGNAL, tmp_path / "export", version=1)
    assert read_lines(folder / "digital_1.bin")[0] == {"Channel 1": (1, [5000])}


def test_a_truncated_export(tmp_path):
    file = formats.binary_export(SIGNAL, tmp_path / "export") / "digital_0.bin"
    file.write_bytes(file.read_bytes()[:-3])
    with pytest.raises(LedtraceError, match="digital_0.bin is truncated"):
        read_lines(file.parent)


def test_many_idle_chunks(tmp_path):
    members = formats.sal_members(SIGNAL, chunk=10)
    assert read_lines(formats.zipped(members, tmp_path / "x")) == (SIGNAL.lines, 12000, SIGNAL.rate)


def test_analog_data_is_to_be_exported_as_csv(tmp_path):
    members = {"meta.json": formats.sal_members(SIGNAL)["meta.json"], "analog-0.bin": b"<SALEAE>"}
    (tmp_path / "analog_0.bin").write_bytes(b"<SALEAE>\0\0\0\0\1\0\0\0" + bytes(40))
    for path in (formats.zipped(members, tmp_path / "x"), tmp_path / "analog_0.bin"):
        with pytest.raises(LedtraceError, match="analog.*CSV"):
            read_lines(path)
