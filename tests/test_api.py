from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pytest
from support import formats
from support.goldens import GOLDENS, Golden
from support.signals import Signal

import ledtrace
from ledtrace.engine.decoding import Decoding
from ledtrace.engine.job import Job

PATHS = [golden.path for golden in GOLDENS if golden.chip == "dm13c" and not golden.options]


def check_batch(executor):
    results = list(ledtrace.decode_many([*PATHS, "missing.sr"], "dm13c", executor=executor))
    assert [result.path for result in results] == [*map(str, PATHS), "missing.sr"]
    for path, result in zip(PATHS, results):
        Golden(path.stem).check([event.as_dict() for event in result.events])
        assert result.error is None
    assert isinstance(results[-1].error, ledtrace.LedtraceError)


def test_a_batch_on_no_executor_on_threads_and_on_processes():
    check_batch(None)
    for executor in (ThreadPoolExecutor(2), ProcessPoolExecutor(2, get_context("spawn"))):
        with executor:
            check_batch(executor)


def test_a_batch_on_a_local_dask_cluster():
    from distributed import Client

    with Client(n_workers=2, host="127.0.0.1", dashboard_address=None) as client:
        check_batch(client.get_executor())


def test_options_are_checked_at_once_and_the_file_when_it_is_read():
    with pytest.raises(ledtrace.LedtraceError, match="chip-count is not an option"):
        ledtrace.decode("missing.sr", "dm13c", chip_count=2)
    events = ledtrace.decode("missing.sr", "dm13c")
    with pytest.raises(ledtrace.LedtraceError, match="missing.sr: No such file"):
        next(events)


def test_events_are_typed_and_inferences_are_logged(tmp_path, caplog):
    signal = Golden("dm13c_faults").signal()
    path = formats.sr(
        signal.only({f"D{n}": name for n, name in enumerate(signal.lines)}), tmp_path / "x"
    )
    fault = next(e for e in ledtrace.decode(path, "dm13c") if isinstance(e, ledtrace.Fault))
    assert (fault.chip, fault.output, fault.kind, fault.certain, fault.reason) == (
        2,
        15,
        "open",
        True,
        None,
    )
    assert "clk=D0, sdi=D1, le=D2, oe=D3, sdo=D4" in caplog.text


def test_events_come_in_bounded_batches_however_dense_the_latches(tmp_path):
    clocks = list(range(2, 2 + 4 * 65536, 2))
    pulses = [300_000 + 20 * n + edge for n in range(300) for edge in (0, 10)]
    lines = {"CLK": (0, clocks), "SDI": (1, []), "LE": (0, pulses)}
    path = formats.sr(Signal(None, lines, 310_000), tmp_path / "x")
    batches = list(Decoding(str(path), Job.of("shift", width=16), print).batches())
    assert max(map(len, batches)) <= 16
    latches = [event for batch in batches for event in batch]
    assert [latch.start for latch in latches] == pulses[::2]
    assert all(latch.words == [0xFFFF] * 4096 for latch in latches)


def test_check_and_picture_take_the_decoders_options():
    path = Golden("sm16813ph_gain").path
    assert ledtrace.check(path, "sm16813ph")["verdict"] == "pass"
    assert ledtrace.check(path, "sm16813ph", chips=99)["findings"][0]["code"] == "chain-length"
    picture = ledtrace.picture(path, "sm16813ph", scale=1, linear=True, order="GRB")
    assert isinstance(picture, ledtrace.Picture) and picture.pixels[0, 0].tolist() == [0, 255, 0]
