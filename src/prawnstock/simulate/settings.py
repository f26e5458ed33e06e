"""Settings of a simulated fishery. docs/methods.md describes it."""

from typing import Annotated, Literal

from pydantic import Field

from prawnstock.engine.settings.base import (
    MonthDay,
    Name,
    NotNegative,
    Positive,
    Section,
    Year,
    Years,
)
from prawnstock.engine.settings.common import Species
from prawnstock.engine.settings.counts import DrawCount, Span
from prawnstock.stocks.delay_difference.settings import WeeklyBiology


class Ground(Section):
    """A rectangular fishing ground, with the coast along its south edge."""

    region: str
    latitude: tuple[float, float]
    longitude: tuple[float, float]
    target_logit: float
    """The logit of the assessed species' share of the catch, at the depth that boats prefer."""


class Season(Section):
    """The open dates from one year until the next block."""

    from_year: Year
    open: list[tuple[MonthDay, MonthDay]]


class Gear(Section):
    """A device that vessels adopt once and keep."""

    name: Name
    adopted_around: float
    spread_years: Positive
    harvest_effect: float
    """On the log of a positive catch."""
    search_effect: float = 0.0
    """On the logit of the chance of any catch."""


class Fleet(Section):
    """The vessels. Values by year are interpolated."""

    vessels: dict[Year, Annotated[int, Field(le=100_000)]]
    turnover: NotNegative
    """The share of vessels that is replaced each year."""
    mean_hours: dict[Year, Positive]
    hours_sd: Positive
    hours_exponent: float
    base_swept_area: Positive
    swept_area_exponent: Positive
    swept_area_sd: NotNegative
    """Between vessels, on the log scale."""
    skill_sd: NotNegative
    """Between vessels, on the log scale. It is in no file, so the GLM cannot see it."""
    gear: list[Gear]


class Catches(Section):
    """What makes one day's catch differ from another's."""

    preferred_depth: Positive
    depth_sd: Positive
    depth_effect: float
    """On log catch, for each depth_sd."""
    neap_preference: float
    """Boats choose days with a weight of exp(-neap_preference × tide)."""
    tide_effect: float
    search_logit: float
    """The logit of the chance of any catch, without gear."""
    day_sd: NotNegative
    residual_sd: NotNegative
    """The whole log error of a period's CPUE: the days' scatter, and noise that they all share."""


class Mixing(Section):
    """The share of the assessed species, on the logit scale."""

    depth_effect: float
    """For each depth_sd."""
    season_effect: float
    peak_day: float
    concentration: Positive
    """Of the beta distribution of one haul's share."""
    samples: DrawCount = Field(ge=0)


class Climate(Section):
    """January's SOI and the wet season's rain, each correlated with the recruitment deviation."""

    first_year: Year
    soi_correlation: float = Field(ge=-1, le=1)
    monthly_persistence: float = Field(ge=-1, le=1)
    rainfall_correlation: float = Field(ge=-1, le=1)
    rainfall_mm: list[NotNegative] = Field(min_length=12, max_length=12)
    """Each month's median."""
    rainfall_sd: NotNegative


class Market(Section):
    """Size grades, on a scale where the first and last meet their neighbours at −1 and 1."""

    graded_from: Year
    grade_prices: dict[str, Positive]
    """For a kilogram, from the smallest prawns to the largest."""
    middle_month: float
    growth_per_month: float
    year_sd: NotNegative


class Simulation(Section):
    """config/simulations/<name>.yaml."""

    kind: Literal["quarterly"] = "quarterly"
    seed: int = Field(ge=0)
    follows: str
    """The aggregated study whose effort, power, recruitment, biology and availability are true."""
    k_t: Positive
    species: Species
    cell_degrees: float = Field(ge=0.001)
    grounds: list[Ground] = Field(min_length=2)
    """The first is the stock's region."""
    seasons: list[Season]
    fleet: Fleet
    catches: Catches
    mixing: Mixing
    climate: Climate | None = None
    market: Market | None = None


class Measure(Section):
    """A dimension of a vessel or of its nets."""

    typical: dict[Year, Positive]
    size_exponent: float
    """How it goes with the vessel's size."""
    sd: NotNegative
    """Between vessels of one size, on the log scale."""
    harvest_exponent: float


class Licence(Section):
    """A licence that some of the vessels hold."""

    share: dict[Year, NotNegative]
    harvest_effect: float


