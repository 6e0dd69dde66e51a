"""Check gapscope's answers. Each function raises Wrong, with the reason, if an answer does not hold."""
import numpy as np

from binary import require

# The error allowed in an optimality condition, as a share of the largest λ.
CONDITION_TOLERANCE = 1e-8
# The relative difference allowed between two solvers' objectives.
OBJECTIVE_TOLERANCE = 1e-6
# At most so many segments of a path are checked, evenly spread, since each costs several passes over A.
MOST_SEGMENTS = 200


def optimal(result: dict) -> None:
    require(result["status"] == "optimal", f"the status is {result['status']}: {result.get('message')}")


def iterations(count: int, result: dict) -> None:
    require(result["iterations"] == count, f"{result['iterations']} iterations, not {count}")


def same_objective(result: dict, theirs: float) -> None:
    ours = result["primal"]
    require(abs(ours - theirs) <= OBJECTIVE_TOLERANCE * theirs, f"the objective is {ours}, and the peer has {theirs}")


def error_as_low(result: dict, theirs: float) -> None:
    """The peer has other folds, so two standard errors are allowed."""
    ours = result["error"]
    require(ours <= theirs + 2 * result["standard_error"], f"the error is {ours:.4g}, and the peer has {theirs:.4g}")


def lasso_path(A, b, target: float, result: dict) -> None:
    """The path runs from the largest λ to the target, and is optimal at the end and in the middle of its segments."""
    def unpack(point):
        x = np.zeros(A.shape[1])
        x[np.array(point["x"]["index"], dtype=int)] = point["x"]["value"]
        return point["param"], x

    def check_conditions(lam, x):
        correlations = (b - A @ x) @ A
        active = np.abs(x) > 1e-12 * np.abs(x).max()
        excess = np.abs(correlations).max() - lam
        mismatch = np.abs(correlations[active] - lam * np.sign(x[active])).max(initial=0)
        require(max(excess, mismatch) <= allowed, f"the conditions are missed by {max(excess, mismatch):.2e} at λ = {lam:g}")

    optimal(result)
    points = result["breakpoints"]
    largest = np.abs(b @ A).max()
    allowed = CONDITION_TOLERANCE * largest
    require(abs(points[0]["param"] - largest) <= allowed, f"the path starts at {points[0]['param']:g}")
    require(abs(points[-1]["param"] - target) <= allowed, f"the path stops at {points[-1]['param']:g}")
    for k in np.unique(np.linspace(1, len(points) - 1, MOST_SEGMENTS).astype(int)):
        (upper, x_upper), (lower, x_lower) = unpack(points[k - 1]), unpack(points[k])
        check_conditions(lower, x_lower)
        check_conditions((upper + lower) / 2, (x_upper + x_lower) / 2)
