"""Plant small bugs in the formulas with mutmut, and list those that no test notices.

python -m tools.mutate [name ...], where a name is a folder of relcore or a file, such as textbook.
"""

import ast
import json
import shutil
import subprocess
import sys
from collections import Counter
from difflib import ndiff
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

#: For each folder of relcore: the files to mutate, and the quick tests that must notice.
FORMULAS = {
    "variables": (
        "families family characteristic nataf arguments",
        "variables/test_formulas variables/test_distributions variables/test_model "
        "variables/test_parameters",
    ),
    "design_point": ("textbook", "design_point/test_textbook design_point/test_formulas"),
    "sampling": (
        "textbook blocks monte_carlo importance_sampling subset_simulation",
        "sampling/test_textbook sampling/test_formulas sampling/test_blocks",
    ),
    "systems": (
        "textbook integration risk bivariate",
        "systems/test_textbook systems/test_formulas",
    ),
    "surrogates": ("textbook", "surrogates/test_textbook"),
    "frames": ("textbook elastic", "frames/test_textbook frames/test_formulas frames/test_elastic"),
    "bridges": ("sections losses traffic", "bridges/test_formulas"),
}

SETTINGS = {
    "source_paths": ["relcore"],
    "also_copy": ["benchmarks"],
    # These change wording, or put None where it only crashes.
    "disable_mutation_types": ["string", "argument", "assignment"],
    "do_not_mutate_patterns": [r"^\s*raise "],
    "pytest_add_cli_args": ["--assert=plain", "--tb=no", "--disable-plugin-autoload"],
    "use_git_change_detection": False,
}
#: These functions only lay out a result.
DISPLAY = {"_report", "_table", "_rows", "_repr_html_", "__repr__"}
#: By exit status. Any other is listed as undecided: a busy machine can pass for an endless loop.
VERDICTS = {0: "survived", 1: "killed", 3: "killed", 5: "untested", 33: "untested"}


class Undecorate(ast.NodeTransformer):
    """mutmut skips a decorated function, such as a property. So write f = decorator(f) instead."""

    def visit_FunctionDef(self, node: ast.FunctionDef) -> list[ast.stmt]:
        if node.name in DISPLAY:  # a decorator that does nothing keeps mutmut away
            node.decorator_list.append(ast.parse("lambda f: f", mode="eval").body)
            return [node]
        decorators = [ast.unparse(decorator) for decorator in node.decorator_list]
        if decorators in (["classmethod"], ["staticmethod"]):  # mutmut knows these two
            return [node]
        node.decorator_list = []
        calls = "\n".join(f"{node.name} = {name}({node.name})" for name in reversed(decorators))
        return [node, *ast.parse(calls).body]


def prepare(folder: str, files: list[str]) -> Path:
    """A copy of the code and its tests, with mutmut's settings."""
    copy = ROOT / "_build/mutate" / folder
    shutil.rmtree(copy, ignore_errors=True)
    for name in ("relcore", "benchmarks", "tests"):
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
    (copy / "tests/conftest.py").unlink()  # its fixtures are for the book, which is not copied
    for name in files:
        tree = Undecorate().visit(ast.parse((copy / name).read_text(encoding="utf-8")))
        (copy / name).write_text(ast.unparse(tree), encoding="utf-8")
    tests = [f"tests/{name}.py" for name in FORMULAS[folder][1].split()]
    settings = SETTINGS | {"only_mutate": files, "pytest_add_cli_args_test_selection": tests}
    lines = [(ROOT / "pyproject.toml").read_text(encoding="utf-8"), "[tool.mutmut]"]
    lines += [f"{key} = {json.dumps(value)}" for key, value in settings.items()]
    (copy / "pyproject.toml").write_text("\n".join(lines), encoding="utf-8")
    return copy


def report(copy: Path, name: str) -> None:
    """Print a file's counts, and the changed line of each mutant that was not killed."""
    mutated = copy / "mutants" / name
    codes = json.loads(mutated.with_suffix(".py.meta").read_bytes())["exit_code_by_key"]
    verdicts = {key.split(".")[-1]: VERDICTS.get(code, "undecided") for key, code in codes.items()}
    print(f"{name}:", ", ".join(f"{n} {word}" for word, n in Counter(verdicts.values()).items()))
    functions = {
        node.name: node
        for node in ast.walk(ast.parse(mutated.read_bytes()))
        if isinstance(node, ast.FunctionDef)
    }
    for key, verdict in verdicts.items():
        if verdict != "killed":
            before, after = (
                ast.unparse(functions[version]).replace(version, "").splitlines()
                for version in (key.rpartition("_")[0] + "_orig", key)
            )
            changed = [line[1:].strip() for line in ndiff(before, after) if line[0] == "+"]
            print(f"  {verdict} {key}: {' '.join(changed)}", flush=True)


def main(names: list[str]) -> None:
    listed = {folder: files.split() for folder, (files, _) in FORMULAS.items()}
    if unknown := set(names).difference(listed, *listed.values()):
        sys.exit(f"Not in FORMULAS of tools/mutate.py: {', '.join(sorted(unknown))}.")
    for folder, stems in listed.items():
        chosen = [stem for stem in stems if not names or folder in names or stem in names]
        if files := [f"relcore/{folder}/{stem}.py" for stem in chosen]:
            copy = prepare(folder, files)
            with (copy / "log.txt").open("w") as log:
                command = [sys.executable, "-m", "mutmut", "run", "--max-children", "1"]
                if subprocess.run(command, cwd=copy, stdout=log, stderr=log).returncode:
                    sys.exit(f"mutmut failed. See {log.name}.")
            for name in files:
                report(copy, name)


if __name__ == "__main__":
    main(sys.argv[1:])
