"""Where the plugins' folders are. Each sigrok decoder is also an attribute, for pysigrok."""

import sys
from importlib import import_module, util
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the folders inside the package; a checkout has them at its top.
ROOT = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parents[1]

DECODERS = ("led_shift", "dm13c", "dm11c", "se13c", "sm16237", "led_rz", "sm16813", "shift_reg")


def __getattr__(name: str) -> object:
    if name not in DECODERS:
        raise AttributeError(name)
    module = f"ledtrace_decoder_{name}"
    if module not in sys.modules:
        spec = util.spec_from_file_location(module, ROOT / "decoders" / name / "__init__.py")
        assert spec and spec.loader
        sys.modules[module] = util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules[module])
    return import_module(module).Decoder
