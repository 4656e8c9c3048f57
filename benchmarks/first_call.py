"""What the first call after installing costs, and what a report costs."""

import os
import re
import subprocess
import sys
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import cptools as cp
from benchmarks.measure import Row, data_folder, once, race

IMPORTS = "import numba, pandas, scipy, networkx"


def _run(code: str, cache: str) -> None:
    environment = os.environ | {"NUMBA_CACHE_DIR": cache, "MPLBACKEND": "agg"}
    subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True, check=True)


def _with_empty_cache(code: str) -> None:
    with TemporaryDirectory() as cache:
        _run(code, cache)


def _wait_for(code: str, work: str, is_first: bool, goal: float) -> Row:
    """`code` in a new process: after installing, or with what earlier runs have compiled."""
    with TemporaryDirectory() as cache:
        run = partial(_with_empty_cache, code) if is_first else partial(_run, code, cache)
        seconds, imports = race(run, partial(_with_empty_cache, IMPORTS))
    when = "after installing" if is_first else "run again"
    work = f"{work}, {when}, against importing the libraries"
    return Row(work, seconds, imports, as_share=True, seconds_goal=goal)


def first_detect(method: str) -> Row:
    call = f"import networkx as nx, cptools as cp; cp.detect(nx.les_miserables_graph(), {method!r})"
    ours, imports = race(lambda: _with_empty_cache(call), lambda: _with_empty_cache(IMPORTS))
    work = f"First detect with {method} on Les Misérables, against importing the libraries"
    return Row(work, ours, imports, at_most=6 if method == "core_score" else 2.5)


def readme_example(is_first: bool) -> Row:
    readme = (Path(__file__).parent.parent / "README.md").read_text("utf-8")
    code = re.findall("```python\n(.*?)```", readme, re.DOTALL)[0]
    return _wait_for(code, "The README's example", is_first, goal=15 if is_first else 7)


def first_report(is_first: bool = True) -> Row:
    airlines = data_folder() / "formats/airlines.graphml"
    with TemporaryDirectory() as folder:
        arguments = ["report", str(airlines), "-o", str(Path(folder, "report.html"))]
        code = f"import cptools.cli as c; c.main({arguments})"
        return _wait_for(code, "cptools report on the airlines", is_first, 12 if is_first else 5)


def dense_report() -> Row:
    size = np.where(np.arange(1000) < 150, 2.0, 1.0)
    upper = np.triu(np.outer(size, size) * np.random.default_rng(0).lognormal(size=(1000, 1000)), 1)
    with TemporaryDirectory() as folder:
        path = Path(folder, "report.html")
        cp.report(upper[::10, ::10] + upper[::10, ::10].T, path, draws=1)  # load the compiled code
        one, _ = once(lambda: cp.detect(upper + upper.T))
        seconds, _ = once(lambda: cp.report(upper + upper.T, path))
    work = "report on a full weighted matrix of 1,000 nodes, against one detect"
    return Row(work, seconds, one, as_share=True, seconds_goal=20)
