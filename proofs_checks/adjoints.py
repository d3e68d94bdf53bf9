"""The direct adjoint χ▷ and the reverse adjoint χ◁."""

from ._notation import Claims, law, part, rev, twin

A1, A2 = part("A", 1), part("A", 2)
PROPERTIES = "prop:complexAdjointProperties"
# The permutation Π that interleaves two sets of n columns.
PI = "adjoint(eye(n), columnwise=True)"


def reverse(X: str) -> str:
    return f"adjoint({X}, reverse=True)"


CLAIMS: Claims = [
    law(
        "blocks of the direct adjoint",
        f"adjoint(A) == block([[{A1}, {A2}], [-conj({A2}), conj({A1})]])",
        source="eq:left_complexAdjointMatrix",
    ),
    law(
        "blocks of the reverse adjoint",
        f"{reverse('A')} == block([[{A1}, -conj({A2})], [{A2}, conj({A1})]])",
        source="eq:right_complexAdjointMatrix",
    ),
    twin("the two adjoints agree", f"adjoint(A) == {reverse('A')}"),
    law("χ▷(I) = I", "adjoint(eye(n)) == eye(2*n)", source=PROPERTIES),
    law("χ◁(I) = I", f"{reverse('eye(n)')} == eye(2*n)", source=PROPERTIES),
    law("χ▷ is additive", "adjoint(A + B) == adjoint(A) + adjoint(B)", source=PROPERTIES),
    law(
        "χ◁ is additive",
        f"{reverse('A + B')} == {reverse('A')} + {reverse('B')}",
        source=PROPERTIES,
    ),
    law("χ▷(A▷B) = χ▷(A)χ▷(B)", "adjoint(A @ B) == adjoint(A) @ adjoint(B)", source=PROPERTIES),
    law(
        "χ◁(A◁B) = χ◁(A)χ◁(B)",
        f"{reverse(rev('A', 'B'))} == {reverse('A')} @ {reverse('B')}",
        source=PROPERTIES,
    ),
    twin("χ▷(A◁B) = χ▷(A)χ▷(B)", f"adjoint({rev('A', 'B')}) == adjoint(A) @ adjoint(B)"),
    twin("χ◁(A▷B) = χ◁(A)χ◁(B)", f"{reverse('A @ B')} == {reverse('A')} @ {reverse('B')}"),
    law("χ▷(Aᴴ) = χ▷(A)ᴴ", "adjoint(A.H) == adjoint(A).H", source=PROPERTIES),
    law("χ◁(Aᴴ) = χ◁(A)ᴴ", f"{reverse('A.H')} == {reverse('A')}.H", source=PROPERTIES),
    law("χ▷(A) = χ◁(Aᵀ)ᵀ", f"adjoint(A) == {reverse('A.T')}.T", source=PROPERTIES),
    twin("χ▷(Aᵀ) = χ▷(A)ᵀ", "adjoint(A.T) == adjoint(A).T"),
    law("χ▷(A⁻¹) = χ▷(A)⁻¹", "χ(A⁻¹) = χ(A)⁻¹"),
    law("χ◁ takes the reverse inverse to the inverse", "χ_◁(inv(A, reverse=True)) = χ_◁(A)⁻¹"),
    law(
        "the column-wise adjoint is χ▷(A)Π",
        f"adjoint(A, columnwise=True) == adjoint(A) @ {PI}",
        source="eq:definition_adjC_permuted remark:permuted_adjc",
    ),
    law(
        "the same Π serves χ◁",
        f"adjoint(A, reverse=True, columnwise=True) == {reverse('A')} @ {PI}",
    ),
    law("Π is orthogonal", f"{PI} @ {PI}.T == eye(2*n)"),
    law("the entries of Π are 0 or 1", f"{PI} * {PI} == {PI}"),
    law("on the other side stands Πᵀ", f"adjoint(A) == adjoint(A, columnwise=True) @ {PI}.T"),
    twin("the same Π stands on either side", f"adjoint(A) == adjoint(A, columnwise=True) @ {PI}"),
]
