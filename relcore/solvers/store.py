"""Finished runs on disk. book/reference/solvers.md gives the format."""

import hashlib
import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from relcore.core.notes import Doubt, announce

APPLICATION_ID = 0x52454C43  # "RELC"
VERSION = 1
#: Seconds to wait for another process's write, which takes far less unless the disk is busy.
LOCK_TIMEOUT = 60

#: What a run gives: its value or its named values, and the significant digits that were printed.
Outcome = tuple[Any, int]


class Identity(NamedTuple):
    """What tells one solver from another, in parts that JSON can write."""

    #: Its text and settings.
    name: list[Any]
    #: The same, unless that leaves open which solver it is, as for a closure.
    key: list[Any]
    #: Digests of its surroundings, by kind. A key belongs to the first that are seen with it.
    witnesses: dict[str, str]


def digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()


class Store:
    """One solver's runs in an SQLite file, which other solvers and processes may share."""

    def __init__(self, path: str | Path) -> None:
        self.path = path = Path(path).resolve()
        self.solver = ""
        with self._open() as db:
            db.execute("BEGIN IMMEDIATE")
            (owner,) = db.execute("PRAGMA application_id").fetchone()
            (version,) = db.execute("PRAGMA user_version").fetchone()
            if not owner and not db.execute("SELECT 1 FROM sqlite_master").fetchone():
                db.execute(
                    "CREATE TABLE runs (solver TEXT, inputs TEXT, value REAL NOT NULL, "
                    "digits INTEGER NOT NULL, PRIMARY KEY (solver, inputs))"
                )
                db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
                db.execute(f"PRAGMA user_version = {VERSION}")
            elif owner != APPLICATION_ID:
                raise ValueError(f"{path} is another program's database. Choose another store.")
            elif version != VERSION:
                raise ValueError(f"{path} has format {version}, not {VERSION}. Upgrade relcore.")

    def select(self, identity: Identity) -> dict[str, Outcome]:
        """Turn to this solver's runs, and return them."""
        named, key = digest(identity.name), digest(identity.key)
        with self._open() as db:
            db.execute(
                "CREATE TABLE IF NOT EXISTS witnesses "
                "(solver TEXT, kind TEXT, digest TEXT NOT NULL, PRIMARY KEY (solver, kind))"
            )
            db.execute(
                "CREATE TABLE IF NOT EXISTS named_runs (solver TEXT, inputs TEXT, "
                "results TEXT NOT NULL, digits INTEGER NOT NULL, PRIMARY KEY (solver, inputs))"
            )
            for kind, seen in identity.witnesses.items():
                db.execute("INSERT OR IGNORE INTO witnesses VALUES (?, ?, ?)", [key, kind, seen])
                first = "SELECT digest FROM witnesses WHERE solver = ? AND kind = ?"
                if db.execute(first, [key, kind]).fetchone()[0] != seen:
                    key = digest([key, seen])
            runs = (
                "SELECT inputs, value, digits FROM runs WHERE solver = ? UNION ALL "
                "SELECT inputs, results, digits FROM named_runs WHERE solver = ?"
            )
            done = {
                inputs: (json.loads(value) if isinstance(value, str) else value, digits)
                for inputs, value, digits in db.execute(runs, [key, key])
            }
            same_text = db.execute(runs, [named, named]).fetchone() is not None
        self.solver = key
        if same_text and not done:
            note = (
                f"{self.path.name} has runs of a solver with the same text, but a value, function "
                "or file that it uses has changed, or was not recorded. They are kept, not reused."
            )
            announce([Doubt("store", note)])
        return done

    def save(self, inputs: str, outcome: Outcome) -> None:
        value, digits = outcome
        table, value = (
            ("named_runs", json.dumps(value)) if isinstance(value, dict) else ("runs", value)
        )
        with self._open() as db:
            row = self.solver, inputs, value, digits
            db.execute(f"INSERT OR IGNORE INTO {table} VALUES (?, ?, ?, ?)", row)

    @contextmanager
    def _open(self) -> Iterator[sqlite3.Connection]:
        """One transaction, so that a process killed inside it leaves the file as it was."""
        try:
            with closing(sqlite3.connect(self.path, timeout=LOCK_TIMEOUT)) as db, db:
                yield db
        except sqlite3.Error as error:
            raise OSError(f"{self.path} cannot be used as a store of runs: {error}.") from error
