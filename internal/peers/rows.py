"""The rows that speed.py times, by table."""
import wave
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Callable, Optional

import cv2
import numpy as np
import pandas as pd
from skimage import data, transform
from sklearn.datasets import dump_svmlight_file
from sklearn.linear_model import lars_path

import checks
import generated
import peers
import published
from binary import save_array, save_system


@dataclass
class Case:
    """A command line whose files have been written."""
    args: list
    check: Callable[[dict], None] = checks.optimal
    # peer takes a number of repeats, and returns its best time and what it found. agree compares a result with that.
    peer: Optional[Callable[[int], tuple]] = None
    agree: Optional[Callable[[dict, float], None]] = None
    # whole_process times the process from launch to exit, and not by its own "seconds".
    whole_process: bool = False


@dataclass
class Row:
    name: str
    label: str
    # prepare takes a folder for the files, and a seed.
    prepare: Callable[[Path, int], Case]
    peer: str = ""


# Each function below returns the prepare of a row. Where it takes make, that returns the data for a seed.

def lasso_path(make, share: float, by_lars=False):
    """The path down to a share of the largest λ."""
    def prepare(folder, seed):
        X, y, *_ = make(seed)
        lam = share * np.abs(y @ X).max()
        if by_lars:
            peer = partial(peers.in_python, lambda: lars_path(X, y, method="lasso", alpha_min=lam / len(y), max_iter=10**4))
        else:
            peer = partial(peers.in_r, folder, X, y, ["path", share])
        return Case(["path", "lasso", *save_system(folder, X, y), "--lambda", lam], partial(checks.lasso_path, X, y, lam), peer)
    return prepare


def large_lasso_path(make, share: float):
    """The same without the check of the optimality conditions, which would take far longer than the path."""
    def prepare(folder, seed):
        return Case(lasso_path(make, share)(folder, seed).args)
    return prepare


def cv_lasso(make):
    def prepare(folder, seed):
        X, y = make(seed)
        args = ["cv", "lasso", *save_system(folder, X, y), "--standardize", "--seed", seed]
        return Case(args, peer=partial(peers.in_r, folder, X, y, ["cv"]), agree=checks.error_as_low)
    return prepare


def cv_published(load):
    """The data are fixed, so the seed only draws the folds."""
    return cv_lasso(lambda seed: load())


def houdini(problem: str, make):
    def prepare(folder, seed):
        A, b, delta = make(seed)
        args = ["solve", problem, *save_system(folder, A, b), "--delta", delta, "--solver", "houdini"]
        if problem == "dantzig":
            A, b = A.T @ A, A.T @ b
        return Case(args, peer=partial(peers.linf_by_highs, A, b, delta), agree=checks.same_objective)
    return prepare


def quantile(by_quantreg=False):
    level, lam = 0.7, 8

    def prepare(folder, seed):
        X, y = generated.heavy_tailed(3000, 50, seed)
        if by_quantreg:
            peer = partial(peers.in_r, folder, X, y, ["quantile", level, lam])
        else:
            peer = partial(peers.quantile_by_highs, X, y, level, lam)
        args = ["solve", "quantile", *save_system(folder, X, y), "--level", level, "--lambda", lam]
        return Case(args, peer=peer, agree=checks.same_objective)
    return prepare


def on_system(make, *args, check=checks.optimal):
    """Any command on A and b."""
    def prepare(folder, seed):
        return Case([*args, *save_system(folder, *make(seed))], check)
    return prepare


def read_csv(name: str):
    """A solve that has nothing to do, so that the process's time is that of reading."""
    def prepare(folder, seed):
        X, y = generated.correlated(200_000, 50, seed)
        table = folder / name
        frame = pd.DataFrame(X).add_prefix("x").assign(y=y)
        frame.to_csv(table, index=False, float_format="%.6g", compression={"method": "infer", "compresslevel": 1})
        args = ["solve", "lasso", "--data", table, "--target", "y", "--lambda", 1e12]
        return Case(args, peer=partial(peers.in_python, lambda: pd.read_csv(table)), whole_process=True)
    return prepare


def fit_sparse(rows: int, columns: int, per_row: int):
    def prepare(folder, seed):
        X, y = generated.sparse_regression(rows, columns, rows * per_row, seed, skew=1)
        dump_svmlight_file(X, y, str(folder / "table.svm"), zero_based=False)
        return Case(["fit", folder / "table.svm"])
    return prepare


