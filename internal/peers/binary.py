"""Run a gapscope binary, and write the files that it reads."""
import json
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy import sparse


class Wrong(Exception):
    """An answer is missing, or does not hold."""


def require(condition, reason: str) -> None:
    if not condition:
        raise Wrong(reason)


@dataclass
class Run:
    result: dict  # what --json printed
    notes: str
    process_seconds: float
    peak_bytes: int


def run(binary: Path, *args) -> Run:
    # GNU time measures the peak. Linux would count this script's own memory into that of a direct child.
    command = ["/usr/bin/time", "--quiet", "--format", "%M", binary, *map(str, args), "--json"]
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, stdin=subprocess.DEVNULL)
    seconds = time.perf_counter() - start
    *notes, kilobytes = done.stderr.splitlines()
    try:
        result = json.loads(done.stdout)
    except ValueError:
        raise Wrong(f"exit {done.returncode} without a result: {' '.join(notes)}") from None
    return Run(result, "\n".join(notes), seconds, 1024 * int(kilobytes))


def save_array(path: Path, values) -> Path:
    np.save(path, np.ascontiguousarray(values, dtype=float))
    return path


def save_system(folder: Path, A, b) -> list:
    """Save A and b, and return the flags that name them."""
    if sparse.issparse(A):
        matrix = folder / "A.npz"
        sparse.save_npz(matrix, A, compressed=False)
    else:
        matrix = save_array(folder / "A.npy", A)
    return ["--matrix", matrix, "--rhs", save_array(folder / "b.npy", b)]
