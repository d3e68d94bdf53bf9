"""Direct (▷, `@`) and reverse (◁) products of matrices."""

from ._notation import Claims, law, rev, twin

AB = rev("A", "B")
# Basis vectors in place of the real x and y select one entry, or one block.
SELECTORS = "x: R[m]; y: R[n]"
BLOCKS = SELECTORS + "; A: H[m,n]; B: H[p,q]"

CLAIMS: Claims = [
    law(
        "an entry of A▷B is Σ aₙbₙ",
        "x @ (A @ B) @ y == trace(diag((x @ A) * (B @ y)))",
        SELECTORS,
        "eq:left_matrix_mul",
    ),
    law(
        "an entry of A◁B is Σ bₙaₙ",
        f"x @ {AB} @ y == trace(diag((B @ y) * (x @ A)))",
        SELECTORS,
        "eq:right_matrix_mul",
    ),
    twin("the two products agree", f"A @ B == {AB}"),
    law("they agree when B is real", f"A @ B == {AB}", "B: R"),
    law("they agree when A is real", f"A @ B == {AB}", "A: R"),
    law("(A▷B)ᵀ = Bᵀ◁Aᵀ", f"(A @ B).T == {rev('B.T', 'A.T')}"),
    law("(A◁B)ᵀ = Bᵀ▷Aᵀ", f"{AB}.T == B.T @ A.T"),
    twin("(A▷B)ᵀ = Bᵀ▷Aᵀ", "(A @ B).T == B.T @ A.T"),
    law("conj(A▷B) = conj(A)◁conj(B)", f"conj(A @ B) == {rev('conj(A)', 'conj(B)')}"),
    law("conj(A◁B) = conj(A)▷conj(B)", f"conj({AB}) == conj(A) @ conj(B)"),
    twin("conj(A▷B) = conj(A)▷conj(B)", "conj(A @ B) == conj(A) @ conj(B)"),
    law("(A▷B)ᴴ = Bᴴ▷Aᴴ", "(A @ B).H == B.H @ A.H"),
    law("(A◁B)ᴴ = Bᴴ◁Aᴴ", f"{AB}.H == {rev('B.H', 'A.H')}"),
    twin("(A▷B)ᴴ = Bᴴ◁Aᴴ", f"(A @ B).H == {rev('B.H', 'A.H')}"),
    law("direct products associate", "(A @ B) @ C == A @ (B @ C)"),
    law("reverse products associate", f"{rev(AB, 'C')} == {rev('A', rev('B', 'C'))}"),
    twin("mixed products associate", f"{rev('A @ B', 'C')} == A @ {rev('B', 'C')}"),
    law("the real part of the trace is cyclic", "real(trace(A @ B)) == real(trace(B @ A))"),
    twin("the trace is cyclic", "trace(A @ B) == trace(B @ A)"),
    law("(Aᴴ)⁻¹ = (A⁻¹)ᴴ", "inv(A.H) == inv(A).H"),
    twin("(Aᵀ)⁻¹ = (A⁻¹)ᵀ", "inv(A.T) == inv(A).T"),
    law(
        "the direct Kronecker product has blocks aₘₙB",
        "(xᵀ ⊗ I)(A ⊗ B)(y ⊗ I) = (xᵀAy) B",
        BLOCKS,
    ),
    law("the reverse one has blocks Baₘₙ", "(xᵀ ⊗ I)(A ⊗_◁ B)(y ⊗ I) = B (xᵀAy)", BLOCKS),
    twin("the direct one has blocks Baₘₙ", "(xᵀ ⊗ I)(A ⊗ B)(y ⊗ I) = B (xᵀAy)", BLOCKS),
    twin("the two Kronecker products agree", "kron(A, B) == kron(A, B, reverse=True)"),
    law("they agree when a factor is real", "kron(A, B) == kron(A, B, reverse=True)", "B: R"),
    law(
        "mixed-product rule, with a real inner factor",
        "kron(A, B) @ kron(C, D) == kron(A @ C, B @ D)",
        "B: R",
    ),
    twin("mixed-product rule for quaternions", "kron(A, B) @ kron(C, D) == kron(A @ C, B @ D)"),
    law(
        "Khatri–Rao is the column-wise Kronecker product",
        "khatri_rao(A, B) == kron(A, B) @ khatri_rao(eye(f), eye(f))",
        "A: H[m,f]; B: H[n,f]",
    ),
    law(
        "so is the reverse one",
        "khatri_rao(A, B, reverse=True) == kron(A, B, reverse=True) @ khatri_rao(eye(f), eye(f))",
        "A: H[m,f]; B: H[n,f]",
    ),
    twin("the two Khatri–Rao products agree", "khatri_rao(A, B) == khatri_rao(A, B, reverse=True)"),
    law("conjugation reverses a Hadamard product", "conj(A * B) == conj(B) * conj(A)"),
    twin("the Hadamard product commutes", "A * B == B * A"),
]
