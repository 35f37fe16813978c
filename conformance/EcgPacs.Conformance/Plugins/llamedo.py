"""The wavelet and principal-component features of Llamedo et al., Computing in Cardiology 2012, section 2.

Reads averaged beats by phase from the JSON file named, and prints the features by phase and id. What the paper leaves
open follows the choices that plugins/QrsMorphology/Features states.
"""
import json
import sys

import numpy as np
from scipy import signal, special

RATE = 360
KZ_SCALE_MS = {"p": 30, "qrs": 20, "stt": 50}
RMS_SCALE_UV = {1: 100, 2: 200, 3: 400, 4: 600, 5: 600}
SCALES = {f"kz-{wave}-wt{k}": ms for wave, ms in KZ_SCALE_MS.items() for k in (3, 4)}
SCALES |= {f"rms-wt{k}": microvolts for k, microvolts in RMS_SCALE_UV.items()}


class Beat:
    """An averaged beat at 360 Hz and under 35 Hz, with a row for each lead."""

    def __init__(self, given):
        rate = round(given["rateHz"])
        leads = signal.resample_poly(np.array(given["leads"]), RATE, rate, axis=1, padtype="edge")
        length, beta = signal.kaiserord(80, 20 / (RATE / 2))
        taps = signal.firwin(length | 1, 35, window=("kaiser", beta), fs=RATE)
        padded = np.pad(leads, ((0, 0), (len(taps) // 2,) * 2), "edge")
        self.leads = signal.convolve(padded, taps[None, :], "valid")
        self.ms = given["startMs"] + 1000 * np.arange(leads.shape[1]) / RATE
        self.onset = given["onsetMs"]
        self.offset = given["offsetMs"]

    def window(self, start, end):
        return slice(np.abs(self.ms - start).argmin(), np.abs(self.ms - end).argmin() + 1)


def wavelet(x, k):
    """Scale 2^k of the quadratic spline, by its frequency response (Martinez et al. 2004), half a sample late."""
    padded = np.pad(x, len(x), "edge")
    w = 2 * np.pi * np.fft.rfftfreq(len(padded))
    response = 4j * np.sin(2 ** (k - 1) * w / 2) * np.exp(-0.5j * w)
    for level in range(k - 1):
        response *= np.cos(2 ** level * w / 2) ** 3
    return np.fft.irfft(np.fft.rfft(padded) * response, len(padded))[len(x):2 * len(x)]


def first_zero_ms(x):
    r = np.append(np.correlate(x, x, "full")[len(x) - 1:], 0)  # It is 0 from the window's length on.
    lag = np.flatnonzero(r <= 0)[0]
    return 1000 / RATE * (lag - 1 + r[lag - 1] / (r[lag - 1] - r[lag]))


def features(x, beat):
    windows = {
        "p": beat.window(beat.onset - 200, beat.onset - 50),
        "qrs": beat.window(beat.onset - 40, beat.offset + 40),
        "stt": beat.window(beat.offset, beat.offset + 350),
    }
    qrs = beat.window(beat.onset, beat.offset)
    found = {f"rms-wt{k}": np.sqrt(np.mean(wavelet(x, k)[qrs] ** 2)) for k in RMS_SCALE_UV}
    for wave, window in windows.items():
        found |= {f"kz-{wave}-wt{k}": first_zero_ms(wavelet(x, k)[window]) for k in (3, 4)}
    return found


def components(rest):
    """The first two principal directions of the resting QRS complex about the PQ level, largest deflection up."""
    qrs = rest.leads[:, rest.window(rest.onset, rest.offset)]
    directions = np.linalg.svd(qrs)[0].T[:2]
    return [direction * np.sign(max(direction @ qrs, key=abs)) for direction in directions]


def ratio(value, at_rest, scale):
    return 1 + (value - at_rest) / max(at_rest, scale / 10)


def merged(beat, rest):
    found = {}
    for number, direction in enumerate(components(rest), 1):
        now = features(direction @ beat.leads, beat)
        before = features(direction @ rest.leads, rest)
        for name, scale in SCALES.items():
            found[f"{name}-pca{number}"] = now[name]
            found[f"{name}-pca{number}-ratio"] = ratio(now[name], before[name], scale)
        found[f"r-value-pca{number}"] = (direction @ beat.leads)[beat.window(beat.onset, beat.offset)].max()

    now = [features(lead, beat) for lead in beat.leads]
    before = [features(lead, rest) for lead in rest.leads]
    for name, scale in SCALES.items():
        found[f"{name}-sft"] = sum(special.expit(lead[name] / scale) for lead in now)
        found[f"{name}-sft-ratio"] = sum(special.expit(ratio(a[name], b[name], scale)) for a, b in zip(now, before))
    return {name: value for name, value in found.items() if beat is not rest or not name.endswith("-ratio")}


with open(sys.argv[1], encoding="utf-8") as file:
    beats = {phase: Beat(given) for phase, given in json.load(file).items()}
json.dump({phase: merged(beat, beats["rest"]) for phase, beat in beats.items()}, sys.stdout)
