"""Downloading, against a server on loopback."""

import hashlib
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pooch
import pytest

import cptools as cp
from cptools.io import datasets

CONTENT = b"from,to\na,b\nb,c\nx,y\n"


@pytest.fixture
def served(tmp_path, monkeypatch):
    """The file behind a dataset called `toy`, and its server."""
    (file := tmp_path / "toy.csv").write_bytes(CONTENT)
    server = HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    download = datasets._Download("toy.csv", hashlib.sha256(CONTENT).hexdigest(), "An example")
    monkeypatch.setitem(datasets._DOWNLOADS, "toy", download)
    monkeypatch.setattr(datasets, "_HOST", f"http://127.0.0.1:{server.server_port}")
    monkeypatch.setattr(pooch, "os_cache", lambda name: tmp_path / "cache")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.delenv("CPTOOLS_DATA", raising=False)
    yield file, server
    server.shutdown()
    server.server_close()


def test_downloads_once_and_gives_the_whole_network(served):
    network = cp.datasets.load("toy")
    assert network.n_nodes == 5 and network.notes == ("Data: An example.",)
    served[0].unlink()
    assert cp.datasets.load("toy").n_edges == 3


def test_a_changed_file_is_refused(served, tmp_path, monkeypatch):
    served[0].write_bytes(CONTENT + b"y,z\n")
    with pytest.raises(cp.InputError, match="checksum"):
        cp.datasets.load("toy")
    assert not (tmp_path / "cache/toy.csv").exists()
    monkeypatch.setenv("CPTOOLS_DATA", str(tmp_path))
    with pytest.raises(cp.InputError, match="not the published file"):
        cp.datasets.load("toy")


def test_offline(served, tmp_path, monkeypatch):
    served[1].shutdown()
    served[1].server_close()
    with pytest.raises(cp.InputError, match=r"download toy\.csv.*put it in .*cache.*CPTOOLS_DATA"):
        cp.datasets.load("toy")
    monkeypatch.setenv("CPTOOLS_DATA", str(tmp_path))
    assert cp.datasets.load("toy").n_edges == 3
