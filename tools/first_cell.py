# Fetches what this chapter needs. Where that is here already, it does nothing.
def fetch(
    repository: str,
    branch: str,
    folder: str,
    extras: str,
    files: list[str],
) -> None:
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

    installed = getattr(importlib.util.find_spec("relcore"), "origin", None)
    # A file from higher up in the book may lie beside the notebook instead.
    places = {name: Path(name.replace("../", "")) for name in files}
    absent = [n for n in files if not (Path(n).exists() or places[n].exists())]
    if installed and not absent:
        return

    missing = ", ".join(absent if installed else ["relcore", *absent])
    if not (repository and shutil.which("git")):
        advice = (
            f"Missing: {missing}. Download this chapter as a zip file from the "
            "top of its page in the book, and run the notebook in the unpacked "
            "folder. Or, with git installed, give `repository` below the address "
            "of the book's repository and run this cell again."
        )
        if not installed:
            raise ModuleNotFoundError(advice)
        print(advice)  # no error: your own copy may have no use for these files
        return

    print(f"Fetching {missing} from {repository}")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as clone:
        run("git", "clone", "--depth=1", "-b", branch, "--", repository, clone)
        if not installed:
            run(sys.executable, "-m", "pip", "install", f"{clone}[{extras}]")
        for name in absent:
            places[name].parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(Path(clone, folder, name), places[name])
    importlib.invalidate_caches()
