"""Filters the float32 samples of FOLDER/input at 500 Hz, and writes a file for each filter beside it."""
import sys
from pathlib import Path

import numpy as np
from scipy import signal

RATE = 500
folder = Path(sys.argv[1])
x = np.fromfile(folder / "input", "<f4").astype(float)


def butter(order, edges, kind):
    return signal.sosfiltfilt(signal.butter(order, edges, kind, fs=RATE, output="sos"), x)


def cheby2(order, attenuation, edges, kind):
    return signal.sosfiltfilt(signal.cheby2(order, attenuation, edges, kind, fs=RATE, output="sos"), x)


def kaiser(edges, kind, transition, attenuation):
    length, beta = signal.kaiserord(attenuation, transition / (RATE / 2))
    taps = signal.firwin(length | 1, edges, window=("kaiser", beta), pass_zero=kind, fs=RATE)
    return np.convolve(reflected(len(taps) // 2), taps, "valid")


def savgol(length, degree):
    return np.convolve(reflected(length // 2), signal.savgol_coeffs(length, degree), "valid")


def reflected(count):
    return np.pad(x, count, "reflect", reflect_type="odd")


FILTERS = {
    "butterworth-low": butter(12, 25, "lowpass"),
    "butterworth-high": butter(5, 0.5, "highpass"),
    "butterworth-band": butter(4, [150, 240], "bandpass"),
    "butterworth-odd-band": butter(3, [0.5, 40], "bandpass"),
    "chebyshev-low": cheby2(5, 40, 45, "lowpass"),
    "chebyshev-high": cheby2(4, 30, 0.5, "highpass"),
    "chebyshev-band": cheby2(5, 40, [1, 45], "bandpass"),
    "kaiser-low": kaiser(35, "lowpass", 10, 80),
    "kaiser-high": kaiser(15, "highpass", 7, 40),
    "kaiser-band": kaiser([5, 40], "bandpass", 4, 60),
    "savitzky-golay": savgol(11, 3),
    "savitzky-golay-long": savgol(41, 6),
}
for name, samples in FILTERS.items():
    samples.astype("<f4").tofile(folder / name)
