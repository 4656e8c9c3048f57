"""Stable nodes are truly core, and the mistakes of `detect` are among the borderline ones."""

import runpy

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

import cptools as cp
from cptools.analysis.methods import METHODS
from cptools.partition.result import SURELY_IN, SURELY_OUT, borderline


def judged(case):
    shares = cp.stability(case.graph, draws=20, progress=False)
    return pd.DataFrame(
        {
            "true": case.core,
            "misplaced": cp.detect(case.graph).is_core != case.core,
            "sure": shares >= SURELY_IN,
            "borderline": shares.index.isin(borderline(shares).index),
        }
    )


def test_the_scoreboard(shared):
    board = runpy.run_path(str(shared / "accuracy/scoreboard.py"))
    cases = [family(np.random.default_rng([7, i])) for i, family in enumerate(board["WITH_CORE"])]
    nodes = pd.concat(map(judged, cases))
    assert nodes["true"][nodes["sure"]].mean() >= 0.97
    assert nodes["borderline"][nodes["misplaced"]].mean() > 0.5
    assert nodes["borderline"].mean() < 0.2
    assert nodes["sure"][nodes["true"]].mean() > 0.5


def test_the_worms_command_neurons_are_surely_core(shared):
    shares = cp.stability(shared / "data/applied/celegans.csv", draws=20)
    assert (shares[["AVAL", "AVAR", "AVBL", "AVBR", "PVCL", "PVCR"]] >= SURELY_IN).all()


def test_a_core_in_the_weights_of_a_complete_matrix():
    in_core = np.arange(40) < 10
    noise = np.random.default_rng(0).normal(0, 0.2, (40, 40))
    upper = np.triu(np.exp(0.3 * np.add.outer(1 * in_core, in_core) + noise), 1)
    assert cp.stability(upper + upper.T, draws=10).tolist() == in_core.tolist()


def test_copies_that_lose_their_direction_or_every_tie():
    nearly_mutual = nx.DiGraph([(0, 1), (1, 0), (1, 2), (2, 1), (2, 3), (3, 2), (3, 4)])
    assert cp.stability(nearly_mutual, "borgatti_everett", directed=True, draws=40).any()
    two_edges = nx.Graph([(0, 1), (2, 3)])
    assert cp.stability(two_edges, "lip", draws=200).between(0, 1).all()


@pytest.mark.parametrize(
    "option", [{"draws": 0}, {"seed": -1}, {"n_jobs": 0}, {"method": "x"}, {"colour": 1}], ids=str
)
def test_a_bad_option_is_named(option):
    with pytest.raises(cp.InputError, match=next(iter(option))):
        cp.stability(nx.karate_club_graph(), **option)


def assert_one_story(graph):
    found = cp.detect(graph)
    shares = cp.stability(graph, draws=20)
    assert (shares[found.scores >= SURELY_IN] > 0.5).all()
    assert (shares[found.scores <= SURELY_OUT] < 0.5).all()
    assert shares.sum() == pytest.approx(len(found.core), rel=0.15)
    low, high = shares.attrs["core_size"]
    assert 0 < low <= len(found.core) <= high


def test_sure_nodes_of_real_networks_keep_their_side(shared):
    for _, network, _ in runpy.run_path(str(shared / "accuracy/cores.py"))["cases"](cp):
        assert_one_story(network)
    assert_one_story(cp.read(shared / "data/applied/memmott1999.csv", two_mode=True))


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("files_differ", [0, 0.5])
def test_a_few_authors_touch_nearly_every_file(weighted, files_differ):
    rng = np.random.default_rng(0)
    reach = np.append([0.97, 0.93, 0.85], 0.25 / np.arange(1, 38))[:, None]
    size = rng.lognormal(0, files_differ, 1500)
    touched = rng.random((40, 1500)) < 1 - (1 - reach) ** size
    commits = touched * (1 + weighted * rng.poisson(3 * reach * size))
    assert_one_story(cp.as_network(commits, two_mode=True))


def test_the_interval_covers_the_usual_size_of_the_core():
    coreness = np.random.default_rng(0).normal(size=120)
    chance = expit(-2.3 + 0.8 * np.add.outer(coreness, coreness))
    uppers = [np.triu(np.random.default_rng(i).random(chance.shape) < chance, 1) for i in range(20)]
    studies = [upper | upper.T for upper in uppers]
    usual = np.median([len(cp.detect(study).core) for study in studies])
    low, high = np.transpose([cp.stability(one, draws=25).attrs["core_size"] for one in studies])
    assert ((low <= usual) & (usual <= high)).sum() >= 15  # a true 90% fails this 1 time in 100
    assert np.median(high - low) < usual


def shuffled_and_renamed(graph):
    nodes = list(graph)
    order = np.random.default_rng(1).permutation(len(nodes))
    name = {nodes[row]: f"node {place}" for place, row in enumerate(order)}
    other = type(graph)()
    other.add_nodes_from((new, graph.nodes[old]) for old, new in name.items())
    other.add_edges_from((name[u], name[v], data) for u, v, data in graph.edges(data=True))
    return other, [name[node] for node in nodes]


def assert_order_is_nothing(graph, method, **options):
    other, names = shuffled_and_renamed(graph)
    one, two = (cp.stability(each, method, draws=4, **options) for each in (graph, other))
    assert one.tolist() == two[names].tolist()
    assert one.attrs["core_size"] == two.attrs["core_size"]


@pytest.mark.filterwarnings("ignore::cptools.CPWarning")
@pytest.mark.parametrize("method", METHODS)
def test_order_and_names_change_nothing(method):
    graph = nx.barbell_graph(5, 1)
    if method == "dual_projection":
        graph = nx.davis_southern_women_graph()
    elif method == "four_sets":
        graph = nx.gnp_random_graph(20, 0.3, seed=0, directed=True)
    assert_order_is_nothing(graph, method)


@pytest.mark.filterwarnings("ignore::cptools.CPWarning")
def test_order_changes_nothing_with_weights_or_given_communities():
    assert_order_is_nothing(nx.les_miserables_graph(), "sbm")
    assert_order_is_nothing(nx.karate_club_graph(), "sbm", communities="club")


def test_tied_optima_get_a_note_and_equal_shares():
    barbell = nx.barbell_graph(5, 0)
    shares = cp.stability(barbell, "tiering", draws=20)
    assert shares[4] == shares[5] and shares.drop([4, 5]).nunique() == 1
    (note,) = shares.attrs["notes"]
    assert "cores tie" in note and note in cp.tiering(barbell).notes
    assert cp.stability(nx.les_miserables_graph(), draws=4).attrs["notes"] == ()


@pytest.mark.filterwarnings("ignore::cptools.CPWarning")
@pytest.mark.parametrize(
    "options",
    [
        {"beta": 0.4},
        {"cut": "density"},
        {"min_size": 25},
        {"communities": False},
        {"communities": [row // 20 for row in range(77)]},
        {"boundary": "step"},
        {"directed": True},
    ],
    ids=lambda options: next(iter(options)),
)
def test_warm_starts_honour_the_options(options):
    graph = nx.les_miserables_graph()
    if "directed" in options:
        graph = cp.generators.planted_core(100, lift=(6, 3), directed=True).network
    found = cp.detect(graph, **options)
    shares = cp.stability(graph, draws=11, **options)
    assert shares.sum() == pytest.approx(len(found.core), rel=0.15)
    assert shares[found.is_core].mean() > 0.75
    assert shares.sum() >= options.get("min_size", 0)
