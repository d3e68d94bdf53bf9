"""Why a form can be quaternion-linear in two arguments only, and ℍℝ-multilinear forms."""

import sympy

from quatalg.symbolic import Argument, ExactArray

from ._notation import Claims, law, twin

ORDER_3 = "T: H[m,n,p]; x, u: H[m]; y, v: R[n]; z, w: H[p]; s, t: R"
ORDER_4 = "T: H[m,n,q,p]; x, u: H[m]; y, v: R[n]; g: R[q]; z, w: H[p]; s, t: R"
BASES = "; A: H[m,m]; B: R[n,n]; D: R[q,q]; C: H[p,p]"


def f(*vectors: str) -> str:
    return f"evaluate_form(T, {', '.join(vectors)})"


def only_zero_is_multilinear(side: str) -> bool:
    """Two arguments on one side force αβ·f = βα·f. Solving at α = i, β = j leaves only f = 0."""
    value = ExactArray.symbols("f")
    one, other = (ExactArray(a) * b for a, b in ("ij", "ji"))
    defect = one * value - other * value if side == "left" else value * one - value * other
    unknowns = value.to_sympy().args
    return bool(sympy.solve(defect.to_sympy().args, unknowns) == dict.fromkeys(unknowns, 0))


def linearity(order: int, where: str, *g: str) -> Claims:
    return [
        law(
            f"order {order}: left-linear in the first argument",
            f"{f('a*x + b*u', 'y', *g, 'z')}"
            f" == a*{f('x', 'y', *g, 'z')} + b*{f('u', 'y', *g, 'z')}",
            where,
            "def:HRmultilinerity eq:HRealMultiLin1",
        ),
        law(
            f"order {order}: real-linear in a middle argument",
            f"{f('x', 's*y + t*v', *g, 'z')}"
            f" == s*{f('x', 'y', *g, 'z')} + {f('x', 'v', *g, 'z')}*t",
            where,
        ),
        law(
            f"order {order}: right-linear in the last argument",
            f"{f('x', 'y', *g, 'z*a + w*b')}"
            f" == {f('x', 'y', *g, 'z')}*a + {f('x', 'y', *g, 'w')}*b",
            where,
            "eq:HRealMultiLin3",
        ),
    ]


CLAIMS: Claims = [
    twin("scalars can leave two left arguments in either order", "a*b*f == b*a*f"),
    Argument(
        "a form that is left-linear in two arguments is zero",
        lambda: only_zero_is_multilinear("left"),
        "proved for all sizes",
        source="eq:linearity1 eq:linearity2 eq:linearity3",
    ),
    Argument(
        "a form that is right-linear in two arguments is zero",
        lambda: only_zero_is_multilinear("right"),
        "proved for all sizes",
    ),
    law(
        "one left and one right argument are consistent",
        f"{f('a*x', 'y', 'z*b')} == a*{f('x', 'y', 'z')}*b",
        ORDER_3,
    ),
    *linearity(3, ORDER_3),
    *linearity(4, ORDER_4, "g"),
    twin(
        "right-linear in the first argument",
        f"{f('x*a', 'y', 'z')} == {f('x', 'y', 'z')}*a",
        ORDER_3,
    ),
    twin(
        "left-linear in the last argument", f"{f('x', 'y', 'a*z')} == a*{f('x', 'y', 'z')}", ORDER_3
    ),
    law(
        "the entries are the form's values on the basis vectors",
        "tucker_tensor(T, eye(m), eye(n), eye(p)) == T",
        ORDER_3,
        "def:quaternionTensor eq:quaternionTensorDefcoeff",
    ),
    # Row i of A is new basis vector i, so new coordinates x are old coordinates x▷A.
    law(
        "order 3: change of basis",
        f"evaluate_form(tucker_tensor(T, A, B, C), x, y, z) == {f('x @ A', 'y @ B', 'C.T @ z')}",
        ORDER_3 + BASES,
        "eq:changeBasisFirstMode eq:changeBasisLasttMode eq:basischangeExplicit",
    ),
    law(
        "order 4: change of basis",
        "evaluate_form(tucker_tensor(T, A, B, D, C), x, y, g, z) == "
        + f("x @ A", "y @ B", "g @ D", "C.T @ z"),
        ORDER_4 + BASES,
    ),
    twin(
        "the last basis changes from the left",
        f"evaluate_form(tucker_tensor(T, A, B, C), x, y, z) == {f('x @ A', 'y @ B', 'z @ C')}",
        ORDER_3 + BASES,
    ),
    # Indexing the second coefficient i₁j₁ multiplies A entry-wise by B, and sums over j₂.
    # The matrix of ones, 0*B + 1, does that sum.
    twin(
        "as printed, the second coefficient is indexed i₁j₁",
        "tucker_tensor(T, A, B, C) == tucker_tensor(T, A * B, 0*B + 1, C)",
        "T: H[n,n,p]; A: H[n,n]; B: R[n,n]; C: H[p,p]",
    ),
    law(
        "corrected, it is one mode product after another",
        "tucker_tensor(T, A, B, C)"
        " == mode_product(mode_product(mode_product(T, A, 0), B, 1), C, 2)",
        ORDER_3 + BASES,
        "eq:changeofbasisNmode",
    ),
]
