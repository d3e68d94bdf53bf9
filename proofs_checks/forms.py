"""Why a form can be quaternion-linear in two arguments only, and ℍℝ-multilinear forms."""

from ._notation import Claims, law, twin

ORDER_3 = "T: H[m,n,p]; x, u: H[m]; y, v: R[n]; z, w: H[p]; s, t: R"
ORDER_4 = "T: H[m,n,q,p]; x, u: H[m]; y, v: R[n]; g: R[q]; z, w: H[p]; s, t: R"
BASES = "; A: H[m,m]; B: R[n,n]; D: R[q,q]; C: H[p,p]"


def f(*vectors: str) -> str:
    return f"evaluate_form(T, {', '.join(vectors)})"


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
    # Two arguments on one side force αβ·f = βα·f for the form's value f, also at α = i, β = j.
    law(
        "a form that is left-linear in two arguments is zero",
        "ijf = jif ⇒ f = 0",
        source="eq:linearity1 eq:linearity2 eq:linearity3",
    ),
    law("a form that is right-linear in two arguments is zero", "fij = fji ⇒ f = 0"),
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
    # The rows of A, B and C are any bases. Real x, y and z select a vector of each, and an entry.
    law(
        "in any bases, the entries are the form's values on the basis vectors",
        f"evaluate_form(tucker_tensor(T, A, B, C), x, y, z) == {f('x @ A', 'y @ B', 'z @ C')}",
        "T: H[m,n,p]; x: R[m]; y: R[n]; z: R[p]" + BASES,
        "def:quaternionTensor eq:quaternionTensorDefcoeff",
    ),
    law(
        "and those values determine the form",
        "tucker_tensor(tucker_tensor(T, A, B, C), inv(A), inv(B), inv(C, reverse=True)) == T",
        "T: H[m,n,p]" + BASES,
        "def:quaternionTensor",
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
