"""A simulated climate that is related to recruitment, and a simulated market."""

import numpy as np
import pandas as pd

from prawnstock.simulate.settings import Climate, Market

_MONTHS = np.arange(1, 13)


def draw_climate(
    deviations: pd.Series, last_year: int, settings: Climate, rng: np.random.Generator
) -> dict[str, pd.DataFrame]:
    """To February of the year after the last. The wet season follows recruitment."""
    years = np.arange(settings.first_year, last_year + 2)
    standard = ((deviations - deviations.mean()) / deviations.std()).reindex(years).to_numpy()
    standard = np.where(np.isnan(standard), rng.normal(size=years.size), standard)

    def related(to: np.ndarray, correlation: float) -> np.ndarray:
        return correlation * to + np.sqrt(1 - correlation**2) * rng.normal(size=to.shape)

    soi = [related(standard, settings.soi_correlation)]
    for _ in _MONTHS[1:]:
        soi.append(related(soi[-1], settings.monthly_persistence))
    wet = np.exp(settings.rainfall_sd * related(standard, settings.rainfall_correlation))
    wetness = np.where(
        _MONTHS <= 2, wet[:, None], rng.lognormal(0, settings.rainfall_sd, (years.size, 12))
    )
    months = pd.MultiIndex.from_product([years, _MONTHS], names=["year", "month"]).to_frame(
        index=False
    )
    known = (months["year"] <= last_year) | (months["month"] <= 2)
    return {
        "soi": months.assign(soi=(10 * np.column_stack(soi)).ravel().round(1))[known],
        "rainfall": months.assign(rainfall_mm=(wetness * settings.rainfall_mm).ravel().round(1))[
            known
        ],
    }


def draw_market(
    days: pd.DataFrame, mass_column: str, settings: Market, rng: np.random.Generator
) -> dict[str, pd.DataFrame]:
    """Prawns grow through the year, so their grade and price rise. `days` are the region's."""
    graded = days[days["date"].dt.year >= settings.graded_from]
    catch_kg = graded.groupby(
        [graded["date"].dt.year.rename("year"), graded["date"].dt.month.rename("month")]
    )[mass_column].sum()
    cuts, grades = np.linspace(-1, 1, len(settings.grade_prices) - 1), list(settings.grade_prices)

    def shares(month: np.ndarray, shift: np.ndarray | float) -> np.ndarray:
        size = settings.growth_per_month * (month - settings.middle_month) + shift
        smaller = 1 / (1 + np.exp(-2 * (cuts - size[:, None])))
        return np.diff(smaller, prepend=0, append=1)

    month, year = (catch_kg.index.get_level_values(level).to_numpy() for level in ("month", "year"))
    shift = rng.normal(0, settings.year_sd, np.ptp(year) + 1)[year - year.min()]
    table = pd.DataFrame(shares(month, shift), catch_kg.index, pd.Index(grades, name="grade")).mul(
        catch_kg, axis=0
    )
    prices = shares(_MONTHS, 0.0) @ list(settings.grade_prices.values())
    return {
        "size_grades": table.stack().round().astype(int).reset_index(name=mass_column),
        "prices": pd.DataFrame({"month": _MONTHS, "price_per_kg": prices.round(2)}),
    }
