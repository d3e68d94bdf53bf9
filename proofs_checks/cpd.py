"""Unfoldings and slices of the Q-CPD.

A slice is a contraction with a basis vector. The laws hold for any real vector e in its place,
and `e @ A` is then the row of A that the slice formula puts on a diagonal.
"""

from ._notation import CP, FACTORS, Claims, law, rev, twin

CLAIMS: Claims = [
    law(
        "a term has entries aᵢbⱼcₖ",
        f"evaluate_form({CP}, x, y, z) == trace(diag((x @ A) * (y @ B) * (C.T @ z)))",
        FACTORS + "; x: H[m]; y: R[n]; z: H[p]",
        "eq:CPDformat_elementwise",
    ),
    law(
        "it is a Tucker model with the identity as core",
        f"{CP} == tucker_tensor(cp_tensor(eye(f), eye(f), eye(f)), A, B, C)",
        FACTORS,
    ),
    law("first unfolding", f"unfold({CP}, 0) == A @ khatri_rao(C, B).T", FACTORS, "eq:unfold1"),
    twin("first unfolding with ◁", f"unfold({CP}, 0) == {rev('A', 'khatri_rao(C, B).T')}", FACTORS),
    law(
        "middle unfolding",
        f"unfold({CP}, 1) == B @ khatri_rao(C, A, reverse=True).T",
        FACTORS,
        "eq:unfold2",
    ),
    twin(
        "middle unfolding with the direct C⊙A",
        f"unfold({CP}, 1) == B @ khatri_rao(C, A).T",
        FACTORS,
    ),
    law(
        "last unfolding",
        f"unfold({CP}, 2) == {rev('C', 'khatri_rao(B, A).T')}",
        FACTORS,
        "eq:unfold3",
    ),
    twin("last unfolding with ▷", f"unfold({CP}, 2) == C @ khatri_rao(B, A).T", FACTORS),
    law(
        "horizontal slices",
        f"mode_product({CP}, e, 0) == B @ (diag(e @ A) @ C.T)",
        FACTORS + "; e: R[m]",
        "eq:horizontalSliceQCPD",
    ),
    twin(
        "horizontal slices with ◁",
        f"mode_product({CP}, e, 0) == B @ {rev('diag(e @ A)', 'C.T')}",
        FACTORS + "; e: R[m]",
    ),
    law(
        "lateral slices",
        f"mode_product({CP}, e, 1) == (A @ diag(e @ B)) @ C.T",
        FACTORS + "; e: R[n]",
        "eq:lateralSliceQCPD",
    ),
    twin(
        "lateral slices with Cᴴ",
        f"mode_product({CP}, e, 1) == (A @ diag(e @ B)) @ C.H",
        FACTORS + "; e: R[n]",
    ),
    law(
        "frontal slices",
        f"mode_product({CP}, e, 2) == (A @ diag(e @ C)) @ B.T",
        FACTORS + "; e: R[p]",
        "eq:frontalSliceQCPD",
    ),
    twin(
        "frontal slices with ◁",
        f"mode_product({CP}, e, 2) == {rev('A', 'diag(e @ C)')} @ B.T",
        FACTORS + "; e: R[p]",
    ),
]
