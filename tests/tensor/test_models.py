import dataclasses

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import quatalg as qa
from tests.helpers import assert_close, refuses, seeds

shapes = st.sampled_from([(4, 3, 5), (3, 2, 4, 3)])


def disguised(model, seed):
    rng = np.random.default_rng(seed)
    reals = [rng.normal(size=model.rank) for _ in model.shape[1:-1]]
    return model.rescaled(qa.random(model.rank, rng), *reals).permuted(rng.permutation(model.rank))


@given(shapes, seeds)
def test_ambiguities_keep_the_tensor_and_the_normal_form(shape, seed):
    model = qa.random_model(shape, 3, rng=seed)
    other = disguised(model, seed)
    assert_close(other.to_tensor(), model.to_tensor())
    assert_close(model.normalized().to_tensor(), model.to_tensor())
    for X, Y in zip(other.normalized().factors, model.normalized().factors, strict=True):
        assert_close(X, Y, 1e-10)


@given(shapes, seeds)
def test_align_undoes_them(shape, seed):
    model = qa.random_model(shape, 3, rng=seed)
    match = qa.align(disguised(model, seed), model)
    assert max(match.nmse) < 1e-24
    assert match.score == pytest.approx(1)


def test_align_keeps_the_estimates_tensor_and_sees_a_wrong_model():
    estimate, reference = (qa.random_model((9, 9, 9), 3, rng=seed) for seed in (0, 1))
    match = qa.align(estimate, reference)
    assert_close(match.model.to_tensor(), estimate.to_tensor())
    assert match.score < 0.3
    assert qa.align(reference.permuted([2, 0, 1]), reference).permutation == (1, 2, 0)


def test_a_scaling_that_changes_the_tensor_is_refused():
    model = qa.random_model((2, 2, 2), 2, rng=0)
    assert_close(model.rescaled("i", 2, "-1/2*i").to_tensor(), model.to_tensor())
    with refuses("αβγ = 1"):
        model.rescaled("i", 1, "i")
    with refuses("must be real"):
        model.rescaled("i", "j", "k")


def test_slices_and_unfoldings_follow_the_formulas():
    model = qa.random_model((4, 3, 5), 2, rng=0)
    (A, B, C), T = model.factors, model.to_tensor()
    for mode, expected in enumerate([T[1], T[:, 1], T[:, :, 1]]):
        assert_close(model.slice(mode, 1), expected)
    assert_close(model.unfold(0), A @ qa.khatri_rao(C, B).T)
    assert_close(model.unfold(1), B @ qa.khatri_rao(C, A, reverse=True).T)
    assert_close(model.unfold(2), qa.matmul(C, qa.khatri_rao(B, A).T, reverse=True))
    tucker = qa.TuckerModel(qa.random((2, 2, 2), rng=1), model.factors)
    assert_close(tucker.unfold(0), A @ qa.unfold(tucker.core, 0) @ qa.kron(C, B).T)


def test_the_equivalent_complex_models():
    model = qa.random_model((4, 3, 5), 2, rng=0)
    T, blocks, confac = model.to_tensor(), model.to_block_terms(), model.to_confac()
    assert np.allclose(blocks.to_tensor()[:, :, 1], qa.adjoint(T[:, 1]))
    assert np.allclose(confac.to_tensors(), qa.cayley_dickson(T))
    assert qa.CPModel.from_block_terms(blocks) == model == qa.CPModel.from_confac(confac)


def test_export_to_tensorly():
    tensorly = pytest.importorskip("tensorly")
    model = qa.random_model((4, 3, 5), 2, rng=0)
    blocks, parts = model.to_block_terms(), qa.cayley_dickson(model.to_tensor())
    assert np.allclose(tensorly.cp_to_tensor(blocks.to_tensorly()), blocks.to_tensor())
    assert np.allclose([tensorly.cp_to_tensor(x) for x in model.to_confac().to_tensorly()], parts)


def test_a_model_validates_itself_and_is_frozen():
    A, B, C = qa.random_model((2, 2, 2), 2, rng=0).factors
    with refuses("same number of columns"):
        qa.CPModel([A, B[:, :1], C])
    with refuses("must be real"):
        qa.CPModel([A, A, C])
    with refuses("NaN"):
        qa.CPModel([A, B * np.nan, C])
    with pytest.raises(dataclasses.FrozenInstanceError):
        qa.CPModel([A, B, C]).factors = ()


def test_models_of_different_ranks_are_matched_on_their_common_terms():
    four = qa.random_model((5, 6, 4), 4, rng=0)
    three = qa.CPModel([X[:, [3, 0, 1]] for X in four.factors]).rescaled("1+j", -2)
    fewer, more = qa.align(three, four), qa.align(four, three)
    assert (fewer.unmatched_reference, more.unmatched_estimate) == ((2,), (2,))
    assert more.permutation == (3, 0, 1, 2)
    assert max(fewer.nmse + more.nmse) < 1e-25
    assert_close(more.model.to_tensor(), four.to_tensor())


@pytest.mark.parametrize("mode", range(3))
def test_models_are_matched_on_the_modes_that_they_share(mode):
    model = qa.random_model((5, 6, 4), 3, rng=0)
    factors = list(model.rescaled("1+j", -2).permuted([2, 0, 1]).factors)
    factors[mode] = qa.random_model((7, 7, 7), 3, rng=1).factors[mode]
    match = qa.align(qa.CPModel(factors), model)
    assert match.permutation == (1, 2, 0)
    assert np.isnan(match.nmse[mode])
    assert np.nanmax(match.nmse) < 1e-25
    assert_close(match.model.to_tensor(), qa.cp_tensor(*factors))
