"""Writes the ledgers of a made-up project of any size. The same seed gives the same bytes.

The example ledgers' passing deck span and pool of three girders are repeated with their deliveries, a day apart,
each time with fresh scatter. Every lot has 5,000 curing readings from four sensors.
"""

import argparse
import csv
import random
import re
from bisect import bisect_right
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import cache
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parent.parent / "examples" / "ledgers"
LOTS = ("D1", "G1", "G2", "G3")
DELIVERIES = ("DM-01", "ST-01", "RB-01", "F-01", "DM-02", "PS-01")
RENAMED = ("lot", "pool", "delivery", "deliveries", "batch", "group")
SENSORS = 4
READINGS = 5000
# The example is set in May 2026; the copies run back from there, so that none is dated in the future.
DAYS_APART = -1

Row = dict[str, str]


@cache
def example(kind: str) -> list[Row]:
    with (EXAMPLES / f"{kind}.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def copied(row: Row, copy: int, scatter: random.Random) -> Row:
    new = dict(row)
    for column, cell in row.items():
        if column in RENAMED and cell:
            new[column] = ";".join(f"{name}.{copy}" for name in cell.split(";"))
        elif re.match(r"\d{4}-\d\d-\d\d", cell):
            new[column] = f"{datetime.fromisoformat(cell[:10]) + timedelta(days=DAYS_APART * copy):%Y-%m-%d}{cell[10:]}"
        elif column in ("value", "load_kn") and "lower" not in row and "." in cell:
            places = len(cell.split(".")[1])
            new[column] = f"{float(cell) * scatter.gauss(1, 0.002):.{places}f}" if cell[0].isdigit() else cell
    return new


def ledger(kind: str, copies: int, scatter: random.Random) -> Iterator[Row]:
    rows = example(kind)
    yield from (row for row in rows if row.get("lot") == "*")
    if kind == "instruments":
        yield from (row | {"calibrated_on": "2020-01-01"} for row in rows)
    repeated = [row for row in rows if row.get("lot") in LOTS or row.get("delivery") in DELIVERIES]
    yield from (copied(row, copy, scatter) for copy in range(copies) for row in repeated)


def curve(lot: str) -> list[tuple[datetime, float, float, float]]:
    """The example's first sensor, read more often."""
    rows = [row for row in example("curing") if lot in row["lot"].split(";")]
    rows = [row for row in rows if row["sensor"] == rows[0]["sensor"]]
    times = [datetime.fromisoformat(row["at"]) for row in rows]
    count = READINGS // SENSORS
    step = timedelta(seconds=(times[-1] - times[0]).total_seconds() // count)

    def between(at: datetime, column: str) -> float:
        after = bisect_right(times, at)
        share = (at - times[after - 1]) / (times[after] - times[after - 1])
        return float(rows[after - 1][column]) * (1 - share) + float(rows[after][column]) * share

    moments = [times[0] + step * number for number in range(count)]
    return [(at, between(at, "temperature_c"), between(at, "humidity_pct"), between(at, "ambient_c")) for at in moments]


def curing(copies: int, scatter: random.Random) -> Iterator[str]:
    yield "lot,sensor,at,temperature_c,humidity_pct,ambient_c\n"
    curves = {lot: curve(lot) for lot in LOTS}
    for copy in range(copies):
        for lot, points in curves.items():
            for at, temperature, humidity, ambient in points:
                start, end = at + timedelta(days=DAYS_APART * copy), f"{humidity:.1f},{ambient:.1f}\n"
                for sensor in range(1, SENSORS + 1):
                    yield f"{lot}.{copy},T{sensor},{start},{temperature + scatter.uniform(-0.2, 0.2):.1f},{end}"


def generate(folder: Path, lots: int, seed: int) -> None:
    """Writes `curing.csv`, and the other ledgers under `ledgers/`."""
    scatter, copies = random.Random(seed), -(-lots // len(LOTS))
    (folder / "ledgers").mkdir(parents=True, exist_ok=True)
    for kind in ("lots", "design", "deliveries", "instruments", "batches", "specimens", "measurements"):
        with (folder / "ledgers" / f"{kind}.csv").open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, example(kind)[0].keys())
            writer.writeheader()
            writer.writerows(ledger(kind, copies, scatter))
    with (folder / "curing.csv").open("w", encoding="utf-8", newline="") as file:
        file.writelines(curing(copies, scatter))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--lots", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    generate(arguments.folder, arguments.lots, arguments.seed)
