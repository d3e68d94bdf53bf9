"""Uniqueness. The results are cited; exact instances show the hypotheses and their limits."""

import functools

import quatalg as qa
from quatalg.symbolic import Argument, ExactArray, evaluate_exact

from ._notation import CP, Claims, integers, law, twin
from .confac import PHI, U, W
from .ranks import Z

THEOREM = "thm:uniquenessQCPD_kruskal"
# For each condition, a shape and a rank at which generic factors meet it.
SIZES = {
    1: ((3, 2, 3), 3),
    2: ((3, 4, 3), 4),
    3: ((4, 3, 3), 4),
    4: ((3, 3, 4), 4),
    5: ((4, 4, 4), 5),
}
IDENTITY = ExactArray([[1, 0], [0, 1]])


def factors(shape: tuple[int, ...], rank: int) -> list[ExactArray]:
    return [integers(20 + mode, (size, rank), real=mode == 1) for mode, size in enumerate(shape)]


def meets(condition: int) -> bool:
    """The hypothesis holds by exact elimination, and `uniqueness` reports the same."""
    shape, F = SIZES[condition]
    A, B, C = factors(shape, F)
    a, b, c = A.kruskal_rank("right"), B.kruskal_rank(), C.kruskal_rank("left")
    holds = {
        1: a == F and c == F and b >= 2,
        2: b == F and a + c >= F + 2,
        3: a == F and b + c >= F + 2,
        4: c == F and a + b >= F + 2,
        5: shape[0] * shape[2] >= F and a + b + c >= 2 * F + 2,
    }
    return holds[condition] and qa.uniqueness(A, B, C).conditions == holds


def sides_matter() -> bool:
    """C = Z has right rank 2, yet there is a second decomposition, with other columns in B."""
    one = {"A": IDENTITY, "B": IDENTITY, "C": Z}
    other = {"A": [[1, "i"], [0, 1]], "B": [[1, 0], [1, 1]], "C": Z}
    return Z.rank("right") == 2 and evaluate_exact(CP, one, "B: R") == evaluate_exact(
        CP, other, "B: R"
    )


def complex_model_is_one_to_one() -> bool:
    A, B, C = (X.to_qarray() for X in factors((3, 2, 3), 3))
    model = qa.CPModel([A, B, C])
    return qa.CPModel.from_block_terms(model.to_block_terms()) == model


def real_factor_hypothesis() -> bool:
    values = dict(zip("ABC", factors((4, 2, 4), 2), strict=True))
    ranks = [evaluate_exact(X, values).rank() for X in (U, "B", W)]
    return ranks == [4, 2, 4] and qa.uniqueness(*values.values()).real_factor_unique


def permutation_lemma_instance() -> bool:
    """For B̃ = BPD, each x that leaves one non-zero in B̃ᵀx leaves one in Bᵀx."""
    B = integers(21, (3, 3), real=True)
    other = B @ [[0, 2, 0], [0, 0, -1], [3, 0, 0]]
    images = B.T @ other.T.inv()
    return all(sum(images[m, n] != 0 for m in range(3)) == 1 for n in range(3))


# In the appendix, e is the basis vector eᵢ. X and Y are UΨ and W̄, with left inverses L and M, and
# X1 and Y1 belong to the other decomposition.
APPENDIX = "R, S: C[2*f,2*f]; e, z: R[f]"
DIAGONAL = "block([[diag(z), 0], [0, diag(z)]])"
# R and S are here the two columns of each that e selects, and S⁰, R⁰ and R¹ are their halves.
HALVES = "R, S: C[2*f,2]; z: R[f]"
FINAL = f"S @ R.T == {DIAGONAL}"
S0, R0, R1 = (
    f"(block([[{x}]]) @ {X})"
    for X, x in (("S", "eye(f), 0"), ("R", "eye(f), 0"), ("R", "0, eye(f)"))
)


def selected(X: str, Y: str, z: str) -> str:
    return f"khatri_rao({X}, {Y}) @ {PHI}.T @ {z}"


