"""Path-Core's shortcuts: sorted edges, matrix products, and running without the compiler."""

import os
import pickle
import subprocess
import sys
from itertools import product

import networkx as nx
import numpy as np
import pytest

import cptools as cp
from cptools.methods.paths import dense, engine
from cptools.methods.paths.detours import arrays_of
from cptools.numerics.interpreted import ALLOWANCE

SHAPES = [
    nx.balanced_tree(2, 3),
    nx.cycle_graph(9),
    nx.barbell_graph(4, 3),
    nx.wheel_graph(9),
    nx.grid_2d_graph(4, 5),
    nx.hexagonal_lattice_graph(2, 3),
    nx.complete_graph(9),
    nx.complete_bipartite_graph(3, 5),
    nx.disjoint_union(nx.cycle_graph(3), nx.petersen_graph()),
    *(nx.gnm_random_graph(30, m, seed=m) for m in (28, 34, 45, 90)),
    *(nx.gnm_random_graph(20, m, seed=m, directed=True) for m in (30, 60, 150)),
]


def with_lengths(shape, choices):
    graph = nx.convert_node_labels_to_integers(shape)
    rng = np.random.default_rng(0)
    for *_, tie in graph.edges(data=True):
        tie["whole"] = int(rng.choice(choices))
        tie["weight"] = tie["whole"] / 10
    return graph


def by_definition(graph):
    scores = np.zeros(len(graph))
    for j, k in graph.edges:
        rest = nx.restricted_view(graph, [], [(j, k)])
        if nx.has_path(rest, j, k):
            paths = list(nx.all_shortest_paths(rest, j, k, "whole"))
            for path in paths:
                scores[path[1:-1]] += 1 / len(paths)
    return scores


@pytest.mark.parametrize("choices", [[1], [1, 2], range(1, 9), [1, 2, 30, 1000], range(90, 99)])
def test_lengths_give_the_definition(choices):
    for shape in SHAPES:
        graph = with_lengths(shape, choices)
        scores = cp.path_core(graph, length="weight", directed=graph.is_directed())
        assert scores.to_numpy() == pytest.approx(by_definition(graph), rel=1e-12, abs=0)


def test_a_length_lost_in_rounding_is_still_a_step():
    ring = nx.cycle_graph(5)
    nx.set_edge_attributes(ring, {(1, 2): 1e-30, (3, 4): 1e-30}, "weight")
    estimate = cp.path_core_estimate(ring, samples=4, length="weight")
    assert estimate["score"].sum() == pytest.approx(5 * 3)


def tangle(seed):
    """A dense part, a dense two-mode part, a hub, a chain and a tail, tied by random edges."""
    parts = [nx.gnp_random_graph(60, 0.7, seed), nx.complete_bipartite_graph(12, 15)]
    graph = nx.disjoint_union_all([*parts, nx.wheel_graph(40)])
    graph.add_edges_from(nx.gnm_random_graph(len(graph), 60, seed).edges)
    nx.add_path(graph, [0, "a", "b", "c", 70])
    nx.add_path(graph, [1, "y", "z"])
    return arrays_of(cp.as_network(graph))


@pytest.mark.parametrize("least_degree", [3, 10, 30])
def test_the_choice_of_block_does_not_change_the_scores(monkeypatch, least_degree):
    graph = tangle(seed=least_degree)
    scanned = engine.credit_all(graph, 1, False)
    monkeypatch.setattr(dense, "_BAND", 16)
    monkeypatch.setattr(engine, "dense_block", lambda g, _: np.diff(g.indptr) >= least_degree)
    multiplied = engine.credit_all(graph, 1, False)
    assert multiplied == pytest.approx(scanned, rel=1e-12, abs=0)


def test_a_full_matrix_is_one_block():
    network = cp.as_network(1 - np.eye(600))
    assert dense.dense_block(arrays_of(network), effort=600 * 599**2).all()
    assert cp.path_core(network).to_numpy() == pytest.approx(599 / 2, rel=1e-12)


def test_the_savings_of_a_block_are_those_of_their_definition():
    network = cp.as_network(nx.gnp_random_graph(30, 0.4, seed=0))
    matrix = network.adjacency.toarray()
    degrees = matrix.sum(axis=1)
    ranked = np.argsort(-degrees)
    savings = np.empty(30)
    dense._weigh_blocks(arrays_of(network), ranked, np.zeros(30, int), np.zeros(30, bool), savings)
    for size, saving in enumerate(savings, 1):
        block, rest = ranked[:size], ranked[size:]
        scans = (matrix * np.minimum.outer(degrees, degrees))[np.ix_(block, block)].sum() / 2
        pairs = (matrix[np.ix_(rest, block)].sum(axis=1) ** 2).sum()
        products = dense._CELL_COST * size**2 + dense._PRODUCT_COST * size**3
        assert saving == pytest.approx(scans - dense._PAIR_COST * pairs - products)


def small_results():
    """What every kernel that Python calls gives on small networks."""
    graphs = [nx.les_miserables_graph(), *(with_lengths(shape, [1, 2, 3]) for shape in SHAPES)]
    past_one_byte = nx.gnm_random_graph(300, 900, seed=0, directed=True)
    for tail, _, attributes in past_one_byte.edges(data=True):
        attributes["weight"] = 1 + tail % 3
    graphs.append(past_one_byte)
    results = []
    for graph, length in product(graphs, [None, "weight", "inverse"]):
        options = {"length": length, "directed": graph.is_directed()}
        results.append(cp.path_core(graph, **options).to_numpy())
        results.append(cp.path_core_estimate(graph, samples=8, **options).to_numpy())
    graph = arrays_of(cp.as_network(graphs[0]))
    block = np.diff(graph.indptr) > 8
    return [*results, dense.credit_block(graph, block, False)]


_INTERPRET = """
import pickle, runpy, sys
from cptools.numerics.interpreted import ALLOWANCE
ALLOWANCE.seconds = float("inf")  # however slow this machine is
sys.stdout.buffer.write(pickle.dumps(runpy.run_path(sys.argv[1])["small_results"]()))
"""


def test_small_networks_compile_nothing_and_get_the_same_scores(tmp_path, monkeypatch):
    just_installed = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    command = [sys.executable, "-c", _INTERPRET, __file__]
    interpreted = pickle.loads(subprocess.check_output(command, env=just_installed))
    assert not list(tmp_path.rglob("*.nbi"))
    monkeypatch.setattr(ALLOWANCE, "seconds", 0)
    for ours, compiled in zip(interpreted, small_results(), strict=True):
        assert ours == pytest.approx(compiled, rel=1e-12, abs=0)
