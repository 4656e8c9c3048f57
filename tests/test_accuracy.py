"""With no parameter, `detect` is nearly as accurate as one who knows the model."""

import numpy as np
import pytest
from scipy.stats import binom

import cptools as cp

TEN = [
    (50, 50, 0.5, 0.5, 0.27),
    (50, 50, 0.4225, 0.325, 0.25),
    (50, 50, 0.5625, 0.375, 0.25),
    (50, 50, 0.81, 0.45, 0.25),
    (50, 50, 0.5625, 0.375, 0.375),
    (50, 50, 0.81, 0.45, 0.45),
    (50, 50, 0.6, 0.6, 0.4),
    (50, 50, 0.7, 0.7, 0.3),
    (30, 270, 0.4, 0.12, 0.04),
    (100, 900, 0.1, 0.02, 0.005),
]
OTHER_SIZES = [
    (5, 95, 0.9, 0.5, 0.3),
    (15, 285, 0.4, 0.15, 0.08),
    (10, 90, 0.8, 0.45, 0.3),
    (100, 400, 0.04, 0.015, 0.004),
    (30, 70, 0.6, 0.3, 0.3),
    (70, 30, 0.55, 0.35, 0.3),
    (700, 300, 0.05, 0.03, 0.01),
]


def points_behind_the_genie(n_c, n_p, *chances):
    gaps = []
    for seed in range(400 if n_c + n_p <= 100 else 20):
        network, core = cp.generators.block_model(*chances, n_c, n_p, shuffle=True, seed=seed)
        truth, odds = np.isin(network.nodes, core), np.log(n_c / n_p)
        for side, if_core, if_not in ((truth, *chances[:2]), (~truth, *chances[1:])):
            ties, others = network.adjacency @ side, side.sum() - side
            odds += binom.logpmf(ties, others, if_core) - binom.logpmf(ties, others, if_not)
        gaps.append((cp.detect(network).is_core != truth).mean() - ((odds > 0) != truth).mean())
    return 100 * np.mean(gaps)


@pytest.mark.parametrize("ensembles", [TEN, OTHER_SIZES])
def test_close_to_the_genie(ensembles):
    gaps = [points_behind_the_genie(*ensemble) for ensemble in ensembles]
    assert max(gaps) <= 4 and np.mean(gaps) <= 1.5, gaps


@pytest.mark.parametrize("method", ["sbm", "degree_core"])
def test_false_alarms_on_sparse_noise(method):
    noise = (cp.generators.block_model(0, 0, 0.05, 0, 80, seed=seed).network for seed in range(200))
    tests = [cp.significance(G, method, draws=19, seed=i, n_jobs=1) for i, G in enumerate(noise)]
    low, high = binom.interval(0.99, 200, 0.05)
    assert low <= sum(test.p_value <= 0.05 for test in tests) <= high


def test_the_degrees_explain_a_rank_one_core_but_not_a_clique():
    explained, _ = cp.generators.c1(100, 0.5, 0.25, 1.6)
    assert cp.significance(explained, null="configuration", draws=39).p_value > 0.05
    clique, _ = cp.generators.block_model(1, 0.1, 0.1, 15, 85)
    assert cp.significance(clique, null="configuration", draws=39).p_value == 1 / 40


@pytest.mark.parametrize("missing", [0, 0.2])
def test_dense_trade_has_a_core_in_its_weights(missing):
    rng, size = np.random.default_rng(0), np.where(np.arange(80) < 16, 8.0, 1.0)
    flows = np.outer(size, size) * rng.lognormal(0, 1, (80, 80)) * (rng.random((80, 80)) >= missing)
    trade = np.triu(flows, 1) + np.triu(flows, 1).T
    assert cp.detect(trade).core == list(range(16))
    assert cp.significance(trade, draws=19).p_value == 0.05
