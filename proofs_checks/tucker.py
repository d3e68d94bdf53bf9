"""The Tucker format and its unfoldings."""

from ._notation import Claims, law, rev, twin

QUATERNION_CORE, REAL_CORE = "S: H[a,b,c]; B: R", "S: R[a,b,c]; B: R"
T = "tucker_tensor(S, A, B, C)"
MIDDLE = f"unfold({T}, 1) == B @ unfold(S, 1) @ kron(C, A, reverse=True).T"

CLAIMS: Claims = [
    law(
        "the entries Σ A B S C are three mode products",
        f"{T} == mode_product(mode_product(mode_product(S, A, 0), B, 1), C, 2)",
        QUATERNION_CORE,
        "eq:QTucker eq:tuckerFormat_elementwise",
    ),
    law(
        "first unfolding",
        f"unfold({T}, 0) == A @ unfold(S, 0) @ kron(C, B).T",
        QUATERNION_CORE,
        "eq:unfoldingTucker_1",
    ),
    twin(
        "first unfolding with B⊗C",
        f"unfold({T}, 0) == A @ unfold(S, 0) @ kron(B, C).T",
        QUATERNION_CORE,
    ),
    law(
        "last unfolding",
        f"unfold({T}, 2) == {rev(rev('C', 'unfold(S, 2)'), 'kron(B, A).T')}",
        QUATERNION_CORE,
        "eq:unfoldingTucker_3",
    ),
    twin(
        "last unfolding with direct products",
        f"unfold({T}, 2) == C @ unfold(S, 2) @ kron(B, A).T",
        QUATERNION_CORE,
    ),
    law("middle unfolding, for a real core", MIDDLE, REAL_CORE, "eq:unfoldingTucker_2_real"),
    twin("middle unfolding, for a quaternion core", MIDDLE, QUATERNION_CORE),
    twin(
        "middle unfolding with the direct C⊗A",
        f"unfold({T}, 1) == B @ unfold(S, 1) @ kron(C, A).T",
        REAL_CORE,
    ),
]
