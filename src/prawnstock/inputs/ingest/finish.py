"""What each input other than the logbook needs once its rows are typed."""

import numpy as np
import pandas as pd

from prawnstock.engine.wording import listed, quoted
from prawnstock.errors import InputError
from prawnstock.inputs.fields import Field, Spec
from prawnstock.inputs.ingest.abundance import finish_abundance
from prawnstock.inputs.ingest.account import CONFLICTING, FAULTY, Account
from prawnstock.inputs.ingest.area import Area, Lattice
from prawnstock.inputs.ingest.file_spec import CODE
from prawnstock.inputs.ingest.monitoring import finish_environment, finish_strata, finish_trawls
from prawnstock.inputs.settings import IngestSettings
from prawnstock.numerics.cells import cell_centre

_COUNTS_BY_LENGTH = ("lengths", "length_frequencies", "regional_lengths")
_SAMPLES = ("species_samples", "bycatch_samples")
_ACCENT = "[\u0300-\u036f]"


def finish_table(account: Account, area: Area, settings: IngestSettings) -> pd.DataFrame:
    """The input's table, without duplicates or conflicts, in an order that no file decides."""
    name = account.spec.name
    for field in (field for field in account.spec.fields if field.choices):
        _choose(account, field)
    if name == "grid":
        _number_cells(account, area, settings.cell_degrees)
    elif name == "boat_days":
        _fill_withheld(account, settings.withheld_boat_days)
    elif name == "recruitment_priors":
        rows = account.rows
        outside = (rows["lower"] >= rows["deviation"]) | (rows["deviation"] >= rows["upper"])
        account.reject(
            rows.index[outside],
            FAULTY,
            "deviation",
            "is not inside its interval",
            "Correct the row.",
        )
    elif name == "climate_phases":
        rows = account.rows
        account.reject(
            rows.index[(rows["phase"] == "el_nino") & rows["rain_over_median"].isna()],
            FAULTY,
            "rain_over_median",
            "has no value in an El Niño year",
            "Give the rain of January and February over its median.",
        )
    elif name in ("catch", "annual_catch", "fleets"):  # its file may hold other years' indices too
        account.drop_blank(str(account.spec.mass), "Rows with no catch given")
    elif name == "abundance":
        finish_abundance(account)
    elif name == "bycatch_samples":
        _require_whole_pairs(account)
    elif name == "survey_trawls":
        finish_trawls(account)
    elif name == "survey_strata":
        finish_strata(account)
    elif name == "environment":
        finish_environment(account)
    elif name in _COUNTS_BY_LENGTH:
        _set_aside_like_counts(account)
    if name != "records":  # two shots may well be alike
        account.drop_duplicates()
    if account.spec.key:
        account.drop_conflicts()
    if name == "species_samples" and area.grid is None and len(account.rows):
        _grid_from_samples(account.rows, account.spec, area, settings.cell_degrees)
    if name in (*_SAMPLES, "positions"):
        rows = account.rows
        places = area.place(rows["latitude"].to_numpy(), rows["longitude"].to_numpy())
        column = "cell" if name in _SAMPLES else "in_region"
        account.rows = rows.assign(date=rows["date"].dt.floor("D"), **{column: places[column]})
    if name in _SAMPLES:
        account.reject(
            account.rows.index[account.rows["cell"].isna()],
            FAULTY,
            "latitude",
            "is in no cell of the grid, so the sample has no covariates",
            "Correct the position, or add its cell to the grid.",
        )
    table = as_text(account.rows.drop(columns=["file", "line"]))
    if name in ("published", "true_figures"):
        return table.fillna({"source": ""})  # its order is the author's, for the report
    return table.sort_values([*account.spec.key, *table.columns.drop(list(account.spec.key))])


def as_text(table: pd.DataFrame) -> pd.DataFrame:
    """Labels as plain text again."""
    labels = table.select_dtypes("category")
    return table.assign(
        **{
            name: column.cat.categories.array.take(column.cat.codes.to_numpy(), allow_fill=True)
            for name, column in labels.items()
        }
    )


