"""The ALS updates for a sparse tensor: each row of a factor is fitted to its slice's entries."""

from ....core._kernels import Array
from ....tensor._entrywise import gathered, row_derivatives
from ....tensor._terms import Terms
from ._least_squares import EntryProblem, pick
from ._normal_equations import Update, real_factor, solve_normal


class SparseUpdates:
    def __init__(self, problem: EntryProblem) -> None:
        self.problem = problem

    def contract(self, terms: Terms) -> None:
        """The updates of A and C share no pass here."""

    def update_A(self, terms: Terms) -> Update:
        return self._end(terms, 0)

    def update_B(self, terms: Terms) -> Terms:
        terms = list(terms)
        for mode in range(1, len(terms) - 1):
            terms[mode] = real_factor(
                self.problem, mode, *self._equations(terms, mode), terms[mode]
            )
        return terms

    def update_C(self, terms: Terms) -> Update:
        return self._end(terms, len(terms) - 1)

    def _end(self, terms: Terms, mode: int) -> Update:
        H, M = self._equations(terms, mode)
        update = solve_normal(self.problem, H, M, terms[mode].reshape(M.shape))
        return update._replace(factor=update.X.reshape(terms[mode].shape))

    def _equations(self, terms: Terms, mode: int) -> tuple[Array, Array]:
        own = pick(terms, 0)
        H, M = self.problem.source.normal_equations(
            mode, own[mode][0].size, lambda indices: row_derivatives(gathered(own, indices), mode)
        )
        return H[None], M[None]
