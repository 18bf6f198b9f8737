"""A logic analyzer with its own clock, which saves a sigrok session file."""

import zipfile

import numpy as np

CLOCK_ERROR = 200e-6
JITTER_NS = 0.7
CABLE_SKEW_NS = 3


def sample(rng, wires, rate, start, end):
    """Two bytes a sample. Half of all analyzers have channels up to a whole sample apart."""
    period = 1e9 / rate * (1 + rng.uniform(-CLOCK_ERROR, CLOCK_ERROR))
    most_skew = rng.choice([CABLE_SKEW_NS, period])
    jitter = np.random.default_rng(rng.getrandbits(32))
    count = int((end - start) / period)
    toggles = np.zeros(count + 1, "<u2")
    for channel, wire in enumerate(wires):
        times = np.array(wire.edges, float) + rng.uniform(0, most_skew)
        times += jitter.normal(0, JITTER_NS, len(times))
        first_seen = np.ceil((times - start) / period).clip(0, count).astype(int)
        np.bitwise_xor.at(toggles, first_seen, 1 << channel)
        toggles[0] ^= wire.first << channel
    return np.bitwise_xor.accumulate(toggles[:count])


def save(path, samples, rate, names):
    unit_size = 1 if len(names) <= 8 else 2
    lines = ["[global]", "sigrok version=0.5.2", "", "[device 1]", "capturefile=logic-1"]
    lines += [f"total probes={len(names)}", f"samplerate={rate // 10**6} MHz", "total analog=0"]
    lines += [f"probe{n + 1}={name}" for n, name in enumerate(names)]
    lines += [f"unitsize={unit_size}", ""]
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as session:
        session.writestr("version", "2")
        session.writestr("metadata", "\n".join(lines))
        session.writestr("logic-1-1", samples.astype(f"<u{unit_size}").tobytes())
