"""A script that runs one command, prints its status, and ends every process that it started.

It is a process of its own because a study that is killed can tidy nothing. It stops the command on
SIGTERM, or once one of its owners has gone. It imports little, since every run starts it. POSIX.

    python guard.py OWNER,OWNER PROGRAM ARGUMENT...
"""

import ctypes
import os
import signal
import sys
from contextlib import suppress

LINUX = sys.platform == "linux"
#: Asks Linux to hand orphans to this process, where it can find them.
PR_SET_CHILD_SUBREAPER = 36
#: Seconds between checks on the owners: prompt to a person, and no load on the machine.
INTERVAL = 0.1


def parent_of(pid: int) -> int | None:
    """From Linux's table of processes; None for one that has ended."""
    try:
        with open(f"/proc/{pid}/stat", "rb") as file:
            state, parent = file.read().rpartition(b")")[2].split()[:2]
    except (OSError, ValueError):
        return None
    return None if state == b"Z" else int(parent)


def parents() -> dict[int, int | None]:
    if LINUX:
        return {int(pid): parent_of(int(pid)) for pid in os.listdir("/proc") if pid.isdigit()}
    with os.popen("ps -A -o pid= -o ppid=") as table:
        return {int(pid): int(parent) for pid, parent in map(str.split, table)}


def send(pid: int, number: int) -> bool:
    try:
        os.kill(pid, number)
    except OSError:
        return False
    return True


def kill_descendants() -> bool:
    """Whether there were any."""
    table, family = parents(), [os.getpid()]
    for member in family:
        family += [pid for pid, parent in table.items() if parent == member]
    killed = [send(pid, signal.SIGKILL) for pid in family[1:]]
    return any(killed)


def main(owners: list[int], command: list[str]) -> None:
    child = 0

    def stop(*_: object) -> None:
        """It never returns, so one signal may interrupt another's call."""
        signal.setitimer(signal.ITIMER_REAL, 0)
        with suppress(ChildProcessError):  # none is left
            while os.waitpid(-1, os.WNOHANG)[0] or kill_descendants():
                pass  # again and again, since one may start another meanwhile
            while os.waitpid(-1, os.WNOHANG)[0]:
                pass
        if child and not LINUX:  # orphans are lost there, unless they stay in the child's group
            send(-child, signal.SIGKILL)
        os._exit(0)

    def check_owners(*_: object) -> None:
        alive = (parent_of(p) is not None if LINUX else send(p, 0) for p in owners)
        if os.getppid() != owners[0] or not all(alive):
            stop()

    if LINUX:
        ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    signal.signal(signal.SIGTERM, stop)
    signal.signal(signal.SIGALRM, check_owners)
    try:
        check_owners()
        signal.setitimer(signal.ITIMER_REAL, INTERVAL, INTERVAL)
        child = os.posix_spawnp(
            command[0],
            command,
            os.environ,
            file_actions=[(os.POSIX_SPAWN_DUP2, 2, 1)],  # our own output carries only the status
            setpgroup=0,
            setsigdef=[signal.SIGPIPE, signal.SIGXFSZ],  # which Python ignores
        )
        while (ended := os.wait())[0] != child:
            pass
        print(os.waitstatus_to_exitcode(ended[1]), flush=True)
    except OSError as error:
        print(error, file=sys.stderr, flush=True)
    finally:
        stop()


if __name__ == "__main__":
    main([*map(int, sys.argv[1].split(","))], sys.argv[2:])
