"""The baselines. Each prints the seconds that its own work took, without the start of Python or its imports."""
import sys
import time

import numpy as np


def qr(path, depth):
    """Forms the Hankel matrix of a two-column record, and factors it in place by LAPACK's Householder QR."""
    from scipy.linalg import qr as householder

    samples, lags = np.load(path), int(depth) + 1
    columns = len(samples) - lags + 1
    start = time.perf_counter()
    transposed = np.empty((columns, 2 * lags), order='F')
    for row in range(2 * lags):
        lag, channel = divmod(row, 2)
        transposed[:, row] = samples[lag:lag + columns, channel]
    householder(transposed, overwrite_a=True, mode='raw', check_finite=False)
    return time.perf_counter() - start


def loadtxt(path):
    start = time.perf_counter()
    np.loadtxt(path, delimiter=',', skiprows=1)
    return time.perf_counter() - start


print({'qr': qr, 'loadtxt': loadtxt}[sys.argv[1]](*sys.argv[2:]))
