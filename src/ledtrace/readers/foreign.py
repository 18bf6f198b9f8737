"""Files that are not read: what each is, and what to export instead."""

import os
import re
from collections.abc import Collection

from ..core.errors import LedtraceError

KNOWN = "ledtrace reads .sr, .sal, .dsl, .kvdat, Logic 2 binary exports, CSV and VCD"

_SCOPE = "save the waveform as CSV instead"
_DUMP = "have the simulator write VCD instead"
_UNPACK = "unpack it first; only ZIP and gzip are unpacked"
_RECORD = "give the capture itself"
_SHEET = "use the CSV that the analyzer exported"

# The pattern that a file's first bytes match, what the file is, and what to do.
_BY_CONTENT = (
    (
        rb"\x7f\x01\x0a\x01\x0a|.{0,16}Data save2",
        "a Logic 1 capture (.logicdata)",
        "in Logic 1, use Options > Export Data to save the channels as CSV or VCD",
    ),
    (rb"\0{7}\x01\x49|\xfe\0{3}.{13}\x1f\x8b", "an FST dump", "convert it to VCD with fst2vcd"),
    (rb"GHDLwave", "a GHDL dump (.ghw)", "run GHDL with --vcd instead"),
    (rb"\xa5\xa5|\xa1\xa5\0\0|\x01\xff\xff\xff|RG0[0-9]", "a Rigol waveform", _SCOPE),
    (rb"AG[0-9]{2}..\0?\0", "a Keysight waveform", _SCOPE),
    (rb"..:WFM#00|:WFM(?:PRE|P|OUTPRE):", "a Tektronix waveform", _SCOPE),
    (rb".{0,32}WAVEDESC", "a LeCroy waveform", _SCOPE),
    (rb"\x89HDF|MATLAB [0-9]", "an HDF5 or MATLAB file", "export the samples as CSV instead"),
    (rb"RIFF....WAVE", "a WAV file", "export the samples as CSV or .sr instead"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|BM....\0{4}", "a picture", "save the samples instead"),
    (rb"%PDF-", "a PDF document", _RECORD),
    (rb"\xd0\xcf\x11\xe0", "an office document", _SHEET),
    (rb"7z\xbc\xaf|Rar!\x1a|\xfd7zXZ|BZh[1-9]1AY|\x28\xb5\x2f\xfd", "a packed file", _UNPACK),
    (rb".{257}ustar[\0 ]", "a tar archive", _UNPACK),
    (rb"version https://git-lfs", "a Git LFS pointer", "fetch the capture with 'git lfs pull'"),
    (rb"(?i)\s*<(?:!doctype html|html)", "a web page", "download the raw file, not its page"),
    (
        rb"(?:META .*?\n)*libsigrok \S+\r?\nAcquisition with",
        "sigrok-cli's text for reading by eye",
        "run it with -o FILE.sr, or with -O vcd",
    ),
    (rb'\{"(?:type|file)": ?"|file,type,', "ledtrace's own output", _RECORD),
)
_BY_NAME = {
    ".pvs": ("a PulseView set-up, which holds no samples", "give the .sr file beside it"),
    ".dsc": ("a DSView set-up, which holds no samples", "save the capture as .dsl"),
    ".kvset": ("a Kingst set-up, which holds no samples", "save the capture as .kvdat"),
    ".logic2preset": ("a Logic 2 preset, which holds no samples", "save the capture as .sal"),
    ".psdata": ("a PicoScope capture", _SCOPE),
    ".wfm": ("an oscilloscope's waveform", _SCOPE),
    ".dwf3work": ("a WaveForms workspace", "use File > Export to save the data as CSV"),
    ".wlf": ("a ModelSim dump", "convert it to VCD with wlf2vcd"),
    ".wdb": ("a Vivado simulator dump", _DUMP),
    ".fsdb": ("an FSDB dump", _DUMP),
    ".vpd": ("a VCS dump", _DUMP),
    ".lxt": ("an LXT dump", _DUMP),
}


def _named(what: str, advice: str) -> LedtraceError:
    return LedtraceError(f"this is not a capture that can be read, but {what}; {advice}")


def by_content(head: bytes) -> LedtraceError | None:
    for pattern, what, advice in _BY_CONTENT:
        if re.match(pattern, head[:1024], re.DOTALL):
            return _named(what, advice)
    return None


def by_name(path: str) -> LedtraceError | None:
    known = _BY_NAME.get(os.path.splitext(path)[1].lower())
    return _named(*known) if known else None


def by_members(names: Collection[str]) -> LedtraceError | None:
    if "[Content_Types].xml" in names or "content.xml" in names:
        return _named("an office document", _SHEET)
    return None
