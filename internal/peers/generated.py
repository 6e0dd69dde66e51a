"""Random data. Each function takes its seed last."""
import numpy as np
from scipy import ndimage, sparse


def unit_columns(rng, rows: int, columns: int):
    A = rng.standard_normal((rows, columns))
    return A / np.linalg.norm(A, axis=0)


def planted(rows: int, columns: int, nonzeros: int, seed: int):
    """A Gaussian A, and b = Ax plus uniform noise of size δ for a sparse x. Returns A, b and δ."""
    rng = np.random.default_rng(seed)
    A = unit_columns(rng, rows, columns)
    x = np.zeros(columns)
    x[rng.choice(columns, nonzeros, replace=False)] = rng.standard_normal(nonzeros)
    delta = 0.05 * np.abs(A @ x).max()
    return A, A @ x + rng.uniform(-delta, delta, rows), delta


def regression(rows: int, columns: int, nonzeros: int, seed: int):
    """A Gaussian X and a noisy y. Returns X, y and the Dantzig selector's usual δ = σ√(2 log columns)."""
    rng = np.random.default_rng(seed)
    X = unit_columns(rng, rows, columns)
    beta = np.zeros(columns)
    values = rng.choice([-1, 1], nonzeros) * (1 + np.abs(rng.standard_normal(nonzeros)))
    beta[rng.choice(columns, nonzeros, replace=False)] = values
    sigma = 0.05
    return X, X @ beta + sigma * rng.standard_normal(rows), sigma * np.sqrt(2 * np.log(columns))


def target_of(X, rng):
    """The sum of the first ten columns, plus noise."""
    return X[:, :10].sum(axis=1) + rng.standard_normal(len(X))


def correlated(rows: int, columns: int, seed: int):
    """Columns that share eight factors, as measurements do."""
    rng = np.random.default_rng(seed)
    X = rng.standard_normal((rows, columns))
    X += rng.standard_normal((rows, 8)) @ rng.standard_normal((8, columns)) / 4
    return X, target_of(X, rng)


def heavy_tailed(rows: int, columns: int, seed: int):
    """Noise from Student's t with two degrees of freedom."""
    rng = np.random.default_rng(seed)
    X = rng.standard_normal((rows, columns))
    return X, X[:, :10].sum(axis=1) + rng.standard_t(2, rows)


def spectra(rows: int, columns: int, seed: int):
    """Smooth rows, so that neighbouring columns are nearly alike."""
    rng = np.random.default_rng(seed)
    X = ndimage.gaussian_filter1d(rng.standard_normal((rows, columns)), 20, axis=1)
    X /= X.std()
    return X, target_of(X[:, ::columns // 10], rng)


def copies(rows: int, columns: int, seed: int):
    """Every column occurs ten times."""
    X, y = correlated(rows, columns // 10, seed)
    return np.tile(X, 10), y


def nearly_dependent(rows: int, columns: int, seed: int):
    """The last column is the sum of the first two, to seven digits."""
    X, y = correlated(rows, columns, seed)
    X[:, -1] = X[:, 0] + X[:, 1] + 1e-7 * X[:, -1]
    return X, y


def sparse_regression(rows: int, columns: int, entries: int, seed: int, skew: float = 3):
    """A sparse X. With a skew above 1 it has a few common columns and many rare ones, as counts of words do."""
    rng = np.random.default_rng(seed)
    places = rng.integers(0, rows, entries), (columns * rng.random(entries) ** skew).astype(int)
    X = sparse.csr_matrix((rng.random(entries), places), shape=(rows, columns))
    beta = np.zeros(columns)
    beta[rng.choice(columns // 10, columns // 100)] = rng.standard_normal(columns // 100)
    return X, X @ beta + 0.1 * rng.standard_normal(rows)


def nearly_empty(side: int, entries: int, noise: float, seed: int):
    """A square matrix with few entries, and b = A·1 plus noise in every row."""
    rng = np.random.default_rng(seed)
    places = rng.integers(0, side, entries), rng.integers(0, side, entries)
    A = sparse.csr_matrix((1 + rng.random(entries), places), shape=(side, side))
    return A, A @ np.ones(side) + noise * rng.standard_normal(side)


def with_noise(picture, deviation: float, seed: int):
    """A picture in [0, 1] with Gaussian noise."""
    return np.clip(np.random.default_rng(seed).normal(picture, deviation), 0, 1)


def with_impulses(picture, share: float, seed: int):
    """A picture in [0, 1] with salt and pepper."""
    rng = np.random.default_rng(seed)
    return np.where(rng.random(picture.shape) < share, rng.integers(0, 2, picture.shape), picture)


def blurred(picture, deviation: float):
    """What --kernel gaussian:S undoes, with each channel by itself."""
    return ndimage.gaussian_filter(picture, (deviation, deviation, 0)[:picture.ndim])
