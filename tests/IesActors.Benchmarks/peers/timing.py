"""What the drivers share. Each prints the median seconds of its work, and a result to compare."""
import statistics
import time
from typing import Callable


def report(runs: int, work: Callable[[], object], result: Callable[[], float]) -> None:
    seconds = []
    for _ in range(runs + 1):  # The first run compiles and warms up.
        start = time.perf_counter()
        work()
        seconds.append(time.perf_counter() - start)
    print(statistics.median(seconds[1:]), float(result()))
