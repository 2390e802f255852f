"""Run `mdsmine-db`: `start` in a process of its own, and `run` in this one, which saves a second of imports."""

import io
import json
import os
import subprocess
import sys
from contextlib import chdir, redirect_stderr, redirect_stdout

import pytest

from mdsmine import cli

COMMAND = [sys.executable, "-m", "mdsmine"]


def start(*words, env=None, **options):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([*COMMAND, *map(str, words)], env=os.environ | (env or {}), **pipes | options)


def finish(process, stdin=b""):
    out, err = (stream.decode() for stream in process.communicate(stdin, timeout=400))
    assert "Traceback" not in err, err
    return subprocess.CompletedProcess(process.args, process.returncode, out, err)


def _in_this_process(words, stdin, env=None, cwd="."):
    with (
        pytest.MonkeyPatch.context() as patch,
        chdir(cwd),
        redirect_stdout(io.StringIO()) as out,
        redirect_stderr(io.StringIO()) as err,
    ):
        for name, value in (env or {}).items():
            patch.setenv(name, value)
        patch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        status = cli.run(list(map(str, words)))
    return subprocess.CompletedProcess(words, status, out.getvalue(), err.getvalue())


def run(*words, status=0, stdin=b"", own_process=False, **options):
    done = finish(start(*words, **options), stdin) if own_process else _in_this_process(words, stdin, **options)
    assert done.returncode == status, done.stderr
    return done


def run_json(*words, **options):
    return json.loads(run(*words, "--json", **options).stdout)


def login(server, uri=None):
    """The variables that name `server` as a user's own."""
    return {"NEO4J_URI": uri or server.status().uri, "NEO4J_USERNAME": "neo4j", "NEO4J_PASSWORD": server.password()}
