"""Wall time and peak memory of a whole process."""

import os
import subprocess
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple


class Cost(NamedTuple):
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def measure(command: Sequence[str | Path]) -> Cost:
    started = time.monotonic()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"failed: {' '.join(map(str, command))}")
    return Cost(time.monotonic() - started, usage.ru_maxrss / 1024)


def best(runs: int, *commands: Sequence[str | Path]) -> list[Cost]:
    """The fastest run of each command. They take turns, so that a busy spell hits all alike."""
    turns = [[measure(command) for command in commands] for _ in range(runs)]
    return [min(costs) for costs in zip(*turns, strict=True)]
