"""Time calls with 10,000 paths of 100 points, beside the computation alone."""

import timeit
from collections.abc import Callable

import numpy as np

import sigcalc

REPEATS = 9


def best_ms(work: Callable[[], object]) -> float:
    return 1000 * min(timeit.repeat(work, number=1, repeat=REPEATS))


with sigcalc.Session() as s:
    print(f"an empty call: {best_ms(lambda: s.len([])):.2f} ms")
    for name, channels, level in [("sig", 2, 2), ("sig", 3, 4), ("logsig", 3, 4), ("sig", 5, 4)]:
        x = np.random.default_rng(1).normal(size=(10_000, 100, channels)).cumsum(axis=1)
        s["x"] = x
        alone = best_ms(lambda: s.eval(f"len({name}(x, {level}))"))
        whole = best_ms(lambda: np.asarray(getattr(s, name)(x, level)))
        print(f"{name}, {channels} channels, level {level}: {alone:.0f} ms alone, {whole:.0f} ms from array to array")
