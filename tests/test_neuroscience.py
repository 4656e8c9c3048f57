"""The rich club, rich-core, s-core and Rubinov's core: known values, and other implementations."""

from itertools import product

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from test_hard_cases import AWKWARD

import cptools as cp
from cptools.graph.network import degrees
from cptools.graph.null_models import random_copy

# The worm's rich club, from Towlson et al. (2013).
RICH_CLUB = ["AVAL", "AVAR", "AVBL", "AVBR", "AVDL", "AVDR", "AVEL", "AVER", "PVCL", "PVCR", "DVA"]


@pytest.fixture
def baker(shared):
    table = pd.read_csv(shared / "data/applied/baker.csv", index_col=0)
    return table * (1 - np.eye(len(table)))


@pytest.fixture
def worm(shared):
    return cp.read(shared / "data/applied/celegans.csv", weight=None, directed=False)


@pytest.fixture
def bct():
    return pytest.importorskip("bct", reason="install the dev extra")


def random_matrix(n, seed, *, directed, weighted, density=0.3):
    rng = np.random.default_rng(seed)
    matrix = (rng.random((n, n)) < density) * (1 - np.eye(n))
    if weighted:
        matrix *= rng.lognormal(size=(n, n))
    return matrix if directed else np.triu(matrix) + np.triu(matrix).T


KINDS = pytest.mark.parametrize(("directed", "weighted"), list(product([False, True], repeat=2)))


def best_split(matrix, resolution):
    """The highest q, and its core, by trying every split."""
    n = len(matrix)
    excess = (matrix - resolution * matrix.mean()) / matrix.sum()
    best = (-np.inf, None)
    for numbers in np.array_split(np.arange(2**n), 64):
        core = (numbers[:, None] >> np.arange(n) & 1).astype(float)
        q = (core @ excess * core).sum(1) - ((1 - core) @ excess * (1 - core)).sum(1)
        if q.max() > best[0]:
            best = (q.max(), core[q.argmax()] > 0)
    return best


def test_rubinov_on_baker(baker):
    result = cp.rubinov(baker)
    assert result.core == ["CW", "JSWE", "SCW", "SSR", "SW", "SWRA"]
    assert result.curve.max() == pytest.approx(0.89118, abs=5e-6)
    q, inside = best_split(baker.to_numpy(), 1)
    assert result.curve.max() == pytest.approx(q) and result.is_core.tolist() == inside.tolist()


@KINDS
@pytest.mark.parametrize("resolution", [0.7, 1, 1.3, 5])
def test_rubinov_is_the_exhaustive_optimum(resolution, directed, weighted):
    for seed in range(5):
        matrix = random_matrix(14, seed, directed=directed, weighted=weighted)
        result = cp.rubinov(matrix, resolution=resolution)
        q, _ = best_split(matrix, resolution)
        assert result.curve[len(result.core)] == pytest.approx(q) == result.curve.max()
        assert f"Highest coreness statistic: q = {q:.4f}." in result.notes


def test_rubinov_leaves_out_nodes_on_the_line_in_any_unit():
    matrix = nx.to_numpy_array(nx.Graph([(0, 1), (0, 2), (1, 2), (0, 3)]))  # degrees 3, 2, 2, 1
    for unit in (1, 0.1, 1 / 3, 0.7, 1e-60, 1e60):
        assert cp.rubinov(matrix * unit).core == [0]


def test_s_core_on_baker(baker):
    for graph in (baker + baker.T, baker):
        scores = cp.s_core(graph)
        assert scores[scores == scores.max()].to_dict() == {"SCW": 225, "SSR": 225, "SW": 225}


def test_rich_core_of_the_karate_club():
    assert len(cp.rich_core(nx.karate_club_graph(), weight=None).core) == 9


def test_rich_core_of_the_worm(worm):
    result = cp.rich_core(worm)
    assert len(result.core) == 65 and set(RICH_CLUB) <= set(result.core)
    assert "61 to 67 nodes" in result.notes[-1]


def test_rich_club_of_the_worm(worm):
    club = cp.rich_club(worm).loc[43]
    assert set(worm.nodes[degrees(worm) > 43]) == set(RICH_CLUB) and club["nodes"] == 11
    assert club["normalised"] > 1.2 and club["p_value"] == 1 / 101


