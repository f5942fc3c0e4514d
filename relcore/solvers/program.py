"""A command-line program as a limit state."""

import codecs
import inspect
import os
import re
import shutil
import tempfile
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

from relcore.core.checks import as_positive
from relcore.limit_state.remarks import Remark
from relcore.solvers import output, templates
from relcore.solvers.fingerprint import Fingerprint, changed, digest, hash_of, of_file
from relcore.solvers.process import execute
from relcore.solvers.reuse import Outcome, Runs, named
from relcore.solvers.solver import Solver, SolverError, as_digits

#: The characters quoted from the end of a failed run's output: about a screen.
LAST_WORDS = 1500
_PATH = re.compile(r"""(?:\b[A-Za-z]:\\|/)[^\s"',;]+""")


class Program(Solver):
    """A program that reads an input file and prints a number, as a limit state or a part of one.

    Each run fills the template, writes it to a new temporary folder, runs the command there with
    no shell, and reads the result. A crash, a time-out, a reported error or unreadable output
    raises SolverError with the program's own message. Otherwise it behaves as a `Function` does.

    Parameters
    ----------
    command
        The program and its arguments, as a list.
    template
        The text of the input. ``${name}`` stands for a variable, written to twelve digits, and
        ``${name:10.4f}`` sets a format. The finite-difference step grows to suit a short one.
        A number that overflows its width raises SolverError.
    input_file
        The name under which the program expects its input.
    pattern
        A regular expression whose one group is the result. The last match counts. For several
        results, give a dict with one for each name; a call then returns a dict.
    error_pattern
        A regular expression that marks a run as failed, whatever its exit status. "usual"
        stands for the common reports, such as CalculiX's ``*ERROR``. None looks for nothing.
    output_file
        The file in which to look; by default, what the program prints.
    files
        Other files to copy into each folder, as they are when the Program is made.
    timeout
        Seconds after which a run is stopped, with every process that it started.
    digits
        The result's significant digits; by default, as many as the program prints.
    encoding
        Of the output, where it is not detected rightly. The input is written in UTF-8.
    store
        A file that keeps the finished runs. They are reused only while these arguments, the
        executable and the files among the command's words are unchanged, and repeated runs agree.
    executor
        A concurrent.futures executor. Its workers must have the program.

    Examples
    --------
    Python stands in for the solver, and prints the moment wL²/8.

    >>> import sys
    >>> from relcore.solvers import Program
    >>> job = {"template": "print('M =', ${w} * ${L}**2 / 8)", "input_file": "beam.py"}
    >>> Program([sys.executable, "beam.py"], pattern="M = (.+)", **job)(w=3, L=4)
    6.0
    """

    def __init__(
        self,
        command: Sequence[str | Path],
        *,
        template: str,
        input_file: str,
        pattern: str | Mapping[str, str],
        error_pattern: str | None = "usual",
        output_file: str | None = None,
        files: Sequence[str | Path] = (),
        timeout: float = 3600,
        digits: int | None = None,
        encoding: str | None = None,
        store: str | Path | None = None,
        executor: Executor | None = None,
    ) -> None:
        if isinstance(command, str | Path) or not command or isinstance(files, str | Path):
            raise ValueError('command and files must be lists, as in ["ccx", "-i", "job"].')
        words = [str(word) for word in command]
        found = shutil.which(command[0])
        copied = os.path.normpath(words[0]) in [Path(path).name for path in files]
        if found is None and executor is None and not copied:
            raise ValueError(f"{words[0]!r} was not found. Install it, or give its path.")
        located = os.path.abspath(found) if found and os.path.dirname(words[0]) else words[0]
        self._command = [located, *words[1:]]
        fields = templates.names_in(template)
        self._template = template = template.removeprefix("\ufeff")  # as read_text leaves it
        self._pattern = dict(pattern) if isinstance(pattern, Mapping) else pattern
        if {_compiled(one, "pattern").groups for one in named(self._pattern).values()} != {1}:
            raise ValueError(r"pattern needs one group around the number, as in r'U = (\S+)'.")
        self._errors = output.ERRORS if error_pattern == "usual" else error_pattern
        if self._errors is not None:
            _compiled(self._errors, "error_pattern")
        #: The content of each, and whether it may be run.
        self._files = {Path(p).name: (Path(p).read_bytes(), os.access(p, os.X_OK)) for p in files}
        self._input_file, self._output_file = input_file, output_file
        names = [input_file, *(Path(path).name for path in files), *filter(None, [output_file])]
        if len(set(names)) < len(names) or any(Path(name).name != name for name in names):
            raise ValueError("input_file, output_file and files need distinct names and no folder.")
        self._digits = None if digits is None else as_digits(digits)
        self._timeout = as_positive(timeout, "timeout")
        self._encoding = encoding and codecs.lookup(encoding).name
        self._settings = ["program", words, template, names, self._pattern, self._digits]
        self._calculix = templates.is_calculix(words, template, input_file)
        if self._calculix:
            templates.require_ended_steps(template)
        keywords = [inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY) for name in fields]
        label = f"{Path(words[0]).name} {input_file}"
        super().__init__(inspect.Signature(keywords), label, store, executor)

    def _run(self, inputs: dict[str, Any]) -> Outcome:
        with tempfile.TemporaryDirectory(prefix="relcore-", ignore_cleanup_errors=True) as folder:
            filled = templates.fill(self._template, inputs).encode(), False
            for name, (content, runnable) in (self._files | {self._input_file: filled}).items():
                Path(folder, name).write_bytes(content)
                if runnable:
                    Path(folder, name).chmod(0o700)
            printed, fault = execute(self._command, folder, self._timeout)
            said = ""
            try:
                said = output.decode(printed, self._encoding, self._errors)
                if fault:
                    raise output.Unreadable(fault)
                return self._read(said, folder)
            except output.Unreadable as reason:
                last_words = said.strip()[-LAST_WORDS:] or "(none)"
                raise SolverError(f"{reason} Its last words:\n{last_words}", inputs) from None

    def _read(self, text: str, folder: str) -> Outcome:
        """The result, from what the program printed or else from its output file."""
        output.require_no_error(text, self._errors)
        if self._output_file:
            if not (path := Path(folder, self._output_file)).is_file():
                raise output.Unreadable(f"It wrote no {self._output_file}.")
            text = output.decode(path.read_bytes(), self._encoding, self._errors)
            output.require_no_error(text, self._errors)
        values, digits = zip(*(output.read(text, one) for one in named(self._pattern).values()))
        shown = [d for d, x in zip(digits, values) if x] or digits  # a zero shows no digits
        value = dict(zip(self._pattern, values)) if isinstance(self._pattern, dict) else values[0]
        return value, self._digits or min(shown)

    def _fingerprint(self) -> Fingerprint:
        texts = [self._command, self._template, self._pattern, self._errors, self._output_file]
        paths = _PATH.findall(" ".join([*self._command, self._template]))
        read = {path: of_file(path) for path in set(paths) if os.path.isfile(path)}
        return {"its command, template or patterns": digest(texts)} | read | dict(self._contents())

    def _contents(self) -> list[tuple[str, str]]:
        """The digests of `files`, of the executable, and of each argument that is a file's path."""
        paths = [shutil.which(self._command[0]) or "", *filter(os.path.isabs, self._command[1:])]
        copies = [(name, hash_of(content)) for name, (content, _) in self._files.items()]
        return copies + [(path, of_file(path)) for path in paths if os.path.isfile(path)]

    def _text(self) -> list[Any]:
        return [*self._settings, [content for _, content in self._contents()]]

    def _keep(self, runs: Runs) -> None:
        if parts := changed(self._set.fingerprint, self._fingerprint()):
            cure = "Run it again. If the program writes that file, give it a relative path."
            raise RuntimeError(f"{parts[0]} changed while the study ran. {cure}")
        super()._keep(runs)

    def _check(self, points: list[dict[str, Any]]) -> None:
        for point in points:
            text = templates.fill(self._template, point)
            if self._calculix:
                templates.require_short_numbers(text, point)

    def _remark(self, digits: int, points: list[dict[str, Any]], varied: set[str]) -> Remark:
        """What the template writes can be coarser than what the program prints."""
        template = self._template
        for field in templates.FIELD.finditer(template):
            if field[2] and field[1] in varied:
                texts = (format(point[field[1]], field[2]) for point in points)
                digits = min(digits, max(map(templates.written_digits, texts), default=digits))
        # A finite difference starts from its first point.
        for point in points[1:]:
            moved = [name for name in varied if point[name] != points[0][name]]
            if moved and templates.fill(template, point) == templates.fill(template, points[0]):
                return Remark(digits=digits, hidden=min(moved))
        return Remark(digits=digits)


def _compiled(pattern: str, name: str) -> re.Pattern[str]:
    try:
        return re.compile(pattern)
    except (re.error, TypeError) as error:
        raise ValueError(f"{name} is not a regular expression: {error}.") from None
