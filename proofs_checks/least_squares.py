"""The least-squares problems of ALS, and why Q-ALS and C-ALS are one algorithm.

Each cost is expanded around X: cost(X + E) = cost(X) − 2⟨E, gradient⟩ + a square. So X is a
minimiser exactly when the gradient vanishes, and that is the normal equation.
"""

from ._notation import CP, FACTORS, Claims, beside, law, part, rev, twin
from .confac import K_B, K_U, K_W, PHI, gathered


def squared(X: str) -> str:
    return f"real(trace(({X}) @ ({X}).H))"


def expansion(product: str, gradient: str) -> str:
    """`product` has {} where the unknown stands."""
    moved, here, step = (product.format(X) for X in ("(X + E)", "X", "E"))
    inner = f"real(trace(E.H @ ({gradient})))"
    return f"{squared(f'M - {moved}')} == {squared(f'M - {here}')} - 2*{inner} + {squared(step)}"


def split(X: str) -> str:
    return beside(part(X, 1), part(X, 2))


def as_W(X: str) -> str:
    return beside(part(X, 2), f"conj({part(X, 1)})")


DIRECT, REVERSE = "{} @ N", rev("{}", "N")
# A wide N has an invertible Gram matrix.
WIDE = "N: H[f,2*f]"
REVERSE_SOLUTION = rev(rev("M", "N.H"), "inv(conj(N) @ N.T).T")

K_A, K_MIDDLE, K_C = "khatri_rao(C, B)", "khatri_rao(C, A, reverse=True)", "khatri_rao(B, A)"
# The two sides of each Q-ALS normal equation, for an unknown X (or a real Y).
GRAM_A, RIGHT_A = f"{K_A}.T @ conj({K_A})", f"unfold(T, 0) @ conj({K_A})"
GRAM_B, RIGHT_B = f"real({K_MIDDLE}.T @ conj({K_MIDDLE}))", f"real(unfold(T, 1) @ conj({K_MIDDLE}))"
GRAM_C, RIGHT_C = f"{K_C}.H @ {K_C}", rev("unfold(T, 2)", f"conj({K_C})")
K_PHI = f"{K_B} @ {PHI}.T"
NEW_C = rev(RIGHT_C, f"inv({GRAM_C}).T")


def solves(M: str, K: str, real: str = "") -> str:
    """The update M·conj(K)·(Kᵀconj(K))⁻¹ leaves ‖M − X·Kᵀ‖ with no gradient."""
    update = f"{real}({M} @ conj({K})) @ inv({real}(({K}).T @ conj({K})))"
    return f"{real}(({M} - {update} @ ({K}).T) @ conj({K})) == 0"


UNKNOWN = FACTORS + "; X: H[r,f]"

