"""Times one native peer: `peers.py FOLDER`.

Reads job.json and data.bin, writes answers.bin for the caller to check, and prints the times as JSON.
Exits with status 3, after naming the module, if one that the peer needs is missing.
"""

import importlib
import json
import os
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from time import perf_counter
from types import ModuleType
from typing import BinaryIO, Union

software: dict[str, str] = {}


def need(name: str) -> ModuleType:
    package = name.split(".")[0]
    try:
        module = importlib.import_module(name)
    except ImportError:
        print(package, file=sys.stderr)
        sys.exit(3)
    version = str(getattr(sys.modules[package], "__version__", ""))
    software[package] = version if "." in version else ""
    return module


np, sparse = need("numpy"), need("scipy.sparse")
dense_algebra, sparse_algebra = need("scipy.linalg"), need("scipy.sparse.linalg")

Vector = np.ndarray
Matrix = Union[np.ndarray, sparse.csr_matrix]
# A peer converts its input off the clock, and returns the call that is timed.
Call = Callable[[], Vector]
Peer = Callable[[Matrix, Vector, float], Call]

MAX_STEPS: int = 500


def solve_directly(A: Matrix, b: Vector) -> Vector:
    if sparse.issparse(A):
        # On grids this ordering is about twice as fast as SuperLU's default.
        return sparse_algebra.splu(A.tocsc(), permc_spec="MMD_AT_PLUS_A").solve(b)
    return dense_algebra.lu_solve(dense_algebra.lu_factor(A, check_finite=False), b, check_finite=False)


def direct(A: Matrix, b: Vector, _: float) -> Call:
    return partial(solve_directly, A.tocsc() if sparse.issparse(A) else np.asfortranarray(A), b)


def tridiagonal(A: Matrix, b: Vector, _: float) -> Call:
    bands = np.array([np.r_[0, A.diagonal(1)], A.diagonal(), np.r_[A.diagonal(-1), 0]])
    return partial(dense_algebra.solve_banded, (1, 1), bands, b, check_finite=False)


def suitesparse(name: str, A: Matrix, b: Vector, _: float) -> Call:
    cvxopt, library, entries = need("cvxopt"), need(f"cvxopt.{name}"), A.tocoo()
    converted = cvxopt.spmatrix(entries.data, entries.row.tolist(), entries.col.tolist())

    def call() -> Vector:
        overwritten = cvxopt.matrix(b)
        library.linsolve(converted, overwritten)
        return np.asarray(overwritten)[:, 0]

    return call


def need_petsc() -> ModuleType:
    # Debian keeps petsc4py beside each build of PETSc, off the module path. It suits Debian's own Python only.
    build = next(Path("/usr/lib/petscdir").glob("petsc*/*-real"), None)
    if build and sys.prefix == "/usr":
        sys.path.append(os.environ.setdefault("PETSC_DIR", str(build)) + "/lib/python3/dist-packages")
    # One process needs no daemon of Open MPI, which cannot start without a PATH.
    os.environ.setdefault("OMPI_MCA_ess_singleton_isolated", "1")
    return need("petsc4py.PETSc")


def petsc_cg(petsc: ModuleType, preconditioner: str, A: Matrix, b: Vector, tolerance: float) -> Call:
    converted = petsc.Mat().createAIJ(size=A.shape, csr=(A.indptr, A.indices, A.data))

    def call() -> Vector:
        x, ksp = np.zeros(len(b)), petsc.KSP().create()
        ksp.setType("cg")
        ksp.getPC().setType(preconditioner)
        ksp.setOperators(converted)
        # The residual that is checked is the true one, and the recurrence's own may be a little lower.
        ksp.setNormType(petsc.KSP.NormType.UNPRECONDITIONED)
        ksp.setTolerances(rtol=0.9 * tolerance)
        ksp.solve(petsc.Vec().createWithArray(b), petsc.Vec().createWithArray(x))
        ksp.destroy()
        return x

    return call


def correct(n: int, residual: Callable[[Vector], Vector], step: Callable[[Vector, Vector], Vector], goal: float) -> Vector:
    """x <- x - step(x, r) from zero, until the residual r has a norm of at most `goal`."""
    x = np.zeros(n)
    for _ in range(MAX_STEPS):
        r = residual(x)
        if np.linalg.norm(r) <= goal:
            break
        x -= step(x, r)
    return x


def ave_newton(jacobi: bool, A: Matrix, b: Vector, tolerance: float) -> Call:
    """Steps with the generalized Jacobian A - diag(sign x), or with its diagonal alone."""
    diagonal = A.diagonal()

    def step(x: Vector, r: Vector) -> Vector:
        return r / (diagonal - np.sign(x)) if jacobi else solve_directly(A - np.diag(np.sign(x)), r)

    return partial(correct, len(b), lambda x: A @ x - np.abs(x) - b, step, tolerance * np.linalg.norm(b))


def ave_newton_cg(A: Matrix, b: Vector, tolerance: float) -> Call:
    """Generalized Newton steps, each solved to three digits."""
    petsc = need_petsc()

    def step(x: Vector, r: Vector) -> Vector:
        return petsc_cg(petsc, "icc", A - sparse.diags(np.sign(x)), r, 1e-3)()

    return partial(correct, len(b), lambda x: A @ x - np.abs(x) - b, step, tolerance * np.linalg.norm(b))


def bratu(krylov: bool, A: Matrix, weights: Vector, tolerance: float) -> Call:
    def residual(x: Vector) -> Vector:
        return A @ x - weights * np.exp(x)

    def step(x: Vector, r: Vector) -> Vector:
        return solve_directly(A - sparse.diags(weights * np.exp(x)), r)

    if not krylov:
        return partial(correct, len(weights), residual, step, tolerance)
    solver = need("scipy.optimize").newton_krylov
    return lambda: solver(residual, np.zeros(len(weights)), f_tol=tolerance, tol_norm=np.linalg.norm)


