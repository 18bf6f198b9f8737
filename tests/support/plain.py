"""The core alone, driven an edge at a time. This file runs on Python 3.4 without numpy.

As a script: python plain.py FOLDER_OF_CORE < cases.json
"""

import json
import sys
from importlib import import_module

plain_shift = import_module(__package__ + ".plain_shift" if __package__ else "plain_shift")


def decode(core, chip, options, rate, names, rows, length, streamed=False):
    """Events as dicts. If `streamed`, the core is driven as a plugin drives it."""

    if "DIN" not in names:
        return plain_shift.decode(core, chip, options, rate, names, rows, length, streamed)

    def module(name):
        return import_module(core + "." + name)

    settings = module("settings").configure(chip, **options)
    timebase = module("timing").Timebase(rate)
    chain = module("one_wire.chain").OneWireChain(settings, timebase, 0)
    rules = module("one_wire.sink").OneWireRules(
        timebase, settings.chip.limits, [settings.reset_ns]
    )
    gauge = module("one_wire.gauge").Gauge(timebase, settings.threshold_ns)
    level = rows[0][1][names.index("DIN")] ^ settings.invert
    link = module("one_wire.link").OneWireLink(chain, rules, gauge, 0, level)
    for tick in [row[0] for row in rows[1:]] + [length]:
        while streamed and link.deadline() is not None and link.deadline() < tick:
            link.quiet(link.deadline())
        (link.edge if tick < length else link.finish)(tick)
    chain.finish(length)
    return [event.as_dict() for event in chain.take()]


if __name__ == "__main__":
    sys.path = sys.path[1:] + [sys.argv[1]]
    json.dump([decode("core", *case) for case in json.load(sys.stdin)], sys.stdout)
    assert "numpy" not in sys.modules
