"""What differs between operating systems: starting a process that outlives us, stopping it, and finding a free port."""

import contextlib
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Mapping, Sequence
from pathlib import Path

import psutil

_STOP_SECONDS = 120
# On Windows, terminate() kills at once. Java shuts down cleanly on a Ctrl-C, which only a process on the same console
# can send. So this program leaves its own console, joins that of the server, and sends one that it ignores itself.
CTRL_C = """
import ctypes, sys
kernel = ctypes.windll.kernel32
kernel.FreeConsole()
sent = kernel.AttachConsole(int(sys.argv[1])) and kernel.SetConsoleCtrlHandler(None, 1)
sys.exit(not (sent and kernel.GenerateConsoleCtrlEvent(0, 0)))
"""


def spawn(command: Sequence[str], folder: Path, environment: Mapping[str, str], log: Path) -> int:
    """In a session of its own, or on Windows with a hidden console of its own, so that it does not hear our Ctrl-C."""
    with log.open("wb") as output:
        process = subprocess.Popen(
            command,
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.STDOUT,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    threading.Thread(target=process.wait, daemon=True).start()  # Leave no zombie in a long-lived caller.
    return process.pid


def stop(process: psutil.Process) -> None:
    """Ask a process to end, and wait for it. It is killed only if it takes minutes."""
    with contextlib.suppress(psutil.NoSuchProcess):
        if not (psutil.WINDOWS and _sent_ctrl_c(process.pid)):
            process.terminate()
        deadline = time.monotonic() + _STOP_SECONDS
        # Neo4j drops its command line before it lets go of the store, so wait for the process itself.
        while process.is_running() and (process.status() != psutil.STATUS_ZOMBIE or process.num_threads() > 1):
            if time.monotonic() > deadline:
                process.kill()
            time.sleep(0.05)


def _sent_ctrl_c(pid: int) -> bool:
    return not subprocess.run([sys.executable, "-c", CTRL_C, str(pid)], capture_output=True, check=False).returncode


def free_port(preferred: int) -> int:
    """`preferred` if it is free. With 0, or if it is taken, any free one."""
    # macOS and Windows let us bind 127.0.0.1 while another server listens on all addresses. That one would answer.
    if preferred and _answers(preferred):
        return free_port(0)
    try:
        with socket.create_server(("127.0.0.1", preferred)) as probe:
            return int(probe.getsockname()[1])
    except OSError:
        if not preferred:
            raise
        return free_port(0)


def _answers(port: int) -> bool:
    with socket.socket() as probe:
        probe.settimeout(0.3)
        return probe.connect_ex(("127.0.0.1", port)) == 0
