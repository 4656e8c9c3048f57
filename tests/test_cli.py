"""The command line, as a user meets it."""

import html
import io
import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
from click.testing import CliRunner

import cptools as cp
from cptools.analysis.methods import METHODS
from cptools.cli import main

GRAPH = nx.les_miserables_graph()


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    nx.to_pandas_edgelist(GRAPH).to_csv("novel.csv", index=False)


def run(command, status=0, **options):
    result = CliRunner().invoke(main, shlex.split(command), catch_exceptions=False, **options)
    assert result.exit_code == status, result.stderr
    return result


def test_results_on_stdout_and_messages_on_stderr():
    result = run(
        "detect - -m path_core --length inverse --beta 0.2", input=Path("novel.csv").read_text()
    )
    table = pd.read_csv(io.StringIO(result.stdout), index_col="node")
    assert table["score"].to_dict() == pytest.approx(
        cp.path_core(GRAPH, length="inverse").to_dict()
    )
    assert table["is_core"].sum() == 15
    assert "77 nodes, 254 edges, weighted" in result.stderr and "core of 15 nodes" in result.stderr
    assert run("detect novel.csv -q").stderr == ""


def graph_table(read):
    return lambda path: pd.DataFrame([{"node": n, **d} for n, d in read(path).nodes(data=True)])


@pytest.mark.parametrize(
    ("ending", "read"),
    [
        ("csv", pd.read_csv),
        ("tsv", pd.read_table),
        ("xlsx", pd.read_excel),
        ("json", lambda path: pd.DataFrame(json.loads(Path(path).read_text())["nodes"])),
        ("graphml", graph_table(nx.read_graphml)),
        ("gexf", graph_table(nx.read_gexf)),
    ],
)
def test_output_formats(ending, read):
    expected = set(cp.detect("novel.csv").core)
    assert run(f"detect novel.csv -o out.{ending}").stdout == ""
    assert set(read(f"out.{ending}").query("is_core")["node"]) == expected
    run(f"compare novel.csv --methods sbm,lowrank_core --threshold none -o both.{ending}")
    assert set(read(f"both.{ending}").query("sbm_is_core")["node"]) == expected


def test_pairs():
    expected = cp.core_periphery_pairs("novel.csv", null="erdos_renyi", draws=5).to_frame()
    printed = run("detect novel.csv --pairs --null erdos_renyi --draws 5").stdout
    assert printed == expected.to_csv(lineterminator="\n")


def test_significance():
    expected = cp.significance("novel.csv", null="configuration", draws=9, seed=4)
    command = "significance novel.csv --null configuration --draws 9 --seed 4"
    assert expected.verdict in run(command).stdout
    found = json.loads(run(f"{command} --to json").stdout)
    assert [row["statistic"] for row in found["draws"]] == expected.null.tolist()


@pytest.mark.parametrize(
    "kind", ["matrix", "network", "scores", "objective", "spectrum", "comparison", "pairs"]
)
def test_plot(kind):
    run(f"plot novel.csv --kind {kind} -o picture.png")
    assert Path("picture.png").read_bytes().startswith(b"\x89PNG")


def test_the_report_says_how_to_make_it_again():
    run("report novel.csv --draws 9 -m degree_core --unweighted --min-size 5 -o page.html")
    page = Path("page.html").read_text(encoding="utf-8")
    Path("page.html").unlink()
    run(html.unescape(re.search("<pre>cptools (.*)</pre>", page)[1]))
    assert Path("page.html").read_text(encoding="utf-8") == page


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("detect absent.csv", "Cannot read 'absent.csv'"),
        ("detect .", "Cannot read"),
        ("detect", "Missing argument"),
        ("detect novel.csv --colour red", "No such option"),
        ("detect novel.csv --beta half", "--beta"),
        ("detect novel.csv -m best", "method must be one of"),
        ("detect novel.csv --rank 3", "sbm has no option 'rank'"),
        ("detect novel.csv --min-size 60", "--min-size 60 asks for"),
        ("detect novel.csv --weight cost", "--weight 'cost' is not among"),
        ("detect novel.csv --null configuration", "--pairs"),
        ("detect novel.csv --set seed=1", "NAME=VALUE"),
        ("detect novel.csv -o novel.csv", "is the input"),
        ("detect novel.csv -o link.csv", "is the input"),
        ("detect novel.csv -o out.doc", "must end in"),
        ("detect novel.csv -o nowhere/out.csv", "folder does not exist"),
        ("compare novel.csv --methods sbm --rank 3", "None of these methods"),
        ("significance novel.csv --draws 0", "draws must be"),
        ("plot novel.csv", "Missing option"),
    ],
)
def test_a_mistake_is_one_line(command, message):
    Path("link.csv").symlink_to("novel.csv")
    before = Path("novel.csv").read_bytes()
    result = run(command, status=2)
    errors = [line for line in result.stderr.splitlines() if not line.startswith("Read 77")]
    assert len(errors) == 1 and message in errors[0] and result.stdout == ""
    assert Path("novel.csv").read_bytes() == before and len(list(Path().iterdir())) == 2


def test_help_version_and_methods():
    for command in ["", *main.commands]:
        assert re.search(rf"Examples?:\s+cptools {command}", run(f"{command} --help").stdout)
    assert run("--version").stdout == f"cptools {cp.__version__}\n"
    assert re.findall(r"(?m)^\w+$", run("methods").stdout) == list(METHODS)


def test_help_imports_nothing_heavy():
    code = "import sys, cptools.cli; assert not {'numpy', 'numba', 'pandas'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)
