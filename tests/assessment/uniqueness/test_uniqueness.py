import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import quatalg as qa
from quatalg import symbolic as sym
from tests.helpers import Z, assert_close, noisy, random_whole, seeds


def assert_witness(report, model):
    """The same tensor, from a different set of rank-one terms."""

    def terms(x):
        return [qa.cp_tensor(*(X[:, [f]] for X in x.factors)) for f in range(x.rank)]

    assert report.verdict == "not unique"
    assert not any(report.conditions.values())
    scale = qa.norm(model.weights) or 1
    assert qa.norm(report.witness.to_tensor() - model.to_tensor()) <= 1e-12 * scale
    gaps = [min(qa.norm(new - old) for old in terms(model)) for new in terms(report.witness)]
    assert max(gaps) > 1e-3 * model.weights.min() or not model.weights.any()
    assert report.witness != model


@pytest.mark.parametrize(
    ("condition", "holds", "fails"),
    [
        (1, (5, 2, 5), (5, 2, 4)),
        (2, (4, 5, 3), (3, 5, 3)),
        (3, (5, 4, 3), (5, 3, 3)),
        (4, (3, 4, 5), (3, 3, 5)),
        (5, (4, 4, 4), (4, 4, 3)),
    ],
)
def test_each_condition_holds_and_just_fails(condition, holds, fails):
    for shape, expected in ((holds, True), (fails, False)):
        report = qa.uniqueness(qa.random_model(shape, 5, rng=0))
        assert report.conditions[condition] is expected
        assert (report.criterion == "paper") is expected
        assert report.conditions == qa.generic_uniqueness(shape, 5).conditions


def test_swapping_left_and_right_changes_the_verdict():
    A, identity = qa.asqarray(Z), np.eye(2)
    assert qa.uniqueness(A, identity, A.T).verdict == "unique"
    for factors in ([A.T, identity, A.T], [A, identity, A]):
        assert_witness(qa.uniqueness(*factors), qa.CPModel(factors))


@settings(max_examples=100)
@given(st.tuples(*[st.integers(1, 4)] * 3), st.integers(2, 4), seeds)
def test_conditions_agree_with_exact_ranks(shape, F, seed):
    rng = np.random.default_rng(seed)
    factors = [random_whole((n, F), rng, real=mode == 1) for mode, n in enumerate(shape)]
    for mode in np.flatnonzero(rng.random(3) < 0.3):
        q, X = random_whole((), rng, real=mode == 1), factors[mode]
        X[:, 1] = X[:, 0] * q if rng.random() < 0.5 else q * X[:, 0]
    A, B, C = map(sym.ExactArray, factors)
    a, b, c = A.kruskal_rank("right"), B.kruskal_rank(), C.kruskal_rank("left")
    expected = {
        1: A.rank("right") == F == C.rank("left") and b >= 2,
        2: b == F and a + c >= F + 2,
        3: a == F and b + c >= F + 2,
        4: c == F and a + b >= F + 2,
        5: shape[0] * shape[2] >= F and a + b + c >= 2 * F + 2,
    }
    report = qa.uniqueness(*factors)
    assert report.exact
    assert report.conditions == expected
    assert (report.criterion == "paper") == any(expected.values())
    if min(a, b, c) < 2:
        assert_witness(report, qa.CPModel(factors))


@pytest.mark.parametrize("mode", range(3))
@pytest.mark.parametrize("zero", [False, True])
def test_each_kind_of_witness(mode, zero):
    factors = list(qa.random_model((4, 5, 6), 3, rng=0).factors)
    X, q = factors[mode], 0 if zero else -2.5 if mode == 1 else qa.random((), rng=1)
    X[:, 2] = q * X[:, 0] if mode == 2 else X[:, 0] * q
    assert_witness(qa.uniqueness(*factors), qa.CPModel(factors))


def test_order_four():
    A, B1, B2, C = qa.random_model((4, 3, 3, 4), 3, rng=0).factors
    B1[:, 1] = 2 * B1[:, 0]
    assert qa.uniqueness(A, B1, B2, C).verdict == "unique"
    B2[:, 1] = -B2[:, 0]
    assert_witness(qa.uniqueness(A, B1, B2, C), qa.CPModel([A, B1, B2, C]))


def test_a_near_dependency_is_decided_only_for_exact_input():
    identity = [[1, 0], [0, 1]]
    exact = qa.uniqueness(identity, [[1, 1], [0, "1/1000000000000"]], identity)
    assert (exact.verdict, exact.exact) == ("unique", True)
    assert qa.uniqueness(identity, [[1, 1], [0, 1e-12]], identity).verdict == "undecided"


def test_margins_and_scaling():
    A, B, C = qa.random_model((4, 5, 6), 3, rng=0).factors
    report = qa.uniqueness(A * np.array([1e-120, 1, 1e120]), B, C * np.array([1e120, 1, 1e-120]))
    assert qa.uniqueness(A * np.array([1e-12, 1, 1]), B, C).verdict == "undecided"
    smallest = np.linalg.svd(B / np.linalg.norm(B, axis=0), compute_uv=False)[-1]
    assert report.verdict == "unique"
    assert report.margins["kruskal_rank_B"] == pytest.approx(smallest)


@pytest.mark.parametrize(
    ("shape", "F", "rank", "needed"), [((3, 3, 3), 5, 108, 110), ((3, 3, 3), 4, 88, 88)]
)
def test_the_jacobian_decides_local_uniqueness(shape, F, rank, needed):
    report = qa.generic_uniqueness(shape, F)
    assert (report.verdict, report.jacobian_rank, report.n_parameters) == (
        "unique" if rank == needed else "not unique",
        rank,
        needed,
    )
    assert report.locally_unique is (rank == needed)


def test_past_the_budget_the_verdict_is_undecided_and_says_why():
    report = qa.uniqueness(qa.random_model((20, 20, 20), 28, rng=0), budget=1e5)
    assert (report.verdict, report.open_conditions) == ("undecided", (5,))
    assert "budget" in str(report)


def test_full_rank_factors_need_no_search():
    assert qa.uniqueness(qa.random_model((100, 100, 100), 100, rng=0), budget=0).verdict == "unique"


@pytest.mark.parametrize(("shape", "expected"), [((6, 3, 6), True), ((5, 3, 6), False)])
def test_the_proposition_on_B(shape, expected):
    assert qa.uniqueness(qa.random_model(shape, 3, rng=0)).real_factor_unique is expected


@pytest.mark.filterwarnings("ignore::quatalg.QuatalgWarning")
@pytest.mark.parametrize("method", ["auto", "q-als", "lm"])
@pytest.mark.parametrize("seed", range(4))
def test_an_exact_fit_of_a_tensor_that_is_not_unique_is_never_called_unique(method, seed):
    model = qa.random_model((5, 6, 4), 3, rng=seed)
    assert qa.uniqueness(qa.cpd(model.to_tensor(), 4, method=method, rng=seed)).verdict != "unique"
    A, B, C = model.factors
    T = qa.cp_tensor(A, B[:, [0, 0, 2]], C)
    assert qa.uniqueness(qa.cpd(T, 3, method=method, rng=seed)).verdict != "unique"


def test_a_good_fit_is_unique():
    _, T = noisy((5, 6, 4), 3)
    fit = qa.cpd(T, 3, rng=0)
    assert qa.uniqueness(fit).verdict == "unique"
    assert_close(fit.to_tensor(), T, 0.04)
