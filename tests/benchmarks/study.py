"""The paper's experiment in full, over a fresh seed."""

import numpy as np

import quatalg as qa
from tests.benchmarks.measure import at_most


def rows():
    results = qa.experiment()

    def curves(algorithm, field, ranks=(5, 10), least_snr=0):
        chosen = [r for r in results if r.algorithm == algorithm and r.snr_db >= least_snr]
        return np.array([[getattr(r, field) for r in chosen if r.rank == F] for F in ranks])

    def gap(values):
        return float(np.abs(values).max())

    def decibels(*arguments, **options):
        return 10 * np.log10(curves(*arguments, **options))

    apart = gap(decibels("q-als", "median_nmse") - decibels("c-als", "median_nmse"))
    yield at_most("Q-ALS against C-ALS: largest gap in median NMSE", apart, 0.01, "{:.3f} dB")
    slopes = np.diff(decibels("q-als", "median_nmse", least_snr=10), axis=1)
    work = "Q-ALS from 10 dB up: largest departure from a decade of NMSE per 10 dB"
    yield at_most(work, gap(slopes + 10), 0.5, "{:.2f} dB")
    costs = curves("q-als", "cost_over_noise", ranks=[5])
    detail = f"{costs.min():.3f} to {costs.max():.3f}"
    work = "Q-ALS, F=5: median cost over the noise energy, distance from 0.894"
    yield at_most(work, gap(costs - 0.894), 0.005, "{:.3f}", detail)
    excess = [decibels(name, "mean_nmse", least_snr=20) for name in ("auto", "bound")]
    work = "default solver from 20 dB up: mean NMSE, largest distance from the bound"
    yield at_most(work, gap(excess[0] - excess[1]), 0.5, "{:.2f} dB")
