"""Measures what must not slow down or swell as a site's record grows. Prints Markdown."""

import json
import random
import sqlite3
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing
from datetime import datetime, timedelta
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlencode

from generate import generate
from product import Cost, Visitor, output, run, serving
from speed import HEADER, Work, line, medians

LOT = "D1.0"
SENSORS = ("T1", "T2", "T3", "T4")
STEAM_BEGAN = datetime(2026, 5, 12, 8)
HOURS_LOGGED = 60
LOG_SIZES = (20_000, 200_000)
CORRECTIONS = (100, 1000)
DAYS = 100
ROWS_A_DAY = 50


def site(folder: Path) -> Path:
    """A deck and three girders, with everything but their curing logs."""
    generate(folder, 4, seed=1)
    db = folder / "project.db"
    run(db, "init", "--name", "made up")
    run(db, "import", folder / "ledgers")
    run(db, "user", "add", "inspector", "--role", "inspector")
    return db


def readings(size: int) -> Iterator[dict[str, str]]:
    """A cure that heats for seven hours and then holds. It has `size` readings after `HOURS_LOGGED`, and goes on."""
    scatter = random.Random(size)
    step = timedelta(hours=HOURS_LOGGED) / (size // len(SENSORS))
    for number in range(size):
        at = STEAM_BEGAN + step * number
        celsius = min(22 + 10 * (at - STEAM_BEGAN) / timedelta(hours=1), 92)
        for sensor in SENSORS:
            values = {"temperature_c": f"{celsius + scatter.uniform(-0.2, 0.2):.1f}", "humidity_pct": "98"}
            yield {"lot": LOT, "sensor": sensor, "at": f"{at:%Y-%m-%d %H:%M:%S}", **values}


class Logger:
    """Posts the next reading of a cure that is under way."""

    def __init__(self, folder: Path, size: int, servers: ExitStack) -> None:
        self.db = site(folder)
        self.readings = readings(size)
        logged = [next(self.readings) for _ in range(size)]
        lines = [",".join(logged[0]), *(",".join(reading.values()) for reading in logged)]
        (folder / "log.csv").write_text("\n".join(lines) + "\n")
        run(self.db, "import", folder / "log.csv")
        token = max(output(self.db, "token", "new", "inspector").decode().split(), key=len)
        self.headers = {"authorization": f"Bearer {token}"}
        self.connection = HTTPConnection("127.0.0.1", servers.enter_context(serving(self.db)))
        self.checks: list[dict[str, object]] = []

    def post(self) -> Cost:
        start = time.perf_counter()
        self.connection.request("POST", "/api/v1/curing", json.dumps(next(self.readings)), self.headers)
        self.checks = json.load(self.connection.getresponse())["checks"]
        return Cost(time.perf_counter() - start)

    def agrees_with_check(self) -> bool:
        checks = {one["id"]: one for one in json.loads(output(self.db, "check", LOT, "--json"))["results"][0]["checks"]}
        return bool(self.checks) and all(checks[one["id"]].items() <= one.items() for one in self.checks)


def live_post(root: Path) -> None:
    with ExitStack() as servers:
        loggers = [Logger(root / f"live-{size}", size, servers) for size in LOG_SIZES]
        first = [logger.post().seconds for logger in loggers]
        small, big = medians(
            101, {str(size): logger.post for size, logger in zip(LOG_SIZES, loggers, strict=True)}
        ).values()
        assert all(logger.agrees_with_check() for logger in loggers)
    work = f"a logger's post, {LOG_SIZES[1]:,} readings to {LOG_SIZES[0]:,}"
    line(work, f"{big.seconds * 1000:.1f} ms; {small.seconds * 1000:.1f} ms", big.seconds / small.seconds, 1.5)
    line(
        "the first after the server starts",
        f"{first[1] * 1000:.0f} ms; {first[0] * 1000:.0f} ms",
        first[1] / first[0],
        None,
    )


def corrected(folder: Path, count: int, first_value: int, at_once: bool) -> Work:
    """One lot gets `count` stud heights, and each is corrected in an entry of its own: at once, or when all are in."""
    db = site(folder)
    run(db, "import", folder / "curing.csv")
    with serving(db) as port:
        visitor = Visitor(port, "inspector")

        def correct(record: int) -> None:
            form = {"record": record, "value": 35.5, "reason": "misread", "csrf": visitor.headers["x-csrf"]}
            assert visitor.ask("/correct", urlencode(form).encode())[0] < 400

        waiting: list[int] = []
        for number in range(count):
            row = {"lot": LOT, "item": "stud.height", "value": first_value, "location": f"S{number}"}
            waiting += json.loads(visitor.ask("/queue/row?kind=measurements", json.dumps(row).encode())[1])["records"]
            if at_once:
                correct(waiting.pop())
        for record in waiting:
            correct(record)
    with closing(sqlite3.connect(db)) as file:
        assert file.execute("SELECT count(*) FROM supersessions").fetchone() == (count,)
    return lambda: run(db, "audit")


def audits(root: Path) -> None:
    for how, first_value, at_once in (
        ("of sound readings", 35, True),
        ("of bad readings, in a run", 25, False),
        ("of bad readings, each at once", 25, True),
    ):
        works = {str(count): corrected(root / f"{how} {count}", count, first_value, at_once) for count in CORRECTIONS}
        small, big = medians(3, works).values()
        work = f"`audit`, {CORRECTIONS[1]:,} corrections to {CORRECTIONS[0]}, {how}"
        line(work, f"{big.seconds:.2f} s; {small.seconds:.2f} s", big.seconds / small.seconds, 12)


def daily_ledger(folder: Path) -> None:
    db = site(folder)
    scatter = random.Random(1)
    ledger = folder / "实测台账.csv"
    text = "lot,item,location,value,at,inspector\n"
    days = []
    for day in range(DAYS):
        for number in range(ROWS_A_DAY):
            at = STEAM_BEGAN + timedelta(days=day, minutes=number)
            text += f"{LOT},stud.height,K{day}+{number},{scatter.gauss(35, 0.3):.1f},{at:%Y-%m-%d %H:%M},质检员\n"
        days.append(text.encode())
        ledger.write_bytes(days[-1])
        run(db, "import", ledger)
    kept = [file for file in json.loads(output(db, "files", "--json"))["files"] if file["name"] == ledger.name]
    for file, given in zip(kept, days, strict=True):
        run(db, "files", str(file["record"]), "-o", folder / f"{file['record']}.csv")
        assert (folder / f"{file['record']}.csv").read_bytes() == given
    megabytes = db.stat().st_size / 1e6
    work = f"the file in MB, after a ledger of {ROWS_A_DAY} more rows on each of {DAYS} days"
    line(work, f"the ledgers came to {sum(map(len, days)) / 1e6:.1f} MB", megabytes, 5)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        print(HEADER)
        live_post(Path(temporary))
        audits(Path(temporary))
        daily_ledger(Path(temporary) / "daily")
