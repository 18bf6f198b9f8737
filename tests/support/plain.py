"""The core alone, driven an edge at a time. This file runs on Python 3.4 without numpy.

As a script: python plain.py FOLDER_OF_CORE < cases.json
"""

import json
import sys
from importlib import import_module


def decode(core, chip, options, rate, names, rows, length, streamed=False):
    """Events as dicts. If `streamed`, the core is driven as a plugin drives it."""

    def module(name):
        return import_module(core + "." + name)

    settings = module("settings").configure(chip, **options)
    timebase = module("timing").Timebase(rate) if rate else None
    levels = dict(zip(names, rows[0][1]))
    if "DIN" in levels:
        chain = module("one_wire.chain").OneWireChain(settings, timebase, 0)
        links = module("one_wire.link")
        rules = links.OneWireRules(timebase, settings.chip.limits, [settings.reset_ns])
        gauge = module("one_wire.gauge").Gauge(timebase, settings.threshold_ns)
        link = links.OneWireLink(chain, rules, gauge, 0, levels["DIN"] ^ settings.invert)
        for tick in [row[0] for row in rows[1:]] + [length]:
            while streamed and link.deadline() is not None and link.deadline() < tick:
                link.quiet(link.deadline())
            (link.edge if tick < length else link.finish)(tick)
        chain.finish(length)
    else:
        view = module("shift.view").Stream() if streamed else None
        chain = module("shift.chain").ShiftChain(
            settings, timebase, 0, levels["CLK"], levels["LE"], view
        )
        least = module("shift.link").shortest_spans(settings.chip.limits, timebase)
        link = module("shift.link").ShiftLink(chain, least, levels.get("OE"))
        for tick, values in rows[1:]:
            old, levels = levels, dict(zip(names, values))
            moved = [name for name in names if levels[name] != old[name]]
            if "SDI" in moved:
                link.sdi_edge(tick)
            if "OE" in moved:
                link.oe_edge(tick, levels["OE"])
            if "CLK" in moved and levels["CLK"]:
                link.clk_rise(tick, str(levels["SDI"]), str(old.get("SDO", "")))
            elif "CLK" in moved:
                link.clk_fall(tick)
            if "LE" in moved:
                link.le_edge(tick, levels["LE"], levels["CLK"])
        link.flush()
        chain.finish(length, link.oe, link.lit)
    return [event.as_dict() for event in chain.take()]


if __name__ == "__main__":
    sys.path = sys.path[1:] + [sys.argv[1]]
    json.dump([decode("core", *case) for case in json.load(sys.stdin)], sys.stdout)
    assert "numpy" not in sys.modules
