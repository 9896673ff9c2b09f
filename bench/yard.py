"""Writes the ledgers of a made-up girder yard of any size. The same seed gives the same bytes.

Every girder is the example's G1, whole, with fresh scatter: it has its own groups, fibre test and curing log.
"""

import argparse
import csv
import random
from collections.abc import Iterator
from pathlib import Path

from generate import Row, copied, example

MODEL = "G1"
KINDS = ("lots", "design", "deliveries", "instruments", "batches", "specimens", "measurements", "curing")
GIRDERS_A_SHIFT = 2
LONG_AGO = "2020-01-01"


def girder(kind: str, number: int, pools: int, scatter: random.Random) -> Iterator[Row]:
    """Those of one shift are copies of the same day, which then get names of their own."""
    name, day = f"Y{number + 1:04}", number // GIRDERS_A_SHIFT
    for row in example(kind):
        if MODEL not in row.get("lot", "").split(";"):
            continue
        new = copied(row, day, scatter) | {"lot": name}
        new |= {column: row[column].replace(MODEL, name) for column in ("batch", "group") if column in row}
        if kind == "lots":
            new |= {"pool": f"YARD-{number % pools + 1}", "name": ""}
        if kind == "batches":
            new["shift"] = "白班"
        yield new


def ledger(kind: str, girders: int, pools: int, scatter: random.Random) -> Iterator[Row]:
    rows = example(kind)
    if kind == "instruments":
        yield from (row | {"calibrated_on": LONG_AGO} for row in rows)
    of_deliveries = [row for row in rows if row.get("delivery") in ("DM-02", "PS-01", "F-01")]
    for day in range(-(-girders // GIRDERS_A_SHIFT)):
        yield from (copied(row, day, scatter) for row in of_deliveries)
    for number in range(girders):
        yield from girder(kind, number, pools, scatter)


def generate_yard(folder: Path, girders: int, pools: int, seed: int) -> None:
    """The pools take the girders in turn."""
    scatter = random.Random(seed)
    folder.mkdir(parents=True, exist_ok=True)
    for kind in KINDS:
        with (folder / f"{kind}.csv").open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, example(kind)[0].keys())
            writer.writeheader()
            writer.writerows(ledger(kind, girders, pools, scatter))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--girders", type=int, default=200)
    parser.add_argument("--pools", type=int, default=1)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    generate_yard(arguments.folder, arguments.girders, arguments.pools, arguments.seed)
