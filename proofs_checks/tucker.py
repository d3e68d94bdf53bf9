"""The Tucker format and its unfoldings."""

from ._notation import Claims, law, rev, twin

QUATERNION_CORE, REAL_CORE = "S: H[a,b,c]; B: R", "S: R[a,b,c]; B: R"
T = "tucker_tensor(S, A, B, C)"
MIDDLE = f"unfold({T}, 1) == B @ unfold(S, 1) @ kron(C, A, reverse=True).T"
CORE = f"tucker_tensor({T}, A.H, B.T, C.H) == S"
UNITS = "g, h: unit"
ORTHONORMAL = QUATERNION_CORE + "; AᴴA = I; BᵀB = I"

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
    law("orthonormal factors give the core back", CORE, ORTHONORMAL + "; Cᴴ ◁ C = I"),
    twin("C is orthonormal for the direct product", CORE, ORTHONORMAL + "; CᴴC = I"),
    law("an orthonormal A or B keeps the norm of an unfolding", "AᴴA = I ⇒ ‖AS‖ = ‖S‖"),
    law("and so does C, by the reverse product", "Cᴴ ◁ C = I ⇒ (C ◁ S)ᴴ ◁ (C ◁ S) = Sᴴ ◁ S"),
    # Orientations: an entry is ±amc, for unit quaternions.
    law(
        "orientations: amc is the Tucker model of size (1, 4, 1) with the core 1, i, j, k",
        "m.w a c + m.x a i c + m.y a j c + m.z a k c = amc",
    ),
    law(
        "orientations: a rotation between neighbours changes nothing",
        "(ag)(ḡ m h̄)(hc) = amc",
        UNITS,
    ),
    twin("orientations: a rotation outside changes nothing", "(ga)(m ḡ) c = amc", UNITS),
    # With a, b on the left, x, y in their place, and one pose and tag: the same g serves both.
    law(
        "orientations: entries that share their other two rotations allow no more",
        "ap = xq; bp = yq ⇒ ā x = b̄ y",
        "a, b, p, q: unit",
    ),
    law(
        "orientations: the pose cancels from two of its entries",
        "(b ā)(amc)(c̄ d) = bmd",
        "a, c: unit",
    ),
]
