"""Time certheta_elliptic_d beside scipy.special.ellipj, for one real m and u in [-10, 10]. scripts/bench/ellipj runs this."""

import ctypes as C
import os
import sys
from time import perf_counter

import numpy as np
from scipy.special import ellipj

SN_CN_DN = 13
ROUNDS = 9


def nanoseconds(library: C.CDLL, options: C.c_void_p, m: float, count: int) -> tuple[float, float]:
    """The best time for one point, ours and SciPy's, which take turns."""
    u = np.random.default_rng(1).uniform(-10, 10, count)
    arguments = np.stack([u, np.full(count, m)], axis=1).astype(complex)
    values, radii = np.zeros((count, 3), complex), np.zeros((count, 3))
    out, rad, points = (C.c_void_p(array.ctypes.data) for array in (values, radii, arguments))
    ours, theirs = [], []
    for _ in range(ROUNDS):
        start = perf_counter()
        status = library.certheta_elliptic_d(out, rad, SN_CN_DN, points, C.c_size_t(count), options)
        middle = perf_counter()
        sn = ellipj(u, m)[0]
        theirs.append(perf_counter() - middle)
        ours.append(middle - start)
        assert status == 0 and abs(values[:, 0] - sn).max() < 1e-12
    return min(ours) * 1e9 / count, min(theirs) * 1e9 / count


def main() -> None:
    library = C.CDLL(os.path.abspath(sys.argv[1]))
    library.certheta_options_new.restype = C.c_void_p
    options = C.c_void_p(library.certheta_options_new())
    library.certheta_options_set_threads(options, 1)
    print("| points | m | ours, ns | SciPy, ns | ratio |\n|---:|---:|---:|---:|---:|")
    for count in (100, 1000, 100_000):
        for m in (0, 0.01, 0.5, 0.9, 1 - 1e-12, 1):
            ours, theirs = nanoseconds(library, options, m, count)
            print(f"| {count} | {m} | {ours:.0f} | {theirs:.0f} | {theirs / ours:.1f} |")


if __name__ == "__main__":
    main()
