"""Runs the release binary, and speaks to its server."""

import json
import os
import re
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlencode

BINARY = Path(os.environ.get("UHPC_QC_BINARY", Path(__file__).resolve().parent.parent / "target/release/uhpc-qc"))
PASSWORD = "made up password"
ENVIRONMENT = os.environ | {"UHPC_QC_LANG": "zh", "UHPC_QC_USER": "bench", "UHPC_QC_PASSWORD": PASSWORD}


@dataclass
class Cost:
    seconds: float
    megabytes: float = 0


def timed(*command: str | Path, allowed: tuple[int, ...] = ()) -> Cost:
    """The whole process, by the clock on the wall, with its peak memory. Status 1 is a verdict, not an error.

    With `allowed`, it must end in one of those statuses instead, and its complaints are not shown.
    """
    start = time.perf_counter()
    stderr = subprocess.DEVNULL if allowed else None
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=stderr, env=ENVIRONMENT)
    _, status, usage = os.wait4(process.pid, 0)
    cost = Cost(time.perf_counter() - start, usage.ru_maxrss / 1024)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (allowed or ((0, 1) if "check" in command else (0,))):
        raise SystemExit(f"failed: {command}")
    return cost


def run(db: Path, *words: str | Path) -> Cost:
    return timed(BINARY, "--db", db, *words)


def output(db: Path, *words: str) -> bytes:
    return subprocess.run([BINARY, "--db", db, *words], capture_output=True, env=ENVIRONMENT, check=False).stdout


@contextmanager
def serving(db: Path) -> Iterator[int]:
    """Gives the port, on the loopback, once the server has made the backup that it starts with."""
    command = [BINARY, "--db", db, "serve", "--listen", "127.0.0.1:0"]
    with subprocess.Popen([str(word) for word in command], stdout=subprocess.PIPE, env=ENVIRONMENT) as server:
        try:
            assert server.stdout is not None
            port = int(re.findall(rb"127\.0\.0\.1:(\d+)", server.stdout.readline())[0])
            while server.poll() is None and not any(db.with_suffix(".backups").glob("*_*T*_*.db")):
                time.sleep(0.1)
            yield port
        finally:
            server.terminate()


class Visitor:
    """Someone signed in, as a page's script is."""

    def __init__(self, port: int, name: str) -> None:
        self.connection = HTTPConnection("127.0.0.1", port, timeout=300)
        self.connection.request("POST", "/signin", urlencode({"name": name, "password": PASSWORD}))
        response = self.connection.getresponse()
        response.read()
        self.headers = {"cookie": response.headers["set-cookie"].split(";")[0]}
        self.headers["x-csrf"] = json.loads(self.ask("/queue/session")[1])["csrf"]

    def ask(self, path: str, body: bytes | None = None) -> tuple[int, bytes]:
        self.connection.request("GET" if body is None else "POST", path, body, self.headers)
        response = self.connection.getresponse()
        return response.status, response.read()
