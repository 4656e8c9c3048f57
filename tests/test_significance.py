"""The null that keeps strengths, the verdicts, and the quick test of a gradient."""

import importlib.util
import pickle
import re
from itertools import product

import networkx as nx
import numpy as np
import pytest
from scipy.stats import binom, chisquare
from test_hard_cases import AWKWARD

import cptools as cp
from cptools.analysis.significance import significance_of
from cptools.graph.network import degrees, strengths, tie_arrays
from cptools.graph.strengths import Amounts, Counts, fit_effects, keeping_strengths, with_ties

NULLS = ["erdos_renyi", "configuration", "strengths"]
NOVEL = nx.les_miserables_graph()


@pytest.fixture
def gradient(shared):
    spec = importlib.util.spec_from_file_location("gradient", shared / "accuracy/gradient.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def passes(graph, seed):
    return cp.significance(graph, null="strengths", draws=19, seed=seed, n_jobs=1).p_value <= 0.05


def sizes_alone(kind, counts, seed=0, favour=1):
    """A network whose weights are its nodes' sizes and noise, and `favour` within the largest."""
    rng = np.random.default_rng(seed)
    rows, columns = np.sort(rng.lognormal(size=(2, 50)))[:, ::-1]
    means = np.outer(rows, columns if kind == "two_mode" else rows)
    is_tied = rng.random(means.shape) < means / (1 + means)
    means[:7, :7] *= favour
    matrix = rng.poisson(means / 2) if counts else is_tied * means * rng.lognormal(size=means.shape)
    if kind == "two_mode":
        return cp.as_network(matrix, two_mode=True)
    np.fill_diagonal(matrix, 0)
    return cp.as_network(matrix if kind == "directed" else np.triu(matrix) + np.triu(matrix).T)


KINDS = pytest.mark.parametrize("kind", ["undirected", "directed", "two_mode"])


@pytest.mark.parametrize("family", ["trade", "friends", "counts", "routes"])
def test_sizes_alone_seldom_pass(gradient, family):
    graphs = (getattr(gradient, family)(np.random.default_rng([2, i]))[0] for i in range(8))
    alarms = sum(passes(graph, seed) for seed, graph in enumerate(graphs))
    assert alarms <= binom.ppf(0.99, 8, 0.05)


@KINDS
def test_favour_among_the_largest_passes(kind):
    assert passes(sizes_alone(kind, counts=False, favour=8), 0)


@KINDS
def test_copies_of_counts_keep_strengths(kind):
    network = sizes_alone(kind, counts=True)
    sampler = keeping_strengths(network)
    assert isinstance(sampler, Counts)
    copy = with_ties(network, *sampler.draw(np.random.default_rng(0)))
    assert np.array_equal(strengths(copy), strengths(network))
    assert (copy.adjacency != network.adjacency).nnz > network.n_edges
    if kind == "directed":
        assert np.array_equal(copy.arcs.sum(0), network.arcs.sum(0))
    if kind == "two_mode":
        assert copy.adjacency[:50, :50].nnz == copy.adjacency[50:, 50:].nnz == 0


def test_stub_matching_is_poisson_given_the_strengths():
    """A two-by-two table with all margins 3 is hypergeometric: 1, 9, 9 and 1 ways in 20."""
    network = cp.as_network(np.array([[2, 1], [1, 2]]), two_mode=True)
    rng = np.random.default_rng(0)
    copies = (with_ties(network, *Counts(network).draw(rng)) for _ in range(400))
    seen = np.bincount([int(copy.adjacency[0, 2]) for copy in copies], minlength=4)
    assert chisquare(seen, 20 * np.array([1, 9, 9, 1])).pvalue > 0.001


@KINDS
def test_copies_of_amounts_keep_degrees_and_effects(kind):
    network = sizes_alone(kind, counts=False)
    sampler = keeping_strengths(network)
    tails, heads, weights = sampler.draw(np.random.default_rng(0))
    assert np.array_equal(degrees(with_ties(network, tails, heads, weights)), degrees(network))
    fitted = np.log(weights) - fit_effects(network, tails, heads, np.log(weights)).residual
    assert np.allclose(fitted, sampler.effects.sender[tails] + sampler.effects.receiver[heads])


def test_effects_are_least_squares():
    network = sizes_alone("directed", counts=False)
    tails, heads, weights = tie_arrays(network)
    design = np.hstack([np.eye(50)[tails], np.eye(50)[heads]])
    fitted = design @ np.linalg.lstsq(design, np.log(weights), rcond=None)[0]
    found = fit_effects(network, tails, heads, np.log(weights))
    assert np.allclose(found.residual, np.log(weights) - fitted, atol=1e-6)


def test_counts_in_bursts_are_amounts():
    assert isinstance(keeping_strengths(cp.as_network(NOVEL)), Amounts)


def test_the_unit_of_amounts_changes_nothing():
    flows = sizes_alone("directed", counts=False).arcs
    one, other = (cp.significance(flows * unit, null="strengths", draws=3) for unit in (1, 1e9))
    assert np.allclose([one.observed, *one.null], [other.observed, *other.null], atol=1e-4)


@pytest.mark.filterwarnings("ignore::cptools.CPWarning")
@pytest.mark.parametrize("method", ["sbm", "degree_core"])
@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_graphs(name, method):
    test = cp.significance(AWKWARD[name], method, null="strengths", draws=3)
    assert np.isfinite([test.observed, *test.null]).all() and 0 < test.p_value <= 1


@pytest.mark.parametrize("null", NULLS)
def test_a_found_core_gives_the_same_test_for_any_workers(null):
    common = {"null": null, "draws": 12, "stop_early": False, "seed": 3, "progress": False}
    direct = cp.significance(NOVEL, "degree_core", n_jobs=1, **common)
    again = significance_of(direct.partition, {"method": "degree_core"}, n_jobs=2, **common)
    assert direct.observed == again.observed and np.array_equal(direct.null, again.null)
    assert pickle.loads(pickle.dumps(again)).verdict == direct.verdict


def test_verdicts_name_their_question_and_the_floor():
    words = ["all nodes were alike", "degrees explain", "sizes explain"]
    for null, phrase in zip(NULLS, words, strict=True):
        test = cp.significance(NOVEL, null=null, draws=19)
        assert phrase in test.verdict and phrase in test.question
        assert test.verdict.endswith("(p ≤ 0.05).")
    assert "(p ≤ 0.025, stopped early" in cp.significance(NOVEL, stop_early=True).verdict


def test_an_unweighted_gradient_can_be_tighter_than_its_degrees():
    rng = np.random.default_rng(0)
    coreness = np.sort(rng.normal(size=300))[::-1]
    tied = rng.random((300, 300)) < 1 / (1 + np.exp(4 - 0.7 * np.add.outer(coreness, coreness)))
    for clique, is_tighter in [(0, False), (15, True)]:
        tied[:clique, :clique] = True
        test = cp.significance(
            np.triu(tied, 1) | np.triu(tied, 1).T, null="configuration", draws=19
        )
        assert test.partition.boundary == "gradient" and (test.p_value <= 0.05) == is_tighter


def test_given_communities_are_no_sign_of_a_core():
    labels = nx.community.louvain_communities(NOVEL, seed=0)
    test = cp.significance(NOVEL, communities=labels, boundary="gradient", draws=1)
    assert test.observed == test.partition._findings.evidence


@pytest.mark.parametrize(("null", "stop_early"), list(product(NULLS[::2], [False, True])))
def test_one_bar_counts_the_draws(null, stop_early, capsys):
    cp.significance(NOVEL, null=null, draws=43, stop_early=stop_early, progress=True)
    counts = re.findall(r"Random graphs:[^\r]* (\d+)/(\d+) ", capsys.readouterr().err)
    assert {total for _, total in counts} == {"43"}
    assert [done for done, _ in counts].count("0") == 1


def test_a_clear_step_is_tested_by_size_with_few_false_alarms():
    """Two sizes of node, whose weights are their sizes and noise: a step, and no preference."""
    size = np.where(np.arange(60) < 12, 4.0, 1.0)
    passed = 0
    for seed in range(40):
        noise = np.random.default_rng(seed).lognormal(size=(60, 60))
        upper = np.triu(np.outer(size, size) * noise, 1)
        passed += passes(upper + upper.T, seed)
    assert passed <= binom.ppf(0.99, 40, 0.05)

    upper[:12, :12] *= 3
    assert cp.detect(upper + upper.T).boundary == "step"
    assert passes(upper + upper.T, seed=0)
