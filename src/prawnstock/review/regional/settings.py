"""Settings of the regional model. The formulation is ours; docs/regional.md gives it."""

from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from prawnstock.engine.settings.base import (
    Name,
    NotNegative,
    Period,
    Positive,
    Proportion,
    Section,
    Year,
)
from prawnstock.engine.settings.counts import Span, Steps
from prawnstock.engine.settings.faults import Fault
from prawnstock.engine.wording import nearest
from prawnstock.stocks.size_structured.settings import Seasonal

if TYPE_CHECKING:
    from prawnstock.engine.fishery import Fishery


Region = Annotated[str, AfterValidator(lambda name: " ".join(name.upper().split()))]
NO_DRIVER, TOGETHER, OTHER_STOCK = "no_driver", "drivers_together", "other_spawning_stock"


class BrodyGrowth(Section):
    """Growth in mass, as in `delay_difference.biology`."""

    rho: float = Field(gt=0, lt=1)
    """Brody's growth coefficient, for a week."""
    recruit_g: Positive
    """The mass at recruitment."""
    week_before_g: Positive
    """The mass a week earlier."""

    @model_validator(mode="after")
    def _grows(self) -> Self:
        if self.week_before_g > self.recruit_g:
            raise ValueError("week_before_g cannot be above recruit_g")
        return self


class RegionalGrowth(Section):
    """A growth curve by sex, fitted to `inputs.regional_lengths` and `inputs.tags`."""

    recruit_mm: Positive
    """The mean length at recruitment. With lengths it is estimated, and starts here."""
    female_mass: tuple[Positive, Positive]
    """a and b of the mass in grams, a × length^b."""
    male_mass: tuple[Positive, Positive]
    """The same for males."""
    class_mm: int = Field(default=2, ge=1, le=10)
    """The width of the length classes."""
    max_effective_size: Positive = 25
    """The most prawns that one sex's lengths of a region and week count as."""


class RegionalPriors(Section):
    """Normal priors. A spread is a standard deviation among regions, on the log scale."""

    catchability_spread: Positive = 0.3
    """Of catchability times the region's share of the area."""
    catch_rate_spread: Positive = 0.7
    """Of the unfished catch rate."""
    error_spread: Positive = 0.5
    """Of the weekly catches' error."""
    start_spread: Positive = 0.3
    """Of the starting factor."""
    catchability: Positive | None = None
    """The median q for a standard boat day on the whole stock. By default it has no prior."""
    catchability_sd: Positive = 0.2
    """Of its log."""
    steepness: float = Field(default=0.7, gt=0.2, lt=1)
    """The median of the Beverton-Holt curve's steepness."""
    steepness_sd: NotNegative = 1.0
    """Of its logit between 0.2 and 1. With 0 it is held."""


class Driver(Section):
    """A series of `inputs.environment`, as one value for each region and year."""

    series: str
    """Its name in that input."""
    acts_on: Literal["recruitment", "mortality", "catchability"] = "recruitment"
    """What it multiplies, through the whole year."""
    months: tuple[Period, Period] | None = None
    """The first and last month of the mean. It belongs to the fishing year that it ends in. By
    default, it is that whole year."""
    lag_years: int = Field(default=0, ge=0, le=5)
    """The window ends so many years before the year that it acts on."""
    log: bool = False
    """Whether the log of that mean is taken."""
    combined: bool = False
    """Whether every region feels the mean of all the series' regions, instead of its own. Rows
    with no region are used instead, if there are any."""


class DriverScenario(Section):
    """A lasting change in a driver, such as less river flow."""

    driver: Name
    """A key of `drivers`."""
    multiplier: Positive | dict[Region, Positive]
    """On the series' values, everywhere or by region."""


class RegionalMarket(Section):
    """Prices and costs for a study without `bio_economics`, or instead of its."""

    price: Positive | dict[NotNegative, Positive]
    """For a kilogram; or by the length in mm from which each applies, as `{0: 16, 40: 21}`."""
    per_day: Positive
    """The cost of a boat day."""
    labour_share: Proportion = 0
    """The crew's share of revenue."""
    per_kg: NotNegative = 0
    """Packaging and marketing."""
    discount_rate: float = Field(default=0.05, gt=0, lt=1)
    """A year."""


class RegionalEconomics(Section):
    """The effort by region that gives the largest net present value."""

    market: RegionalMarket | None = None
    """By default, that of `bio_economics`. With neither, there is no optimum."""
    other_revenue_per_day: NotNegative = 0
    """What a boat day nets from species that are not in this model."""
    cost_multipliers: dict[Region, Positive] = {}
    """On the cost of a boat day, by region."""
    free_years: int = Field(default=3, ge=1, le=10)
    """The years whose effort is chosen. The last of them is then held."""


