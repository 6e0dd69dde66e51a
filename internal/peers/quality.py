#!/usr/bin/python3
"""Print the tables of docs/performance.md that do not depend on the clock: iterations, the choice of λ and restored speech."""
import argparse
import io
import tempfile
from pathlib import Path
from statistics import mean, median

import numpy as np
from PIL import Image
from sklearn import datasets

import checks
import generated
import pages
import published
from binary import run, save_array, save_system

# The limit on iterations in the table of raw data.
MOST_ITERATIONS = 30_000

# The pictures for the choice of λ have so many pixels a side.
SIDE = 128
# The best λ is sought in steps of this factor, until so many in a row bring no gain.
LAMBDA_STEP, FRUITLESS_STEPS = 2 ** 0.25, 3
# A gain below so many dB is none.
LEAST_GAIN = 0.001
# Each trial of a λ has so many iterations at most.
TRIAL_ITERATIONS = 1500


def iterations(binary: Path, folder: Path) -> str:
    def count(*args):
        result = run(binary, "solve", *args).result
        checks.optimal(result)
        return result["iterations"]

    rows = []
    for solver in "pdhg", "restarted", "admm":
        counts = []
        for seed in range(1, 11):
            A, b, delta = generated.planted(64, 160, 8, seed)
            counts.append(count("linf", *save_system(folder, A, b), "--delta", delta, "--solver", solver, "--max-iter", 10**6))
        shapes = count("l1tv", "--instance", "shapes", "--solver", solver)
        rows.append([f"`{solver}`", f"{min(counts):,} to {max(counts):,}", f"{shapes:,}"])
    return pages.table(["Solver", "`linf`", "`l1tv`"], rows)


def years():
    """A constant and the years 1950 to 2020, with a noisy trend for a target."""
    year = np.arange(1950.0, 2021)
    return np.c_[np.ones(len(year)), year], 0.3 * year - 500 + np.random.default_rng(1).standard_normal(len(year))


def raw_tables(binary: Path, folder: Path) -> str:
    def count(args, solver):
        result = run(binary, "solve", *args, "--solver", solver, "--max-iter", MOST_ITERATIONS).result
        return f"{result['iterations']:,}" if result["status"] == "optimal" else "–"

    tables = {
        "Years": years(),
        "Wine": datasets.load_wine(return_X_y=True),
        "Breast cancer": datasets.load_breast_cancer(return_X_y=True),
        "Digits": datasets.load_digits(return_X_y=True),
    }
    rows = {}
    for X, y in tables.values():
        small = 1e-4 * np.abs(y @ X).max()
        system = save_system(folder, X, y)
        problems = {
            "`lasso`": ["lasso", "--lambda", small],
            "Least absolute deviations": ["custom", "--f", "zero", "--g", "l1"],
            "Non-negative least squares": ["custom", "--f", "nonneg", "--g", "squared-l2"],
            "`dantzig`": ["dantzig", "--delta", small],
            "`quantile`, λ = 1": ["quantile", "--lambda", 1],
        }
        for label, args in problems.items():
            rows.setdefault(label, [label]).append(" / ".join(count([*args, *system], solver) for solver in ("restarted", "admm")))
    return pages.table(["Problem", *tables], list(rows.values()))


def to_bytes(picture):
    return np.round(255 * np.clip(picture, 0, 1)).astype(np.uint8)


def noise(deviation):
    return lambda picture: generated.with_noise(picture, deviation, 1)


def impulses(share):
    return lambda picture: generated.with_impulses(picture, share, 1)


def after_blur(spoil):
    return lambda picture: spoil(generated.blurred(picture, 1.5))


def filtered_noise(width):
    def spoil(picture):
        grain = generated.blurred(np.random.default_rng(1).standard_normal(picture.shape), width)
        return picture + 0.05 * grain / grain.std()
    return spoil


def noise_then_jpeg(quality):
    def spoil(picture):
        file = io.BytesIO()
        Image.fromarray(to_bytes(noise(0.05)(picture))).save(file, "JPEG", quality=quality)
        return np.asarray(Image.open(file)) / 255
    return spoil


