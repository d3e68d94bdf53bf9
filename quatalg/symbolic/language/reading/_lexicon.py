"""The many ways to write one sign: in ASCII, in Unicode and in LaTeX."""

from .._greek import GREEK


def _table(spellings: dict[str, str]) -> dict[str, str]:
    return {name: meaning for meaning, names in spellings.items() for name in names.split()}


SIGNS = _table({
    "-": "− – ‐", "·": "⋅ ∙ •", "*": "∗ ⋆", "/": "⁄ ∕ ÷", "|": "∣", "‖": "∥", "∘": "⊡ ○ ◦",
    "⊗": "⊠ ⨂", "▷": "⊳ ▹", "◁": "⊲ ◃", "≤": "<= ⩽ ≦", "≥": ">= ⩾ ≧", "≠": "!=", "=": "≡",
    "⇒": "=> ==> ⟹ → ->", "⇔": "<=> ⟺", "∈": "∊",
})  # fmt: skip

# Characters that stand for several tokens.
CHARACTERS = {
    "½": "(1/2)", "¼": "(1/4)", "¾": "(3/4)", "⅓": "(1/3)", "√": "sqrt", "ℜ": "Re", "ℑ": "Im",
    "†": "^‡",
}  # fmt: skip
SUPERSCRIPTS = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺ᴴᵀ⊤ⁿ⃰", "0123456789-+HTTn*", strict=True))

# LaTeX commands, as the text that they stand for. Those from `lmul` on are the paper's macros.
COMMANDS = GREEK | _table({
    "·": "cdot bullet", "×": "times", "*": "ast star", "∘": "circ boxdot hadam", "/": "div",
    "⊗": "otimes boxtimes kron lkron", "⊙": "odot krb lkrb", "⊗_◁": "rkron", "⊙_◁": "rkrb",
    "▷": "rhd triangleright vartriangleright lmul", "◁": "lhd triangleleft vartriangleleft rmul",
    "≤": "le leq leqslant", "≥": "ge geq geqslant", "≠": "ne neq", "=": "equiv", "<": "lt",
    ">": "gt", "⇒": "Rightarrow implies Longrightarrow to rightarrow", "∈": "in",
    "⇔": "iff Leftrightarrow Longleftrightarrow", "|": "vert lvert rvert mid",
    "‖": "| Vert lVert rVert", "(": "{ lbrace lbrack", ")": "} rbrace rbrack", "⟨": "langle",
    "⟩": "rangle", "⟦": "llbracket", "⟧": "rrbracket", "‾": "bar overline widebar conj",
    "⌿": "frac tfrac dfrac", "T": "top intercal T", "H": "H", "‡": "dagger dag", ";": "land wedge",
    "Re": "Re re real", "Im": "Im imag", "tr": "tr Tr trace", "vec": "vecop", "diag": "diag Diag",
    "rank": "rank rrank", "rank_L": "lrank", "χ": "ladjC", "χ_◁": "radjC", "χ^π": "ladjCp",
    "χ_◁^π": "radjCp", "φ": "varphi", "ε": "varepsilon", "θ": "vartheta", "μ": "bmmu",
    "Φ": "bPhi", "Ψ": "bPsi", "i": "imath bmi", "j": "jmath bmj", "k": "bmk", "l": "ell",
    **{name: name for name in ("exp", "cos", "sin", "sqrt", "min", "max", "det", "log", "ln")},
})  # fmt: skip

# Commands that only space or size what stands around them.
LAYOUT = frozenset(
    r""", ; : ! [ ] ( ) quad qquad enspace thinspace left right middle big Big bigg Bigg bigl bigr
    Bigl Bigr biggl biggr Biggl Biggr displaystyle textstyle scriptstyle scriptscriptstyle limits
    nolimits nonumber notag rm sf it bf cal""".split()  # noqa: SIM905
)
# Fonts, by the face that they give: one letter in two faces would be two things.
FONTS = _table({
    "bold": "mathbf boldsymbol bm pmb textbf mathbfit", "script": "mathcal mathscr tens",
    "blackboard": "mathbb", "fraktur": "mathfrak",
    "": "mathrm mathit mathsf mathtt mathop mathbin text textrm textit textsf mbox operatorname",
})  # fmt: skip
MATRICES = ("bmatrix", "pmatrix", "matrix", "smallmatrix", "Bmatrix", "array")
DISPLAYS = ("equation", "align", "aligned", "split", "gather", "displaymath", "eqnarray", "math")

HINTS = {
    "'": "write A^T for the transpose or A^H for the conjugate transpose, and q1 for another name",
    "′": "write q1 for another name",
    "≠": "state the identity with =; a false one is refuted",
    "⇔": "check each direction with ⇒",
    "⟨": "write the inner product out: x^H y, Re(x^H y), or dot(p, q) for quaternions",
    "_": "write unfold(T, 0) and mode_product(T, U, 0), whose modes count from 0",
    ":": "declarations go in where, or before ⇒",
    "∈": "declarations go in where, or before ⇒",
    "±": "check each sign by itself",
}
