"""Core against periphery, by the attributes of real files and by columns of every type."""

import subprocess
import sys
from math import comb

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from scipy import stats

import cptools as cp
from cptools.partition.attributes import compare_groups, sides

pytestmark = pytest.mark.filterwarnings("error")
RANGE = np.arange(34)
COLUMNS = {
    "flags": (RANGE % 2 == 0, [False, True]),
    "flags with gaps": (pd.array([True, None] * 17), [True, "(missing)"]),
    "codes with gaps": (pd.array([2, 1, None] * 11 + [1]), [1, 2, "(missing)"]),
    "numbers with gaps": (pd.array([None, *range(33)]), ["median", "mean", "(missing)"]),
    "numbers as text": ((RANGE + 0.5).astype(str), ["median", "mean"]),
    "text with gaps": (pd.array(["a", None] * 17), ["a", "(missing)"]),
    "ranks that look like labels": (RANGE * 5 % 34, ["median", "mean"]),
    "mixed": ([1, "a"] * 17, [1, "a"]),
    "ordered": (pd.Categorical(["hi", "lo"] * 17, ["lo", "mid", "hi"]), ["lo", "hi"]),
    "dates": (pd.date_range("2020", periods=34, freq="MS"), ["median", "mean"]),
    "durations": (pd.to_timedelta(RANGE, "h"), ["median", "mean"]),
    "infinite": ([np.inf, *RANGE[1:]], ["median", "mean"]),
    "none in the core": ([None] * 3 + [*RANGE[3:32]] + [None] * 2, ["median", "mean", "(missing)"]),
    "empty": (np.full(34, np.nan), ["(missing)"]),
}


@pytest.fixture(scope="module")
def club():
    return cp.detect(nx.karate_club_graph())


@pytest.mark.parametrize("name", COLUMNS)
def test_a_column_of_any_type(club, name):
    values, expected = COLUMNS[name]
    column = pd.Series(values, name=name)
    rows = club.by_attribute(column).loc[name]
    assert list(rows.index) == expected
    assert rows["count"].drop("mean", errors="ignore").sum() == 34
    assert club.by_attribute(column[::-1]).loc[name].equals(rows)
    assert cp.plot.attribute(club, column, ax=Figure().subplots()).has_data()


def test_without_a_core_there_is_nothing_to_test():
    ring = cp.detect(nx.cycle_graph(34))
    rows = ring.by_attribute(pd.DataFrame({"side": RANGE % 2, "size": RANGE + 0.5}))
    assert rows[["core", "effect", "p_value"]].isna().all(axis=None)
    assert rows["periphery"].tolist() == [0.5, 0.5, 17, 17]


def test_a_table_of_other_nodes_is_refused(club):
    with pytest.raises(cp.InputError):
        club.by_attribute(pd.DataFrame({"age": [50, 60]}, index=["Ann", "Bob"]))


def test_the_summary_names_a_clear_difference_without_scipy_stats():
    code = """if True:
        import sys, networkx as nx, cptools as cp
        club = nx.karate_club_graph()
        assert "attributes" not in repr(cp.detect(club))
        nx.set_node_attributes(club, {v: club.degree[v] > 8 for v in club}, "<hub>")
        result = cp.detect(club)
        assert "differs in '<hub>'" in repr(result) and "&lt;hub&gt;" in result._repr_html_()
        assert "scipy.stats" not in sys.modules
    """
    subprocess.run([sys.executable, "-c", code], check=True)


def test_world_trade(shared):
    folder = shared / "data/applied"
    nodes = pd.read_csv(folder / "world_trade_1994_nodes.csv", index_col=0)
    rows = cp.detect(folder / "world_trade_1994.csv").by_attribute(nodes)
    assert rows.attrs["left_out"] == ["x_coordinates", "y_coordinates.vec"]
    assert rows.loc["World_system", "count"].to_dict() == {1: 12, 2: 51, 3: 17}
    assert rows.loc[("World_system", 1), "effect"] > 0.5
    assert rows.loc[("GDP_1995.vec", "median"), "effect"] > 0.5
    assert list(rows.loc["Continent"].index) == [1, 2, 3, 4, 5, 6]


def p_value_of(values, inside):
    return compare_groups(pd.DataFrame({"x": values}), sides(inside))["p_value"].iloc[0]


@pytest.mark.parametrize("size", [1, 2, 5, 8, 9, 37])
def test_rank_tests_agree_with_scipy(size):
    rng = np.random.default_rng(size)
    inside = np.arange(40) < size
    for shift in (-3, 0, 1):
        values = rng.normal(size=40) + shift * inside
        for column in (values, values.round(1)):
            expected = stats.mannwhitneyu(column[inside], column[~inside]).pvalue
            assert p_value_of(column, inside) == pytest.approx(expected, rel=1e-9, abs=0)


def test_a_tiny_core_among_many_never_reaches_scipys_exact_test(monkeypatch):
    scipys = stats.mannwhitneyu

    def only_asymptotic(*samples, method="auto"):
        assert method == "asymptotic"
        return scipys(*samples, method=method)

    monkeypatch.setattr(stats, "mannwhitneyu", only_asymptotic)
    values = np.arange(60_000)
    one_order_in_all = 1 / comb(60_000, 8)
    for inside in (values < 8, values >= 8):
        assert p_value_of(values, inside) == pytest.approx(2 * one_order_in_all, rel=1e-9, abs=0)
    around_the_middle = np.isin(values, range(29_996, 30_004))
    assert p_value_of(values, around_the_middle) == 1
