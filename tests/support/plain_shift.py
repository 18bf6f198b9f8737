"""The shift bus's core alone, driven an edge at a time. It runs on Python 3.4 without numpy."""

from importlib import import_module


def decode(core, chip, options, rate, names, rows, length, streamed=False):
    """Events as dicts. If `streamed`, the core is told that the data's end may never come."""

    def module(name):
        return import_module(core + "." + name)

    settings = module("settings").configure(chip, **options)
    timebase = module("timing").Timebase(rate) if rate else None
    levels = dict(zip(names, rows[0][1]))
    view = module("shift.view").Stream() if streamed else None
    first = (0, levels["CLK"], levels["LE"])
    chain = module("shift.chain").ShiftChain(settings, timebase, *first, view=view)
    least = module("shift.link_rules").shortest_spans(settings.chip.limits, timebase)
    link = module("shift.link").ShiftLink(chain, least, levels.get("OE"))
    for tick, values in rows[1:]:
        old, levels = levels, dict(zip(names, values))
        moved = [name for name in names if levels[name] != old[name]]
        if "SDI" in moved:
            link.sdi_edge(tick, levels["CLK"])
        if "OE" in moved:
            link.oe_edge(tick, levels["OE"])
        if "CLK" in moved and levels["CLK"]:
            link.clk_rise(tick, str(levels["SDI"]), str(old.get("SDO", "")))
        elif "CLK" in moved:
            link.clk_fall(tick)
        if "SDO" in moved:
            link.sdo_edge(tick)
        if "LE" in moved:
            link.le_edge(tick, levels["LE"], levels["CLK"])
    link.flush()
    chain.finish(length, link.oe, link.lit)
    return [event.as_dict() for event in chain.take()]
