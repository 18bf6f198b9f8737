"""Signals that have nothing to do with LEDs. Each lasts until `end` and gives wires by name."""

import math

from .wires import US, Wire, bits_of, pwm


def uart(rng, end):
    bit = 1e9 / rng.choice([115200, 460800, 921600])
    wire, time = Wire(1), rng.uniform(0, end / 4)
    while time < end:
        for letter in b"t=%d ok\r\n" % rng.randrange(9999):
            for level in [0, *reversed(bits_of(letter, 8)), 1]:
                wire.set(time, level)
                time += bit
        time += rng.uniform(10, 100) * bit
    return {"TX": wire}


def i2c(rng, end):
    quarter = rng.choice([625, 2500])
    scl, sda, time = Wire(1), Wire(1), rng.uniform(0, end / 4)
    while time < end:
        sda.set(time, 0)
        time += 2 * quarter
        for byte in (0x90, rng.getrandbits(8), rng.getrandbits(8)):
            for level in [*bits_of(byte, 8), 0]:
                scl.set(time, 0)
                sda.set(time + quarter, level)
                scl.set(time + 2 * quarter, 1)
                time += 4 * quarter
        sda.set(time, 1)
        time += rng.uniform(50, 400) * quarter
    return {"SCL": scl, "SDA": sda}


def fan(rng, end):
    period = rng.uniform(20, 60) * US
    return {"FAN": pwm(end, period, period * rng.uniform(0.1, 0.9))}


def encoder(rng, end):
    period = end / rng.uniform(2, 9)
    phase = pwm(end, period, period / 2)
    return {"ENC1": phase, "ENC2": phase.delayed(period / 4, period / 4)}


def dshot(rng, end):
    """A motor's throttle: 16 bits with highs of 3/8 and 3/4 of a period."""
    period = 1e6 / rng.choice([300, 600, 1200])
    loop = rng.choice([125, 250, 500]) * US
    wire, throttle = Wire(), rng.randrange(200, 1800)
    for packet in range(int(end / loop)):
        throttle += rng.randint(-3, 3)
        value = throttle << 1
        checksum = (value ^ value >> 4 ^ value >> 8) & 15
        for n, bit in enumerate(bits_of(value << 4 | checksum, 16)):
            wire.pulse(packet * loop + n * period, period * (0.75 if bit else 0.375))
    return {"MOTOR": wire}


def servo(rng, end):
    return {"SERVO": pwm(end, 2500 * US, rng.uniform(1000, 2000) * US)}


def dallas(rng, end):
    """A 1-Wire thermometer: reset, presence, and slots of 70 us."""
    pulled, time = Wire(), 100 * US
    while time < end:
        pulled.pulse(time, 480 * US)
        pulled.pulse(time + 510 * US, 120 * US)
        time += 960 * US
        for _ in range(32):
            pulled.pulse(time, rng.choice([6, 60]) * US)
            time += 70 * US
    return {"DQ": pulled.inverted()}


def audio(rng, end):
    """I2S: a clock, a word select and a tone."""
    bit = 1e9 / (48000 * 32)
    data = Wire()
    for word in range(int(end / bit / 16)):
        value = int(9000 * math.sin(word / 14)) + rng.randint(-20, 20)
        for n, level in enumerate(bits_of(value, 16)):
            data.set((16 * word + n + 1) * bit, level)
    return {
        "BCLK": pwm(end, bit, bit / 2).inverted(),
        "WS": pwm(end, 32 * bit, 16 * bit),
        "SD": data,
    }


def stepper(rng, end):
    """Step pulses of a microsecond or two, as a motor speeds up."""
    step, width, time, period = Wire(), rng.uniform(500, 2000), 0, 120 * US
    while time < end:
        step.pulse(time, width)
        period = max(period * 0.97, 8 * US)
        time += period
    return {"STEP": step, "DIR": Wire(0, [end / 2])}


def bystanders(rng, end):
    wires = {}
    for source in rng.sample([uart, i2c, fan, encoder], rng.randint(1, 2)):
        wires.update(source(rng, end))
    return wires
