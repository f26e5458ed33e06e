"""Numbers and users' text as Markdown that pandoc and Quarto read alike."""

import math
import re
from collections.abc import Callable, Iterable, Sequence

import pandas as pd

WITHHELD = "withheld"
PARTIAL_MARK = "†"
QUANTITIES = {
    "b_mey": "BMEY, the target (t)",
    "b_msy": "BMSY (t)",
    "b_lim": "BLIM, the limit (t)",
    "b_current": "Spawning biomass (t)",
    "spawning_biomass_t": "Spawning biomass (t)",
    "b_over_bmsy": "Biomass / BMSY",
    "b_over_bmey": "Biomass / BMEY",
    "b_over_blim": "Biomass / BLIM",
    "f_target": "Target F",
    "f_reference": "Mean F of the reference years",
    "f_multiplier": "Share of the target F allowed",
    "f_advised": "Advised F",
    "tae": "TAE (boat days)",
    "tac": "TAC (t)",
    "f_over_fmsy": "F / FMSY",
    "tae_by_reference_years": "TAE at the reference years' mean F (boat days)",
    "f_by_projection": "F that reaches BMEY in the projection",
    "tae_by_projection": "TAE by projection (boat days)",
    "predicted_catch": "Predicted catch (t)",
    "b_over_first_year": "Biomass / first year's",
    "available_over_mean": "Available biomass / its mean",
    "available_over_first_year": "Available biomass / first year's",
    "recruitment_sigma": "Spread of recruitment σR",
    "msy": "MSY (t)",
    "e_msy": "EMSY (days)",
    "mey": "MEY (t)",
    "e_mey": "EMEY (days)",
    "status": "Status",
    "s_over_smsy": "S / SMSY",
    "s_over_smey": "S / SMEY",
    "tae_second_year": "Second year's TAE",
    "tae_without_minimum": "TAE with no minimum",
    "price_per_kg": "Price of a kilogram",
    "f_msy": "FMSY (a year)",
    "b_0": "B0 (t)",
    "b_msy_over_b0": "BMSY / B0",
    "b_over_b0": "Biomass / B0",
    "alpha": "α",
    "beta": "β",
    "k": "Unfished biomass K (t)",
    "r": "Rate of growth r (a year)",
    "shape": "Shape n",
    "starting_depletion": "First year's B / K",
    "process_sd": "Process error",
    "k_t": "Unfished spawning biomass K (t)",
    "catchability": "Catchability q",
    "observation_sigma": "Observation error σ",
    "steepness": "Steepness h",
    "hyperstability": "Hyperstability",
    "natural_mortality_per_week": "Natural mortality M (a week)",
}
SOURCES = {"catch": "Fishery", "recruitment": "Recruitment survey", "spawning": "Spawning survey"}
CURVES = {"beverton_holt": "Beverton-Holt", "ricker": "Ricker"}
METRICS = {
    "spawning_biomass_t": "Spawning biomass (t)",
    "b_end_over_start": "Biomass, end over start",
    "b_end_over_b0": "Biomass, end over unfished",
    "catch_t": "Catch (t)",
    "catch_value": "Catch value (millions)",
    "aav": "Catch variability",
    "boat_days": "Boat days",
    "cpue": "CPUE (t a day)",
    "late_cpue": "Late-season CPUE (t a day)",
    "p_closure": "Closed",
    "p_below_blim": "Below BLIM",
    "p_above_bmsy": "At or above BMSY",
    "p_ever_below_blim": "Ever below BLIM",
}
METHODS = {
    "random_effects": "Recommended method",
    "penalised": "Published method",
    "laplace": "Marginal, σR fixed",
    "mcmc": "MCMC",
    "draws": "This model",
}
UNFISHED_LEVELS = {
    "first_year": "The first year",
    "early_mean": "The mean of the first five years",
    "dynamic_b0": "Dynamic B0",
    "k": "K",
}
_ACTIVE = re.compile(
    r"""[\\`*_{}\[\]<>#!|$~^@&"]|(?<=-)-|(?<=\.)\.|^[-+:%=(]|(?<=^\w)[.)](?= )|(?<=:):"""
)
_NUMBERED = re.compile(r"^(\d+|[ivxlcdm]+|[IVXLCDM]+)([.)] )")
# Quarto finds shortcodes after escapes are undone: {{< and >}} in the header, and anywhere in its
# own code for one, which is a UUID, a semicolon and hexadecimal. An empty span parts each of these.
_SHORTCODE = re.compile(r"(?<=\\\{\\\{)(?=\\<)|(?<=\\>)(?=\\\}\\\})|(?<=-[0-9a-fA-F]{12})(?=;)")


class Markdown(str):
    """Text that is already Markdown. Anything else is escaped as it enters the report."""

    __slots__ = ()


def escape(value: object) -> Markdown:
    """Text that stays text: no markup, link, formula, citation, shortcode or raw code."""
    if isinstance(value, Markdown):
        return value
    text = " ".join("".join(c if c.isprintable() else " " for c in str(value)).split())
    text = _NUMBERED.sub(r"\1\\\2", _ACTIVE.sub(lambda match: "\\" + match[0], text))
    return Markdown(_SHORTCODE.sub("[]{}", text))


def number(value: float, decimals: int = 0, absent: str = "–") -> str:
    """With thousands separators and a true minus sign."""
    return absent if pd.isna(value) else f"{value:z,.{decimals}f}".replace("-", "−")


def significant(value: float, figures: int = 3) -> str:
    """For values of any size. Whole numbers are never rounded."""
    if pd.isna(value) or value == 0 or abs(value) >= 10 ** (figures - 1):
        return number(value)
    exponent = int(f"{value:.{figures - 1}e}".partition("e")[2])
    return number(value, figures - 1 - exponent)


