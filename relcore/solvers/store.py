"""Finished runs on disk. book/reference/solvers.md gives the format."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from relcore.solvers.fingerprint import digest
from relcore.solvers.reuse import Outcome, Runs, RunSet, named

APPLICATION_ID = 0x52454C43  # "RELC"
VERSION = 2
#: Seconds to wait for another process's write, which takes far less unless the disk is busy.
LOCK_TIMEOUT = 60
_RUN = (
    "solver TEXT, inputs TEXT, {} NOT NULL, digits INTEGER NOT NULL, PRIMARY KEY (solver, inputs)"
)
#: Format 2 only adds tables to format 1, so these both make a store and migrate one.
_TABLES = {
    "runs": _RUN.format("value REAL"),
    "named_runs": _RUN.format("results TEXT"),
    "solvers": "solver TEXT PRIMARY KEY, label TEXT NOT NULL, fingerprint TEXT NOT NULL",
    "witnesses": "solver TEXT, kind TEXT, digest TEXT NOT NULL, PRIMARY KEY (solver, kind)",
}
_SETS = "SELECT solver FROM runs UNION SELECT solver FROM named_runs"


class Store:
    """Runs in an SQLite file, which several solvers and processes may share."""

    def __init__(self, path: str | Path) -> None:
        self.path = Path(path).expanduser().resolve()

    def sets(self, label: str, inputs: list[str], text: list[Any]) -> list[RunSet]:
        """Those that may be this solver's, the likeliest first. `text` made its key in format 1."""
        with self.open(write=not self.path.exists()) as db:
            rows = "SELECT solver, fingerprint FROM solvers WHERE label = ? ORDER BY rowid DESC"
            found = {key: json.loads(parts) for key, parts in db.execute(rows, [label]).fetchall()}
            found |= {key: {} for key in _of_format_1(db, text)}
            sets = [RunSet(key, parts, _runs(db, key)) for key, parts in found.items()]
        return [s for s in sets if s.runs and json.loads(min(s.runs)).keys() & inputs]

    def save(self, label: str, owner: RunSet, runs: Runs) -> None:
        with self.open(write=True) as db:
            row: Any = owner.key, label, json.dumps(owner.fingerprint)
            db.execute("INSERT OR IGNORE INTO solvers VALUES (?, ?, ?)", row)
            for inputs, (value, digits) in runs.items():
                several = isinstance(value, dict)
                row = owner.key, inputs, json.dumps(value) if several else value, digits
                table = "named_runs" if several else "runs"
                db.execute(f"INSERT OR IGNORE INTO {table} VALUES (?, ?, ?, ?)", row)

    def require(self, write: bool) -> None:
        """Refuse a file that will not do, before any run is spent."""
        with self.open(write) as db:
            db.execute(f"PRAGMA user_version {f'= {VERSION}' if write else ''}")

    @contextmanager
    def open(self, write: bool = False) -> Iterator[sqlite3.Connection]:
        """One transaction, so that a process killed inside it leaves the file as it was."""
        address = f"{self.path.as_uri()}?mode={'rwc' if write else 'rw'}"
        try:
            with closing(sqlite3.connect(address, timeout=LOCK_TIMEOUT, uri=True)) as db, db:
                db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
                self._complete(db, write)
                yield db
        except sqlite3.Error as error:
            use = "keep new runs" if write else "be used as a store of runs"
            raise OSError(f"{self.path} cannot {use}: {error}.") from error

    def _complete(self, db: sqlite3.Connection, write: bool) -> None:
        """Add the tables that it lacks. A reader's are temporary, and leave the file untouched."""
        (owner,) = db.execute("PRAGMA application_id").fetchone()
        (version,) = db.execute("PRAGMA user_version").fetchone()
        present = {name for (name,) in db.execute("SELECT name FROM sqlite_master")}
        if owner != APPLICATION_ID and (owner or present):
            raise ValueError(f"{self.path} is another program's database. Choose another store.")
        if version > VERSION:
            raise ValueError(f"{self.path} has format {version}, not {VERSION}. Upgrade relcore.")
        for name in _TABLES.keys() - present:
            db.execute(f"CREATE {'' if write else 'TEMP'} TABLE {name} ({_TABLES[name]})")
        if write and version < VERSION:
            db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
            db.execute(f"PRAGMA user_version = {VERSION}")


def _of_format_1(db: sqlite3.Connection, text: list[Any]) -> list[str]:
    """The keys with no label on record, other than those that are seen to be another solver's.

    Such a key is the digest of the solver's text; or of its label and a witness to its values; or
    else of things that were not kept, so that only its runs can tell whose it is.
    """
    keys = [key for (key,) in db.execute(f"{_SETS} EXCEPT SELECT solver FROM solvers")]
    values = dict(db.execute("SELECT solver, digest FROM witnesses WHERE kind = 'values'"))
    rows = db.execute("SELECT solver FROM witnesses WHERE kind != 'scripts'")
    of_functions = {key for (key,) in rows}
    own = {digest(text), *(digest(["object", text[1], v, text[-1]]) for v in values.values())}
    if text[0] == "program":
        untold = set(keys) - of_functions if digest(text) not in keys else set()
    else:
        untold = of_functions - values.keys() if own & values.keys() else set()
    return sorted(set(keys) & (own | untold), key=lambda key: (key not in own, key))


def _runs(db: sqlite3.Connection, key: str) -> Runs:
    runs: dict[str, Outcome] = {}
    for table in ("runs", "named_runs"):
        rows = db.execute(f"SELECT * FROM {table} WHERE solver = ? ORDER BY rowid", [key])
        for _, inputs, value, digits in rows:
            runs[inputs] = json.loads(value) if isinstance(value, str) else value, digits
    return runs


def read_runs(store: str | Path) -> Any:
    """Every run in a store, as a pandas DataFrame. The file is only read, and may be read-only.

    There is a column for each input, and one headed "result", or "result: sway" and so on for named
    results. The index holds the solver's label, the run's set and its digits. Each version of a
    solver has a set of its own, and they are numbered from 1, the latest last.

    Examples
    --------
    >>> import tempfile
    >>> from relcore import solvers
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     moment = solvers.Function(lambda w: 2 * w, store=f"{folder}/runs.db", label="beam")
    ...     _ = moment(w=[1, 3])
    ...     solvers.read_runs(f"{folder}/runs.db").loc["beam"].to_dict("list")
    {'w': [1, 3], 'result': [2.0, 6.0]}
    """
    import pandas as pd

    index, rows = [], []
    with Store(store).open() as db:
        sets = f"SELECT solver, label FROM ({_SETS}) LEFT JOIN solvers s USING (solver)"
        for number, (key, label) in enumerate(db.execute(f"{sets} ORDER BY s.rowid").fetchall(), 1):
            for inputs, (value, digits) in _runs(db, key).items():
                results = {f"result: {k}" if k else "result": x for k, x in named(value).items()}
                given = {
                    f"input: {k}" if k in results else k: x for k, x in json.loads(inputs).items()
                }
                index.append((label or "", number, digits))
                rows.append(given | results)
    return pd.DataFrame(rows, pd.MultiIndex.from_tuples(index, names=["label", "set", "digits"]))