def loss_of_auto(binary: Path, folder: Path, clean, spoilt, args: list) -> float:
    """The dB by which the picture of --lambda auto is worse than that of the best λ near it."""
    source, out = folder / "spoilt.png", folder / "u.npy"
    Image.fromarray(to_bytes(spoilt)).save(source)

    def solve(lam):
        result = run(binary, "solve", *args, "--image", source, "--lambda", lam, "--max-iter", TRIAL_ITERATIONS, "--out", out).result
        return result["param"], -10 * np.log10(np.mean((np.load(out) - clean) ** 2))

    chosen, psnr = solve("auto")
    best = psnr
    for factor in LAMBDA_STEP, 1 / LAMBDA_STEP:
        lam, fruitless = chosen, 0
        while fruitless < FRUITLESS_STEPS:
            lam, trial = solve(lam * factor)
            fruitless = 0 if trial > best + LEAST_GAIN else fruitless + 1
            best = max(best, trial)
    return best - psnr


def choice_of_lambda(binary: Path, folder: Path) -> str:
    blur = ["--kernel", "gaussian:1.5"]
    mask = ["--mask", save_array(folder / "mask.npy", np.random.default_rng(2).random((SIDE, SIDE)) < 0.5)]
    cases = [
        ("`rof`", "Gaussian noise of 0.02, 0.05 or 0.2", ["rof"], [noise(0.02), noise(0.05), noise(0.2)]),
        ("`l1tv`", "1, 10 or 50% salt and pepper", ["l1tv"], [impulses(0.01), impulses(0.1), impulses(0.5)]),
        ("`deblur`", "A blur, and noise of 0.003 or 0.05", ["deblur", *blur], [after_blur(noise(0.003)), after_blur(noise(0.05))]),
        ("`deblur --fit l1`", "A blur, and 10% salt and pepper", ["deblur", *blur, "--fit", "l1"], [after_blur(impulses(0.1))]),
        ("`inpaint`", "Half the pixels missing, and noise of 0.02 or 0.1", ["inpaint", *mask], [noise(0.02), noise(0.1)]),
        ("`inpaint --fit l1`", "Half missing, and 10% salt and pepper", ["inpaint", *mask, "--fit", "l1"], [impulses(0.1)]),
        ("`rof`", "Noise of 0.05, smoothed over 0.5, 1 or 2 pixels", ["rof"], [filtered_noise(0.5), filtered_noise(1), filtered_noise(2)]),
        ("`rof`", "Noise of 0.05, then JPEG of quality 30 or 90", ["rof"], [noise_then_jpeg(30), noise_then_jpeg(90)]),
    ]
    pictures = published.crops(SIDE)
    rows = []
    for problem, damage, args, spoilers in cases:
        found = [(loss_of_auto(binary, folder, clean, spoil(clean), args), name) for name, clean in pictures.items() for spoil in spoilers]
        losses = [loss for loss, _ in found]
        worst, name = max(found)
        within = sum(loss <= 1 for loss in losses)
        rows.append([problem, damage, f"{within} of {len(losses)}", f"{median(losses):.2f}", f"{worst:.2f} ({name})"])
    return pages.table(["Problem", "Damage", "Within 1 dB", "Median loss, dB", "Worst loss, dB"], rows)


def speech(binary: Path, _: Path) -> str:
    def gain(path, quantiser):
        return run(binary, "solve", "dequant", "--wav", path, "--bits", 4, "--quantize", quantiser).result["snr_gain"]

    rows = []
    for quantiser, zero in ("mid-riser", "a threshold"), ("mid-tread", "a level"):
        gains = [gain(path, quantiser) for path in published.speech()]
        rows.append([f"{quantiser} (zero is {zero})", f"{mean(gains):.1f} dB"])
    return pages.table(["Quantiser", "Mean gain"], rows)


TABLES = {"iterations": iterations, "raw": raw_tables, "lambda": choice_of_lambda, "speech": speech}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("names", nargs="*", metavar="TABLE", help=f"{', '.join(TABLES)} (default: all)")
    parser.add_argument("--update", action="store_true", help="write the tables into the manual")
    options = parser.parse_intermixed_args()
    if unknown := set(options.names) - set(TABLES):
        parser.error(f"no table is called {', '.join(sorted(unknown))}; --help lists them")
    for name in options.names or TABLES:
        with tempfile.TemporaryDirectory() as folder:
            markdown = TABLES[name](options.binary.resolve(), Path(folder))
        print(markdown, flush=True)
        if options.update:
            pages.update(name, markdown)


if __name__ == "__main__":
    main()
