"""What a notebook that was opened alone runs, from its fresh clone of the book."""

import importlib
import importlib.metadata
import shutil
import subprocess
import sys
from pathlib import Path


def install(missing: list[str], folder: str, extras: str) -> None:
    """Installs relcore if it is missing, and copies the missing files to the working folder."""
    print(f"Fetching {', '.join(missing)}")
    clone, before = Path(__file__).parent.parent, {}
    for name in missing:
        if name == "relcore":
            before = {package: importlib.metadata.version(package) for package in _loaded()}
            pip = [sys.executable, "-m", "pip", "install", f"{clone}[{extras}]"]
            done = subprocess.run(pip, capture_output=True, text=True, errors="replace")
            if done.returncode:
                raise OSError(f"Could not install relcore:\n{done.stderr[-1500:]}")
        else:
            place = Path(name.replace("../", ""))
            place.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(clone / folder / name, place)
    importlib.invalidate_caches()
    replaced = [name for name in before if importlib.metadata.version(name) != before[name]]
    if changed := ", ".join(sorted(replaced)):
        error = ImportError(
            f"All is installed, but that replaced {changed}, already in use here.\n"
            "Restart the kernel (on Colab: Runtime > Restart session), and run all the cells again."
        )
        vars(error)["_render_traceback_"] = str(error).splitlines  # no traceback
        raise error


def _loaded() -> set[str]:
    """The installed packages that this kernel has loaded."""
    owners = importlib.metadata.packages_distributions()
    return {name for top in list(sys.modules) for name in owners.get(top, [])}
