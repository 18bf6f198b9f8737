"""What programs and saved set-ups can depend on. As a script, it prints that of the installed code.

At a release: python tests/released/surface.py > tests/released/surface-COMMIT.json
"""

import argparse
import contextlib
import inspect
import io
import json
import sys
import tempfile
from importlib import import_module
from pathlib import Path
from unittest import mock

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from support.goldens import GOLDENS
from support.logic2 import host
from support.places import ROOT
from support.sigrok import ENTRY_POINTS, in_pysigrok, stack_for

import ledtrace
from ledtrace.cli import arguments
from ledtrace.cli.main import main


def printed(*words):
    with contextlib.redirect_stdout(io.StringIO()) as text:
        assert main(list(map(str, words))) == 0
    return text.getvalue()


def library():
    found = {name: getattr(ledtrace, name) for name in ledtrace.__all__}
    found = {
        name: [] if name == "LedtraceError" else list(inspect.signature(value).parameters)
        for name, value in found.items()
    }
    return found | {"options": dict.fromkeys(ledtrace.api.Options.__annotations__)}


def flags():
    with mock.patch.object(argparse.ArgumentParser, "parse_args", lambda parser, _: parser):
        commands = arguments.parse([])._actions[-1].choices
    return {
        name: {
            flag: dict.fromkeys(action.choices or ())
            for action in parser._actions
            for flag in action.option_strings or [action.dest]
        }
        for name, parser in commands.items()
    }


def event_fields():
    found = {}
    for golden in GOLDENS:
        for event in ledtrace.decode(golden.path, golden.chip, **golden.options):
            found.setdefault(event.type, {}).update(dict.fromkeys(event.as_dict()))
    return found


def decoders():
    found = {}
    for entry in ENTRY_POINTS:
        if entry.module.startswith("ledtrace"):
            decoder = entry.load()
            channels = [
                *getattr(decoder, "channels", ()),
                *getattr(decoder, "optional_channels", ()),
            ]
            found[decoder.id] = {
                "stack": decoder.inputs + decoder.outputs,
                "required": len(getattr(decoder, "channels", ())),
                "channels": [f"{channel['id']} {channel['name']}" for channel in channels],
                "options": {
                    option["id"]: [type(option["default"]).__name__, *option.get("values", ())]
                    for option in decoder.options
                },
                "classes": [entry[0] for entry in decoder.annotations],
                "rows": [entry[0] for entry in decoder.annotation_rows],
                "binary": [entry[0] for entry in decoder.binary],
            }
    return found


def packets():
    """For each decoder and kind of packet, how many values it has, and the keys of a dict."""
    found = {}
    for golden in GOLDENS:
        if golden.name in ("dm13c_faults", "dm13c_mistakes", "sm16813ph_no_gain", "sm16237_gain"):
            for decoder, (kind, values) in in_pysigrok(golden.path, stack_for(golden)).packets:
                shape = found.setdefault(f"{decoder} {kind}", {"values": len(values)})
                shape.update(dict.fromkeys(values[0] if isinstance(values[0], dict) else ()))
    return found


def logic2():
    found = {}
    manifest = json.loads((ROOT / "saleae_hla/extension.json").read_text())
    for name, entry in manifest["extensions"].items():
        host.run(ROOT / "saleae_hla", name, {}, 1, [])
        module, attribute = entry["entryPoint"].split(".")
        analyzer = getattr(import_module(module), attribute)
        settings = {k: v for k, v in vars(analyzer).items() if "Setting" in type(v).__name__}
        found[name] = {
            "entry": entry["entryPoint"],
            "settings": " ".join(settings),  # one more would break saved captures
            "choices": {
                k: [type(v).__name__, *getattr(v, "choices", ())] for k, v in settings.items()
            },
            "frames": dict.fromkeys(analyzer.result_types),
        }
    return found


def csv_columns():
    golden = GOLDENS[0]
    text = printed("decode", golden.path, "--chip", golden.chip, "--format", "csv")
    return text.splitlines()[0].split(",")


def installed():
    """The files that `install` writes, which a later one must clear away."""
    with tempfile.TemporaryDirectory() as folder:
        printed("install", "sigrok", "--dir", folder)
        printed("install", "saleae", "--dir", Path(folder, "saleae"))
        return {
            name: " ".join(Path(folder, name, "ledtrace-files.txt").read_text().splitlines()[1:])
            for name in ("dm13c", "saleae")
        }


PARTS = (library, flags, event_fields, csv_columns, decoders, packets, logic2)

if __name__ == "__main__":
    lines = [f'"{part.__name__}": {json.dumps(part())}' for part in (*PARTS, installed)]
    print("{\n" + ",\n".join(lines) + "\n}")
