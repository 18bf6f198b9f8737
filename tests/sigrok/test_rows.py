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


@pytest.mark.parametrize("spare", [["SDI"] * 3, ["LE", "OE", "SDO"], ["A", "B", "B"]])
def test_a_copy_of_another_line_is_no_part_of_the_row(spare):
    signal, top = sign([0, 1, 2, 3] * 4, 2), ("dm13c", {"chips": 1})
    copies = ROWS | {f"row{n}": line for n, line in enumerate(spare, 2)}
    annotations = in_dsview(signal, [("led_shift", copies), top]).annotations
    assert shown(annotations, "row") == [f"Row {n}" for n in [0, 1, 2, 3] * 4]
    assert shown(annotations, "fault") == ["Chip 0 OUT3 open in row 2"] * 4


def test_a_data_line_on_every_row_channel_names_no_row():
    bus = ShiftBus(16, opens=8)
    for value in (0xFFFF, 0xFFFF, 0x1238, 0xABCD):
        bus.show(value)
    copies = BUS | {f"row{n}": "SDI" for n in range(5)}
    stacks = [[("led_shift", channels), ("dm13c", {"chips": 1})] for channels in (copies, BUS)]
    runs = [in_dsview(bus.sampled(24_000_000), stack, silent_end=True) for stack in stacks]
    assert runs[0].annotations == runs[1].annotations and runs[0].packets == runs[1].packets


def driven(driver, rows):
    """A sign of four rows with OUT3 open in row 2, blanked while its row lines move."""
    bus = ShiftBus(16, oe=1)
    for name in "ABCD":
        bus.first[name] = bus.levels[name] = int(driver == "active low")
        bus.changes[name] = []
    for row in rows:
        bus.send(0xFFFF).set("OE", 1).wait(500)
        if driver in ("active high", "active low"):
            for place, name in enumerate("ABCD"):
                bus.set(name, int((place == row) == (driver == "active high")))
        else:
            for place in [0] if driver == "walking" else [3, 2, 1, 0]:
                bus.set("C", int(place == row)).wait(250).set("A", 1).wait(250).set("A", 0)
        bus.broken["open"] = 8 * (row == 2)
        bus.wait(500).set("OE", 0).latch()
    return bus.sampled(24_000_000)


@pytest.mark.parametrize("driver", ["active high", "active low", "walking", "reloaded"])
def test_each_row_driver_gives_the_true_row(driver):
    channels = BUS | {f"row{n}": name for n, name in enumerate("ABCD")}
    stack = [("led_shift", channels), ("dm13c", {"chips": 1})]
    annotations = in_dsview(driven(driver, [0, 1, 2, 3] * 3), stack, silent_end=True).annotations
    assert shown(annotations, "fault") == ["Chip 0 OUT3 open in row 2"] * 3
    assert shown(annotations, "latch")[4:] == [
        f"Latch: 16 clocks, row {row}, OE low" for row in [0, 1, 2, 3] * 2
    ]


def test_lines_that_prove_no_driver_name_no_row_unless_it_is_given():
    signal = sign([1, 2, 2], 2)  # rows 1 and 2 of an address, or 0 and 1 of select lines
    for driver, row in (("auto", None), ("binary", 2)):
        stack = [("led_shift", ROWS | {"row_driver": driver}), ("dm13c", {"chips": 1})]
        (text,) = shown(in_dsview(signal, stack).annotations, "fault")
        if row is None:
            assert text.startswith("Chip 0 OUT3 open (not certain: the row")
        else:
            assert text == f"Chip 0 OUT3 open in row {row}"


@pytest.mark.parametrize("name, lines, rows", [("walking", 3, 16), ("banked", 5, 32)])
def test_shifted_rows_from_the_field(name, lines, rows):
    channels = {"clk": "CLK", "sdi": "R1", "le": "LAT", "oe": "OE"}
    channels |= {f"row{n}": line for n, line in enumerate("ABCDE"[:lines])}
    found = in_sigrok_cli(outside(f"{name}_rows.sr"), [("led_shift", channels)], ["row"])
    lit = [int(a.texts[0].split()[1]) for a in found if a.end - a.start > 1000]
    assert lit[1:] and lit[-rows:] == list(range(rows))


def test_a_dark_sign_is_told_of_though_its_rows_prove_nothing():
    signal = sign([0, 1, 2, 3], 2)
    signal.lines["OE"] = (1, [])
    stack = [("led_shift", ROWS), ("dm13c", {"chips": 1})]
    annotations = in_dsview(signal, stack, silent_end=True).annotations
    assert (
        len(shown(annotations, "word")) == 4 and "oe-never-low" in shown(annotations, "finding")[0]
    )
