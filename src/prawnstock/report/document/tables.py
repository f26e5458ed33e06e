"""The report's tables of its own provenance."""

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import WITHHELD, Markdown, table


def _digest(digest: str) -> Markdown:
    return Markdown(f"`{digest[:12]}`")


def input_files(results: Results) -> Markdown:
    files = results["ingest/files"]
    closed = set(files.loc[files["access"] != "public", "file"])
    rows = [
        [
            *(f.file, f.originator or "–", f.period or "–", f.access),
            WITHHELD if f.file in closed else _digest(f.sha256),
        ]
        for f in files.drop_duplicates(["file", "originator", "period", "access"]).itertuples()
    ]
    return table(
        ["File", "Originator", "Period", "Access", "SHA-256"], rows, "lllll", [13, 7, 3, 4, 4]
    )


def artifacts(results: Results) -> Markdown:
    """The digest of a table that rests on confidential data would confirm a guess at them."""
    shown = 4 + (results["ingest/files"]["access"] == "public").all()
    rows = [
        [name, own.schema_version, own.rule, _digest(own.code), _digest(own.digest)][:shown]
        for name, own in results.records.items()
    ]
    header = ["Table", "Version", "Rule", "Code", "Content"][:shown]
    return table(header, rows, "l" * shown, [5, 2, 5, 3, 3][:shown])


TABLES = (input_files, artifacts)
