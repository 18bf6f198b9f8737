"""What sigrok-cli prints for some stacks, less the wording of warnings and doubts.

At a release: python tests/released/printed.py decoders > tests/released/printed-COMMIT.json
"""

import json
import re
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from support import formats
from support.places import CAPTURES
from support.signals import OneWire
from support.sigrok import sigrok_cli

SHIFT = "led_shift:clk=CLK:sdi=SDI:le=LE:oe=OE:sdo=SDO"
ONE_WIRE = "led_rz:din=DIN,sm16813"
STACKS = {
    "dm13c_faults": f"{SHIFT},dm13c",
    "dm13c_cut": f"{SHIFT},dm13c",
    "se13c_oe_never_low": f"{SHIFT},se13c",
    "sm16237_gain": "led_shift:clk=CLK:sdi=SDI:le=LE:oe=OE,sm16237:gain_clocks=11:gain_bit=0",
    "sm16813ph_cut": ONE_WIRE,
    "sm16813ph_no_gain": ONE_WIRE,
    "ends_100us_after": ONE_WIRE,
}
# Bits and colour bytes are many, and the words and pixels hold them.
_LEFT_OUT = re.compile(r"[01]$|(Red|Green|Blue) \d")


def capture(name, scratch):
    if name != "ends_100us_after":
        return CAPTURES / f"{name}.sr"
    wire = OneWire().frame([0xFF0000, 0x00FF00, 0x0000FF, 0x123456], 0xF840, reset=100_000)
    return formats.sr(wire.sampled(24_000_000), Path(scratch, f"{name}.sr"))


def lines(name, scratch, **how):
    words = ["-i", capture(name, scratch), "-P", STACKS[name], "--protocol-decoder-samplenum"]
    found = []
    for line in sigrok_cli(*words, **how).decode().splitlines():
        span, decoder, text = line.split(" ", 2)
        text = re.sub(r"^([a-z-]+( x\d+)?): .*", r"\1:", text)
        text = re.sub(r" \(not certain: .*", "", text)
        if not _LEFT_OUT.match(text):
            found.append(f"{span} {decoder} {text}")
    return found


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        found = {name: lines(name, scratch, folder=Path(sys.argv[1])) for name in STACKS}
    print(json.dumps(found, indent=0, ensure_ascii=False))
