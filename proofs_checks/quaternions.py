"""The algebra of single quaternions."""

import sympy

from quatalg.symbolic import Argument

from ._notation import Claims, law, part, twin


def polar_form() -> bool:
    """r·exp(μφ) has modulus r, real part r·cos φ and axis μ; so these three can be read off q."""
    r, phi, a, b = sympy.symbols("r phi a b", positive=True)
    axis = [sympy.cos(a), sympy.sin(a) * sympy.cos(b), sympy.sin(a) * sympy.sin(b)]
    mu = sympy.Quaternion(0, *axis)
    q = r * (sympy.cos(phi) + mu * sympy.sin(phi))
    residuals = [*(mu * mu + 1).args, *(q * q.conjugate() - r**2).args, q.a - r * sympy.cos(phi)]
    return all(sympy.simplify(residual) == 0 for residual in residuals)


CLAIMS: Claims = [
    law(
        "i², j², k² and ijk are −1",
        "w*i*i + x*j*j + y*k*k + z*i*j*k == -(w + x + y + z)",
        "w, x, y, z: R",
    ),
    law("ij = k = −ji", "x*i*j - y*j*i == (x + y)*k", "x, y: R"),
    twin("multiplication commutes", "p*q == q*p"),
    law("multiplication associates", "(p*q)*r == p*(q*r)"),
    law("the conjugate is Re q − Im q", "conj(q) == q.real - q.imag"),
    law(
        "|q|² is the sum of the squared components",
        "(w + i*x + j*y + k*z) * conj(w + i*x + j*y + k*z) == w*w + x*x + y*y + z*z",
        "w, x, y, z: R",
    ),
    law("q commutes with its conjugate", "q*conj(q) == conj(q)*q"),
    law("the inverse is the conjugate over |q|²", "q * (conj(q) / (q*conj(q))) == 1"),
    law("conjugation reverses a product", "conj(p*q) == conj(q)*conj(p)"),
    twin("conjugation keeps the order", "conj(p*q) == conj(p)*conj(q)"),
    law("inversion reverses a product", "inv(p*q) == inv(q)*inv(p)"),
    twin("inversion keeps the order", "inv(p*q) == inv(p)*inv(q)"),
    law("a pure quaternion squares to −|q|²", "q.imag*q.imag == -q.imag*conj(q.imag)"),
    law("ℝ + μℝ is commutative", "(a + b*q)*(c + d*q) == (c + d*q)*(a + b*q)", "a, b, c, d: R"),
    Argument("polar form", polar_form, "proved for all sizes"),
    law(
        "Cayley–Dickson split",
        f"q == {part('q', 1)} + {part('q', 2)}*j",
        source="eq:CD_decomposition",
    ),
    twin("j stands to the left of q₂", f"q == {part('q', 1)} + j*{part('q', 2)}"),
    law("j conjugates a complex number as it passes", "j*z == conj(z)*j", "z: C"),
]