def percent(share: float, decimals: int = 0) -> str:
    return number(100 * share, decimals) + ("" if pd.isna(share) else "%")


def chance(share: float) -> str:
    """A share of some draws, which are too few to say never or always."""
    return "<1%" if share < 0.01 else ">99%" if share > 0.99 else percent(share)


def span(lower: float, upper: float, shown: Callable[[float], str] = significant) -> str:
    """'70 to 658'; '70 or more' or '658 or less' if one end is boundless; else a dash."""
    low, high = (pd.notna(end) and math.isfinite(end) for end in (lower, upper))
    if low and high:
        return f"{shown(lower)} to {shown(upper)}"
    return f"{shown(lower)} or more" if low else f"{shown(upper)} or less" if high else "–"


def with_span(
    value: float, lower: float, upper: float, shown: Callable[[float], str] = significant
) -> str:
    """'364 (70 to 658)', or the value alone if it has no interval."""
    limits = span(lower, upper, shown)
    return shown(value) + f" ({limits})" * (limits != "–")


def with_interval(row: pd.Series, shown: Callable[[float], str] = significant) -> str:
    """`with_span` of a row's `value`, `lower` and `upper`."""
    return with_span(row["value"], row["lower"], row["upper"], shown)


def interval(row: pd.Series, decimals: int = 0) -> str:
    """The `span` of a row's `lower` and `upper`."""
    return span(row["lower"], row["upper"], lambda end: number(end, decimals))


def stated_interval(row: pd.Series, decimals: int = 0, level: float | None = None) -> str:
    """'90% interval 70 to 658', for a sentence. By default the level is the row's own."""
    if (limits := interval(row, decimals)) == "–":
        return "no interval could be found"
    level = row["level"] if level is None else level
    return f"interval {limits}" if pd.isna(level) else f"{percent(level)} interval {limits}"


def straddles(row: pd.Series, level: float) -> bool:
    """Whether an interval has this level inside it. One of its ends may be boundless."""
    ends = row[["lower", "upper"]]
    return bool(ends.notna().any() and not (row["lower"] >= level or row["upper"] <= level))


def disclosed(year: pd.Series, column: str, decimals: int = 0) -> str:
    """A value of `disclosure/annual`, marked if it leaves something out."""
    flag = {
        "catch_t": "catch_partial",
        "all_areas_t": "all_areas_partial",
        "boat_days": "days_partial",
        "standardised": "days_partial",
    }
    partial = year[flag[column]]
    if pd.isna(year[column]):
        return WITHHELD if partial else "–"
    return number(year[column], decimals) + PARTIAL_MARK * bool(partial)


def difference(new: float, old: float) -> str:
    """'−12%', or a dash where there is nothing to compare with."""
    if pd.isna(new) or not old > 0:
        return "–"
    text = percent(new / old - 1)
    return text if text[0] in "−0" else f"+{text}"


def change(new: float, old: float) -> str:
    """'rose 12%', 'fell 4%' or 'held steady'."""
    if new == old or (old > 0 and abs(new / old - 1) < 0.005):
        return "held steady"
    if old == 0:
        return "rose from nothing"
    return f"{'rose' if new > old else 'fell'} {percent(abs(new / old - 1))}"


def table(
    header: Sequence[str], rows: Iterable[Sequence[object]], align: str, widths: Sequence[int] = ()
) -> Markdown:
    """A pipe table. `align` has l or r for each column, and `widths` their relative widths."""
    rules = [
        f":{'-' * 8 * width}" if side == "l" else f"{'-' * 8 * width}:"
        for side, width in zip(align, widths or [3] * len(align), strict=True)
    ]
    lines = [map(escape, header), rules, *(map(escape, row) for row in rows)]
    return Markdown("\n".join(f"| {' | '.join(cells)} |" for cells in lines))


def filled_table(
    header: Sequence[str], rows: Sequence[Sequence[object]], align: str, widths: Sequence[int]
) -> Markdown:
    """As `table`, without any column that has only dashes."""
    kept = [i for i in range(len(header)) if any(row[i] != "–" for row in rows)]
    return table(
        [header[i] for i in kept],
        ([row[i] for i in kept] for row in rows),
        "".join(align[i] for i in kept),
        [widths[i] for i in kept],
    )


def spelt(name: object) -> str:
    """'Non-stationary 1' from a setting's `non_stationary_1`."""
    words = (
        str(name)
        .replace("_", " ")
        .replace("non stationary", "non-stationary")
        .replace("cpue", "CPUE")
    )
    return words[:1].upper() + words[1:]


def quantity_name(name: str) -> str:
    """'MSY (t), Ricker' from `msy.ricker`."""
    quantity, _, of = name.partition(".")
    label = QUANTITIES.get(quantity, quantity)
    return f"{label}, {CURVES.get(of, of.replace('_', ' '))}" if of else label


def shortened(label: str, longest: int = 34) -> str:
    """For a figure, where a long formula would squeeze out the plot."""
    return label if len(label) <= longest else f"{label[: longest - 1]}…"


def model_name(family: str, form: str) -> str:
    """'Delta-lognormal GAM'."""
    return f"{family.replace('_', '-').capitalize()} {form.upper()}"


def label_of(name: str) -> str:
    """'HCR2 hockey stick'."""
    return shortened(name.replace("_", " "), 24)


def trigger_name(name: str) -> str:
    return {"boat_days": "Boat days", "catch_t": "Catch (t)"}.get(
        name, f"{spelt(name.removesuffix('_kg'))} catch (t)"
    )


def stock_name(species: str, area: str) -> str:
    return spelt(species) if area == "all" else f"{spelt(species)}, {area}"
