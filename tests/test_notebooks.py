"""Every notebook runs, and cptools/ is exactly what the notebooks export."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

NBS = Path(__file__).parent.parent / "nbs"
BIN = Path(sys.executable).parent
PAGES = sorted(
    p.relative_to(NBS).as_posix() for p in NBS.rglob("*.ipynb") if ".ipynb_" not in str(p)
)


@pytest.mark.parametrize("page", PAGES)
def test_notebook_runs(page, request):
    env = os.environ | {"CPTOOLS_REPEATS": "5", "OMP_NUM_THREADS": "1"}
    if page == "paper/networks.ipynb":
        env["CPTOOLS_DATA"] = str(request.getfixturevalue("shared") / "data/paper")
    run = subprocess.run([BIN / "nbdev-test", NBS / page], env=env, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr


def modules(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*.py")}


def test_package_is_the_export(root, tmp_path):
    shutil.copytree(NBS, tmp_path / "nbs", symlinks=True)
    shutil.copy(root / "pyproject.toml", tmp_path)
    (tmp_path / "cptools").mkdir()
    subprocess.run([BIN / "nbdev-export"], cwd=tmp_path, check=True)
    assert modules(tmp_path / "cptools") == modules(root / "cptools"), "run `make export`"
