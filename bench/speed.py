"""Measures each speed target beside its baseline, at the usual size and at ten times it. Prints Markdown."""

import argparse
import re
import shutil
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from generate import generate
from product import Cost, Visitor, run, serving, timed
from yard import generate_yard

KEYED_TABLE = """PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;
CREATE TABLE curing (lot TEXT, sensor TEXT, at TEXT, temperature_c REAL, humidity_pct REAL, ambient_c REAL,
  PRIMARY KEY (lot, sensor, at)) WITHOUT ROWID;"""
GROUPED_SCAN = "SELECT lot, sensor, count(*), min(temperature_c), max(temperature_c) FROM curing GROUP BY lot, sensor"
LOT = "D1.0"
YARDS = (20, 200)
HEADER = "| work | measured | ratio | target |\n|---|---|---|---|"

Work = Callable[[], Cost]


def medians(repeats: int, works: dict[str, Work]) -> dict[str, Cost]:
    """The works take turns, so that a busy moment of the machine falls on all of them."""
    rounds = [{name: work() for name, work in works.items()} for _ in range(repeats)]
    middle = {name: sorted(one[name].seconds for one in rounds)[repeats // 2] for name in works}
    return {name: Cost(middle[name], max(one[name].megabytes for one in rounds)) for name in works}


def whole_project(folder: Path, lots: int, repeats: int) -> dict[str, Cost]:
    generate(folder, lots, seed=1)
    empty, db, plain, log = (folder / name for name in ("empty.db", "project.db", "plain.db", "curing.csv"))
    run(empty, "init", "--name", "示例大桥（虚构）")
    run(empty, "import", folder / "ledgers")
    run(empty, "user", "add", "supervisor", "--role", "supervisor")

    def ours() -> Cost:
        shutil.copy(empty, db)
        return run(db, "import", log)

    def theirs() -> Cost:
        plain.unlink(missing_ok=True)
        return timed("sqlite3", plain, KEYED_TABLE, f".import --csv --skip 1 '{log}' curing")

    costs = medians(repeats, {"import": ours, ".import": theirs})
    reading: dict[str, Work] = {
        "check": lambda: run(db, "check"),
        "verify": lambda: run(db, "verify"),
        "due": lambda: run(db, "due"),
        "readings": lambda: run(db, "readings", "--from", "2026-05-01", "--to", "2026-05-31"),
        "scan": lambda: timed("sqlite3", plain, GROUPED_SCAN),
    }
    once: dict[str, Work] = {"report --all": lambda: run(db, "report", "--all", "-o", folder / "all")}
    once |= {"audit": lambda: run(db, "audit"), "backup": lambda: run(db, "backup", folder / "copy.db")}
    return costs | medians(repeats, reading) | medians(1, once)


def one_lot(folder: Path, visitor: Visitor) -> dict[str, Work]:
    def board() -> Cost:
        start = time.perf_counter()
        assert visitor.ask("/")[0] == 200
        return Cost(time.perf_counter() - start)

    db = folder / "project.db"
    return {
        "`check LOT`": lambda: run(db, "check", LOT),
        "`report LOT`": lambda: run(db, "report", LOT, "-o", folder / "lot.pdf"),
        "`log`": lambda: run(db, "log", "D1.1", "stud.height", "35"),
        "a page of the board": board,
    }


def line(work: str, figures: str, ratio: float, target: float | None, at_least: bool = False) -> None:
    met = target is not None and (ratio >= target if at_least else ratio <= target)
    aim = "none" if target is None else f"{'≥' if at_least else '≤'} {target}: {'met' if met else '**missed**'}"
    print(f"| {work} | {figures} | {ratio:.2f} | {aim} |", flush=True)


def yard(folder: Path, girders: int, pools: int) -> Work:
    generate_yard(folder / "ledgers", girders, pools, seed=1)
    db = folder / "project.db"
    run(db, "init", "--name", "示例梁场（虚构）")
    run(db, "import", folder / "ledgers")
    return lambda: run(db, "check")


def yards(root: Path, repeats: int) -> None:
    for pools, how in ((1, "one pool"), (2, "two pools in turn")):
        works = {str(girders): yard(root / f"yard-{pools}-{girders}", girders, pools) for girders in YARDS}
        small, big = medians(repeats, works).values()
        figures = f"{big.seconds * 1000:.0f} ms in {big.megabytes:.0f} MB; {small.seconds * 1000:.0f} ms"
        line(f"`check`, {YARDS[1]} girders to {YARDS[0]}, {how}", figures, big.seconds / small.seconds, 12)


def main(root: Path, lots: int, times: int, repeats: int) -> None:
    folders = [root / "usual", root / "large"]
    usual, large = (
        whole_project(folder, lots * scale, repeats) for folder, scale in zip(folders, (1, times), strict=True)
    )
    print(HEADER)
    for size, costs in (("usual", usual), (f"{times} ×", large)):
        for work, baseline, target in (("import", ".import", 1.3), ("check", "scan", 3), ("verify", "scan", 3)):
            ours, theirs = costs[work].seconds, costs[baseline].seconds
            line(f"`{work}`, {size}", f"{ours:.2f} s; `sqlite3` {theirs:.2f} s", ours / theirs, target)
        for work in ("due", "readings"):
            ours, theirs = costs[work].seconds, costs["check"].seconds
            line(f"`{work}`, {size}", f"{ours:.2f} s; `check` {theirs:.2f} s", ours / theirs, 1)
    with serving(folders[0] / "project.db") as first, serving(folders[1] / "project.db") as second:
        works = [
            one_lot(folder, Visitor(port, "supervisor")) for folder, port in zip(folders, (first, second), strict=True)
        ]
        for name in works[0]:
            small, big = (
                cost.seconds for cost in medians(21, {"usual": works[0][name], "large": works[1][name]}).values()
            )
            line(f"{name}, {times} × to usual", f"{big * 1000:.0f} ms; {small * 1000:.0f} ms", big / small, 1.3)
    pdf = (folders[0] / "lot.pdf").read_bytes()
    pages, script = len(re.findall(rb"/Type\s*/Page\b", pdf)), Path(__file__).with_name("reportlab_tables.py")
    drawn = medians(
        21,
        {"ours": works[0]["`report LOT`"], "theirs": lambda: timed(sys.executable, script, root / "x.pdf", str(pages))},
    )
    ours, theirs = drawn["ours"].seconds, drawn["theirs"].seconds
    figures = f"ReportLab {theirs * 1000:.0f} ms; {ours * 1000:.0f} ms, {len(pdf) // 1000} KB"
    line(f"a PDF of {pages} pages", figures, theirs / ours, 5, at_least=True)
    for work in ("import", "check", "verify", "audit", "report --all", "backup"):
        figures = f"{large[work].seconds:.1f} s in {large[work].megabytes:.0f} MB; {usual[work].seconds:.2f} s"
        line(f"`{work}`, {times} × to usual", figures, large[work].seconds / usual[work].seconds, round(1.2 * times))
    sizes = [(folder / "project.db").stat().st_size / 1e6 for folder in folders]
    line(f"the file, {times} × to usual", f"{sizes[1]:.0f} MB; {sizes[0]:.0f} MB", sizes[1] / sizes[0], None)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lots", type=int, default=200, help="the usual size")
    parser.add_argument("--times", type=int, default=10, help="how much larger the second project is")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--pools", action="store_true", help="measure only the girder yards")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        if arguments.pools:
            print(HEADER)
        else:
            main(Path(temporary), arguments.lots, arguments.times, arguments.repeats)
        yards(Path(temporary), arguments.repeats)
