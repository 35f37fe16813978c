"""Prints the least CPU seconds that sosfiltfilt takes for LEADS x SAMPLES at RATE Hz, with an order-4 band-pass."""
import sys
import time

import numpy as np
from scipy import signal

leads, samples, rate = (int(argument) for argument in sys.argv[1:])
data = np.random.default_rng(1).normal(size=(leads, samples))
sos = signal.butter(4, [0.5, 40], "bandpass", fs=rate, output="sos")


def seconds():
    start = time.process_time()
    signal.sosfiltfilt(sos, data)
    return time.process_time() - start


print(min(seconds() for _ in range(5)))
