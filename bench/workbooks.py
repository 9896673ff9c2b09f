"""How soon, and in how little memory, a workbook past the limits is refused: a Markdown row for each way past them.

python3 bench/workbooks.py [WORD]   (only the rows whose names have that word)
"""

import struct
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from itertools import chain, repeat
from pathlib import Path

from product import BINARY, ENVIRONMENT, run, timed

MOST_SECONDS = 2
MOST_MEGABYTES = 200
REFUSED = 2
MIB = 1 << 20

OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
XLSX_PARTS = {
    "_rels/.rels": f'<Relationships><Relationship Id="w" Type="{OFFICE}/officeDocument" Target="xl/workbook.xml"/>'
    "</Relationships>",
    "xl/workbook.xml": f'<workbook xmlns:r="{OFFICE}"><sheets><sheet name="A" sheetId="1" r:id="s"/></sheets>'
    "</workbook>",
    "xl/_rels/workbook.xml.rels": f'<Relationships><Relationship Id="s" Type="{OFFICE}/worksheet" '
    'Target="worksheets/sheet1.xml"/></Relationships>',
}


def zipped(path: Path, parts: dict[str, Iterable[str]]) -> None:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, pieces in parts.items():
            with archive.open(name, "w") as part:
                for piece in pieces:
                    part.write(piece.encode())


def xlsx(path: Path, rows: Iterable[str], strings: Iterable[str] = (), after: str = "") -> None:
    parts: dict[str, Iterable[str]] = {name: [text] for name, text in XLSX_PARTS.items()}
    parts["xl/worksheets/sheet1.xml"] = chain(["<worksheet><sheetData>"], rows, [f"</sheetData>{after}</worksheet>"])
    parts["xl/sharedStrings.xml"] = chain(["<sst>"], strings, ["</sst>"])
    zipped(path, parts)


def numbers(rows: int, letters: str) -> Iterator[str]:
    row = '<row r="#">' + "".join(f'<c r="{letter}#"><v>91.5</v></c>' for letter in letters) + "</row>"
    return (row.replace("#", str(number)) for number in range(1, rows + 1))


def lone_cell(row: int, column: str) -> str:
    return f'<row r="{row}"><c r="{column}{row}"><v>1</v></c></row>'


def bomb(path: Path) -> None:
    zipped(path, {f"xl/media/{nth}": repeat(" " * MIB, 200) for nth in range(3)})


def understated_bomb(path: Path) -> None:
    zipped(path, {"xl/workbook.xml": repeat(" " * MIB, 600)})
    data = bytearray(path.read_bytes())
    struct.pack_into("<I", data, 22, 100)
    struct.pack_into("<I", data, data.rindex(b"PK\x01\x02") + 24, 100)
    path.write_bytes(data)


def ods(path: Path, rows: int, columns: int, value: str, text: str = "1", sheets: int = 1) -> None:
    cell = f'<table:table-cell table:number-columns-repeated="{columns}" {value}><text:p>{text}</text:p>'
    row = f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-cell></table:table-row>'
    tables = [f'<table:table table:name="{nth}">{row}</table:table>' for nth in range(sheets)]
    content = ["<office:document-content>", *tables, "</office:document-content>"]
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    zipped(path, {"mimetype": [kind], "META-INF/manifest.xml": ["<manifest/>"], "content.xml": content})


def record(kind: int, data: bytes = b"") -> bytes:
    return struct.pack("<HH", kind, len(data)) + data


def xls(path: Path, cells: Iterable[bytes], text: bytes = b"") -> None:
    """One sheet, and one shared text, in a compound file of 4,096-byte sectors."""
    start = record(0x809, struct.pack("<HH12x", 0x600, 5))
    texts = record(0xFC, struct.pack("<IIHB", 1, 1, len(text), 0) + text) + record(0x0A)
    sheet = record(0x85, struct.pack("<I2xBB", len(start) + 13 + len(texts), 1, 0) + b"A")
    stream = b"".join([start, sheet, texts, record(0x809, struct.pack("<HH12x", 0x600, 16)), *cells, record(0x0A)])

    sector, table, end, free = 4096, 0xFFFFFFFD, 0xFFFFFFFE, 0xFFFFFFFF
    count = len(stream) // sector + 1
    tables = count // 1000 + 1
    links = [*range(1, count), end, end, *[table] * tables]
    places = [*range(count + 1, count + 1 + tables)]
    header = bytes.fromhex("D0CF11E0A1B11AE1") + struct.pack("<16x5H6x", 0x3E, 4, 0xFFFE, 12, 6)
    header += struct.pack("<118I", 1, tables, count, 0, sector, end, 0, end, 0, *places, *[free] * (109 - tables))

    def entry(name: str, kind: int, child: int, first: int, size: int) -> bytes:
        fields = (name.encode("utf-16-le"), 2 * len(name) + 2 if name else 0, kind, 1, free, free, child, first, size)
        return struct.pack("<64sHBB3I36xIQ", *fields)

    entries = entry("Root Entry", 5, 1, end, 0) + entry("Workbook", 2, free, 0, count * sector)
    entries += entry("", 0, free, 0, 0) * 30
    allocation = struct.pack(f"<{len(links)}I", *links).ljust(tables * sector, b"\xff")
    path.write_bytes(header.ljust(sector, b"\0") + stream.ljust(count * sector, b"\0") + entries + allocation)


def xls_number(row: int, column: int) -> bytes:
    return record(0x203, struct.pack("<HHHd", row, column, 0, 1))


