from pydantic import PositiveInt

from prawnstock import Chapter, Column, Heading, Method, Read, Section, Stage, Table


class CreepSettings(Section):
    years: PositiveInt = 5


RATES = Table("creep/rates", "A year's creep", {"year": Column("int"), "percent": Column("float")})
STAGE = Stage(
    "measure_creep",
    "Find the yearly growth of fishing power.",
    needs=["power", "creep"],
    reads=[Read("power", "series")],
    settings=["creep"],
    writes=[RATES],
    chapter=Chapter("_creep.qmd"),
)
HEADING = Heading("creep", CreepSettings, "The growth of fishing power.")
METHOD = Method(headings=[HEADING], stages=[STAGE], exhibits=["figures"])