def _choose(account: Account, field: Field) -> None:
    """A label may have any case, accents, and spaces for underscores. F and M are the sexes."""
    labels = {choice.casefold(): choice for choice in field.choices}
    labels |= {choice[0]: choice for choice in field.choices if field.name == "sex"}
    written = account.rows[field.name].astype("str").str.normalize("NFD").str.casefold()
    chosen = written.str.replace(_ACCENT, "", regex=True).str.replace(" ", "_").map(labels)
    remedy = f"Correct the row. The known labels are {listed(field.choices)}."
    account.reject(chosen.index[chosen.isna()], FAULTY, field.name, "is not known", remedy)
    account.rows = account.rows.assign(**{field.name: chosen.dropna().astype("str")})


def _require_whole_pairs(account: Account) -> None:
    """A sample gives both species of a group or neither, and gives at least one group."""
    masses = [field.name for field in account.spec.fields if field.kind == "kg"]
    for first, second in zip(masses[::2], masses[1::2], strict=True):
        for given, blank in ((first, second), (second, first)):
            account.reject(
                account.rows.index[account.rows[given].notna() & account.rows[blank].isna()],
                FAULTY,
                given,
                f"has no {blank} beside it",
                "Give both species of a group, with 0 for one that the sample lacked.",
            )
        if account.rows[first].isna().all():
            paths = listed(file.file.path for file in account.files)
            raise InputError(
                f"{paths}: no row gives both {first} and {second}, so their group cannot be split. "
                "Add its samples, or map its headers under inputs.bycatch_samples.columns."
            )
    account.reject(
        account.rows.index[account.rows[masses].isna().all(axis=1)],
        FAULTY,
        "date",
        "begins a sample with no mass of any species",
        f"Give the masses of a group, among {listed(masses)}, or delete the row.",
    )


def _set_aside_like_counts(account: Account) -> None:
    """Like rows of one animal each may be separate ones, so they count towards the loss limit."""
    rows = account.rows
    account.reject(
        rows.index[rows.drop(columns="line").duplicated() & (rows["count"] == 1)],
        CONFLICTING,
        "count",
        "is in a row that the file already has",
        "If the rows are separate animals, sum them in one row. If it is a copy, delete it.",
    )


def _number_cells(account: Account, area: Area, size: float) -> None:
    rows = account.rows
    latitude, longitude = rows["latitude"].to_numpy(), rows["longitude"].to_numpy()
    area.lattice = Lattice.around(latitude, longitude, size)
    if CODE in rows:
        centres = rows[[CODE, "latitude", "longitude"]].drop_duplicates()
        if len(twice := centres[centres.duplicated(CODE)]):
            raise InputError(
                f"{account.place_of(rows.loc[twice.index[:1]]).iloc[0]}: the code "
                f"{quoted(twice[CODE].iloc[0])} already names another cell. Give each its own."
            )
        area.codes = centres.astype({CODE: "str"}).set_index(CODE).to_dict()
        rows = rows.drop(columns=CODE)
    account.rows = rows.assign(cell=area.lattice.cell(latitude, longitude))
    account.reject(
        rows.index[~area.lattice.is_centre(latitude, longitude)],
        FAULTY,
        "latitude",
        f"and its longitude are not the centre of a {size:g}° cell",
        "Correct the position, or set ingest.cell_degrees.",
    )


def _grid_from_samples(samples: pd.DataFrame, spec: Spec, area: Area, size: float) -> None:
    """The cells that were sampled, each with the mean of its samples' numeric covariates."""
    centres = cell_centre(samples[["latitude", "longitude"]], size)
    latitude, longitude = centres.to_numpy().T
    area.lattice = Lattice.around(latitude, longitude, size)
    numbers = [field.name for field in spec.fields if field.covariate and field.kind == "number"]
    cells = samples[numbers].assign(cell=area.lattice.cell(latitude, longitude), **centres)
    by_cell = cells.groupby(["cell", "latitude", "longitude"], as_index=False)
    area.grid = by_cell.mean().assign(region=pd.Series(dtype="str"))


def _fill_withheld(account: Account, assumed_days: float) -> None:
    rows = account.rows
    withheld, empty = rows["withheld"].eq(1), rows["boat_days"].isna()
    account.rows = rows.assign(
        withheld=withheld, boat_days=np.where(withheld & empty, assumed_days, rows["boat_days"])
    )
    account.drop_blank("boat_days", "Rows with no effort given")
