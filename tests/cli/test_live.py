"""Standard input, through a pipe that stays open. The waits are generous, and time nothing."""

import json
import signal
import subprocess
import sys
from contextlib import contextmanager
from queue import SimpleQueue
from threading import Thread

import numpy as np
import pytest
from support.goldens import Golden
from support.places import ledtrace, program
from support.signals import OneWire, ShiftBus

RAW = ["--raw", "8", "--samplerate", "24MHz"]
SHIFT = [*RAW, "--map", "clk=0,sdi=1,le=2,oe=3,sdo=4"]
VARIED = (0xA5C3_1E69, 0x5A3C_E196, 0x0FF0_55AA, 0xFFFF_FFFF, 0)


class Live:
    def __init__(self, process):
        self.process, self.seen, self._lines = process, [], SimpleQueue()
        self._sent = 0
        Thread(target=self._read, daemon=True).start()

    def _read(self):
        for line in self.process.stdout:
            self._lines.put(line.decode())
        self._lines.put(None)

    def send(self, builder):
        """What the builder has gained since the last call."""
        samples = builder.sampled(24_000_000).samples().astype(np.uint8)
        self.process.stdin.write(samples[self._sent :].tobytes())
        self.process.stdin.flush()
        self._sent = len(samples)

    def expect(self, text):
        while (line := self._lines.get(timeout=60)) is not None:
            self.seen.append(line)
            if text in line:
                return line
        raise AssertionError(f"no {text!r} in {self.seen}")

    def interrupt(self):
        self.process.send_signal(signal.SIGINT)

    def end(self):
        return self.process.wait(60), self.process.stderr.read()


@contextmanager
def live(*words):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(
        [sys.executable, "-m", "ledtrace", *words],
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
        **pipes,
    ) as process:
        try:
            yield Live(process)
        finally:
            process.kill()


def shown(bus, opens=0):
    bus.broken["open"] = opens
    for value in VARIED:
        bus.show(value)
    return bus


@pytest.mark.parametrize("form", ["text", "jsonl", "csv"])
def test_decode_shows_a_fault_while_the_pipe_is_open(form):
    bus = ShiftBus(32)
    with live("decode", "-", "--chip=dm13c", *SHIFT, "--format", form, "--fail-on=fault") as run:
        run.send(shown(bus))
        run.expect("latch")
        run.send(shown(bus, 1 << 19))
        run.expect("open")
        run.interrupt()
        if form == "text":
            run.expect("Summary: 1 faulty LED")
        assert run.end() == (1, b"")


def test_a_frame_comes_out_before_the_next_begins():
    with live("decode", "-", "--chip=ws2811", *RAW, "--map=din=0") as run:
        run.send(OneWire().frame([0x123456, 0xABCDEF]))
        run.expect("#123456 #abcdef")
        run.interrupt()
        run.expect("Verdict: pass")
        assert run.end() == (0, b"")


@pytest.mark.parametrize("flags", [["--chip=dm13c", *SHIFT], RAW])
def test_check_says_each_finding_once_as_it_is_seen_and_then_the_verdict(flags):
    bus = ShiftBus(32)
    with live("check", "-", *flags, *["--map=oe=3"] * (flags is RAW)) as run:
        run.send(shown(shown(bus), 1 << 3))
        run.expect("Chip 0 OUT3 open")
        run.send(shown(bus, 1 << 3 | 1 << 5))
        run.expect("Chip 0 OUT5 open")
        run.interrupt()
        run.expect("-: 2 faulty LEDs")
        assert sum("OUT3" in line for line in run.seen) == 1 and run.end() == (1, b"")


def test_check_in_json_ends_with_the_whole_diagnosis():
    bus = ShiftBus(32)
    with live("check", "-", "--chip=dm13c", *SHIFT, "--format=jsonl") as run:
        for output in (3, 5):
            run.send(shown(bus, 1 << output))
            assert len(json.loads(run.expect(f"OUT{output}"))["findings"]) == 1
        run.process.stdin.close()
        assert len(json.loads(run.expect("fail"))["findings"]) == 2 and run.end() == (1, b"")


def test_a_second_ctrl_c_quits_though_the_reader_has_stalled():
    bus = ShiftBus(32, half=100)
    for _ in range(200):
        shown(bus, 0x11111111)
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(
        [sys.executable, "-m", "ledtrace", "decode", "-", "--chip=dm13c", *SHIFT],
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
        **pipes,
    ) as process:
        process.stdin.write(bus.sampled(24_000_000).samples().astype(np.uint8).tobytes())
        process.stdin.flush()
        process.stdout.readline()
        for _ in range(60):
            process.send_signal(signal.SIGINT)
            try:
                process.wait(1)
                break
            except subprocess.TimeoutExpired:
                continue
        assert (process.poll(), process.stderr.read()) == (130, b"")


@pytest.mark.parametrize("form, flags", [("binary", RAW), ("vcd", ["--samplerate=24MHz"])])
def test_sigrok_cli_plays_a_capture_into_the_pipe(form, flags):
    golden = Golden("dm13c_faults")
    play = [program("sigrok-cli"), "-i", golden.path, "-O", form]
    with subprocess.Popen(play, stdout=subprocess.PIPE) as player:
        done = ledtrace(
            "decode", "-", "--chip=dm13c", "--format=jsonl", *flags, stdin=player.stdout
        )
    golden.check([json.loads(line) for line in done.stdout.splitlines()])
    with subprocess.Popen(play, stdout=subprocess.PIPE) as player:
        done = ledtrace("check", "-", *flags, stdin=player.stdout)
    assert done.returncode == 1 and "-: 3 faulty LEDs" in done.stdout