CLAIMS: Claims = [
    law(
        "direct problem: the normal equation is X▷NNᴴ = M▷Nᴴ",
        expansion(DIRECT, "M @ N.H - X @ (N @ N.H)"),
        source="eq:LSl",
    ),
    twin("direct problem with Nᵀ", expansion(DIRECT, "M @ N.T - X @ (N @ N.T)")),
    law(
        "direct problem: M▷Nᴴ▷(N▷Nᴴ)⁻¹ is the minimiser",
        "X = MNᴴ(NNᴴ)⁻¹ ⇒ ‖M − (X + E)N‖² = ‖M − XN‖² + ‖EN‖²",
        source="eq:LSl",
    ),
    law(
        "real problem: the normal equation is X·Re(NNᴴ) = Re(M▷Nᴴ)",
        expansion(DIRECT, "real(M @ N.H) - X @ real(N @ N.H)"),
        "X, E: R",
        "eq:LS",
    ),
    twin(
        "the real solution is the real part of the quaternion one",
        "real(M @ N.H @ inv(N @ N.H)) == real(M @ N.H) @ inv(real(N @ N.H))",
        WIDE,
    ),
    law(
        "real problem: Re(M▷Nᴴ)·Re(N▷Nᴴ)⁻¹ solves it",
        "real((M - real(M @ N.H) @ inv(real(N @ N.H)) @ N) @ N.H) == 0",
        source="eq:LS",
    ),
    law(
        "reverse problem: the normal equation is X◁(conj(N)▷Nᵀ)ᵀ = M◁Nᴴ",
        expansion(REVERSE, f"{rev('M', 'N.H')} - {rev('X', '(conj(N) @ N.T).T')}"),
        source="eq:LSr",
    ),
    twin(
        "reverse problem with the direct normal equation",
        expansion(REVERSE, "M @ N.H - X @ (N @ N.H)"),
    ),
    law(
        "reverse problem: the printed formula solves it",
        f"{rev('M - ' + rev(REVERSE_SOLUTION, 'N'), 'N.H')} == 0",
        source="eq:LSr",
    ),
    law(
        "the cost is the same in the first and middle unfoldings",
        f"{squared(f'unfold(T, 0) - A @ {K_A}.T')}"
        f" == {squared(f'unfold(T, 1) - B @ {K_MIDDLE}.T')}",
        FACTORS,
        "eq:qcpd-approx minAh minBh",
    ),
    law(
        "and in the last",
        f"{squared(f'unfold(T - {CP}, 0)')} == {squared('unfold(T, 2) - ' + rev('C', K_C + '.T'))}",
        FACTORS,
        "minCh",
    ),
    law(
        "the Cayley–Dickson split keeps the cost",
        f"{squared('E')} == {squared(part('E', 1))} + {squared(part('E', 2))}",
        source="eq:qcpd-approx_confac",
    ),
    law(
        "Gram matrix for A, from F×F pieces",
        f"{GRAM_A} == (C.T @ conj(C)) * (B.T @ B)",
        FACTORS,
        "Aupdh",
    ),
    law(
        "Gram matrix for B, from F×F pieces",
        f"{GRAM_B} == real((A.H @ A).T * (C.T @ conj(C)))",
        FACTORS,
        "Bupdh",
    ),
    twin(
        "Gram matrix for B without the transpose",
        f"{GRAM_B} == real((A.H @ A) * (C.T @ conj(C)))",
        FACTORS,
    ),
    law(
        "Gram matrix for C, from F×F pieces", f"{GRAM_C} == (A.H @ A) * (B.T @ B)", FACTORS, "Cupdh"
    ),
    law("the Q-ALS update of A is optimal", solves("unfold(T, 0)", K_A), FACTORS, "Aupdh"),
    law("that of B is", solves("unfold(T, 1)", K_MIDDLE, "real"), FACTORS, "Bupdh"),
    law(
        "that of C is",
        rev(f"unfold(T, 2) - {rev(NEW_C, K_C + '.T')}", f"conj({K_C})") + " == 0",
        FACTORS,
        "Cupdh",
    ),
    law("the C-ALS update of U is optimal", solves(gathered("T", 0, False), K_U), FACTORS, "Uupd"),
    law("that of B is, in C-ALS", solves(gathered("T", 1, True), K_PHI, "real"), FACTORS, "Bupd"),
    law("that of W is", solves(gathered("T", 2, True), K_W), FACTORS, "Wupd"),
    # Both sides of each normal equation correspond, so their solutions do.
    law(
        "U = [A₁ A₂]: equal right-hand sides",
        f"{gathered('T', 0, False)} @ conj({K_U}) == {split(RIGHT_A)}",
        FACTORS,
        "Uupd",
    ),
    law(
        "U = [A₁ A₂]: equal operators",
        f"{split('X')} @ ({K_U}.T @ conj({K_U})) == {split(f'X @ ({GRAM_A})')}",
        UNKNOWN,
        "Uupd",
    ),
    law(
        "B: equal right-hand sides",
        f"real({gathered('T', 1, True)} @ conj({K_B}) @ {PHI}.T) == {RIGHT_B}",
        FACTORS,
        "Bupd",
    ),
    law(
        "B: equal operators",
        f"real({PHI} @ ({K_B}.T @ conj({K_B})) @ {PHI}.T) == {GRAM_B}",
        FACTORS,
        "Bupd",
    ),
    law(
        "W = [C₂ C̄₁]: equal right-hand sides",
        f"{gathered('T', 2, True)} @ conj({K_W}) == {as_W(RIGHT_C)}",
        FACTORS,
        "Wupd",
    ),
    law(
        "W = [C₂ C̄₁]: equal operators",
        f"{as_W('X')} @ ({K_W}.T @ conj({K_W})) == {as_W(rev('X', f'({GRAM_C}).T'))}",
        UNKNOWN,
        "Wupd",
    ),
    twin(
        "as printed, the W update in Kolda–Bader order",
        f"{gathered('T', 2, False)} @ conj({K_W}) == {as_W(RIGHT_C)}",
        FACTORS,
    ),
]
