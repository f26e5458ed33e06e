"""The columns of the inputs of the survey indices."""

from dataclasses import replace

from prawnstock.engine.declaring import InputTable
from prawnstock.inputs.fields import HOURS_PER_DAY, YEAR, Context, Field, Spec, extra

INPUTS = [
    InputTable(
        "survey_trawls", "For `survey_indices`: each trawl's count of each species.", position=22
    ),
    InputTable("survey_strata", "For the same: each stratum's region and area.", position=23),
]


def specs(context: Context) -> list[Spec]:
    # Under their usual names the positions would be screened against the fishery's grid, beyond
    # which a survey may well go.
    position = [
        Field("trawl_latitude", "latitude", "latitude", minimum=-90, maximum=90),
        Field("trawl_longitude", "longitude", "longitude", minimum=-180, maximum=180),
    ]
    return [
        Spec(
            "survey_trawls",
            [
                Field("survey", "text"),
                YEAR,
                Field("trawl", "text"),
                Field("stratum", "text"),
                extra("species", "text"),
                extra("count", "number", minimum=0),
                extra("subsample", "number", optional=True, minimum=0.0001, maximum=1),
                *(
                    extra(name, "number", optional=True, minimum=0)
                    for name in ("swept_ha", "width_m", "distance_km", "speed_knots")
                ),
                extra("hours", "number", optional=True, minimum=0, maximum=HOURS_PER_DAY),
                *(replace(field, essential=False, optional=True) for field in position),
            ],
            strict=True,
        ),
        Spec(
            "survey_strata",
            [
                Field("stratum", "text"),
                Field("region", "text"),
                Field("area_km2", "number", minimum=0.001),
                extra("survey", "text", optional=True),
            ],
            strict=True,
        ),
    ]