def active_set(M: Matrix, q: Vector, _: float) -> Call:
    """The primal-dual active set method: solve for the unknowns with x > w, until that set repeats."""

    def call() -> Vector:
        x, support = np.zeros(len(q)), None
        for _ in range(MAX_STEPS):
            chosen = np.flatnonzero(x > M @ x + q)
            if np.array_equal(chosen, support):
                break
            x, support = np.zeros(len(q)), chosen
            x[support] = solve_directly(M[support][:, support], -q[support])
        return x

    return call


def siconos(name: str, M: Matrix, q: Vector, tolerance: float) -> Call:
    numerics = need("siconos.numerics")
    problem, options = numerics.LCP(M, q), numerics.SolverOptions(getattr(numerics, f"SICONOS_LCP_{name}"))
    # Siconos divides by the 2-norm of q, so it needs a smaller tolerance to pass the same check.
    options.dparam[numerics.SICONOS_DPARAM_TOL] = tolerance * max(1, np.abs(q).max()) / max(1, np.linalg.norm(q))
    options.iparam[numerics.SICONOS_IPARAM_MAX_ITER] = 20_000
    x, w = np.zeros(len(q)), np.zeros(len(q))

    def call() -> Vector:
        x.fill(0)
        numerics.linearComplementarity_driver(problem, x, w, options)
        return x

    return call


def osqp_sequence(control: dict[str, list], tolerance: float) -> Call:
    """One set-up, then an update and a warm start for each step. Gives x, y and the bounds' multipliers of each."""
    osqp, c = need("osqp"), np.array(control["c"], float)
    n, m = len(c), len(control["sides"][0])

    def matrix(name: str, rows: int) -> Matrix:
        i, j, values = zip(*control[name])
        return sparse.csc_matrix((values, (i, j)), shape=(rows, n), dtype=float)

    lower, upper = (np.array(control[side], float) for side in ("lower", "upper"))
    # OSQP takes bounds as rows, so only the unknowns that have one get a row.
    bounded = np.flatnonzero(np.isfinite(lower) | np.isfinite(upper))
    lower, upper = np.nan_to_num(lower[bounded], nan=-np.inf), np.nan_to_num(upper[bounded], nan=np.inf)
    P = sparse.triu(matrix("P", n), format="csc")
    rows = sparse.vstack([matrix("A", m), sparse.identity(n, format="csr")[bounded]], format="csc")
    sides = [(np.r_[b, lower], np.r_[b, upper]) for b in control["sides"]]
    places = np.r_[n : n + m, n + m + bounded]

    def call() -> Vector:
        solver, answers = osqp.OSQP(), np.zeros((len(sides), 2 * n + m))
        solver.setup(P, c, rows, *sides[0], eps_abs=tolerance, eps_rel=tolerance, verbose=False)
        for answer, (least, most) in zip(answers, sides):
            solver.update(l=least, u=most)
            result = solver.solve()
            answer[:n], answer[places] = result.x, result.y
        return answers.ravel()

    return call


PEERS: dict[str, Peer] = {
    "LAPACK": direct,
    "LAPACK band": tridiagonal,
    "SuperLU": direct,
    "CHOLMOD": partial(suitesparse, "cholmod"),
    "UMFPACK": partial(suitesparse, "umfpack"),
    "hypre BoomerAMG": lambda *problem: petsc_cg(need_petsc(), "hypre", *problem),
    "PETSc CG with ICC": lambda *problem: petsc_cg(need_petsc(), "icc", *problem),
    "Newton on PETSc CG": ave_newton_cg,
    "SciPy Newton-Jacobi": partial(ave_newton, True),
    "Newton on LAPACK": partial(ave_newton, False),
    "Siconos PGS": partial(siconos, "PGS"),
    "Siconos Lemke": partial(siconos, "LEMKE"),
    "Siconos Newton": partial(siconos, "NEWTON_MIN_FBLSA"),
    "Active set on SuperLU": active_set,
    "SciPy newton_krylov": partial(bratu, True),
    "Newton on SuperLU": partial(bratu, False),
}


def read_problems(file: BinaryIO, shapes: list[dict[str, int]]) -> Iterator[tuple[Matrix, Vector]]:
    for shape in shapes:
        n = shape["n"]
        if "nonzeros" in shape:
            starts, columns = np.fromfile(file, np.int32, n + 1), np.fromfile(file, np.int32, shape["nonzeros"])
            matrix = sparse.csr_matrix((np.fromfile(file, float, len(columns)), columns, starts), shape=(n, n))
        else:
            matrix = np.fromfile(file, float, n * n).reshape(n, n)
        yield matrix, np.fromfile(file, float, n)


def main(folder: Path) -> None:
    job = json.loads((folder / "job.json").read_text())
    if job["peer"] == "OSQP":
        calls = [osqp_sequence(job["control"], job["tolerance"])]
    else:
        with open(folder / "data.bin", "rb") as file:
            calls = [PEERS[job["peer"]](A, b, job["tolerance"]) for A, b in read_problems(file, job["shapes"])]
    times: list[float] = []
    # The first run is the warm-up.
    while len(times) <= job["repeats"] and sum(times[1:]) < job["budget"]:
        start = perf_counter()
        answers = [call() for call in calls]
        times.append(1000 * (perf_counter() - start))
    np.concatenate(answers).tofile(folder / "answers.bin")
    versions = ", ".join(f"{name} {version}".strip() for name, version in software.items())
    print(json.dumps({"times": times[1:] or times, "software": versions}))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