def fixed_steps(count: int) -> list:
    return ["--tol", 0, "--max-iter", count]


def l1tv_steps(folder, seed):
    steps, lam = 300, 0.8
    noisy = np.round(255 * generated.with_impulses(data.camera() / 255, 0.2, seed)).astype(np.uint8)
    cv2.imwrite(str(folder / "noisy.png"), noisy)
    args = ["solve", "l1tv", "--image", folder / "noisy.png", "--lambda", lam, "--solver", "pdhg", *fixed_steps(steps)]
    peer = partial(peers.in_python, lambda: cv2.denoise_TVL1([noisy], noisy.copy(), 1 / lam, steps))
    return Case(args, partial(checks.iterations, steps), peer)


def builtin_steps(solver: str, side: int):
    steps = 200
    args = ["solve", "l1tv", "--size", side, "--solver", solver, *fixed_steps(steps)]
    return lambda folder, seed: Case(args, partial(checks.iterations, steps))


def picture(problem: str, make, *flags, **options):
    def prepare(folder, seed):
        return Case(["solve", problem, "--image", save_array(folder / "f.npy", make(seed)), *flags], **options)
    return prepare


def noisy_camera(seed):
    return generated.with_noise(data.camera() / 255, 0.1, seed)


def speckled_camera(seed):
    return generated.with_impulses(data.camera() / 255, 0.2, seed)


def blurred_camera(seed):
    return generated.with_noise(generated.blurred(data.camera() / 255, 1.5), 0.01, seed)


def photograph(seed):
    return generated.with_noise(transform.resize(data.astronaut(), (1500, 2000)), 0.06, seed)


def speech(folder, seed):
    """All the recordings, one after another."""
    with wave.open(str(folder / "speech.wav"), "wb") as joined:
        for k, path in enumerate(published.speech()):
            with wave.open(str(path)) as part:
                if k == 0:
                    joined.setparams(part.getparams())
                joined.writeframes(part.readframes(part.getnframes()))
    return Case(["solve", "dequant", "--wav", folder / "speech.wav", "--bits", 4, "--quantize", "mid-riser"])


HIGHS = "HiGHS dual simplex"

PEERS = [
    Row("lasso-wide", "`path lasso`, 200×50,000", lasso_path(partial(generated.correlated, 200, 50_000), 0.01), "glmnet"),
    Row("lasso-tall", "`path lasso`, 100,000×100", lasso_path(partial(generated.correlated, 100_000, 100), 1e-4), "glmnet"),
    Row("lasso-sparse", "`path lasso`, sparse 20,000×50,000",
        lasso_path(partial(generated.sparse_regression, 20_000, 50_000, 1_500_000), 1e-3), "glmnet"),
    Row("lasso", "`path lasso`, 500×2000",
        lasso_path(partial(generated.regression, 500, 2000, 50), 0.01, by_lars=True), "scikit-learn `lars_path`"),
    Row("cv-wide", "`cv lasso`, 200×10,000", cv_lasso(partial(generated.correlated, 200, 10_000)), "cv.glmnet"),
    Row("cv-tall", "`cv lasso`, 100,000×100", cv_lasso(partial(generated.correlated, 100_000, 100)), "cv.glmnet"),
    Row("cv-genes", "`cv lasso`, genes, 123×12,625", cv_published(published.genes), "cv.glmnet"),
    Row("cv-pixels", "`cv lasso`, pixels, 10,000×784", cv_published(published.pixels), "cv.glmnet"),
    Row("houdini", "`linf` by `houdini`, 512×1024", houdini("linf", partial(generated.planted, 512, 1024, 40)), HIGHS),
    Row("houdini-wide", "`linf` by `houdini`, 512×4096", houdini("linf", partial(generated.planted, 512, 4096, 30)), HIGHS),
    Row("dantzig", "`dantzig` by `houdini`, 200×1000", houdini("dantzig", partial(generated.regression, 200, 1000, 20)), HIGHS),
    Row("quantile", "`quantile` by `houdini`, 3000×50", quantile(), HIGHS),
    Row("quantreg", "`quantile` by `houdini`, 3000×50", quantile(by_quantreg=True), "quantreg `rq.fit`"),
    Row("csv", "Reading a CSV file, 200,000×51", read_csv("table.csv"), "pandas `read_csv`"),
    Row("l1tv", "`l1tv` by `pdhg`, 512×512, 300 iterations", l1tv_steps, "OpenCV `denoise_TVL1`"),
]

