"""The coupled CONFAC model of the two Cayley–Dickson parts T = T₁ + T₂j."""

from ._notation import CP, FACTORS, Claims, beside, law, part, twin

A1, A2, C1, C2 = part("A", 1), part("A", 2), part("C", 1), part("C", 2)
T1, T2 = part(CP, 1), part(CP, 2)
U, W = beside(A1, A2), beside(C2, f"conj({C1})")
PSI = "block([[0*eye(f), eye(f)], [-eye(f), 0*eye(f)]])"
PHI = beside("eye(f)", "eye(f)")
B_PHI = f"B @ {PHI}"

# The Khatri–Rao factors of the three C-ALS problems.
K_U = f"khatri_rao(adjoint(C, reverse=True), {B_PHI})"
K_B = f"khatri_rao(adjoint(A), {W})"
K_W = f"khatri_rao(adjoint(A), {B_PHI})"


def gathered(T: str, mode: int, row_major: bool) -> str:
    """The paper's Tᴬ = [T₁ T₂], and Tᴮ or Tᶜ = [T₂ T̄₁]."""
    first, second = (f"unfold({part(T, n)}, {mode}, row_major={row_major})" for n in (1, 2))
    return beside(first, second) if mode == 0 else beside(second, f"conj({first})")


def complex_cp(X: str, Y: str) -> str:
    return f"cp_tensor({X}, B, {Y})"


def components(X: str) -> str:
    return beside(*(f"{X}.{letter}" for letter in "wxyz"))


def real_constraint(pattern: str) -> str:
    """For each component of C, the signed component of A that multiplies it."""
    columns = pattern.split()
    rows = [[f"{a[0]}eye(f)" if a[1] == letter else "0" for a in columns] for letter in "wxyz"]
    return f"block([{', '.join('[' + ', '.join(row) + ']' for row in rows)}])"


REAL_PATTERNS = {"w": "+w -x -y -z", "x": "+x +w -z +y", "y": "+y +z +w -x", "z": "+z -y +x +w"}

CLAIMS: Claims = [
    law(
        "T₁ is a sum of two CPDs",
        f"{T1} == {complex_cp(A1, C1)} - {complex_cp(A2, f'conj({C2})')}",
        FACTORS,
        "eqT1c",
    ),
    law(
        "T₂ is a sum of two CPDs",
        f"{T2} == {complex_cp(A1, C2)} + {complex_cp(A2, f'conj({C1})')}",
        FACTORS,
        "eqT2c",
    ),
    law(
        "T₁ = ⟦UΨ, BΦ, W̄⟧",
        f"{T1} == cp_tensor({U} @ {PSI}, {B_PHI}, conj({W}))",
        FACTORS,
        "theoconfacc confac1 cconfac1 eq:constraint_matrices_confac",
    ),
    twin("T₁ = ⟦UΨ, BΦ, W⟧", f"{T1} == cp_tensor({U} @ {PSI}, {B_PHI}, {W})", FACTORS),
    law(
        "T₂ = ⟦U, BΦ, W⟧", f"{T2} == cp_tensor({U}, {B_PHI}, {W})", FACTORS, "theoconfacc cconfac2"
    ),
    twin("W = [C₂ C₁]", f"{T2} == cp_tensor({U}, {B_PHI}, {beside(C2, C1)})", FACTORS),
    law("Ψ has full row rank", f"{PSI} @ {PSI}.T == eye(2*f)"),
    law("Φ has full row rank", f"{PHI} @ {PHI}.T == 2*eye(f)"),
    law(
        "middle unfolding of T₁, row-major",
        f"unfold({T1}, 1, row_major=True) == {B_PHI} @ khatri_rao({U} @ {PSI}, conj({W})).T",
        FACTORS,
        "eqTB1 eqT0",
    ),
    law(
        "middle unfolding of T₂, row-major",
        f"unfold({T2}, 1, row_major=True) == {B_PHI} @ khatri_rao({U}, {W}).T",
        FACTORS,
        "eqT1",
    ),
    law(
        "Tᴬ = U(χ◁(C)⊙BΦ)ᵀ, in Kolda–Bader order",
        f"{gathered(CP, 0, False)} == {U} @ {K_U}.T",
        FACTORS,
        "minA",
    ),
    law(
        "Tᴮ = BΦ(χ▷(A)⊙W)ᵀ, row-major",
        f"{gathered(CP, 1, True)} == {B_PHI} @ {K_B}.T",
        FACTORS,
        "minB",
    ),
    twin(
        "as printed, Tᴮ in Kolda–Bader order",
        f"{gathered(CP, 1, False)} == {B_PHI} @ {K_B}.T",
        FACTORS,
    ),
    law(
        "Tᶜ = W(χ▷(A)⊙BΦ)ᵀ, row-major", f"{gathered(CP, 2, True)} == {W} @ {K_W}.T", FACTORS, "minC"
    ),
    twin(
        "as printed, Tᶜ in Kolda–Bader order", f"{gathered(CP, 2, False)} == {W} @ {K_W}.T", FACTORS
    ),
    *(
        law(
            f"the real coupled CONFAC model of the footnote: component {letter}",
            f"{CP}.{letter} == cp_tensor({components('A')} @ {real_constraint(pattern)}, "
            f"B @ {beside(*['eye(f)'] * 4)}, {components('C')})",
            FACTORS,
        )
        for letter, pattern in REAL_PATTERNS.items()
    ),
]
