"""cptools against cpnet: time, and the quality of both answers by one independent measure."""

from collections.abc import Callable
from typing import Any

import cpnet
import networkx as nx
import numpy as np
import pandas as pd

import cptools as cp
from benchmarks.measure import Row, once, published, timed
from cptools.graph.network import pattern_of
from cptools.methods.core_score import _profile
from cptools.partition.sweep import sweep

vars(np).setdefault("Infinity", np.inf)  # cpnet still uses this name, which NumPy 2 removed


def _core(found: Any) -> list[Any]:
    return found.core if isinstance(found, cp.Partition) else list(found.index[found > 0.5])


def _density(network: cp.Network, found: Any) -> float:
    return cp.cp_density(network, _core(found))


def _core_quality(network: cp.Network, scores: pd.Series) -> float:
    """R for the profile dealt out in the order of `scores`, times n squared."""
    values = np.empty(len(scores))
    values[np.argsort(scores.to_numpy())] = _profile(len(scores), 0.5, 0.8) * len(scores)
    return float(values @ network.adjacency @ values)


def _lip_mistakes(network: cp.Network, found: Any) -> float:
    k = len(core := _core(found))
    return float(network.n_edges + k * (k - 1) / 2 - cp.degree_core(network)[core].sum())


def _explained(network: cp.Network, scores: pd.Series) -> float:
    """The share of the squared entries that the best multiple of ww' explains."""
    w, matrix = scores.to_numpy(), network.adjacency
    return float((w @ matrix @ w) ** 2 / ((w @ w) ** 2 - (w**4).sum()) / (matrix.data**2).sum())


def _centralisation(network: cp.Network, scores: pd.Series) -> float:
    """Recomputed from the order of `scores`, so that neither side marks its own work."""
    strength = cp.degree_core(network).to_numpy()
    order = np.lexsort((strength, scores.to_numpy()))
    alpha = 2 * sweep(network, order)[0, 1:-1] / np.cumsum(strength[order])[:-1]
    return float(1 - 2 * alpha.sum() / (network.n_nodes - 2))


def _pair_quality(network: cp.Network, table: pd.DataFrame) -> float:
    pair, core, matrix = (
        table["pair"].to_numpy(),
        table["is_core"].to_numpy(bool),
        network.adjacency,
    )
    degree = matrix.sum(axis=1)
    counted = (pair[:, None] == pair) & (core[:, None] | core) & ~np.eye(len(pair), dtype=bool)
    return float(
        ((matrix.toarray() - np.outer(degree, degree) / degree.sum()) * counted).sum()
        / degree.sum()
    )


# For each method: our call, cpnet's class, the measure of quality, and its name.
CONTESTS: dict[str, tuple[Callable[..., Any], Callable[[], Any], Callable[..., float], str]] = {
    "lowrank_core": (
        lambda G: cp.detect(G, "lowrank_core", cut="density"),
        cpnet.LowRankCore,
        _density,
        "CP-density",
    ),
    "lap_core": (
        lambda G: cp.detect(G, "lap_core", cut="density"),
        cpnet.LapCore,
        _density,
        "CP-density",
    ),
    "core_score": (
        lambda G: cp.core_score(G, alphas=0.5, betas=0.8),
        lambda: cpnet.Rombach(alpha=0.5, beta=0.8),
        _core_quality,
        "n²R",
    ),
    "borgatti_everett": (
        lambda G: cp.borgatti_everett(G),
        cpnet.BE,
        lambda G, found: cp.be_correlation(G, _core(found)),
        "correlation",
    ),
    "lip": (lambda G: cp.lip(G), cpnet.Lip, _lip_mistakes, "mistakes (fewer is better)"),
    "minres": (lambda G: cp.minres(G), cpnet.MINRES, _explained, "share explained"),
    "rossa": (lambda G: cp.rossa(G), cpnet.Rossa, _centralisation, "centralisation"),
    "pairs": (
        lambda G: cp.core_periphery_pairs(G, draws=0).to_frame(),
        cpnet.KM_config,
        _pair_quality,
        "quality",
    ),
}


def contest(method: str, name: str, goal: float | None) -> Row:
    ours, theirs, quality, measure = CONTESTS[method]
    network = published(name) if method == "core_score" else pattern_of(published(name))
    graph, rival = network.to_networkx(), theirs()
    theirs().detect(nx.Graph(nx.karate_club_graph().edges))  # compile cpnet's kernels first
    seconds, _ = once(lambda: rival.detect(graph))
    found = pd.Series(rival.get_coreness()).reindex(network.nodes)
    if method == "pairs":
        found = pd.DataFrame({"pair": rival.get_pair_id(), "is_core": found}).reindex(network.nodes)
    remark = f"{measure} {quality(network, ours(network)):.5g}; cpnet {quality(network, found):.5g}"
    return Row(
        f"{method} on {name}, against cpnet",
        timed(lambda: ours(network)),
        seconds,
        goal,
        remark=remark,
    )