def test_rich_club_of_marketts_connectome(shared):
    brain = cp.read(shared / "data/many/markett_reference_connectome.csv")
    table = cp.rich_club(brain, draws=1000, correction="fdr")
    least_degrees = table.index[table["p_adjusted"] <= 0.05] + 1
    assert least_degrees.tolist() == list(range(12, 28))


@KINDS
def test_a_correction_only_adds_a_column(directed, weighted):
    matrix = random_matrix(40, 0, directed=directed, weighted=weighted)
    plain = cp.rich_club(matrix, draws=19)
    for correction in ("max", "fdr"):
        table = cp.rich_club(matrix, draws=19, correction=correction)
        assert table.drop(columns="p_adjusted").equals(plain)
        assert not (table["p_adjusted"] < table["p_value"]).any()
        assert (table["p_adjusted"] > table["p_value"]).any()


def test_clubs_by_strength_and_by_score():
    """Strengths are 1, 4, 5 and 2. The club above 1 has ties of 3 and 2, the two strongest."""
    path = nx.Graph([(0, 1, {"weight": 1}), (1, 2, {"weight": 3}), (2, 3, {"weight": 2})])
    table = cp.rich_club(path, by="strength")
    assert table["nodes"].to_dict() == {0: 4, 1: 3, 2: 2} and (table["coefficient"] == 1).all()
    table = cp.rich_club(path, by={3: np.nan, 2: -5, 1: 0.5, 0: 7})
    assert table["coefficient"].to_dict() == {-np.inf: 4 / 5, -5: 1 / 3}
    assert table.index.name == "score above" and "p_adjusted" in table


@pytest.mark.filterwarnings("ignore::cptools.CPWarning")
@pytest.mark.parametrize("draws", [0, 3])
@pytest.mark.parametrize("name", AWKWARD)
def test_clubs_by_strength_of_awkward_graphs(name, draws):
    table = cp.rich_club(AWKWARD[name], by="strength", null="strengths", draws=draws)
    assert table["p_adjusted"].isna().equals(table["p_value"].isna())
    cp.plot.rich_club(table, ax=Figure().subplots()).figure.draw_without_rendering()


@KINDS
def test_rich_club_ignores_workers_and_unit(directed, weighted):
    matrix = random_matrix(100, 0, directed=directed, weighted=weighted)
    table = cp.rich_club(matrix, n_jobs=1)
    assert table.equals(cp.rich_club(matrix, n_jobs=2))
    assert not table.equals(cp.rich_club(matrix, seed=1))
    for unit in (0.1, 1e60):
        pd.testing.assert_frame_equal(cp.rich_club(matrix * unit), table)


@KINDS
def test_rich_club_finds_nothing_in_a_random_graph(directed, weighted):
    matrices = (random_matrix(60, s, directed=directed, weighted=weighted) for s in range(40))
    tables = [cp.rich_club(matrix, draws=19).query("nodes >= 20") for matrix in matrices]
    levels = pd.concat(table.drop_duplicates("nodes") for table in tables)
    assert levels["normalised"].mean() == pytest.approx(1, abs=0.01)
    assert (levels["p_value"] <= 0.05).mean() < 0.1


@pytest.mark.parametrize("draws", [0, 3])
@pytest.mark.parametrize("name", AWKWARD)
def test_rich_club_of_awkward_graphs(name, draws):
    table = cp.rich_club(AWKWARD[name], draws=draws)
    assert table["coefficient"].dropna().between(0, 1 + 1e-12).all()
    assert table["normalised"].notna().any() == table["p_value"].notna().any() == (draws > 0)
    ax = Figure().subplots()
    assert cp.plot.rich_club(table, ax=ax) is ax
    ax.figure.draw_without_rendering()


def test_a_full_matrix_has_no_club():
    with pytest.warns(cp.CPWarning, match="drop its weak ties"):
        table = cp.rich_club(random_matrix(20, 0, directed=False, weighted=True, density=1))
    assert (table["p_value"] == 1).all()


