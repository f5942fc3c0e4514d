# Fetches what this chapter needs. Where that is here already, it does nothing.
def fetch(
    book: str,
    repository: str,
    branch: str,
    folder: str,
    extras: str,
    files: list[str],
) -> None:
    import importlib.metadata
    import importlib.util
    import os
    import shutil
    import subprocess
    import sys
    import tempfile
    from pathlib import Path

    def run(*command: str) -> None:
        quiet = os.environ | {"GIT_TERMINAL_PROMPT": "0"}
        done = subprocess.run(command, capture_output=True, env=quiet)
        if done.returncode:
            reason = done.stderr.decode(errors="replace")[-1500:]
            raise RuntimeError(f"Could not fetch from {repository}:\n{reason}")

    def stop(error: Exception) -> None:
        vars(error)["_render_traceback_"] = str(error).splitlines  # no traceback
        raise error

    def versions() -> set[tuple[str, str]]:
        """Of the packages that this kernel has loaded, as they now are on the disk."""
        owners = importlib.metadata.packages_distributions()
        names = {name for top in list(sys.modules) for name in owners.get(top, [])}
        return {(name, importlib.metadata.version(name)) for name in names}

    installed = getattr(importlib.util.find_spec("relcore"), "origin", None)
    # A file from higher up in the book may lie beside the notebook instead.
    places = {name: Path(name.replace("../", "")) for name in files}
    absent = [n for n in files if not (Path(n).exists() or places[n].exists())]
    if installed and not absent:
        return

    missing = ", ".join(absent if installed else ["relcore", *absent])
    if not (repository and shutil.which("git")):
        advice = (
            f"Missing: {missing}.\n"
            f"This notebook is a chapter of {book}.\n"
            "Download its zip file, by the link under the chapter's title in the "
            "book, and run the notebook in the unpacked folder.\n"
            "Or, if you have git and know where the book's repository is: open "
            "this cell, put that address after repository=, and run it again."
        )
        if not installed:
            stop(ModuleNotFoundError(advice))
        print(advice)  # no error: your own copy may have no use for these files
        return

    print(f"Fetching {missing} from {repository}")
    before = versions()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as clone:
        run("git", "clone", "--depth=1", "-b", branch, "--", repository, clone)
        if not installed:
            run(sys.executable, "-m", "pip", "install", f"{clone}[{extras}]")
        for name in absent:
            places[name].parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(Path(clone, folder, name), places[name])
    importlib.invalidate_caches()
    if changed := ", ".join(sorted(name for name, _ in before - versions())):
        advice = (
            f"All is installed, but that replaced {changed}, already in use here.\n"
            "Restart the kernel (on Colab: Runtime > Restart session), and run all "
            "the cells again."
        )
        stop(ImportError(advice))
