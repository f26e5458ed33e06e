"""Settings of the biomass dynamics model: of one stock, or of a fishery's bycatch."""

from typing import Literal, Self

from pydantic import Field, model_validator

from prawnstock.engine.settings.base import Name, NotNegative, Positive, Section
from prawnstock.numerics.settings import McmcSettings


class PrecisionPrior(Section):
    """A gamma prior on the inverse of a variance."""

    shape: Positive = 0.001
    """Its shape."""
    rate: Positive = 0.001
    """Its rate."""


class LogPrior(Section):
    """A normal prior on a log. With several areas it is on their mean, about which they vary."""

    mean: float
    """Of the natural logarithm."""
    sd: Positive
    """Its standard deviation."""
    between_areas: PrecisionPrior = PrecisionPrior(shape=2, rate=0.5)
    """For the variance among areas. The default puts their standard deviation at 0.3 to 1.2."""


class SchaeferPriors(Section):
    """The same priors serve each species."""

    log_k: LogPrior | None = None
    """The carrying capacity, in tonnes. For one stock, by default its median is 8 times the largest
    catch, and its `sd` is 1."""
    log_r: LogPrior | None = None
    """The intrinsic rate of growth, a year. For one stock, by default its median is 0.4, and its
    `sd` is 1."""
    log_shape: LogPrior = LogPrior(mean=0.25, sd=0.53)
    """For a free shape. The default is that of 147 stocks (Thorson et al. 2012)."""
    log_q: LogPrior = LogPrior(mean=0, sd=100)
    """The catchability of each index or strategy. The default is all but flat."""
    process: PrecisionPrior = PrecisionPrior()
    """The error in each year's log biomass."""
    observation: PrecisionPrior = PrecisionPrior()
    """The error in the log of each index, besides that of its own CV."""
    inverse_k: bool = False
    """Whether the prior of K is weighted by 1/K. The catch acts through 1/K, so the data hardly
    rule out a large stock, and a prior that is wide in ln K then overstates the biomass."""

    @property
    def log_k_in_use(self) -> LogPrior:
        """Weighting a normal density of ln K by 1/K lowers its mean by its variance."""
        assert self.log_k
        shift = self.inverse_k * self.log_k.sd**2
        return self.log_k.model_copy(update={"mean": self.log_k.mean - shift})


class BiomassDynamicsSettings(Section):
    """A surplus production model of the stock or, with `species`, of the logbook's bycatch."""

    method: Literal["mcmc", "laplace", "observation_error"] = "mcmc"
    """The first two allow for error in each year's biomass too, and `laplace` is the quicker.
    `observation_error` is maximum likelihood without that, and with no default prior on K or r."""
    shape: Literal["schaefer", "fox", "free"] = "schaefer"
    """BMSY is half of K, 37% of it, or estimated."""
    starting_depletion: float = Field(default=1.0, gt=0, le=1.5)
    """B/K at the start of the first year."""
    starting_depletion_sd: NotNegative = 0.0
    """Above 0, that is estimated, with this standard deviation for the prior of its log."""
    species: list[Name] = []
    """For bycatch: each has a covariate `<name>_kg` of the type `kg`, or is split from a group
    of `species.bycatch`."""
    area: Name | None = None
    """A category of the grid that divides each species into stocks. By default there is one."""
    min_days: Positive = 20
    """The boat days that a strategy needs in an area and year before its CPUE is fitted."""
    priors: SchaeferPriors = SchaeferPriors()
    """The priors."""
    mcmc: McmcSettings = McmcSettings()
    """The sampler. Chains that fail its limits run longer, twice, and then stop the run."""
    interval_level: float = Field(default=0.9, gt=0, lt=1)
    """The coverage of the intervals."""

    @model_validator(mode="after")
    def _bycatch_is_as_published(self) -> Self:
        if not self.species:
            return self
        if not (self.priors.log_k and self.priors.log_r):
            raise ValueError("with species, give priors.log_k and priors.log_r")
        for key in ("method", "shape", "starting_depletion", "starting_depletion_sd"):
            if getattr(self, key) != type(self).model_fields[key].default:
                raise ValueError(
                    f"{key} is for the model of one stock, and has no use with species"
                )
        return self
