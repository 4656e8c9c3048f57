"""Any graph, written as each format describes, is read back; damage never escapes as a crash."""

import csv
import io

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import io as scipy_io
from scipy import sparse

import cptools as cp

LABELS = st.from_regex(r"[A-Zé][a-z,; ]{0,5}[xyz]", fullmatch=True)


@st.composite
def networks(draw):
    labels = draw(st.lists(LABELS, min_size=4, max_size=7, unique=True))
    n = len(labels)
    cells = draw(st.lists(st.sampled_from([0, 0, 1, 2, 0.25]), min_size=n * n, max_size=n * n))
    upper = np.triu(np.reshape(cells, (n, n)), 2) + np.eye(n, k=1)
    return labels, upper + upper.T


def quoted(labels):
    return [f'"{label}"' for label in labels]


def lines(rows):
    return "\n".join(" ".join(map(str, row)) for row in rows)


def arcs(matrix):
    return [(i + 1, j + 1, matrix[i, j]) for i, j in np.argwhere(matrix)]


def pajek(section, body):
    def write(labels, matrix):
        vertices = lines(enumerate(quoted(labels), 1))
        return f"*Vertices {len(labels)}\n{vertices}\n*{section}\n{lines(body(matrix))}\n"

    return write


def dl(form, body):
    def write(labels, matrix):
        head = f"DL N={len(labels)} FORMAT={form}\nLABELS:\n{','.join(quoted(labels))}"
        return f"{head}\nDATA:\n{lines(body(matrix))}\n"

    return write


def neighbours(matrix):
    return [[i + 1, *np.flatnonzero(row) + 1] for i, row in enumerate(matrix)]


def embedded(labels, matrix):
    rows = [
        quoted(labels),
        *([name, *row] for name, row in zip(quoted(labels), matrix, strict=True)),
    ]
    return f"dl n={len(labels)}\nlabels embedded\ndata:\n{lines(rows)}"


def table(sep, as_matrix):
    def write(labels, matrix):
        rows = [
            ("from", "to", "weight"),
            *((labels[i - 1], labels[j - 1], w) for i, j, w in arcs(matrix)),
        ]
        if as_matrix:
            rows = [
                ["", *labels],
                *([name, *row] for name, row in zip(labels, matrix, strict=True)),
            ]
        csv.writer(text := io.StringIO(), delimiter=sep).writerows(rows)
        return text.getvalue()

    return write


def by_networkx(generate):
    def write(labels, matrix):
        return "\n".join(
            generate(nx.relabel_nodes(nx.from_numpy_array(matrix), dict(enumerate(labels))))
        )

    return write


WRITERS = {
    "pajek arcs": pajek("Arcs", arcs),
    "pajek edges": pajek("Edges", lambda m: arcs(np.triu(m))),
    "pajek matrix": pajek("Matrix", list),
    "pajek list": pajek("Arcslist", neighbours),
    "dl full": dl("FULLMATRIX", list),
    "dl no diagonal": dl(
        "FM DIAGONAL ABSENT", lambda m: [np.delete(r, i) for i, r in enumerate(m)]
    ),
    "dl lower": dl("LOWERHALF", lambda m: [row[: i + 1] for i, row in enumerate(m)]),
    "dl upper": dl(
        "UPPERHALF DIAGONAL=ABSENT", lambda m: [row[i + 1 :] for i, row in enumerate(m)]
    ),
    "dl edges": dl("EDGELIST1", arcs),
    "dl list": dl("NODELIST1", neighbours),
    "dl embedded": embedded,
    "gml": by_networkx(nx.generate_gml),
    "graphml": by_networkx(nx.generate_graphml),
    "gexf": by_networkx(nx.generate_gexf),
    **{
        f"{sep!r} {kind}": table(sep, kind == "matrix")
        for sep in ",;\t"
        for kind in ("edges", "matrix")
    },
}


@pytest.mark.parametrize("name", WRITERS)
@given(network=networks())
def test_round_trip(name, network):
    labels, matrix = network
    found = cp.read(io.StringIO(WRITERS[name](labels, matrix))).to_networkx()
    assert len(found) == len(labels)
    assert (nx.to_numpy_array(found, labels) == (matrix > 0 if "list" in name else matrix)).all()


@pytest.mark.parametrize("name", WRITERS)
@given(
    network=networks(),
    where=st.floats(0, 1),
    gap=st.integers(0, 9),
    junk=st.text('"*[]-9x ,\n', max_size=3),
)
def test_damage_is_diagnosed(name, network, where, gap, junk):
    text = WRITERS[name](*network)
    cut = int(where * len(text))
    try:
        found = cp.read(io.StringIO(text[:cut] + junk + text[cut + gap :]))
    except cp.InputError as error:
        assert error.__cause__ is None, "the parser should have named the fault itself"
    else:
        assert (found.adjacency != found.adjacency.T).nnz == 0 and (found.adjacency.data > 0).all()


@pytest.mark.parametrize(
    "write", [scipy_io.mmwrite, sparse.save_npz, lambda f, m: scipy_io.savemat(f, {"A": m})]
)
@given(network=networks())
def test_what_scipy_writes(write, network):
    write(saved := io.BytesIO(), sparse.csr_matrix(network[1]))
    assert (cp.read(io.BytesIO(saved.getvalue())).adjacency.toarray() == network[1]).all()
