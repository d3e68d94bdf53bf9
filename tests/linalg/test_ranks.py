import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import quatalg as qa
from quatalg import symbolic as sym
from tests.helpers import Z, assert_orthonormal, random_whole, refuses, seeds

SIDES = ("right", "left")


def with_dependencies(rows, columns, seed):
    """Some columns are left or right combinations of a few others."""
    rng = np.random.default_rng(seed)
    A = random_whole((rows, columns), rng, real=rng.random() < 0.2)
    for _ in range(rng.integers(3)):
        target, *used = rng.permutation(columns)[: rng.integers(1, 5)]
        weights = random_whole((len(used),), rng, real=rng.random() < 0.3)
        A[:, target] = qa.matmul(A[:, used], weights, reverse=rng.random() < 0.5) if used else 0
    return A


@pytest.mark.parametrize(("A", "expected"), [(Z, [2, 1]), (qa.asqarray(Z).T, [1, 2])])
@pytest.mark.parametrize(
    "measure", [qa.rank, qa.kruskal_rank, sym.ExactArray.rank, sym.ExactArray.kruskal_rank]
)
def test_left_and_right_ranks_of_Z(A, expected, measure):
    assert [measure(sym.ExactArray(A), side) for side in SIDES] == expected


@settings(max_examples=120)
@given(st.integers(1, 5), st.integers(1, 7), seeds, st.sampled_from(SIDES))
def test_ranks_agree_with_exact_elimination(rows, columns, seed, side):
    A = with_dependencies(rows, columns, seed)
    exact = sym.ExactArray(A)
    expected = exact.kruskal_rank(side)
    assert qa.rank(A, side) == exact.rank(side)
    assert qa.kruskal_rank(A, side) == expected
    assert qa.kruskal_rank(A * np.logspace(-150, 150, columns), side) == expected
    adjoint = qa.adjoint(A, reverse=side == "left", columnwise=True)
    assert qa.block_kruskal_rank(adjoint, 2) == expected


@given(seeds, st.sampled_from(SIDES))
def test_column_and_null_spaces(seed, side):
    A, left = with_dependencies(4, 5, seed), side == "left"
    Q, N = qa.column_space(A, side), qa.null_space(A, side)
    assert (Q.shape[1], N.shape[1]) == (qa.rank(A, side), 5 - qa.rank(A, side))
    assert_orthonormal(Q, left)
    assert_orthonormal(N, left)
    assert qa.allclose(qa.matmul(A, N, left), 0)
    assert qa.allclose(qa.matmul(Q, qa.matmul(Q.H, A, left), left), A)


@given(seeds)
def test_the_block_rank_of_unequal_blocks_by_brute_force(seed):
    X = np.random.default_rng(seed).integers(-1, 2, (5, 7))
    blocks = np.split(X, [1, 3, 4], axis=1)

    def independent(count):
        stacks = (np.hstack(some) for some in itertools.combinations(blocks, count))
        return all(np.linalg.matrix_rank(M) == M.shape[1] for M in stacks)

    assert qa.block_kruskal_rank(X, [1, 2, 1, 3]) == sum(map(independent, range(1, 5)))


def test_past_the_budget_the_bounds_are_given():
    with refuses(r"between \d+ and 20.*budget"):
        qa.kruskal_rank(qa.random((20, 40), rng=0), budget=1e6)


def test_shortcuts_need_no_budget():
    A = qa.random((120, 100), rng=0)
    assert qa.kruskal_rank(A, budget=0) == 100
    A[:, 7] = A[:, 3] * "j" + A[:, 90]
    assert qa.kruskal_rank(A, budget=1e5) == 2


def test_a_wrong_side_is_refused():
    with refuses("'left', 'right'"):
        qa.rank(Z, "both")
