"""Direction, modes and attributes come from every kind of input, and reach every output."""

import io
import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

import cptools as cp
from cptools.cli import main

ARCS = {("a", "b"): 2, ("b", "a"): 3, ("b", "c"): 5}
LOANS = nx.DiGraph([(u, v, {"weight": w}) for (u, v), w in ARCS.items()])
nx.set_node_attributes(LOANS, {"a": "007", "b": "012"}, "code")
nx.set_node_attributes(LOANS, {"a": 1.5, "b": 2.0, "c": 4.0}, "size")


def written(write, graph):
    write(graph, saved := io.BytesIO())
    return io.BytesIO(saved.getvalue())


def arcs_of(network):
    return {(u, v): w for u, v, w in network.to_networkx(details=True).edges(data="weight")}


@pytest.mark.parametrize("write", [nx.write_gml, nx.write_graphml, nx.write_gexf])
def test_declared_formats(write):
    network = cp.read(written(write, LOANS))
    assert arcs_of(network) == ARCS and network.adjacency[0, 1] == 5
    assert network.attributes["size"].tolist() == [1.5, 2, 4]
    assert network.attributes["code"].dropna().tolist() == ["007", "012"]
    assert not cp.read(written(write, LOANS), directed=False).directed
    davis = nx.davis_southern_women_graph()
    davis.graph.clear()
    assert cp.read(written(write, davis)).modes.tolist() == [0] * 18 + [1] * 14


DIRECTED = {
    "list": "from,to,weight\na,b,2\nb,a,3\nb,c,5",
    "matrix": ",a,b,c\na,0,2,0\nb,3,0,5\nc,0,0,0",
    "pajek": "*Vertices 3\n1 a\n2 b\n3 c\n*Arcs\n1 2 2\n2 1 3\n2 3 5",
    "dl": "dl n=3\nlabels:\na,b,c\ndata:\n0 2 0\n3 0 5\n0 0 0",
}
TWO_MODE = {
    "konect": "% bip unweighted\n1 1\n2 1\n2 2\n2 3",
    "pajek": "*Vertices 5 2\n*Edges\n1 3\n2 3\n2 4\n2 5",
    "dl matrix": "dl nr=2 nc=3\ndata:\n1 0 0\n1 1 1",
    "dl list": "dl nr=2 nc=3 format=edgelist2\ndata:\n1 1\n2 1\n2 2\n2 3",
}


@pytest.mark.parametrize("name", DIRECTED)
def test_direction_in_text(name):
    assert arcs_of(cp.read(io.StringIO(DIRECTED[name]))) == ARCS


@pytest.mark.parametrize("name", TWO_MODE)
def test_declared_modes(name):
    network = cp.read(io.StringIO(TWO_MODE[name]))
    assert network.modes.value_counts().to_dict() == {0: 2, 1: 3} and network.n_edges == 4


def test_a_list_with_no_pair_both_ways_is_directed_only_on_request():
    text = "from,to\na,b\nb,c"
    assert not cp.read(io.StringIO(text)).directed
    assert cp.read(io.StringIO(text), directed=True).arcs.toarray()[1].tolist() == [0, 0, 1]


def test_pajek_partitions_are_attributes_and_its_edges_run_both_ways():
    text = DIRECTED["pajek"] + "\n*Edges\n1 3 7\n*Partition bloc\n*Vertices 3\n1\n1\n2"
    network = cp.read(io.StringIO(text))
    assert network.attributes["bloc"].tolist() == [1, 1, 2]
    assert arcs_of(network) == ARCS | {("a", "c"): 7, ("c", "a"): 7}


def test_the_largest_component_keeps_everything():
    graph = nx.DiGraph([("x", "y")])
    graph.update(LOANS)
    part = cp.as_network(graph).largest_component()
    assert arcs_of(part) == ARCS and part.attributes["size"].tolist() == [1.5, 2, 4]


@pytest.mark.filterwarnings("error::cptools.CPWarning")
def test_the_method_that_merges_is_the_one_that_warns():
    network, _ = cp.generators.planted_core(100, directed=True)
    assert cp.detect(cp.as_network(network.arcs)).network.directed
    with pytest.warns(cp.CPWarning, match="Ignored the direction") as caught:
        result = cp.detect(network, "degree_core")
    assert len(caught) == 1 and "Ignored the direction" in result.notes[0]
    assert len(cp.detect(network, beta=0.3).core) == 30


def test_densities_count_the_pairs_that_could_be_tied():
    visits = cp.as_network(np.array([[1, 1, 1], [1, 0, 0]]), two_mode=True)
    assert cp.find_cut(visits, [9, 0, 9, 0, 0], beta=0.4).densities == (1, 1, 0)
    lending = np.zeros((12, 12))
    lending[:3] = 1  # three banks lend to everyone, and half of the others lend back
    lending[3:7, :3] = 1
    result = cp.detect(lending, beta=0.25)
    assert result.core == [0, 1, 2] and result.densities == (1, (27 + 12) / 54, 0)


def test_your_own_communities():
    network, core = cp.generators.planted_core(300, communities=3)
    labels = network.attributes["community"].map({0: "x", 1: "y", 2: "z"})
    expected = cp.sbm(network, communities="community")
    assert len(set(expected.core) ^ set(core)) < 15 and "3 communities" in expected.verdict
    sets = [set(labels.index[labels == name]) for name in "xyz"]
    for given in (labels, labels.to_dict(), list(labels), labels.sort_values(), sets):
        assert cp.detect(network, communities=given).core == expected.core
    assert cp.sbm(network, communities=labels).communities.tolist() == labels.tolist()
    assert cp.sbm(network, communities=False).communities is None
    assert cp.significance(network, communities=labels, draws=19).p_value == 0.05
    for bad in (True, "clan", labels[:5], [1, 2], {999: "x"}, [{0, 1}, {1, 2}]):
        with pytest.raises(cp.InputError, match="communities"):
            cp.sbm(network, communities=bad)


def test_details_rank_the_hubs_that_all_score_one():
    graph = nx.barabasi_albert_graph(2000, 8, seed=0)
    nx.set_node_attributes(graph, "taken", "rank")
    table = cp.detect(graph, boundary="step").to_frame(details=True)
    assert list(table) == ["score", "is_core", "rank", "degree", "strength", "node_rank"]
    hubs = table[table["score"] == 1]
    assert len(hubs) >= 12 and sorted(hubs["rank"]) == list(range(1, len(hubs) + 1))
    assert hubs["rank"].corr(hubs["degree"], method="spearman") < -0.9


def test_details_on_the_command_line(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    network, _ = cp.generators.planted_core(200, directed=True, communities=2, degree=25)
    graph = network.to_networkx(details=True)
    graph.nodes[0]["note"] = "only here"
    nx.write_graphml(graph, "in.graphml")
    for ending in ("csv", "json", "xlsx", "graphml", "gexf"):
        command = f"detect in.graphml --details --communities community -o out.{ending}"
        assert CliRunner().invoke(main, command.split(), catch_exceptions=False).exit_code == 0
    columns = ["node", "score", "is_core", "rank", "community", "degree", "strength"]
    header = list(pd.read_csv("out.csv"))
    assert header[:7] == columns and set(header[7:]) == {"node_community", "genie", "note"}
    assert pd.read_excel("out.xlsx")["note"].count() == 1
    notes = [row["note"] for row in json.loads((tmp_path / "out.json").read_text())["nodes"]]
    assert notes[:2] == ["only here", None]
    for ending in ("graphml", "gexf"):
        assert (cp.read(f"out.{ending}").arcs != network.arcs).nnz == 0