GROWTH = [
    Row("lasso-wide-10", "`path lasso`, 200×500,000", large_lasso_path(partial(generated.correlated, 200, 500_000), 0.01)),
    Row("lasso-tall-10", "`path lasso`, 1,000,000×100", large_lasso_path(partial(generated.correlated, 1_000_000, 100), 1e-4)),
    Row("lasso-sparse-10", "`path lasso`, sparse 200,000×50,000",
        large_lasso_path(partial(generated.sparse_regression, 200_000, 50_000, 15_000_000), 1e-3)),
    Row("cv-wide-10", "`cv lasso`, 200×100,000", cv_lasso(partial(generated.correlated, 200, 100_000))),
    Row("cv-tall-10", "`cv lasso`, 1,000,000×100", cv_lasso(partial(generated.correlated, 1_000_000, 100))),
    Row("houdini-wide-10", "`linf` by `houdini`, 512×40,960", houdini("linf", partial(generated.planted, 512, 40_960, 30))),
]

HARD = [
    Row("spectra", "`path lasso`, 200×10,000, smooth spectra", lasso_path(partial(generated.spectra, 200, 10_000), 0.01)),
    Row("copies", "`path lasso`, 200×10,000, ten copies of each column", lasso_path(partial(generated.copies, 200, 10_000), 0.01)),
    Row("dependent", "`cv lasso`, 10,000×100, one column nearly dependent", cv_lasso(partial(generated.nearly_dependent, 10_000, 100))),
    Row("cv-dantzig", "`cv dantzig`, 200×10,000", on_system(partial(generated.correlated, 200, 10_000), "cv", "dantzig", "--standardize")),
    Row("fit-wide", "`fit`, sparse 1,000×20,000, 20 entries to a row", fit_sparse(1000, 20_000, 20)),
    Row("fit-tall", "`fit`, sparse 20,000×2,000, 10 entries to a row", fit_sparse(20_000, 2000, 10)),
    Row("empty", "`path linf`, 10⁶×10⁶ with 1,000 entries", on_system(partial(generated.nearly_empty, 10**6, 1000, 0), "path", "linf")),
    Row("empty-noisy", "The same, with noise in every entry of b",
        on_system(partial(generated.nearly_empty, 10**6, 1000, 0.01), "path", "linf")),
    Row("splitting", "`linf` by `restarted`, sparse 20,000×50,000 with 200,000 entries, 200 iterations",
        on_system(partial(generated.sparse_regression, 20_000, 50_000, 200_000, skew=1),
                  "solve", "linf", "--solver", "restarted", *fixed_steps(200), check=partial(checks.iterations, 200))),
    Row("csv-gzip", "Reading a CSV file, 200,000×51, from gzip", read_csv("table.csv.gz")),
]

SIGNALS = [
    Row("noise", "`rof`, 512×512", picture("rof", noisy_camera, "--lambda", 0.1)),
    Row("impulses", "`l1tv`, 512×512", picture("l1tv", speckled_camera, "--lambda", 0.8)),
    Row("blur", "`deblur --kernel gaussian:1.5`, 512×512", picture("deblur", blurred_camera, "--kernel", "gaussian:1.5")),
    Row("photograph", "`rof`, 1500×2000 in colour", picture("rof", photograph, "--lambda", 0.08)),
    Row("auto", "Reading that picture and choosing its λ",
        picture("rof", photograph, "--lambda", "auto", *fixed_steps(1), check=partial(checks.iterations, 1), whole_process=True)),
    *(Row(f"{solver}-{side}", f"`l1tv` by `{solver}`, {side}×{side}, 200 iterations", builtin_steps(solver, side))
      for solver in ("pdhg", "restarted") for side in (256, 1024, 2048)),
    Row("speech", "`dequant`, 11.4 s of speech at 4 bits", speech),
]

TABLES = {"peers": PEERS, "growth": GROWTH, "hard": HARD, "signals": SIGNALS}
