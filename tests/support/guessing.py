"""What someone could read in shared files, and the guesses that they could confirm with it."""

import re
import zipfile

import pyarrow as pa
import pyarrow.parquet as pq
from pypdf import PdfReader

from prawnstock.engine.artifacts.digest import content_digest

# The shortest digest that prawnstock prints.
DIGITS = 12


def texts_in(*folders):
    """Each file as text, by its path. Archives, tables and PDFs are opened."""
    texts = {}
    for path in (path for folder in folders for path in folder.rglob("*") if path.is_file()):
        if path.suffix == ".parquet":
            table = pq.read_table(path)
            text = f"{table.schema.metadata} {table.to_pydict()}"
        elif path.suffix == ".pdf":
            text = " ".join(page.extract_text() for page in PdfReader(path).pages)
        elif zipfile.is_zipfile(path):
            with zipfile.ZipFile(path) as archive:
                parts = [archive.read(name) for name in archive.namelist() if name.endswith(".xml")]
            text = b" ".join(parts).decode()
        else:
            text = re.sub(r"base64,[\w+/=]+", "", path.read_text("utf-8", "ignore"))
        texts[path] = f"{path.name} {text}"
    return texts


def digests_in(texts):
    """Every run of hexadecimal digits that could begin a digest."""
    runs = {run for text in texts.values() for run in re.findall(f"[0-9a-f]{{{DIGITS},}}", text)}
    return {run[i : i + DIGITS] for run in runs for i in range(len(run) - DIGITS + 1)}


def guesses(results, year, period, most_days, most_kg):
    """Each (days, kg) of one period, by the digest that a table would then have.

    The guesser is granted every other value of the table. A guess at the days alone has no kg.
    """
    effort, index = (
        pq.read_table(results / f"{name}.parquet") for name in ("sufficiency/periods", "cpue/index")
    )
    row = list(zip(*index.select(["year", "period"]).to_pydict().values(), strict=True)).index(
        (year, period)
    )
    power = index["fishing_power"][row].as_py()

    def digest(table, **cell):
        for name, value in cell.items():
            values = table[name].to_numpy().copy()
            values[row] = value
            at = table.column_names.index(name)
            table = table.set_column(at, name, pa.array(values, from_pandas=True))
        return content_digest(table)[:DIGITS]

    found = {}
    for days in range(1, most_days + 1):
        found[digest(effort, boat_days=days)] = days, None
        for kg in range(most_kg + 1):
            rate = kg / 1000 / days
            cell = {"catch_t": kg / 1000, "nominal": rate, "standardised": rate / power}
            found[digest(index, boat_days=days, **cell)] = days, kg
    return found
