"""Kernels for the tests, forked from a process that has loaded the libraries and run no chapter.

Each is a process of its own, which is spared some three seconds of imports. Windows cannot fork.
"""

import gc
import multiprocessing
import os
import sys
import threading
from contextlib import suppress
from multiprocessing import forkserver
from pathlib import Path
from typing import Any
from unittest.mock import patch

import matplotlib as mpl
from ipykernel.kernelapp import IPKernelApp
from jupyter_client.connect import KernelConnectionInfo
from jupyter_client.manager import AsyncKernelManager, KernelManager
from jupyter_client.provisioning import LocalProvisioner

INLINE = "module://matplotlib_inline.backend_inline"
BOOK = Path(__file__).resolve().parent.parent / "book"
#: These are read as a process starts. With the last two, glibc keeps the memory of one large array
#: for the next, and does not ask the system for it again, page by page.
ENVIRONMENT = {
    "PYTHONPATH": str(BOOK.parent),
    "OPENBLAS_NUM_THREADS": "1",
    "PYDEVD_DISABLE_FILE_VALIDATION": "1",  # or the kernel's debugger prints a warning
    "MALLOC_MMAP_MAX_": "0",
    "MALLOC_TRIM_THRESHOLD_": str(2**29),
}


def forks() -> Any:
    """The context that starts them. Its class does not exist on Windows, where tools.vary runs."""
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload([__name__, "tools.warm_up"])
    with patch.dict(os.environ, ENVIRONMENT):
        forkserver.ensure_running()
    return context


class _Provisioner(LocalProvisioner):
    process: Any

    async def launch_kernel(self, cmd: list[str], **kwargs: Any) -> KernelConnectionInfo:
        arguments = cmd[cmd.index("ipykernel_launcher") + 1 :]
        self.process = forks().Process(
            target=_serve, args=(arguments, kwargs["cwd"], kwargs["env"])
        )
        self.process.start()
        return self.connection_info

    async def poll(self) -> int | None:
        return self.process.exitcode if self.process else 0

    async def wait(self) -> int | None:
        if self.process:
            self.process.join()
        code, self.process = await self.poll(), None
        return code

    async def send_signal(self, signum: int) -> None:
        if await self.poll() is None:
            with suppress(ProcessLookupError):
                os.kill(self.process.pid, signum)


class Forking(KernelManager):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.provisioner = _Provisioner(kernel_spec=self.kernel_spec, parent=self)


class AsyncForking(Forking, AsyncKernelManager):
    """For nbclient."""


def _serve(arguments: list[str], folder: str, environment: dict[str, str]) -> None:
    gc.freeze()  # or each collection would go through all the libraries, and copy their memory
    threading.Thread(target=_end_with_parent, daemon=True).start()
    os.chdir(folder)
    os.environ.update(environment)
    # The path is the parent's, where a test may have put another chapter's folder.
    sys.path[:] = ["", *(place for place in sys.path if not Path(place).is_relative_to(BOOK))]
    mpl.rcParams["backend"] = INLINE  # a kernel says so in the environment, which is read on import
    IPKernelApp.launch_instance(arguments, parent_handle=os.getppid())  # so it prints no banner


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent
    parent.join()
    os._exit(1)
