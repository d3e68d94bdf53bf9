"""The complex tensor of adjoints of lateral slices, in rank-(2,2,1) terms."""

from ._notation import CP, FACTORS, Claims, law, twin

SLICE = f"adjoint(mode_product({CP}, e, 1))"
LEFT = "adjoint(A, columnwise=True) @ kron(diag(e @ B), eye(2))"
WHERE = FACTORS + "; e: R[n]"
COLUMNS = "P, U: H[m,1]; Q, V: H[n,1]"
LEMMA = "lemma:LL1-ambiguities"


def term(p: str, q: str) -> str:
    return f"adjoint({p}) @ adjoint({q}, reverse=True).T"


CLAIMS: Claims = [
    law(
        "the adjoint of a lateral slice",
        f"{SLICE} == adjoint(A) @ kron(eye(2), diag(e @ B)) @ adjoint(C.T)",
        WHERE,
        "eq:latSlicesAugmentedTensor",
    ),
    law(
        "a Q-CPD gives a sum of terms χ▷(a)χ◁(c)ᵀ∘b",
        f"{SLICE} == {LEFT} @ adjoint(C, reverse=True, columnwise=True).T",
        WHERE,
        "eq:LL1_equivalentQCPD prop:equivalenceLL1_quaternionCPD",
    ),
    twin(
        "the direct adjoint serves for C too",
        f"{SLICE} == {LEFT} @ adjoint(C, columnwise=True).T",
        WHERE,
    ),
    law(
        "conversely, the adjoint determines the matrix",
        "M == block([[eye(m), 0*eye(m)]]) @ adjoint(M) @ block([[eye(n)], [j*eye(n)]])",
        "M: H[m,n]",
        "prop:equivalenceLL1_quaternionCPD",
    ),
    law("a term is the adjoint of pqᵀ", f"{term('P', 'Q')} == adjoint(P @ Q.T)", COLUMNS, LEMMA),
    law(
        "pr and r⁻¹q give the same term",
        f"{term('P * r', 'inv(r) * Q')} == {term('P', 'Q')}",
        COLUMNS,
        LEMMA,
    ),
    twin(
        "pr and qr⁻¹ give the same term",
        f"{term('P * r', 'Q * inv(r)')} == {term('P', 'Q')}",
        COLUMNS,
    ),
    # With E = UVᵀ − PQᵀ = 0 and V ≠ 0, this exhibits U as P·r.
    law(
        "equal non-zero terms have p̃ = pr, with r = qᵀconj(q̃)/|q̃|²",
        "U - P * (trace(Q.T @ conj(V)) / trace(V.T @ conj(V)))"
        " == (U @ V.T - P @ Q.T) @ conj(V) / trace(V.T @ conj(V))",
        COLUMNS,
        LEMMA,
    ),
    # Substituting U = P·r, with E = 0 and P ≠ 0, this gives r·V = Q.
    law(
        "and then q̃ = r⁻¹q",
        "(r * V - Q).T == P.H @ ((P * r) @ V.T - P @ Q.T) / trace(P.H @ P)",
        COLUMNS,
        LEMMA,
    ),
    # PP⁺U = U says that U is a right multiple of P.
    twin(
        "as printed, the lemma holds for zero vectors too",
        f"{term('P', 'Q')} == {term('U', 'V')} => P @ pinv(P) @ U == U",
        COLUMNS,
    ),
    law(
        "the 2×2 ambiguities are R_A = χ▷(r)", "adjoint(P * r) == adjoint(P) @ adjoint(r)", COLUMNS
    ),
    law(
        "and R_C = χ◁(r⁻¹)",
        "adjoint(inv(r) * Q, reverse=True)"
        " == adjoint(Q, reverse=True) @ adjoint(inv(r), reverse=True)",
        COLUMNS,
    ),
]
