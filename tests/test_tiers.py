"""Tiers are found on every kind of network, and only where there are some."""

import runpy

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from test_hard_cases import AWKWARD, TOO_LITTLE

import cptools as cp

TIER = np.repeat([0, 1, 2], [40, 100, 220])
DEPTH = np.add.outer(TIER, TIER) / 2


def both_ways(matrix):
    return np.triu(matrix, 1) + np.triu(matrix, 1).T


def only_weights(rng):
    return both_ways(rng.gamma(2, 0.5**DEPTH))


def senders_and_receivers(rng):
    lean = rng.normal(0, 0.5, len(TIER))
    return rng.random(DEPTH.shape) < 0.4 * 0.2**DEPTH * np.exp(np.subtract.outer(lean, lean))


def two_modes(rng):
    mode = np.arange(len(TIER)) % 2
    tied = both_ways(rng.random(DEPTH.shape) < 0.95 * 0.15**DEPTH) * np.not_equal.outer(mode, mode)
    graph = nx.from_numpy_array(tied)
    nx.set_node_attributes(graph, dict(enumerate(mode.tolist())), "bipartite")
    return graph


def communities(rng):
    group = rng.integers(4, size=len(TIER))
    odds = 0.8 * 0.1**DEPTH * np.where(np.equal.outer(group, group), 15, 1)
    return both_ways(rng.random(DEPTH.shape) < odds / (1 + odds))


@pytest.mark.parametrize("draw", [only_weights, senders_and_receivers, two_modes, communities])
def test_three_planted_tiers(draw):
    for seed in range(3):
        found = cp.tiers(draw(np.random.default_rng(seed)))
        assert (found.count, found.structure) == (3, "hub-and-spoke")
        assert (found.tier == TIER).mean() > 0.93
        assert (found.communities is not None) == (draw is communities)


def test_one_tier_without_a_core():
    for seed in range(4):
        for options in ({}, {"communities": 5}, {"directed": True}, {"weights": "gamma"}):
            network, _ = cp.generators.planted_core(300, lift=(1, 1), seed=seed, **options)
            assert cp.tiers(network).count == 1
        assert cp.tiers(cp.generators.torus(300, 8 + 6 * seed, seed=seed).network).count == 1
    with pytest.warns(cp.CPWarning, match="may mean little|have members"):
        cp.tiers(nx.gnp_random_graph(100, 0.1, seed=0), count=3)


def test_order_unit_and_isolates_change_nothing():
    novel = nx.les_miserables_graph()
    changed = nx.Graph()
    changed.add_nodes_from([*range(5), *reversed(list(novel))])
    changed.add_weighted_edges_from((u, v, w / 7) for u, v, w in novel.edges(data="weight"))
    found = cp.tiers(changed)
    assert found.tier[list(novel)].tolist() == cp.tiers(novel).tier.tolist()
    assert (found.tier.loc[list(range(5))] == found.count - 1).all()


def test_two_tiers_have_the_densities_of_detect():
    for graph in (nx.davis_southern_women_graph(), cp.generators.planted_core(200).network):
        table = cp.tiers(graph, count=2).densities.to_numpy()
        assert table[np.triu_indices(2)] == pytest.approx(cp.detect(graph).densities)


@pytest.mark.parametrize("count", [None, 1, 2, 4])
@pytest.mark.parametrize("name", AWKWARD)
def test_awkward(name, count):
    found = cp.tiers(AWKWARD[name], count=count)
    assert sorted(set(found.tier)) == list(range(found.count))
    assert np.isfinite(found.densities.to_numpy()).all()
    assert found.to_frame(details=True)["probability"].between(0, 1).all()
    assert found.verdict in repr(found) and "<table>" in found._repr_html_()
    if count is None:
        assert len(cp.plot.tiers(found, ax=Figure().subplots()).patches) == found.count


def test_bad_input():
    for graph in TOO_LITTLE.values():
        with pytest.raises(cp.InputError, match="no edges|at least 4 nodes"):
            cp.tiers(graph)
    for count in (0, 2.5, 13, True):  # 78 edges allow 12 tiers, the root of twice as many
        with pytest.raises(cp.InputError, match="count"):
            cp.tiers(nx.karate_club_graph(), count=count)


def test_the_scoreboard(shared):
    board = runpy.run_path(str(shared / "accuracy/series.py"))
    assert board["score"](board["tiers"], lambda graph: cp.tiers(graph).tier, graphs=40) <= 1


def test_world_trade_follows_the_published_classes(shared):
    """The lines are conventions in both, so they may differ; the order of the classes may not."""
    published = pd.read_csv(shared / "data/applied/world_trade_1994_nodes.csv", index_col=0)
    found = cp.tiers(shared / "data/applied/world_trade_1994.csv")
    assert (found.count, found.boundary) == (3, "gradient")
    table = pd.crosstab(published["World_system"], found.tier).to_numpy()
    assert table.argmax(axis=1).tolist() == [0, 1, 2]
    assert table[0, 2] == table[2, 0] == 0
    assert {"tier 0", "tier 2"} <= set(found.by_attribute(published))