def xls_row(row: int, columns: int) -> bytes:
    numbers = struct.pack("<HI", 0, 6) * columns
    return record(0xBD, struct.pack("<HH", row, 0) + numbers + struct.pack("<H", columns - 1))


def excel_2003(rows: str) -> str:
    return f'<?xml version="1.0"?><Workbook><Worksheet Name="A"><Table>{rows}</Table></Worksheet></Workbook>'


FLOAT = 'office:value-type="float" office:value="1"'
ONE = '<Data Type="Number">1</Data></Cell></Row>'
CASES: dict[str, Callable[[Path], object]] = {
    "A file of 65 MiB": lambda path: path.write_bytes(b"PK\x03\x04" + bytes(65 * MIB)),
    "A zip that unpacks to 600 MiB": bomb,
    "A zip that understates its 600 MiB": understated_bomb,
    ".xlsx, 11 million cells": lambda path: xlsx(path, numbers(1_000_000, "ABCDEFGHIJK")),
    ".xlsx, 11 million shared strings": lambda path: xlsx(path, [], repeat("<si><t>abcdefgh</t></si>" * 1000, 11_000)),
    ".xlsx, one string of 400 MiB": lambda path: xlsx(path, [], ["<si><t>", *repeat("x" * MIB, 400), "</t></si>"]),
    ".xlsx, a long string in 100,000 cells": lambda path: xlsx(
        path, repeat('<row><c t="s"><v>0</v></c></row>', 100_000), [f"<si><t>{'x' * 32_000}</t></si>"]
    ),
    ".xlsx, one cell at XFD1048576": lambda path: xlsx(path, [lone_cell(1_048_576, "XFD")]),
    ".xlsx, that cell below 5 million others": lambda path: xlsx(
        path, chain(numbers(500_000, "ABCDEFGHIJ"), [lone_cell(1_048_576, "XFD")])
    ),
    ".xlsx, 200,000 rows with one cell in column SR": lambda path: xlsx(
        path, (lone_cell(row, "SR") for row in range(1, 200_001))
    ),
    ".xlsx, a merge over 500 million cells": lambda path: xlsx(
        path,
        [lone_cell(1, "A"), lone_cell(1_000_000, "SR")],
        after='<mergeCells><mergeCell ref="A1:SR1000000"/></mergeCells>',
    ),
    ".ods, a cell repeated 500 million times": lambda path: ods(path, 1_000_000, 500, FLOAT),
    ".ods, a long text repeated a million times": lambda path: ods(
        path, 100_000, 10, 'office:value-type="string"', "x" * 4000
    ),
    ".ods, a space repeated 2,000 million times": lambda path: ods(
        path, 1, 1, 'office:value-type="string"', '<text:s text:c="2000000000"/>'
    ),
    ".ods, two sheets of 9 million percent cells": lambda path: ods(
        path, 900_000, 10, 'office:value-type="percentage" office:value="1"', sheets=2
    ),
    ".xls, 10.2 million cells": lambda path: xls(path, (xls_row(row, 256) for row in range(40_000))),
    ".xls, cells at A1 and IV65536": lambda path: xls(path, [xls_number(0, 0), xls_number(65_535, 255)]),
    ".xls, a long string in 130,000 cells": lambda path: xls(
        path, (record(0xFD, struct.pack("<HH6x", nth // 2, nth % 2)) for nth in range(130_000)), b"x" * 8000
    ),
    "HTML, 11 million cells": lambda path: path.write_text("<table>" + ("<tr>" + "<td>1" * 100) * 110_000 + "</table>"),
    "HTML, a cell that spans 50 million": lambda path: path.write_text(
        "<table><tr><td colspan=500 rowspan=100000>1<td>1" + "<tr><td>1" * 100_000 + "</table>"
    ),
    "XML, a merge over 500 million cells": lambda path: path.write_text(
        excel_2003(f'<Row><Cell MergeAcross="499" MergeDown="999998">{ONE}<Row Index="1000000"><Cell Index="500">{ONE}')
    ),
    "XML, a far cell above a million others": lambda path: path.write_text(
        excel_2003(f'<Row><Cell Index="16000">{ONE}' + f"<Row><Cell>{ONE}" * 1_000_000)
    ),
}


def write(name: str, path: Path) -> None:
    CASES[name](path)


def main() -> None:
    print("| Workbook | MB on disk | Seconds | Peak MB | Target | Refused because |\n|---|--:|--:|--:|---|---|")
    # A child's peak memory starts from its parent's, so another process writes the files.
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1) as writer:
        db, path = Path(folder, "project.db"), Path(folder, "workbook.xls")
        run(db, "init", "--name", "Limits")
        for name in CASES:
            if not all(word in name for word in sys.argv[1:]):
                continue
            writer.submit(write, name, path).result()
            command: list[str | Path] = [BINARY, "--db", db, "--lang", "en", "import", path]
            cost = timed(*command, allowed=(REFUSED,))
            said = subprocess.run(command, env=ENVIRONMENT, capture_output=True, text=True).stderr
            cause = said.removeprefix(f"{path}: ").split(". ")[0].splitlines()[0]
            target = "met" if cost.seconds <= MOST_SECONDS and cost.megabytes <= MOST_MEGABYTES else "**missed**"
            figures = f"{path.stat().st_size / 1e6:.1f} | {cost.seconds:.2f} | {cost.megabytes:.0f}"
            print(f"| {name} | {figures} | {target} | {cause} |", flush=True)


if __name__ == "__main__":
    main()