class Kinds(Section):
    """Gear of several kinds. A vessel uses the last in the list that it has adopted."""

    first: Name
    later: list[Gear]


class Fittings(Section):
    """Further columns of the vessels' file, by name."""

    measures: dict[Name, Measure] = {}
    licences: dict[Name, Licence] = {}
    kinds: dict[Name, Kinds] = {}


class Monitoring(Section):
    """One position for each night at sea."""

    first_year: Year
    idle_share: NotNegative
    """The nights in the region with no fishing, as a share of those with."""


class NightFishery(Section):
    """A simulation of the other kind. Values by year are interpolated."""

    kind: Literal["night_fishery"]
    seed: int = Field(ge=0)
    cpue_kg: dict[Year, Positive]
    """The true standardised CPUE."""
    catchability: Positive
    base_year: Year
    biology: WeeklyBiology
    recruitment_peak: float
    recruitment_concentration: Positive
    boat_days: dict[Year, Annotated[Positive, Field(le=1e7)]]
    monthly_effort: list[NotNegative] = Field(min_length=12, max_length=12)
    other_cpue_kg: dict[Year, NotNegative]
    logged_share: dict[Year, Positive]
    surveyed_share: dict[Year, NotNegative]
    ground: Ground
    north_of: float
    north_effect: float
    luminance_effect: float
    part_night_share: NotNegative
    day_sd: NotNegative
    month_sd: NotNegative
    """Of the catchability that a month's days share."""
    fleet: Fleet
    fittings: Fittings = Fittings()
    monitoring: Monitoring | None = None


Pair = tuple[Positive, Positive]


class TrueSpecies(Section):
    """What a size-structured fit should find. A pair of growth values is for females and males."""

    l_infinity: Pair
    kappa: Pair
    growth_sd: Pair
    catch_selectivity: Pair
    recruitment_selectivity: Pair
    spawning_selectivity: Pair
    monthly_recruitment: list[Positive] = Field(min_length=12, max_length=12)
    mean_recruits: Positive
    """In millions: of the first year, and of the surveyed years."""
    ricker: Pair
    rho: float = Field(gt=-1, lt=1)
    sigma: NotNegative
    surveys: dict[Literal["recruitment", "spawning"], dict[Year, Pair]]
    """The index and its CV."""
    boat_days: dict[Year, Annotated[Positive, Field(le=1e7)]]
    """Of the strategy that seeks it."""
    monthly_effort: list[NotNegative] = Field(min_length=12, max_length=12)


class TrueBycatch(Section):
    """Schaefer stocks, one in each area."""

    k_t: list[Positive]
    r: Positive
    catchability: Pair
    process_sd: NotNegative
    observation_sd: NotNegative
    mud_effect: float = 0
    """On its log density, in the muddiest cells at a distance from the coast."""
    migration: float = 0
    """The same at the outer edge of the ground on `offshore_day`. Half a year on, it is inshore."""
    offshore_day: int = Field(default=1, ge=1, le=366)


class Sampling(Section):
    """How much is measured."""

    species_samples: DrawCount = Field(ge=0)
    observer_weeks: list[Span]
    observed_trawls: DrawCount = Field(ge=1)
    """In each of those weeks."""
    survey_trawls: DrawCount = Field(ge=1)
    prawns_a_trawl: DrawCount = Field(ge=1)
    """Of each species and sex."""
    precision: Positive
    """Of the Dirichlet distribution of one trawl's sizes."""
    tags: DrawCount = Field(ge=1)
    """Recaptures of each species."""


class TwoSpeciesFishery(Section):
    """A simulation of two size-structured species. Values by year are interpolated."""

    kind: Literal["two_species"]
    seed: int = Field(ge=0)
    years: Years
    base_year: Year
    group: Name
    species: dict[Name, TrueSpecies] = Field(min_length=2, max_length=2)
    bycatch: dict[Name, TrueBycatch]
    bycatch_groups: dict[Name, tuple[Name, Name]] = {}
    """Pairs of those that are logged as one, and sampled."""
    ground: Ground
    areas: dict[Name, Positive]
    """From west to east, with the relative effort in each."""
    open_weeks: dict[Year, list[tuple[Span, Span]]]
    day_sd: NotNegative
    week_sd: NotNegative
    """Of the catchability that a week's days share."""
    fleet: Fleet
    sampling: Sampling
    accounts: dict[str, list[float]]
    """The columns of that input, as they are."""
