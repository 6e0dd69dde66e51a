"""Time other solvers, on data in memory. Each function returns the best time, and what the peer found."""
import subprocess
import time
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from binary import require

# A peer is not repeated on a seed once its runs have taken so many seconds.
PATIENCE = 5


def in_python(call, repeats: int):
    times = []
    while len(times) < repeats and sum(times) < PATIENCE:
        start = time.perf_counter()
        found = call()
        times.append(time.perf_counter() - start)
    return min(times), found


def in_r(folder: Path, X, y, job: list, repeats: int):
    """Run a job of peers.R."""
    y.tofile(folder / "y.bin")
    entries = 0
    if sparse.issparse(X):
        X = X.tocsc()
        entries = X.nnz
        for name, values in ("x", X.data), ("i", X.indices), ("p", X.indptr):
            values.tofile(folder / f"{name}.bin")
    else:
        X.T.copy().tofile(folder / "x.bin")
    command = ["Rscript", Path(__file__).with_name("peers.R"), folder, *X.shape, entries, repeats, PATIENCE, *job]
    seconds, *figure = map(float, subprocess.check_output([*map(str, command)]).split())
    return seconds, figure[0] if figure else None


def highs(costs, equations, b, bounds, repeats: int):
    """The optimal value of a linear program, by the dual simplex method of HiGHS."""
    def solve():
        return linprog(costs, A_eq=equations, b_eq=b, bounds=bounds, method="highs-ds", options={"presolve": False})

    seconds, program = in_python(solve, repeats)
    require(program.status == 0, f"HiGHS: {program.message}")
    return seconds, program.fun


def linf_by_highs(A, b, delta: float, repeats: int):
    """min Σ x⁺ + x⁻ subject to Ax⁺ − Ax⁻ − r = b and |r| ≤ δ."""
    m, n = A.shape
    S = sparse.csc_matrix(A)
    costs = np.r_[np.ones(2 * n), np.zeros(m)]
    bounds = [(0, None)] * (2 * n) + [(-delta, delta)] * m
    return highs(costs, sparse.hstack([S, -S, -sparse.eye(m)]), b, bounds, repeats)


def quantile_by_highs(A, b, level: float, lam: float, repeats: int):
    """min λ Σ (x⁺ + x⁻) + level Σ r⁺ + (1 − level) Σ r⁻ subject to c + Ax⁺ − Ax⁻ + r⁺ − r⁻ = b, with c free."""
    m, n = A.shape
    S, identity = sparse.csc_matrix(A), sparse.eye(m)
    costs = np.r_[0, np.full(2 * n, lam), np.full(m, level), np.full(m, 1 - level)]
    bounds = [(None, None)] + [(0, None)] * (2 * n + 2 * m)
    return highs(costs, sparse.hstack([np.ones((m, 1)), S, -S, identity, -identity]), b, bounds, repeats)
