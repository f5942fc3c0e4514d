"""Running a command so that nothing it starts is left behind."""

import multiprocessing
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

GUARD = str(Path(__file__).with_name("guard.py"))


def execute(command: list[str], folder: str, timeout: float) -> tuple[bytes, str]:
    """What the program printed, and what went wrong, if anything."""
    windows = sys.platform == "win32"
    found = shutil.which(command[0])  # Windows does not start abaqus.bat as "abaqus"
    command = [os.path.abspath(found) if found else os.path.join(folder, command[0]), *command[1:]]
    if not windows:
        study = multiprocessing.parent_process()  # a pool's workers survive it
        owners = f"{os.getpid()},{study.pid}" if study else str(os.getpid())
        command = [sys.executable, "-I", "-S", GUARD, owners, *command]
    with (
        tempfile.TemporaryFile() as log,
        subprocess.Popen(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=log if windows else subprocess.PIPE,
            stderr=log,
            start_new_session=True,
        ) as process,
    ):
        try:
            report = process.communicate(timeout=timeout)[0]
            status = int(report) if report else process.returncode
            fault = f"It ended with status {status}." if status else ""
            if not windows and not report:
                fault = "It could not be started, or was stopped from outside."
        except subprocess.TimeoutExpired:
            fault = f"It was stopped after {timeout:g} seconds."
        finally:
            if process.poll() is None:
                if windows:  # /T takes a launcher's children too
                    tree = ["taskkill", "/F", "/T", "/PID", str(process.pid)]
                    subprocess.run(tree, capture_output=True)
                process.terminate()
                process.wait()
        log.seek(0)
        return log.read(), fault
