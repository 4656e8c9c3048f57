"""`track` follows a core on every kind of series, and reports no change where there is none."""

import runpy

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from test_hard_cases import AWKWARD

import cptools as cp

N = 200
LIFT = np.array([[1, 2], [2, 4.0]])


def both_ways(matrix):
    return np.triu(matrix, 1) + np.triu(matrix, 1).T


def plain(rng, side):
    return both_ways(rng.random((N, N)) < rng.uniform(0.025, 0.04) * LIFT[side][:, side])


def uneven(rng, side):
    activity = np.random.default_rng(0).lognormal(0, 0.3, N)
    return both_ways(rng.random((N, N)) < 0.03 * LIFT[side][:, side] * np.outer(activity, activity))


def only_weights(rng, side):
    unit = 10 ** rng.uniform(-3, 3)
    return both_ways(unit * rng.lognormal(0.3 * np.log(LIFT[side][:, side]), 1))


def senders_and_receivers(rng, side):
    lean = np.random.default_rng(0).normal(0, 0.5, N)
    return rng.random((N, N)) < 0.02 * LIFT[side][:, side] * np.exp(np.subtract.outer(lean, lean))


def two_modes(rng, side):
    table = rng.random((N // 2, N // 2)) < 0.08 * LIFT[side[: N // 2]][:, side[N // 2 :]]
    graph = nx.bipartite.complete_bipartite_graph(N // 2, N // 2)
    graph.remove_edges_from(np.argwhere(~table) + [0, N // 2])
    return graph


def communities(rng, side):
    group = np.arange(N) % 4
    bonus = np.where(np.equal.outer(group, group), np.array([3, 5, 8, 11])[group], 1)
    return both_ways(rng.random((N, N)) < 0.02 * bonus * LIFT[side][:, side])


KINDS = [plain, only_weights, senders_and_receivers, two_modes, communities]


def series(draw, seed, redrawn_at=None, share=0.25):
    rng = np.random.default_rng(seed)
    sides = [(rng.random(N) < share).astype(int)]
    for period in range(1, 8):
        redrawn = (rng.random(N) < 0.6) & (period == redrawn_at)
        sides.append(np.where(redrawn, rng.random(N) < share, sides[-1]))
    return [draw(rng, side) for side in sides], np.array(sides).T


@pytest.mark.parametrize("draw", KINDS)
def test_an_abrupt_change_is_found_in_its_period(draw):
    for when in (1, 4):
        graphs, truth = series(draw, when, redrawn_at=when)
        history = cp.track(graphs)
        assert history.breaks == [when]
        assert history.summary["turnover"].idxmax() == when
        assert (history.is_core.to_numpy(bool) != truth).mean() < 0.04


def test_no_change_when_nothing_changed():
    cases = [(draw, seed) for draw in (*KINDS, uneven) for seed in range(4)]
    histories = [cp.track(series(draw, seed)[0]) for draw, seed in cases]
    assert all(history.summary["core_size"].min() > 0 for history in histories)
    assert sum(not history.changes.empty for history in histories) <= 0.05 * len(cases)


@pytest.mark.parametrize("draw", KINDS)
def test_no_core(draw):
    history = cp.track(series(draw, 0, share=0)[0])
    assert history.verdict.startswith("No core") and history.changes.empty
    assert not cp.plot.track(history, ax=Figure().subplots()).images


def test_one_plain_change_is_enough():
    before = cp.generators.block_model(0.9, 0.5, 0.05, 10, 90).network.to_networkx()
    after = before.copy()
    after.add_edges_from((99, node) for node in [*range(10), *range(10, 99, 2)])
    changes = cp.track([before] * 3 + [after] * 3).changes
    assert changes.to_numpy().tolist() == [[3, 99, "entered"]]


def test_nodes_come_and_go_in_any_order():
    matrices, truth = series(plain, 0, redrawn_at=4)
    rng = np.random.default_rng(0)
    kept = [np.flatnonzero(rng.random(N) < 0.85) for _ in matrices]

    def tracked(arranged):
        frames = [pd.DataFrame(matrix) for matrix in matrices]
        order = list(map(arranged, kept))
        history = cp.track([frame.loc[o, o] for frame, o in zip(frames, order, strict=True)])
        return history.is_core.sort_index()

    found = tracked(list)
    assert [list(found[period].dropna().index) for period in found] == list(map(list, kept))
    assert (found != truth).mean(axis=None) < 0.05
    assert found.equals(tracked(rng.permutation))


def test_periods_that_are_too_small():
    club = nx.karate_club_graph()
    for options in ({}, {"linked": False}, {"method": "lip"}):
        with pytest.warns(cp.CPWarning, match="too few ties to say anything: 1, 2"):
            history = cp.track([club, nx.Graph([(0, 5)]), nx.Graph(), club], **options)
        assert history.is_core[0].equals(history.is_core[3])
        assert history.summary["nodes"].tolist() == [34, 2, 0, 34]
        assert history.changes.empty


def test_other_methods_run_period_by_period():
    graphs = dict(zip("abcdefgh", series(plain, 0)[0], strict=True))
    history = cp.track(graphs, "path_core", beta=0.1)
    for period, graph in graphs.items():
        alone = cp.detect(graph, "path_core", beta=0.1)
        assert history.scores[period].tolist() == alone.scores.tolist()
        assert history.partitions[period].core == alone.core


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward(name):
    if name == "lonely edge":
        with pytest.raises(cp.InputError, match="No period has 4 nodes"):
            cp.track([AWKWARD[name]] * 2)
        return
    history = cp.track([AWKWARD[name]] * 2)
    assert history.changes.empty and np.isfinite(history.scores.to_numpy()).all()
    assert history.verdict in repr(history) and "<table>" in history._repr_html_()
    assert len(history.to_frame()) == 2 * len(AWKWARD[name])


DAVIS = nx.davis_southern_women_graph()


@pytest.mark.parametrize(
    ("graphs", "options", "message"),
    [
        (DAVIS, {}, "read_series"),
        ("trade.csv", {}, "read_series"),
        ([], {}, "no periods"),
        ([cp.as_network(nx.path_graph(5))] * 1001, {}, "window="),
        ({2020: DAVIS, 2021: -np.ones((4, 4))}, {}, "In period 2021"),
        ([DAVIS, nx.karate_club_graph()], {}, "two modes"),
        ([DAVIS, DAVIS], {"beta": 0.2}, "linked=False"),
        ([DAVIS, DAVIS], {"method": "best"}, "method must be"),
    ],
    ids=["graph", "path", "empty", "events", "negative", "modes", "option", "method"],
)
def test_bad_input(graphs, options, message):
    with pytest.raises(cp.InputError, match=message):
        cp.track(graphs, **options)


def test_the_scoreboard(shared):
    board = runpy.run_path(str(shared / "accuracy/series.py"))
    assert board["score"](board["series"], lambda gs: cp.track(gs).is_core.T.astype(bool)) <= 1


def gradient_draw(rng, coreness, weighted):
    ends = np.add.outer(coreness, coreness)
    tied = both_ways(rng.random(ends.shape) < 1 / (1 + np.exp(2 - 0.8 * ends)))
    return tied * both_ways(rng.lognormal(0.5 * ends)) if weighted else tied


def test_a_gradient_that_stands_still_shows_no_change():
    for seed in range(20):
        rng = np.random.default_rng(seed)
        coreness = rng.normal(size=100) if seed % 4 else rng.exponential(size=100) - 1
        history = cp.track([gradient_draw(rng, coreness, seed % 2) for _ in range(6)])
        assert history.boundary == "gradient" and history.verdict.endswith("No node changed sides.")
        assert history.changes.empty and (history.ranks.nunique(axis=1) == 1).all()


def test_ranks_tiers_and_sides_agree_and_the_intervals_hold():
    rng = np.random.default_rng(0)
    truth = np.cumsum([rng.normal(size=120), *rng.normal(0, 0.15, (7, 120))], axis=0)
    history = cp.track([gradient_draw(rng, coreness, True) for coreness in truth])
    table = history.to_frame(details=True)
    assert list(history.to_frame()) == ["period", "node", "score", "is_core"]
    assert (table["is_core"] == (table["tier"] == 0)).all() and set(table["tier"]) == {0, 1, 2}
    for _, period in table.sort_values("rank").groupby("period"):
        assert period["tier"].is_monotonic_increasing and period["score"].is_monotonic_decreasing
    rank = pd.DataFrame(-truth).rank(axis=1).to_numpy().ravel()
    assert 0.85 <= ((table["rank_low"] <= rank) & (rank <= table["rank_high"])).mean() <= 0.95


def test_a_shake_up_of_a_gradient_is_a_break():
    rng = np.random.default_rng(0)
    before = rng.normal(size=120)
    after = 0.6 * before + 0.8 * rng.normal(size=120)
    graphs = [gradient_draw(rng, coreness, True) for coreness in [before] * 4 + [after] * 3]
    assert cp.track(graphs).breaks == [4]


def test_a_rising_node_is_seen(shared):
    rising = runpy.run_path(str(shared / "accuracy/gradient.py"))["rising"]
    seen = 0
    for seed in range(10):
        graphs, riser = rising(np.random.default_rng(seed))
        history = cp.track(graphs)
        has_entered = history.is_core.loc[riser].iloc[[0, -1]].tolist() == [False, True]
        seen += has_entered and f". {riser} (rank" in history.verdict
    assert seen >= 9


@pytest.mark.parametrize(
    ("file", "options", "riser"),
    [
        ("cores/trade_1986_2006.csv.gz", {"by": "period"}, "CHN"),
        ("applied/itnr_electrical_trade_2006_2016.csv", {"by": "year", "weight": "value"}, "VNM"),
    ],
    ids=["manufactures", "electrical goods"],
)
def test_world_trade_tells_one_story(file, options, riser, shared):
    years = cp.read_series(shared / "data" / file, **options)
    history = cp.track(years)
    assert history.is_core.loc[["DEU", "JPN", "USA"]].all(axis=None)
    assert history.is_core.loc[riser].iloc[[0, -1]].tolist() == [False, True]
    assert f". {riser} (rank" in history.verdict
    for year, linked in history.partitions.items():
        alone = cp.detect(years[year])
        assert alone.scores[alone.is_core != linked.is_core].between(0.05, 0.95).all()


def test_enron_breaks_when_it_fails_and_not_at_its_mass_mailings(shared):
    history = cp.track(cp.read_series(shared / "data/cores/enron_months.csv.gz", by="period"))
    assert history.breaks == ["2002-01"]  # a regression test: the first month after the failure
    april, may, june = history.summary.loc["2001-04":"2001-06", "core_size"]
    assert max(april, june) / 2 <= may <= 2 * min(april, june)