CLAIMS: Claims = [
    Argument(
        "the Q-CPD is unique iff its rank-(2,2,1) model is",
        complex_model_is_one_to_one,
        "cited",
        source="prop:uniquenessEquiv",
    ),
    *(
        Argument(
            f"condition {n} is sufficient", functools.partial(meets, n), "cited", source=THEOREM
        )
        for n in SIZES
    ),
    Argument(
        "the right rank of C would not serve in condition 1", sides_matter, "checked on instances"
    ),
    Argument(
        "B is essentially unique if B, U and W have full column rank",
        real_factor_hypothesis,
        "cited",
        source="prop1",
    ),
    Argument("Kruskal's permutation lemma", permutation_lemma_instance, "cited", source="kpl"),
    law(
        "its proof: (R⊙S)Φᵀe = (I⊙I)Φᵀz, with R = LX1 and S = MY1",
        f"{selected('X1', 'Y1', 'e')} == {selected('X', 'Y', 'z')} => "
        f"{selected('L @ X1', 'M @ Y1', 'e')} == {selected('eye()', 'eye()', 'z')}",
        "X, X1: C[m,2*f]; Y, Y1: C[n,2*f]; L, M: C; e, z: R[f]; LX = I; MY = I",
        "eqinte",
    ),
    law(
        "its proof: the left side is the vec of srᵀ + s′r′ᵀ",
        f"{selected('R', 'S', 'e')} == vec(S @ diag({PHI}.T @ e) @ R.T)",
        APPENDIX,
        "eqg eqfinal",
    ),
    law(
        "its proof: the right side is the vec of a block diagonal",
        f"{selected('eye()', 'eye()', 'z')} == vec({DIAGONAL})",
        APPENDIX,
        "eqd eqfinal",
    ),
    law("its proof: the upper right block", f"{FINAL} => {S0} @ {R1}.T == 0", HALVES, "eqs1"),
    law("its proof: the upper left block", f"{FINAL} => {S0} @ {R0}.T == diag(z)", HALVES, "eqs2"),
    twin("the upper left block is zero too", f"{FINAL} => {S0} @ {R0}.T == 0", HALVES),
    # The steps behind the conditions on minors, which are not in the paper.
    law(
        "minors: with A of full rank, two decompositions have one left span of the b∘c",
        "LA = I; A(C ⊙ B)ᵀ = D(G ⊙ E)ᵀ ⇒ (C ⊙ B)ᵀ = LD(G ⊙ E)ᵀ",
        "B, E: R[n,f]; C, G: H[p,f]",
    ),
    law(
        "minors: with B of full rank, they have one real span of the a∘c",
        "LB = I; B(C ⊙_◁ A)ᵀ = E(G ⊙_◁ D)ᵀ ⇒ (C ⊙_◁ A)ᵀ = LE(G ⊙_◁ D)ᵀ",
        "L, B, E: R; A, D: H[m,f]; C, G: H[p,f]",
    ),
    law(
        "minors: a 2×2 minor of BWᵀ is a sum over the wedges b_f ∧ b_g and w_f ∧ w_g",
        "2((xᵀBWᵀu)(yᵀBWᵀv) − (xᵀBWᵀv)(yᵀBWᵀu)) = tr((Bᵀ(xyᵀ − yxᵀ)B)ᵀ Wᵀ(uvᵀ − vuᵀ)W)",
        "B, W: R; x, y: R[n]; u, v: R[p]",
    ),
    law(
        "minors: the inner product of two wedges",
        "tr((uvᵀ − vuᵀ)ᵀ(xyᵀ − yxᵀ)) = 2((uᵀx)(vᵀy) − (uᵀy)(vᵀx))",
        "u, v, x, y: R[n]",
    ),
    law(
        "minors: the adjoint of Σ x_f a_f c_fᵀ is linear in x, with two columns a term",
        "χ(A diag(x) Cᵀ) = χ^π(A) (diag(x) ⊗ I_2) χ^π(conj(C))ᴴ",
        "x: R[f]",
    ),
    twin(
        "minors: the same with C in place of its conjugate",
        "χ(A diag(x) Cᵀ) = χ^π(A) (diag(x) ⊗ I_2) χ^π(C)ᴴ",
        "x: R[f]",
    ),
    law(
        "minors: the mirror condition is the first for the conjugate transposes of the slices",
        "(A diag(x) Cᵀ)ᴴ = conj(C) diag(x) conj(A)ᵀ",
        "x: R[f]",
    ),
]
