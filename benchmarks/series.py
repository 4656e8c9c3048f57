"""Tiers on a large network, and long series against a part of their periods."""

import tracemalloc

import numpy as np
import pandas as pd

import cptools as cp
from benchmarks.measure import Row, once, published, timed


def tiers_on_caida() -> Row:
    network = published("CAIDA")
    cp.tiers(cp.generators.planted_core(100).network)  # load the compiled code
    seconds, found = once(lambda: cp.tiers(network))
    two_sides = timed(lambda: cp.detect(network))
    work = f"tiers on CAIDA, which has {found.count}, against detect"
    return Row(work, seconds, two_sides, as_share=True, memory_goal=1000)


def drifting_core(periods: int) -> list[cp.Network]:
    """10,000 nodes and 10^5 edges a period. Each period, 20 of the 1,000 core nodes give way."""
    rng = np.random.default_rng(0)
    labels = np.arange(10_000)
    networks = []
    for period in range(periods):
        network = cp.generators.block_model(8e-3, 4e-3, 1.5e-3, 1000, 9000, seed=period).network
        networks.append(cp.Network(network.adjacency, network.nodes[labels]))
        leaving = rng.choice(1000, 20, replace=False)
        entering = 1000 + rng.choice(9000, 20, replace=False)
        labels[leaving], labels[entering] = labels[entering], labels[leaving]
    return networks


def long_series(periods: int) -> Row:
    networks = drifting_core(periods)
    short = timed(lambda: cp.track(networks[: periods // 5]))
    seconds, _ = once(lambda: cp.track(networks))
    work = f"track on {periods} periods of 10^5 edges, against {periods // 5}"
    return Row(work, seconds, short, at_most=7.5, memory_goal=3000)


def passing_nodes(periods: int) -> list[cp.Network]:
    """100 nodes a period. Every tenth stays throughout, and the others are new each time."""
    rows = np.arange(100)
    networks = []
    for period in range(periods):
        network = cp.generators.block_model(0.8, 0.3, 0.05, 20, 80, seed=period).network
        labels = np.where(rows % 10 == 0, rows, rows + 100 * period)
        networks.append(cp.Network(network.adjacency, pd.Index(labels)))
    return networks


def _peak_bytes(networks: list[cp.Network]) -> int:
    """What `track` itself allocates at most, which the libraries would hide in the process's."""
    tracemalloc.start()
    cp.track(networks)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak


def changing_cast(periods: int) -> Row:
    """Four times the data may take six times as long: the same allowance as `long_series`."""
    networks = passing_nodes(periods)
    quarter = networks[: periods // 4]
    short = timed(lambda: cp.track(quarter))
    seconds, _ = once(lambda: cp.track(networks))
    work = f"track on {periods} periods of 100 nodes, 90% of them new, against {len(quarter)}"
    remark = f"{_peak_bytes(networks) / _peak_bytes(quarter):.1f}× the memory"
    return Row(work, seconds, short, at_most=6, remark=remark)