class RegionalSettings(Section):
    """A weekly delay-difference model of one prawn species, by region. It gives no advice."""

    species: Name | None = None
    """`species.target`, which is the default, or `species.other`."""
    by: Name | None = None
    """With a logbook, the category of the grid that names the regions. By default there is one."""
    first_year: Year | None = None
    """By default, that of the calendar."""
    start: Literal["unfished", "estimated"] = "unfished"
    """`estimated` frees the starting stock, for a series that begins after fishing did."""
    natural_mortality_per_week: float = Field(ge=0.01, lt=1)
    """M, with every driver at its mean."""
    brody: BrodyGrowth | None = None
    """Known growth in mass. Give this or `growth`."""
    growth: RegionalGrowth | None = None
    """Estimated growth in length, which gives the growth in mass."""
    availability: Seasonal = [1] * 12
    """A factor on catchability, for each month from January or each week of the fishing year."""
    spawning: Seasonal = [1] * 12
    """The relative spawning in a week, given in the same way."""
    spawning_stock: Literal["local", "shared", "none"] = "local"
    """Whose spawners give a region's recruits. With `none` each year's recruits are free, as in
    `delay_difference`, and there are no drivers and no projections."""
    areas: dict[Region, Positive] = {}
    """The relative area of every region's grounds, for the priors. By default they are equal."""
    priors: RegionalPriors = RegionalPriors()
    """What a region with few data borrows from the others."""
    drivers: dict[Name, Driver] = {}
    """By name. The model is fitted with and without each."""
    min_aic_gain: NotNegative = 2
    """A driver is kept if it lowers AIC by more than this."""
    hindcast_years: int = Field(default=5, ge=0, le=20)
    """How many of the last years are each predicted from the years before."""
    depletion_limit: Proportion = 0.5
    """A region is called depleted if fishing has left it less than this share of its spawners."""
    scenarios: dict[Name, DriverScenario] = {}
    """By name. Each is projected at recent effort."""
    economics: RegionalEconomics = RegionalEconomics()
    """The optimum by region."""
    projection_years: int = Field(default=20, ge=10, le=100)
    """The length of the projections."""
    pattern_years: Span = Field(default=5, ge=1)
    """How many of the last years give recent effort, and its spread over the weeks."""
    interval_level: float = Field(default=0.9, gt=0, lt=1)
    """The coverage of the intervals."""
    max_iterations: Steps = Field(default=600, ge=1)
    """The optimiser's limit."""

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if bool(self.brody) == bool(self.growth):
            raise ValueError("give exactly one of brody and growth")
        if self.spawning_stock == "none" and (self.drivers or self.economics.market):
            raise ValueError("drivers and economics need a local or shared spawning_stock")
        if taken := sorted({NO_DRIVER, TOGETHER, OTHER_STOCK} & set(self.drivers)):
            raise ValueError(f"drivers.{taken[0]}: that is the name of another fit")
        for name, scenario in self.scenarios.items():
            if scenario.driver not in self.drivers:
                offer = nearest(scenario.driver, self.drivers) if self.drivers else ""
                raise ValueError(f'scenarios.{name}: "{scenario.driver}" is not a driver. {offer}')
        return self

    def check_in(self, fishery: "Fishery") -> None:
        """Raise ValueError unless the study has what this section needs."""
        inputs, names = fishery.inputs, (fishery.species.target, fishery.species.other)
        if self.species not in (None, *names):
            raise ValueError(f"regional.species: {nearest(str(self.species), names)}")
        if inputs.regional_catch and self.by:
            raise ValueError("regional.by has no use with inputs.regional_catch")
        if not inputs.regional_catch:
            self._check_logbook(fishery)
        if self.first_year and self.first_year < fishery.calendar.first_year:
            raise ValueError("regional.first_year is before calendar.first_year")
        if (self.first_year or 0) > fishery.calendar.first_year and self.start == "unfished":
            raise ValueError(
                "regional.first_year is after calendar.first_year, when the stock was last "
                "unfished: set regional.start to estimated"
            )
        if self.drivers and not inputs.environment:
            raise Fault("regional.drivers needs inputs.environment", "inputs.environment")
        if self.growth and not (inputs.regional_lengths or inputs.tags):
            raise Fault(
                "regional.growth needs inputs.regional_lengths or inputs.tags",
                "inputs.regional_lengths",
            )
        if not self.growth and (
            inputs.regional_lengths or (inputs.tags and not fishery.size_structured)
        ):
            raise ValueError("inputs.regional_lengths and inputs.tags need regional.growth")
        market, shared = self.economics.market, fishery.bio_economics
        price = market.price if market else shared and shared.prices.get(self.species or names[0])
        if isinstance(price, dict) and self.spawning_stock != "none":
            if 0 not in price:
                raise ValueError("regional.economics.market.price needs a price from 0 mm")
            if not self.growth:
                raise ValueError(
                    "prices by length need regional.growth; or give one price in "
                    "regional.economics.market"
                )

    def _check_logbook(self, fishery: "Fishery") -> None:
        inputs = fishery.inputs
        if not (inputs.logbook and fishery.power):
            raise ValueError('"regional" needs inputs.regional_catch, or a logbook and "power"')
        if self.by and not (inputs.grid and inputs.grid.covariates.get(self.by) == "category"):
            raise ValueError(
                f'regional.by: give "{self.by}" the type category in inputs.grid.covariates'
            )
        if self.species == fishery.species.other and not fishery.split:
            raise ValueError('regional.species: a second species needs the section "split"')
