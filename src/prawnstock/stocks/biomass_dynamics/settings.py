"""Settings of the Bayesian biomass dynamics model (Jarrett et al. 2023, factsheet 2, section 2)."""

from pydantic import Field

from prawnstock.engine.settings.base import Name, Positive, Section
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

    log_k: LogPrior
    """The carrying capacity, in tonnes."""
    log_r: LogPrior
    """The intrinsic rate of growth, a year."""
    log_q: LogPrior = LogPrior(mean=0, sd=100)
    """The catchability of each strategy. The default is all but flat."""
    process: PrecisionPrior = PrecisionPrior()
    """The error in each year's log biomass."""
    observation: PrecisionPrior = PrecisionPrior()
    """The error in log CPUE."""
    inverse_k: bool = False
    """Whether the prior of K is weighted by 1/K. The catch acts through 1/K, so the data hardly
    rule out a large stock, and a prior that is wide in ln K then overstates the biomass."""

    @property
    def log_k_in_use(self) -> LogPrior:
        """Weighting a normal density of ln K by 1/K lowers its mean by its variance."""
        shift = self.inverse_k * self.log_k.sd**2
        return self.log_k.model_copy(update={"mean": self.log_k.mean - shift})


class BiomassDynamicsSettings(Section):
    """A state-space Schaefer model: of the logbook's bycatch, or of `inputs.stock`."""

    species: list[Name] = []
    """With a logbook: each has a covariate `<name>_kg` of the type `kg`, or is split from a group
    of `species.bycatch`."""
    area: Name | None = None
    """A category of the grid that divides each species into stocks. By default there is one."""
    min_days: Positive = 20
    """The boat days that a strategy needs in an area and year before its CPUE is fitted."""
    priors: SchaeferPriors
    """The priors."""
    mcmc: McmcSettings = McmcSettings()
    """The sampler. A species whose chains fail its limits is no basis for advice."""
    interval_level: float = Field(default=0.9, gt=0, lt=1)
    """The coverage of the intervals."""
