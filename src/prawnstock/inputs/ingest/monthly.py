"""A monthly series in any layout of the Bureau of Meteorology's, or as year, month and value."""

import calendar
from collections.abc import Callable
from dataclasses import replace

import pandas as pd

from prawnstock.engine.settings.files import InputFile
from prawnstock.errors import InputError
from prawnstock.inputs.fields import Field, Spec
from prawnstock.inputs.ingest.formats import read_cells
from prawnstock.inputs.ingest.header import Wanted
from prawnstock.inputs.ingest.reader import Records
from prawnstock.inputs.settings import Limits

_NOT_RECORDED = ["null", "*", "-"]


def read_monthly(
    read: Callable[[bytes, Spec, InputFile, Limits], Records],
    data: bytes,
    spec: Spec,
    file: InputFile,
    limits: Limits,
) -> Records:
    """One row for each month that has a value. The spec's fields are year, month and the value."""
    year, month, value = spec.fields
    months = [
        replace(value, name=name.lower(), aliases=(calendar.month_name[number],))
        for number, name in enumerate(calendar.month_abbr[1:], 1)
    ]
    stamp = Field("year_month", "whole", minimum=100 * year.minimum, maximum=100 * year.maximum)
    anything = [replace(field, optional=True) for field in (*spec.fields, stamp, *months)]
    spec = replace(spec, implied_header=(stamp.name, value.name))
    found = read_cells(data, file, Wanted(replace(spec, fields=anything), file), limits).columns
    if stamp.name in found:
        fields = [stamp, value]
    else:
        fields = [year, *months] if "jan" in found and "month" not in found else spec.fields
    used = {field.header for field in fields}
    columns = {key: header for key, header in file.columns.items() if key in used}
    file = file.model_copy(update={"missing": [*file.missing, *_NOT_RECORDED], "columns": columns})
    records = read(data, replace(spec, fields=fields), file, limits)

    rows, headers = records.rows, records.headers
    if stamp in fields:
        rows = rows.assign(year=rows[stamp.name] // 100, month=rows[stamp.name] % 100)
        if len(wrong := rows[~rows["faulty"] & ~rows["month"].between(1, 12)]):
            line, text = wrong["line"].iloc[0], wrong[stamp.name].iloc[0]
            raise InputError(
                f"{file.path}, line {line}: {text:.0f} is not a year and month, as 202101 is. "
                f"Correct it."
            )
    elif month not in fields:
        names = [field.name for field in months]
        rows = rows.melt(["year", "line", "faulty"], names, "month", value.name)
        rows["month"] = pd.Index(names).get_indexer(rows["month"]) + 1.0
    rows = rows.loc[
        rows["faulty"] | rows[value.name].notna(), ["year", "month", value.name, "line", "faulty"]
    ]
    if rows.empty:
        raise InputError(f"{file.path}: no month has a value. Download it again.")
    headers = {"year": headers.get(stamp.name, "")} | headers
    return replace(records, rows=rows.reset_index(drop=True), headers=headers)