@pytest.mark.parametrize("method", [cp.rich_core, cp.rubinov])
def test_two_modes_taken_for_one_are_noted(method):
    assert "two modes for one kind" in repr(method(nx.davis_southern_women_graph()))


@pytest.mark.parametrize(
    ("function", "subject", "options", "message"),
    [
        (cp.rich_club, nx.empty_graph(5), {}, "no edges"),
        (cp.rich_club, nx.path_graph(5), {"draws": -1}, "draws"),
        (cp.rich_club, nx.path_graph(5), {"seed": None}, "seed"),
        (cp.rich_club, nx.path_graph(5), {"n_jobs": 0}, "n_jobs"),
        (cp.rich_club, nx.path_graph(5), {"by": "wealth"}, "strength"),
        (cp.rich_club, nx.path_graph(5), {"by": [1, 2]}, "5 nodes"),
        (cp.rich_club, nx.path_graph(5), {"by": [1] + 4 * [np.nan]}, "two nodes"),
        (cp.rich_club, nx.path_graph(5), {"null": "erdos_renyi"}, "strengths"),
        (cp.rich_club, nx.path_graph(5), {"correction": "holm"}, "fdr"),
        (cp.rubinov, nx.path_graph(5), {"resolution": -1}, "resolution"),
        (cp.plot.rich_club, nx.path_graph(5), {}, "the table that"),
    ],
)
def test_bad_input(function, subject, options, message):
    with pytest.raises(cp.InputError, match=message):
        function(subject, **options)


@pytest.mark.parametrize("density", [0.6, 0.95, 1])
@pytest.mark.parametrize("directed", [False, True])
def test_dense_copies_keep_degrees_and_weights(directed, density):
    matrix = random_matrix(40, 0, directed=directed, weighted=True, density=density)
    network = cp.as_network(np.pad(matrix, 1))
    copy = random_copy(network, "configuration", np.random.default_rng(0))
    drawn = (copy.arcs if directed else copy.adjacency).toarray()[1:-1, 1:-1]
    for axis in (0, 1):
        assert np.array_equal((drawn > 0).sum(axis), (matrix > 0).sum(axis))
    assert np.array_equal(np.sort(drawn, axis=None), np.sort(matrix, axis=None))
    assert np.array_equal(drawn > 0, matrix > 0) == (density == 1)


@KINDS
def test_rich_club_against_bctpy(directed, weighted, bct):
    matrix = np.pad(random_matrix(40, 0, directed=directed, weighted=weighted), (0, 1))
    table = cp.rich_club(matrix, draws=0)
    with np.errstate(invalid="ignore"):
        theirs = getattr(bct, f"rich_club_{'bw'[weighted]}{'ud'[directed]}")(matrix)
    if not weighted:
        table = table.loc[1:]  # their first level
        theirs, nodes, entries = (values[: len(table)] for values in theirs)
        assert np.array_equal(table["nodes"], nodes)
        assert np.array_equal(table["edges"] * (1 if directed else 2), entries)
    np.testing.assert_allclose(table["coefficient"], theirs[: len(table)])


@KINDS
@pytest.mark.parametrize("resolution", [0.8, 1, 1.3])
def test_rubinov_against_bctpy(resolution, directed, weighted, bct):
    matrix = random_matrix(30, 0, directed=directed, weighted=weighted)
    inside, q = bct.core_periphery_dir(matrix.copy(), resolution, seed=0)
    result = cp.rubinov(matrix, resolution=resolution)
    assert result.curve.max() == pytest.approx(q)
    assert set(result.core) <= set(np.flatnonzero(inside))  # it may add nodes on the line


def test_peeling_against_bctpy(bct):
    matrix = random_matrix(40, 0, directed=False, weighted=True, density=0.15)
    scores = cp.s_core(matrix)
    for s in np.linspace(0.1, 1.1, 20) * scores.max():
        assert np.array_equal(bct.score_wu(matrix, s)[0].any(0), scores >= s)
    depth = cp.k_core(matrix)
    assert np.array_equal(bct.kcoreness_centrality_bu(np.sign(matrix))[0], depth)
    for k in range(1, 8):
        assert np.array_equal(bct.kcore_bu(np.sign(matrix), k)[0].any(0), depth >= k)
