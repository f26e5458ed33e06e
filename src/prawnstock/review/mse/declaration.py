"""What this method adds to a study."""

from prawnstock.engine.declaring import Chapter, Heading, Method, Read, Stage
from prawnstock.harvest.combinations import idle
from prawnstock.review.mse import inputs, schemas, settings
from prawnstock.stocks.assessment.declaration import SUBJECT
from prawnstock.stocks.production.declaration import FITTED_GROWTH

_FUTURES = [
    Read("operating_models", "fits biomass state"),
    Read("ingest", "soi rainfall climate_phases prices"),
]
_LEVELS = ["advice.mey_over_msy", "advice.limit_over_msy"]
_RULE = [*_LEVELS, "advice.first_breach_multiplier"]

METHOD = Method(
    headings=[Heading("mse", settings.MseSettings, "The evaluation of harvest strategies.")],
    defaults=settings.defaults,
    inputs=inputs.INPUTS,
    specs=inputs.specs,
    tables=schemas.INGESTED,
    stages=[
        Stage(
            "fit_operating_models",
            "Fit the monthly models that stand for the true stock, or run them from given values.",
            needs=["advice", "mse"],
            unless=idle("mse"),
            reads=[
                *FITTED_GROWTH,
                Read("cpue", "monthly index"),
                Read("power", "series"),
                Read("ledger", "catch"),
                Read("ingest", "soi rainfall climate_phases operating_deviations"),
            ],
            settings=[
                "calendar.first_month",
                "biology",
                "assessment",
                "advice.reference_years",
                *_LEVELS,
                "mse.seasons",
                "mse.operating",
                "inputs.soi",
                "inputs.abundance",
            ],
            writes=schemas.OPERATING_MODELS,
            shown="fits parameters biomass objective cpue recruitment notes",
            chapter=Chapter("_mse.qmd", 100, if_rows="fits", of_fit=True),
        ),
        Stage(
            "evaluate_strategies",
            "Project every operating model under every rule and sensitivity.",
            needs=["advice", "mse"],
            unless=idle("mse"),
            reads=[*_FUTURES],
            settings=[*_RULE, "calendar.first_month", "mse", "inputs.prices"],
            writes=schemas.MSE,
            files=lambda basis: basis.code_files,
            parts=1,
        ),
        Stage(
            "close_the_loop",
            "Project one rule with the assessment refitted every year.",
            needs=["advice", "mse"],
            unless=idle("mse"),
            reads=[
                *_FUTURES,
                *SUBJECT,
                Read("assessment", "state"),
                Read("advice", "summary history"),
                Read("power", "series"),
                Read("history", "findings"),
            ],
            settings=[
                *_RULE,
                "calendar",
                "calendar.first_month",
                "biology",
                "assessment",
                "sufficiency",
                "advice",
                "mse",
            ],
            writes=schemas.CLOSED_LOOP,
            parts=2,
            on_request=True,
            holds_advice=True,
            shown="performance refits",
        ),
    ],
    exhibits=["figures", "tables"],
)
