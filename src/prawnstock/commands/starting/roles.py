"""What a column may be, by its header and its values together."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass

from prawnstock.inputs.fields import YEAR
from prawnstock.inputs.ingest import Glimpse, unit_in

CELL_CODES = {"ices": r"\d\d[A-HJ-M]\d", "c_squares": r"[1357]\d{3}(?::[1-4]\d\d)*:[1-4](?:\d\d)?"}
TRIP = "trips?|voyages?|marea|viaje|maree|absent"
_CLOCK = r"\d\d?:\d\d(?::\d\d)?(?: ?[AaPp][Mm])?"
_DATE = "date|dates|day|fecha|data|datum|dato|tanggal"
_OF_A_VESSEL = "length|loa|power|hp|kw|tonnage|grt|gt|type|class|size|speed|age|built|count|of"
_NOT_CATCH = (
    "price|value|revenue|cost|discards?|discarded|bycatch|quota|tac|fuel|ice|tonnage|grt|gt|mean"
    "|average|count|number|no|code|id|percent|share|vessel|hull"
)
_ANIMALS = (
    "prawns?|shrimps?|tiger|banana|endeavour|king|redleg|scallops?|nephrops|lobsters?|bugs?|squid"
    "|crabs?|camaron|camarao|gambas?|crevettes?|udang"
)


def words_of(header: str) -> str:
    """ "LandedWt (año)" as "landed wt ano"."""
    letters = "".join(
        c for c in unicodedata.normalize("NFKD", header) if not unicodedata.combining(c)
    )
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z\d])", " ", letters).replace("/", " per ")
    return " ".join(re.findall(r"[^\W_]+", spaced.lower()))


def says(header: str, words: str) -> bool:
    """Whether it has one of these words, perhaps run into a suffix, as in VESSELID."""
    return bool(re.search(rf"\b(?:{words})(?:id|no|num|code|name|wt)?\b", words_of(header)))


def written_as(column: Glimpse, pattern: str) -> bool:
    return bool(column.texts.str.fullmatch(pattern).mean() >= 0.8)


def mass_unit_of(header: str) -> str | None:
    """The unit that a header states beyond doubt. A ton may be short, long or metric."""
    words = words_of(header)
    units = {unit_in(word) for word in words.split() if len(word) > 1} | {unit_in(words)}
    if re.search(
        r"000|thousand|million|\b(?:tons?|x 10+|\d+ ?(?:kgs?|lbs?|t)|cartons?|boxe?s?)\b", words
    ):
        return None
    return stated.pop() if len(stated := units - {None}) == 1 else None


def _amounts(column: Glimpse) -> bool:
    return column.numbers is not None and column.numbers.median() >= 0


def _whole(least: float, most: float) -> Callable[[Glimpse], bool]:
    def fits(column: Glimpse) -> bool:
        values = column.numbers
        return values is not None and (values.between(least, most) & (values % 1 == 0)).mean() > 0.9

    return fits


def _compact_times(column: Glimpse) -> bool:
    """As 2130, or 30 where a spreadsheet has dropped the zeros."""
    values = column.numbers
    return values is not None and bool(
        (values.between(0, 2400) & (values % 100 < 60) & (values % 1 == 0)).mean() > 0.95
        and values.max() >= 1000
    )


def _labels(column: Glimpse) -> bool:
    if column.numbers is None:
        return len(column.texts) > 0 and column.dates is None and not written_as(column, _CLOCK)
    return bool((column.numbers % 1 == 0).all())


def _dates(column: Glimpse) -> bool:
    """Many a serial number and weight would pass for a spreadsheet's date."""
    return column.dates is not None and (column.numbers is None or says(column.header, _DATE))


@dataclass(frozen=True)
class Role:
    """Something that a column may be."""

    name: str
    about: str
    words: str
    """One of them is in its header. With none, its values alone tell."""
    fits: Callable[[Glimpse], bool]
    unless: str = ""

    def named_in(self, header: str) -> bool:
        named = not self.words or says(header, self.words)
        return named and not (self.unless and says(header, self.unless))

    def suggested_by(self, column: Glimpse) -> bool:
        return self.named_in(column.header) and self.fits(column)


