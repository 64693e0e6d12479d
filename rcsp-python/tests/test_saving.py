"""What `Prepared.save` does to the file that is already there."""

import os
import pickle
import stat
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import rcsp

TABLES = {
    "arcs.csv": "source,target,cost,time\na,b,1,6\nb,c,1,6\na,c,5,3\n",
    "nodes.csv": "node,time\nb,1\n",
    "turns.csv": "from,via,to,cost\na,b,c,1\n",
}
on_unix = pytest.mark.skipif(sys.platform == "win32", reason="needs modes and named pipes")


@pytest.fixture
def prepared(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in TABLES.items():
        (tmp_path / name).write_text(text)
    return rcsp.Network.read("arcs.csv", nodes="nodes.csv", turns="turns.csv").prepare(index=True)


@pytest.mark.parametrize("name", TABLES)
def test_no_input_is_replaced(prepared, tmp_path, monkeypatch, name):
    (tmp_path / "below").mkdir()
    monkeypatch.chdir("below")
    for saver in (prepared, pickle.loads(pickle.dumps(prepared))):
        with pytest.raises(ValueError, match="is an input too"):
            saver.save(f"../{name}")
    assert (tmp_path / name).read_text() == TABLES[name]


@on_unix
def test_a_file_keeps_its_mode_and_a_pipe_is_written_to(prepared, tmp_path):
    file, pipe = tmp_path / "private", tmp_path / "pipe"
    file.touch(0o600)
    prepared.save(file)
    assert stat.S_IMODE(file.stat().st_mode) == 0o600
    os.mkfifo(pipe)
    with ThreadPoolExecutor() as threads:
        read = threads.submit(pipe.read_bytes)
        prepared.save(pipe)
    assert pipe.is_fifo()
    assert read.result() == file.read_bytes()


def test_a_missing_folder_is_named(prepared):
    with pytest.raises(FileNotFoundError, match="absent"):
        prepared.save("absent/roads.rcsp")


def test_a_network_keeps_the_index_that_it_was_read_from(prepared, tmp_path):
    prepared.save("roads.rcsp")
    network = rcsp.Network.read("roads.rcsp")
    (tmp_path / "roads.rcsp").write_text("overwritten in place")
    assert network.prepare(index=True).solve("a", "c", limits={"time": 5}).cost == 5
