"""Permutation and scaling ambiguities of the Q-CPD."""

import sympy

from quatalg.symbolic import Argument, ExactArray

from ._notation import CP, FACTORS, Claims, law, rev, twin

SCALINGS = FACTORS + "; alpha, gamma: H[f]; beta: R[f]"
SCALED = f"cp_tensor(A @ diag(alpha), B @ diag(beta), {rev('C', 'diag(gamma)')})"
CONDITION = "(diag(alpha) @ diag(gamma)) @ diag(beta)"


def condition_is_necessary() -> bool:
    """Solve for the γ that keep a·α·βb·γ·c = abc for all a, b and c: there is only (αβ)⁻¹.

    Taking factors with one non-zero entry each isolates any one term, whatever the sizes.
    """
    a, alpha, gamma, c = (ExactArray.symbols(name) for name in ("a", "alpha", "gamma", "c"))
    b, beta = (ExactArray.symbols(name, real=True) for name in ("b", "beta"))
    defect = (a * alpha) * (b * beta) * (gamma * c) - a * b * c
    entries = [*a.to_sympy().args, b.to_sympy().a, *c.to_sympy().args]
    equations = {e for part in defect.to_sympy().args for e in sympy.Poly(part, *entries).coeffs()}
    solutions = sympy.linsolve(list(equations), gamma.to_sympy().args)
    return [ExactArray(sympy.Quaternion(*parts)) for parts in solutions] == [(alpha * beta).inv()]


def angles_compensate(sign: int) -> bool:
    """For unit α = exp(μφ) and β = ±1, the solution γ is exp(−μφ) or exp(μ(π − φ))."""
    phi, x, y, z = sympy.symbols("phi x y z", real=True)
    mu = sympy.Quaternion(0, x, y, z)

    def turn(angle: sympy.Expr) -> sympy.Quaternion:
        return sympy.cos(angle) + mu * sympy.sin(angle)

    gamma = ExactArray.symbols("gamma").to_sympy()
    [solution] = sympy.linsolve((turn(phi) * sign * gamma - 1).args, gamma.args)
    expected = turn(-phi if sign > 0 else sympy.pi - phi).args
    unit_axis = {z: sympy.sqrt(1 - x**2 - y**2)}
    return all(
        sympy.simplify((s - e).subs(unit_axis)) == 0
        for s, e in zip(solution, expected, strict=True)
    )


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
    Argument(
        "the condition is necessary: solving gives γ = (αβ)⁻¹ alone",
        condition_is_necessary,
        "proved for all sizes",
    ),
    twin(
        "C is scaled on the right",
        "cp_tensor(A @ diag(alpha), B @ diag(beta), C @ diag(gamma))"
        f" == cp_tensor(A @ ({CONDITION}), B, C)",
        SCALINGS,
    ),
    twin("A is scaled on the left", f"cp_tensor(q * A, B, inv(q) * C) == {CP}", FACTORS),
    law(
        "polar form: the moduli multiply, so |α||β||γ| = 1",
        "(alpha*beta*gamma) * conj(alpha*beta*gamma)"
        " == (alpha*conj(alpha)) * beta*beta * (gamma*conj(gamma))",
        "beta: R",
    ),
    Argument(
        "polar form: for β > 0 one axis, and angles that sum to 0",
        lambda: angles_compensate(1),
        "proved for all sizes",
    ),
    Argument(
        "polar form: for β < 0 one axis, and angles that sum to π",
        lambda: angles_compensate(-1),
        "proved for all sizes",
    ),
]
