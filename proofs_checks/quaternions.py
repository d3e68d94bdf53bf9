"""The algebra of single quaternions."""

from ._notation import Claims, law, part, twin

AXIS = "μ: unit pure; r, φ: R"

CLAIMS: Claims = [
    law("the squares of the units", "i² = j² = k² = ijk = −1"),
    law("their products", "ij = −ji = k"),
    twin("multiplication commutes", "pq = qp"),
    law("multiplication associates", "(pq)r = p(qr)"),
    law("the conjugate is Re q − Im q", "conj(q) = Re(q) − Im(q)"),
    law(
        "the modulus",
        "|q|² = q conj(q) = conj(q) q = (q.w)² + (q.x)² + (q.y)² + (q.z)²",
    ),
    law("the inverse is the conjugate over |q|²", "q⁻¹ = conj(q)/|q|²"),
    law("conjugation reverses a product", "conj(pq) = conj(q) conj(p)"),
    twin("conjugation keeps the order", "conj(pq) = conj(p) conj(q)"),
    law("inversion reverses a product", "(pq)⁻¹ = q⁻¹p⁻¹"),
    twin("inversion keeps the order", "(pq)⁻¹ = p⁻¹q⁻¹"),
    law("a pure unit squares to −1", "μ² = −1", AXIS),
    law("and only a pure unit does", "q² = −1 ⇒ Re(q) = 0 and |q| = 1"),
    law("ℝ + μℝ is commutative", "(a + bq)(c + dq) = (c + dq)(a + bq)", "a, b, c, d: R"),
    law("polar form: its parts", "r exp(μφ) = r cos φ + μ r sin φ", AXIS),
    law("polar form: its modulus", "|r exp(μφ)| = |r|", AXIS),
    # Conversely, every q that is not real has a polar form; a real one has it with any axis.
    law("polar form: Im q/|Im q| is an axis", "(Im(q)/|Im(q)|)² = −1"),
    law("polar form: these are a cosine and a sine", "(Re(q)/|q|)² + (|Im(q)|/|q|)² = 1"),
    law(
        "polar form: that axis and angle give q back",
        "Re(q) = |q| cos φ; Im(q) = μ |q| sin φ ⇒ q = |q| exp(μφ)",
        AXIS,
    ),
    twin("the exponential turns sums into products", "exp(p + q) = exp(p) exp(q)"),
    law(
        "Cayley–Dickson split",
        f"q == {part('q', 1)} + {part('q', 2)}*j",
        source="eq:CD_decomposition",
    ),
    twin("j stands to the left of q₂", f"q == {part('q', 1)} + j*{part('q', 2)}"),
    law("j conjugates a complex number as it passes", "jz = conj(z) j", "z: C"),
]
