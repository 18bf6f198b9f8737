"""led_shift's row channels, and its option that negates lines."""

import pytest
from support import formats
from support.goldens import Golden
from support.places import outside
from support.signals import ShiftBus
from support.sigrok import in_dsview, in_pysigrok, in_sigrok_cli, sigrok_cli, stack_for

BUS = {role: role.upper() for role in ("clk", "sdi", "le", "oe", "sdo")}
ROWS = BUS | {"row0": "A", "row1": "B"}


def sign(rows, broken_row):
    """One DM13C with OUT3 open in one row."""
    bus = ShiftBus(16)
    for bit, name in enumerate("AB"):
        bus.first[name] = bus.levels[name] = rows[0] >> bit & 1
        bus.changes[name] = []
    for row in rows:
        bus.send(0xFFFF).set("A", row & 1).set("B", row >> 1)
        bus.broken["open"] = 8 * (row == broken_row)
        bus.latch()
    return bus.sampled(24_000_000)


def shown(annotations, name):
    return [annotation.texts[0] for annotation in annotations if annotation.name == name]


@pytest.mark.parametrize("row", [1, 2])
def test_faults_name_their_row(row, tmp_path):
    path = formats.sr(sign([1, 2, 3, 0, 1, 2, 3], row), tmp_path / "sign.sr")
    stack = [("led_shift", ROWS), ("dm13c", {"chips": 1})]
    whole = in_pysigrok(path, stack).annotations
    for annotations in (whole, in_dsview(path, stack).annotations):
        assert shown(annotations, "row") == [f"Row {n}" for n in (1, 2, 3, 0, 1, 2, 3)]
        assert shown(annotations, "latch")[1] == "Latch: 16 clocks, row 2, OE low"
    for annotations in (whole, in_sigrok_cli(path, stack, ["fault"])):
        assert shown(annotations, "fault") == [f"Chip 0 OUT3 open in row {row}"] * 2


def test_the_sample_sign():
    golden = Golden("dm13c_sign")
    faults = golden.expected("fault", "chip", "output", "kind", "row")
    assert faults and shown(in_sigrok_cli(golden.path, stack_for(golden), ["fault"]), "fault") == [
        "Chip {} OUT{} {} in row {}".format(*fault) for fault in faults
    ]


def test_a_sign_from_the_field():
    stack = [("led_shift", ROWS), ("dm13c", {"chips": 2})]
    faults = shown(in_sigrok_cli(outside("open_led_in_row_2.sr"), stack, ["fault"]), "fault")
    assert set(faults) == {"Chip 0 OUT3 open in row 2"}


@pytest.mark.parametrize("spare, negate", [(0, ""), (3, ""), (3, ":negate=clk"), (11, "")])
def test_channels_that_sigrok_cli_assigns_unasked_name_no_row(spare, negate, tmp_path):
    signal = sign([0, 0, 0], 0).only(list(BUS.values()))
    signal.lines |= {f"D{n}": (n % 2, []) for n in range(spare)}
    signal.lines["CLK"] = (int(bool(negate)), signal.lines["CLK"][1])
    path = formats.sr(signal, tmp_path / "idle.sr", unitsize=1 + (spare > 3))
    printed = sigrok_cli("-i", path, "-P", f"led_shift{negate},dm13c:chips=1").decode()
    assert printed.count("Chip 0 OUT3 open\n") == 2 and "row" not in printed.lower()


def test_bus_lines_that_pulseview_assigns_as_rows_too_name_none():
    twice = BUS | {f"row{n}": line for n, line in enumerate(BUS.values())}
    runs = [in_dsview(sign([0, 0], 0), [("led_shift", c), ("dm13c", {})]) for c in (twice, BUS)]
    assert runs[0].annotations == runs[1].annotations and runs[0].packets == runs[1].packets


@pytest.mark.parametrize("roles", ["sdo", "oe+sdi", "CLK le", "clk+sdi+le+oe+sdo+row"])
def test_negated_lines_read_as_the_plain_ones(roles, tmp_path):
    signal, top = sign([0, 1, 2, 3, 0], 2), ("dm13c", {"chips": 1})
    plain = in_dsview(signal, [("led_shift", ROWS), top]).annotations
    for role, line in ROWS.items():
        first, edges = signal.lines[line]
        signal.lines[line] = (first ^ (role.strip("01") in roles.lower()), edges)
    path = formats.sr(signal, tmp_path / "inverted.sr")
    stack = [("led_shift", ROWS | {"negate": roles}), top]
    assert in_dsview(path, stack).annotations == in_pysigrok(path, stack).annotations == plain
    assert shown(in_sigrok_cli(path, stack, ["fault"]), "fault") == ["Chip 0 OUT3 open in row 2"]