# A column takes the first that it suggests.
_ROLES = [
    Role("sailed", "the date of sailing", r"sail\w*|depart\w*|dep|salida|zarpe", _dates),
    Role("landed", "the date of landing", r"land\w*|unload\w*|return\w*|arriv\w*|llegada", _dates),
    Role("date", "the date", "", _dates, "entered|entry|created|modified|updated|extracted"),
    Role("cell", "the cell", "", lambda c: any(written_as(c, p) for p in CELL_CODES.values())),
    Role("cv", "the CV of the index", "cv", _amounts),
    Role(
        "index",
        "an index of abundance",
        r"[cl]pue|index|indice|survey|abundance|biomass|catch rate|(?:kg|t|lbs?|catch) per",
        _amounts,
        "se|sd|lower|upper|id|no|year|trip|shot|tow|haul",
    ),
    Role(
        "year",
        "the year",
        "year|yr|yyyy|season|ano|anio|annee|jahr|jaar|tahun",
        _whole(YEAR.minimum, YEAR.maximum),
        "built",
    ),
    Role("month", "the month", "month|mon|mm|mes|mois|monat|bulan", _labels, "mesh|length|size"),
    Role("quarter", "the quarter", "quarter|qtr|trimestre", _whole(1, 4)),
    Role("week", "the week", "week|wk|semana|semaine", _whole(1, 53), "day"),
    Role("day", "the day of the month", "^(?:day|dd|dia|jour|tag|day of month)$", _whole(1, 31)),
    Role(
        "latitude",
        "the latitude",
        r"\w*latitude?|(?:dd|dec|s|start|mid)?lat(?:dd|deg|min)?|lintang",
        lambda column: column.latitudes is not None,
        "end|finish|stop|port",
    ),
    Role(
        "longitude",
        "the longitude",
        r"\w*longitude?|(?:dd|dec|s|start|mid)?(?:long?|lng)(?:dd|deg|min)?|bujur",
        lambda column: column.longitudes is not None,
        "end|finish|stop|port",
    ),
    Role(
        "time",
        "the time of day",
        "time|start|hour|hora|heure",
        lambda column: written_as(column, _CLOCK) or _compact_times(column),
        "end|finish|stop|fished|fishing|trawled|trawl|tow|total|search",
    ),
    Role(
        "hours",
        "the hours fished",
        "hours|hrs?|h$|horas|heures|stunden|jam",
        lambda column: _amounts(column) or written_as(column, _CLOCK),
        "search|searched|searching|steaming|kw|start|end",
    ),
    Role(
        "days",
        "the days fished",
        r"(?:boat|sea|fishing)?days|das|nights|dias|jours|tage|hari",
        _amounts,
        "elapsed|since|kw",
    ),
    Role(
        "effort",
        "the effort",
        rf"effort|duration|esfuerzo|esforco|(?:{TRIP}) ?length|(?:tow|trawl|fishing) time",
        lambda column: _amounts(column) or written_as(column, _CLOCK),
    ),
    Role(
        "catch",
        "the catch",
        f"catch|catches|landed|landings?|retained|kept|harvest|yield|weight|wt|kgs?|kilos|lbs?"
        f"|pounds|tonnes|tons|captura|capturas|captures?|peso|poids|fang|fangst|tangkapan|{_ANIMALS}",
        _amounts,
        _NOT_CATCH,
    ),
    Role(
        "vessel",
        "the vessel",
        "vessel|boat|ship|permit|licen[cs]e|cfr|mmsi|imo|callsign|call sign|registration|barco"
        "|buque|embarcacion|embarcacao|navio|navire|bateau|schiff|kapal",
        _labels,
        f"{_OF_A_VESSEL}|holder|owner",
    ),
    Role(
        "species",
        "the species",
        "species|spp?|taxon|caab|especie|espece|spesies",
        _labels,
        "target|targeted|main|bycatch|discards?|other|protected|tep",
    ),
    Role("shot", "the shot", "shot|tow|haul|set|lance|trait", _labels, "speed|depth|length|of"),
    Role("trip", "the trip", TRIP, _labels, "type"),
    Role(
        "part",
        "the net or grade",
        "net|side|grade|size class|count size|^size$|^count$",
        _labels,
        "length|mesh|type|of",
    ),
    Role("region", "the region", "region|zone|area|stock|ground|zona", _labels, "swept"),
]
ROLES = {role.name: role for role in _ROLES}


def role_of(column: Glimpse) -> str | None:
    return next((role.name for role in _ROLES if role.suggested_by(column)), None)
