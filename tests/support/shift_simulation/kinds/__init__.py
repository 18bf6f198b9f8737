"""The kinds of board. Each public function builds one from a Board's random defaults."""

from inspect import getmembers, isfunction

from . import firmwares, power, probing, sound

KINDS = {
    name: kind
    for module in (sound, power, probing, firmwares)
    for name, kind in getmembers(module, isfunction)
    if kind.__module__ == module.__name__ and not name.startswith("_")
}
