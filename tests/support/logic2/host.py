"""Loads an extension and runs its analyzers as Logic 2 does. This file runs on Python 3.8.

As a script: python host.py EXTENSION_FOLDER < cases.json
"""

import json
import re
import sys
from importlib import import_module
from pathlib import Path


def run(folder, name, settings, rate, frames):
    """Frames in and out are dicts of type, start and end (in samples) and data."""
    for path in (str(Path(__file__).parent), str(folder)):
        if path not in sys.path:
            sys.path.append(path)
    api = import_module("saleae.analyzers")
    manifest = json.loads((Path(folder) / "extension.json").read_text())
    entry = manifest["extensions"][name]
    assert (manifest["apiVersion"], entry["type"]) == ("1.0.0", "HighLevelAnalyzer")
    module, attribute = entry["entryPoint"].split(".")
    cls = getattr(import_module(module), attribute)
    assert issubclass(cls, api.HighLevelAnalyzer)
    analyzer = cls.__new__(cls)
    declared = {key: value for key, value in vars(cls).items() if isinstance(value, api.Setting)}
    assert set(settings) <= set(declared)
    for key, setting in declared.items():
        setattr(analyzer, key, setting.convert(settings.get(key, setting.untouched)))
    analyzer.__init__()

    results = []
    for frame in frames:
        data = {k: bytes(v) if isinstance(v, list) else v for k, v in frame["data"].items()}
        times = api.Time(frame["start"], rate), api.Time(frame["end"], rate)
        returned = analyzer.decode(api.AnalyzerFrame(frame["type"], *times, data))
        for result in [returned] if isinstance(returned, api.AnalyzerFrame) else returned or []:
            start, end = result.start_time._sample, result.end_time._sample
            assert (results[-1]["end"] if results else 0) <= start < end <= frame["end"]
            fields = re.findall(r"{{{data\.(\w+)}}}", cls.result_types[result.type]["format"])
            assert fields and set(fields) <= set(result.data)
            results.append({"type": result.type, "start": start, "end": end, "data": result.data})
    return results


if __name__ == "__main__":
    json.dump([run(sys.argv[1], *case) for case in json.load(sys.stdin)], sys.stdout)
