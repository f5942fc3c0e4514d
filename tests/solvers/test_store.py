"""The file of runs: its formats, its migration, and reading it."""

import os
import runpy
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import relcore as rc
from relcore import solvers
from relcore.solvers.reuse import RunSet
from relcore.solvers.store import Store

HERE = Path(__file__).parent
STORED = runpy.run_path(HERE / "stored.py")
POINTS = STORED["POINTS"]


def sql(store, statement):
    with closing(sqlite3.connect(store)) as db:
        return db.execute(statement).fetchall()


@pytest.fixture(params=["16db22a", "b2f7fca"])
def released(request, store, tmp_path, monkeypatch):
    with closing(sqlite3.connect(store)) as db:
        db.executescript((HERE / f"{request.param}.sql").read_text())
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("ANSWER", "1.25")
    return lambda store=store: STORED["every_kind"](store, tmp_path)


@pytest.fixture
def read_only(monkeypatch):
    """As SQLite opens a file that may not be written. Permissions would not bind root."""
    connect = sqlite3.connect

    def opened(address, *arguments, **options):
        return connect(
            str(address).replace("rwc", "rw").replace("=rw", "=ro"), *arguments, **options
        )

    return lambda: monkeypatch.setattr(sqlite3, "connect", opened)


def test_a_released_store_opens_whole_and_is_reused(released, store):
    before = sql(store, "SELECT * FROM runs")
    fresh = {name: solver(x=POINTS).tolist() for name, solver in released(None).items()}
    assert len(solvers.read_runs(store)) == len(before)
    for _ in ("before the migration", "after it"):
        for name, solver in released().items():
            assert solver(x=POINTS).tolist() == fresh[name]
            assert (name, solver.runs, solver.repeats) == (name, 0, 3)
    assert sql(store, "SELECT * FROM runs") == before
    assert sql(store, "PRAGMA user_version") == [(2,)]


def test_a_released_store_is_not_reused_after_a_change(released, store, monkeypatch):
    before = set(sql(store, "SELECT * FROM runs"))
    monkeypatch.setenv("ANSWER", "7")
    for name, solver in released().items():
        with pytest.warns(rc.ReliabilityWarning, match="kept, not reused"):
            assert solver(x=POINTS).tolist() == released(None)[name](x=POINTS).tolist()
    assert set(sql(store, "SELECT * FROM runs")) > before


def test_another_label_takes_none_of_a_released_store(released, store):
    for label, function in zip("234", [STORED["plain"], STORED["edited"], STORED["closure"](5)]):
        slow = solvers.Function(function, store=store, label=label)
        slow(x=POINTS)
        assert (slow.runs, slow.repeats) == (len(POINTS), 0)


def content(store):
    with closing(sqlite3.connect(store)) as db:
        return [*db.iterdump(), db.execute("PRAGMA user_version").fetchone()]


@pytest.mark.parametrize("released", ["16db22a"], indirect=True)
def test_a_migration_that_is_cut_short_leaves_the_store_as_it_was(released, store, monkeypatch):
    """Before each statement, the file and its journal are copied as a kill would leave them."""
    before, connect, remains = content(store), sqlite3.connect, []

    def copy(statement):
        (folder := store.with_name(f"killed {len(remains)}")).mkdir()
        for path in store.parent.glob(f"{store.name}*"):
            shutil.copy(path, folder)
        remains.append(folder / store.name)

    def traced(*arguments, **options):
        db = connect(*arguments, **options)
        db.execute("PRAGMA cache_size = 1")
        db.set_trace_callback(copy)
        return db

    with monkeypatch.context() as patch:
        patch.setattr(sqlite3, "connect", traced)
        Store(store).save("new", RunSet("key"), {'{"x": 1}': (2.0, 15)})
    assert len(remains) > 10
    assert [content(one) for one in remains] == [before] * len(remains)
    assert content(store)[-1] == (2,)
    assert set(content(store)) > set(before[:-1])


def test_a_read_only_store_is_listed_and_replayed(released, store, read_only):
    before = store.read_bytes()
    read_only()
    slow = released()["closure"]
    assert (slow(x=POINTS)[1], slow.runs) == (6.25, 0)
    assert 6.25 in solvers.read_runs(store)["result"].tolist()
    with pytest.raises(OSError, match=r"cannot keep new runs.*readonly"):
        slow(x=10.0)
    assert store.read_bytes() == before


def test_the_table_of_runs(store):
    solvers.Function(lambda w: {"M": w, "V": 2 * w}, store=store, label="beam")(w=[3, 1])
    solvers.Function(lambda result: 5, store=store, label="post", digits=4)(result=2)
    table = solvers.read_runs(store)
    assert table.index.tolist() == [("beam", 1, 15), ("beam", 1, 15), ("post", 2, 4)]
    beam, post = (table.loc[label].dropna(axis=1).to_dict("list") for label in ("beam", "post"))
    assert beam == {"w": [3, 1], "result: M": [3, 1], "result: V": [6, 2]}
    assert post == {"input: result": [2], "result": [5]}


def test_an_empty_store_and_a_missing_one(store):
    with pytest.raises(OSError, match="cannot be used as a store"):
        solvers.read_runs(store)
    assert not store.exists()
    solvers.Function(abs, store=store, label="1")
    assert solvers.read_runs(store).empty


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("CREATE TABLE mine (x)", "another program's database"),
        ("PRAGMA application_id = 1380273219; PRAGMA user_version = 3", "Upgrade relcore"),
        (None, "cannot be used as a store"),
    ],
)
def test_a_file_that_is_not_ours_is_refused_and_left_alone(store, script, message):
    if script:
        with closing(sqlite3.connect(store)) as db:
            db.executescript(script)
    else:
        store.write_text("a thesis\n" * 100)
    before = store.read_bytes()
    with pytest.raises((ValueError, OSError), match=message):
        solvers.Function(abs, store=store, label="1")
    assert store.read_bytes() == before


def test_a_store_in_the_home_folder(store, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(store.parent))
    solvers.Function(lambda w: 2 * w, store=f"~/{store.name}", label="beam")(w=3)
    assert solvers.read_runs(store)["result"].tolist() == [6]
