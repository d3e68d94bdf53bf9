"""Permutation and scaling ambiguities of the Q-CPD."""

from ._notation import CP, FACTORS, Claims, law, rev, twin

SCALINGS = FACTORS + "; alpha, gamma: H[f]; beta: R[f]"
SCALED = f"cp_tensor(A @ diag(alpha), B @ diag(beta), {rev('C', 'diag(gamma)')})"
CONDITION = "(diag(alpha) @ diag(gamma)) @ diag(beta)"


# With identity matrices as factors, the change of the tensor holds the condition's defect.
CHANGE = "cp_tensor(diag(alpha), diag(beta), diag(gamma)) - cp_tensor(eye(f), eye(f), eye(f))"
POLAR = "μ: unit pure; a, b, c, φ: R"

CLAIMS: Claims = [
    law(
        "a joint permutation changes nothing",
        f"cp_tensor(A @ Pi, B @ Pi, C @ Pi) == {CP}",
        FACTORS + "; Pi: Perm[f]",
    ),
    twin(
        "permuting two factors is enough",
        f"cp_tensor(A @ Pi, B @ Pi, C) == {CP}",
        FACTORS + "; Pi: Perm[f]",
    ),
    law(
        "scalings act only through (Λ_A▷Λ_C)Λ_B, so the identity there is sufficient",
        f"{SCALED} == cp_tensor(A @ ({CONDITION}), B, C)",
        SCALINGS,
        "def:uniquenessQCPD",
    ),
    law(
        "and necessary: it can be read off the change of one tensor",
        f"unfold({CHANGE}, 0) @ khatri_rao(eye(f), eye(f)) == {CONDITION} - eye(f)",
        SCALINGS,
    ),
    twin(
        "C is scaled on the right",
        "cp_tensor(A @ diag(alpha), B @ diag(beta), C @ diag(gamma))"
        f" == cp_tensor(A @ ({CONDITION}), B, C)",
        SCALINGS,
    ),
    twin("A is scaled on the left", f"cp_tensor(q * A, B, inv(q) * C) == {CP}", FACTORS),
    law("polar form: the moduli multiply to 1", "αβγ = 1 ⇒ |α||β||γ| = 1", "β: R"),
    law(
        "polar form: for β = b > 0 one axis, and angles that sum to 0",
        "(a exp(μφ)) b γ = 1 ⇒ abγ = exp(−μφ)",
        POLAR,
    ),
    law(
        "polar form: for β = −b < 0 one axis, and angles that sum to π",
        "(a exp(μφ)) (−b) γ = 1 ⇒ abγ = exp(μ(π − φ))",
        POLAR,
    ),
    law(
        "polar form: conversely, such moduli and angles meet the condition",
        "abc = 1 ⇒ (a exp(μφ)) b (c exp(−μφ)) = (a exp(μφ)) (−b) (c exp(μ(π − φ))) = 1",
        POLAR,
    ),
    twin("polar form: the axes may differ", "exp(μφ) exp(−νφ) = 1", POLAR + "; ν: unit pure"),
]
