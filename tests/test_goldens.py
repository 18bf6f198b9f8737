import json
import subprocess
import sys

from support.decoding import case
from support.goldens import GOLDENS, each_golden
from support.places import CAPTURES, ROOT, oldest_python, program
from support.signals import Signal

import ledtrace


@each_golden()
def test_the_batch_decoder_finds_what_the_bench_sent(golden):
    events = list(ledtrace.decode(golden.path, golden.chip, **golden.options))
    golden.check([event.as_dict() for event in events])
    assert [event.start for event in events] == sorted(event.start for event in events)
    for event in events:
        assert event.file == str(golden.path)
        assert event.time == event.start / golden.signal().rate


def test_the_core_runs_alone_under_the_oldest_python():
    goldens = [golden for golden in GOLDENS if golden.suits_plugins]
    cases = [case(golden.signal(), golden.chip, golden.options) for golden in goldens]
    script, package = ROOT / "tests/support/plain.py", ROOT / "src/ledtrace"
    # -S leaves out site-packages, and with them numpy.
    command = [oldest_python(4), "-S", "-B", script, package]
    output = subprocess.run(command, input=json.dumps(cases).encode(), capture_output=True)
    assert output.stderr == b""
    for golden, events in zip(goldens, json.loads(output.stdout), strict=True):
        golden.check(events)


def test_recording_again_gives_the_shipped_captures(tmp_path):
    program("iverilog"), program("sigrok-cli")
    subprocess.run([sys.executable, CAPTURES / "sim/record.py", tmp_path], check=True)
    simulated = [golden for golden in GOLDENS if golden.simulated]
    assert sorted(path.stem for path in tmp_path.glob("*.sr")) == [g.name for g in simulated]
    for golden in simulated:
        again = tmp_path / golden.path.name
        assert vars(Signal.from_sr(again)) == vars(golden.signal())
        assert json.loads(again.with_suffix(".json").read_text())["events"] == golden.events
