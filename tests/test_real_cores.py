"""Cores that the data's owners would recognise, however the data are arranged."""

import runpy

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import cptools as cp


def assert_core(result, members, most):
    assert set(members) <= set(result.core) and len(result.core) <= most, result
    assert result.is_core.equals((result.scores > 0.5).rename("is_core"))


def test_les_miserables():
    heroes = ["Valjean", "Marius", "Cosette", "Javert", "Thenardier", "Fantine"]
    assert_core(cp.detect(nx.les_miserables_graph()), heroes, most=16)


def test_cores_that_their_owners_have_named(shared):
    """A named core is itself a line through a gradient, so only the means are held to a bound."""
    board = runpy.run_path(str(shared / "accuracy/cores.py"))
    rows = {name: board["judge"](cp.detect(G), named) for name, G, named in board["cases"](cp)}
    table = pd.DataFrame(rows).T
    assert table["F1"].mean() >= 0.72 and table["ranking"].mean() >= 0.80, table


def test_southern_women():
    members = ["E7", "E8", "E9", "Evelyn Jefferson", "Theresa Anderson"]
    assert_core(cp.detect(nx.davis_southern_women_graph()), members, most=18)


def test_world_trade_is_a_gradient(shared):
    result = cp.detect(shared / "data/applied/world_trade_1994.csv")
    assert result.boundary == "gradient" and "weights and direction used" in result.verdict


def test_airports_and_facebook(shared):
    airports = cp.detect(shared / "data/applied/usairports_2010_12.csv", weight="Passengers")
    assert_core(airports, ["ATL", "ORD", "DFW", "DEN", "LAX", "JFK"], most=100)
    friends = cp.detect(shared / "data/bench/facebook_combined.txt.gz")
    assert set(friends.to_frame(details=True)["degree"].nlargest(10).index) <= set(friends.core)


def test_isolates_leave_the_coauthors_alone(paper_network):
    whole = cp.datasets.load("nns2006")
    graph = whole.to_networkx()
    graph.remove_nodes_from(list(nx.isolates(graph)))
    assert cp.detect(graph).core == cp.detect(whole).core


def test_the_teams_of_coauthors_are_not_taken_for_tiers(paper_network):
    paper_network("nns2006")
    connected = cp.datasets.load("nns2006").largest_component()
    assert cp.detect(connected).boundary == "gradient"


GRAPHS = {
    "novel": nx.les_miserables_graph,
    "unweighted": lambda: nx.Graph(nx.les_miserables_graph().edges),
    "two-mode": nx.davis_southern_women_graph,
    "tree": lambda: nx.barabasi_albert_graph(300, 1, seed=0),
    "directed": lambda: cp.generators.planted_core(
        300, communities=3, directed=True, weights="counts", unevenness=0.5
    ).network.to_networkx(details=True),
}


def disguised(graph):
    """Copies in another order and unit, with isolates, and with `_` before each name."""
    nodes = list(graph)
    for seed, unit in enumerate([1, 1e-7, 3e5]):
        order = np.random.default_rng(seed).permutation(len(nodes))
        other = type(graph)()
        other.add_nodes_from([f"alone {i}" for i in range(7 * seed)], bipartite=0)
        other.add_nodes_from((f"_{nodes[i]}", graph.nodes[nodes[i]]) for i in order)
        for u, v, weight in graph.edges(data="weight", default=1):
            other.add_edge(f"_{u}", f"_{v}", weight=weight * unit)
        yield other


@pytest.mark.parametrize("name", GRAPHS)
def test_order_names_unit_and_isolates_change_nothing(name):
    graph = GRAPHS[name]()
    expected = cp.detect(graph)
    assert expected.core
    for other in disguised(graph):
        found = cp.detect(other)
        assert set(found.core) == {f"_{node}" for node in expected.core}
        scores = found.scores[[f"_{node}" for node in graph]]
        assert scores.to_numpy() == pytest.approx(expected.scores.to_numpy(), abs=1e-6)
