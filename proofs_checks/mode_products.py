"""Mode products, at orders 3 and 4."""

import itertools

from ._notation import Claims, law, rev, twin


def times(T: str, U: str, mode: int) -> str:
    return f"mode_product({T}, {U}, {mode})"


def claims(order: int) -> Claims:
    last = order - 1
    where = f"T: H[{','.join('mnpq'[:order])}]; B, D: R"
    # Two operands that each mode accepts.
    operands = {mode: ("U", "V") if mode in (0, last) else ("B", "D") for mode in range(order)}
    result: Claims = []
    for mode, (U, V) in operands.items():
        unfolded = rev(U, f"unfold(T, {mode})") if mode == last else f"{U} @ unfold(T, {mode})"
        composed = rev(V, U) if mode == last else f"{V} @ {U}"
        result += [
            law(
                f"order {order}: the mode-{mode} product, unfolded",
                f"unfold({times('T', U, mode)}, {mode}) == {unfolded}",
                where,
                "def:nModeProductQuaternionTensor",
            ),
            law(
                f"order {order}: mode-{mode} products compose",
                f"{times(times('T', U, mode), V, mode)} == {times('T', composed, mode)}",
                where,
                "prop:combination",
            ),
        ]
    for a, b in itertools.combinations(range(order), 2):
        U, V = operands[a][0], operands[b][1]
        result.append(
            law(
                f"order {order}: modes {a} and {b} commute",
                f"{times(times('T', U, a), V, b)} == {times(times('T', V, b), U, a)}",
                where,
                "prop:commutativity",
            )
        )
    return [
        *result,
        twin(
            f"order {order}: the last mode unfolds to a direct product",
            f"unfold({times('T', 'U', last)}, {last}) == U @ unfold(T, {last})",
            where,
        ),
        twin(
            f"order {order}: last-mode products compose directly",
            f"{times(times('T', 'U', last), 'V', last)} == {times('T', 'V @ U', last)}",
            where,
        ),
        twin(
            f"order {order}: first-mode products compose in reverse",
            f"{times(times('T', 'U', 0), 'V', 0)} == {times('T', rev('V', 'U'), 0)}",
            where,
        ),
    ]


CLAIMS = claims(3) + claims(4)
