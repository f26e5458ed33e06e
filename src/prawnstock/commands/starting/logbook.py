"""The plan for a file of vessels' fishing: a logbook, or records with no dates."""

import pandas as pd

from prawnstock.commands.starting.answers import Question
from prawnstock.commands.starting.columns import Columns
from prawnstock.commands.starting.plan import Line, Plan, Source
from prawnstock.commands.starting.positions import places
from prawnstock.commands.starting.roles import TRIP, says, words_of
from prawnstock.commands.starting.stages import plan_advice, plan_catch_rates
from prawnstock.commands.starting.years import calendar_of, first_year_line
from prawnstock.engine.settings.blanks import blank
from prawnstock.engine.wording import quoted
from prawnstock.inputs.ingest import (
    MOST_IMPOSSIBLE,
    TRIP_DAYS_HEADER,
    consecutive,
    overlapping,
    plain,
)

_DAYS_ABROAD = ("dias", "jours", "tage", "hari")


def plan_logbook(
    plan: Plan, columns: Columns, path: str, vessel: Line, date: Line, catch: Line
) -> None:
    log = Source(path, [vessel, date, catch._replace(key="catch_kg")], [columns.mass_unit(catch)])
    where, kept = columns.species()
    rows = columns.read(vessel=("vessel", vessel), date=("date", date), catch=("number", catch))
    plan.effort = _effort(columns, log, rows, date)
    log.columns += filter(None, [columns.choose("time"), columns.choose("shot")])
    places(columns, log)
    if where:
        log.settings += [where, *_other_days(columns, rows, kept)]
    log.settings += _divisions(columns, rows[kept], where, plan.effort == "days")
    log.settings += _time_zone(columns, log)
    log.settings += [*columns.settings, *columns.missing()]
    plan.inputs["logbook"] = [log]

    rows = rows[kept]
    plan.calendar, rows["year"] = calendar_of(rows.get("date"), columns.answers)
    plan_catch_rates(plan, rows)
    plan_advice(plan, rows["year"], columns.answers)


def plan_records(
    plan: Plan, columns: Columns, path: str, vessel: Line, year: Line, catch: Line
) -> None:
    lengths = [h for role in ("effort", "days", "hours") for h in columns.candidates(role)]
    if not (effort := columns.choose("effort", needed=True, among=lengths)):
        raise columns.refusal(
            "it has vessels and years, but neither dates nor effort. If a column is the effort, "
            "name it, as --answer effort=HEADER."
        )
    own = Source(path, [vessel, year, effort, catch._replace(key="catch_kg")])
    own.settings.append(columns.mass_unit(catch))
    where, kept = columns.species()
    months = [
        h for h in columns.candidates("month") if columns.preview.columns[h].numbers is not None
    ]
    region = columns.choose("region")
    own.columns += filter(None, [columns.choose("month", among=months), region])
    places(columns, own, by_region=False)
    rows = columns.read(
        vessel=("vessel", vessel),
        year=("whole", year),
        catch=("number", catch),
        effort=("number", effort),
        region=("text", region),
    )[kept]
    own.settings += [*filter(None, [where]), *columns.settings, *columns.missing()]
    plan.inputs["records"], plan.effort = [own], "effort"
    plan.calendar = [first_year_line(rows.get("year"))]
    plan.by_region = "region" in rows and rows["region"].nunique() > 1
    plan_catch_rates(plan, rows)
    plan_advice(plan, rows.get("year"), columns.answers)


def _effort(columns: Columns, log: Source, rows: pd.DataFrame, date: Line) -> str | None:
    """Adds what a row is, and its length. Gives the variable for that in a formula."""
    days, hours = columns.choose("days"), columns.choose("hours")
    unit = None
    if not days and (length := _length_of_unknown_unit(columns, bool(hours))):
        name = quoted(length.value) if columns.headers_of(length) else "the effort"
        text = f"Is {name} in days or hours?"
        question = Question("effort_unit", text, ("days", "hours"), also=["minutes"])
        if (answer := columns.answers.one(question)) == "minutes":
            log.settings.append(Line("hours_unit", answer))
        if answer == "days" or (says(str(length.value), TRIP) and answer != "minutes"):
            days = length._replace(key="days")
            unit = Line("trip_unit", answer or question.blank, "" if answer else question.text)
        elif answer:
            hours = length._replace(key="hours")
        else:
            note = f"{question.text} If days, set rows: trips too."
            log.columns.append(Line(question.blank, length.value, note))
    elif hours and not days and says(str(hours.value), TRIP):
        days, hours, unit = hours._replace(key="days"), None, Line("trip_unit", "hours")

    sailing = [h for h in columns.candidates("sailed") if h not in columns.headers_of(date)]
    sailed = None if days else columns.choose("sailed", among=sailing)
    kind = _kind_of_row(columns, rows, date, days, sailed, unit)
    if kind and kind.value not in ("days", "shots"):
        log.columns += filter(None, [days or sailed, hours])
        log.settings += filter(None, [kind, unit if unit and unit.value != "days" else None])
        return "days" if days or sailed else None
    columns.used -= {*columns.headers_of(days), *columns.headers_of(sailed)}
    log.columns += filter(None, [hours])
    log.settings += filter(None, [kind])
    return "hours" if hours else None


def _length_of_unknown_unit(columns: Columns, has_hours: bool) -> Line | None:
    """Beside hours fished, only the length of a trip adds anything."""
    among = [h for h in columns.candidates("effort") if not has_hours or says(h, TRIP)]
    return columns.choose("effort", among=among)


def _kind_of_row(
    columns: Columns,
    rows: pd.DataFrame,
    date: Line,
    days: Line | None,
    sailed: Line | None,
    unit: Line | None,
) -> Line | None:
    """The setting `rows`, unless the reader can tell days from shots by itself."""
    question = Question(
        "rows", "Is a row a day, a shot or a whole trip?", ("days", "shots", "trips")
    )
    if days or sailed:
        in_days = not unit or unit.value == "days"
        # Such as "Days in freezer", unless the user has said that it is the length.
        vague = days and days.value in columns.candidates("days") and not columns.said("days")
        vague = vague and days and not _says_length(str(days.value))
        unclear = bool(vague) or _overlap(columns, rows, days if in_days else None, sailed)
        note = f"{question.text} If not trips, remove their length above, and any term of days."
    else:
        unclear = _named_as_trips(columns, rows, date)
        note = f"{question.text} Trips need a column of their days."
    answer = columns.answers.one(question, unclear)
    if answer == "trips" and not (days or sailed):
        raise columns.refusal(
            "its rows are trips, and no column has their length. Name one, as --answer days=HEADER "
            "or --answer sailed=HEADER, or export it again with the days or the date of sailing."
        )
    if unclear and not answer:
        return Line("rows", question.blank, note)
    if (answer or "trips") == "trips" and (days or sailed):
        return Line("rows", "trips", "each counts for its days, in the year and period of its date")
    return Line("rows", answer) if answer else None


def _says_length(header: str) -> bool:
    return bool(TRIP_DAYS_HEADER.fullmatch(plain(header))) or words_of(header) in _DAYS_ABROAD


def _overlap(columns: Columns, rows: pd.DataFrame, days: Line | None, sailed: Line | None) -> bool:
    """Whether each day of a trip seems to repeat the whole trip's length."""
    if not {"vessel", "date"} <= set(rows):
        return False
    given = columns.read(days=("number", days), sailed=("date", sailed))
    if "sailed" in given:
        given["days"] = (rows["date"] - given["sailed"]).dt.days + 1
    if "days" not in given:
        return False
    trips = rows.assign(date=rows["date"].dt.normalize(), days=given["days"]).dropna()
    trips = trips.drop_duplicates(["vessel", "date"])
    return max(overlapping(trips, trips["days"]), consecutive(trips)) > MOST_IMPOSSIBLE


def _named_as_trips(columns: Columns, rows: pd.DataFrame, date: Line) -> bool:
    """Whether the date is of sailing or landing, or no numbered trip has a second date."""
    of_port = {*columns.candidates("sailed"), *columns.candidates("landed")}
    if of_port & set(columns.headers_of(date)):
        return True
    if not ((numbers := columns.candidates("trip")) and {"vessel", "date"} <= set(rows)):
        return False
    trip = columns.read(trip=("text", Line("trip", numbers[0])))["trip"]
    dates = rows["date"].dt.normalize().groupby([rows["vessel"], trip], observed=True).nunique()
    return bool(dates.max() == 1)


def _other_days(columns: Columns, rows: pd.DataFrame, kept: pd.Series) -> list[Line]:
    question = Question(
        "unmatched_days",
        "Is a day that caught only other species a day with no catch, or no part of this fishery?",
        ("zero_catch", "ignore"),
    )
    some = {"vessel", "date"} <= set(rows) and not (
        kept.groupby([rows["vessel"], rows["date"].dt.normalize()], observed=True).any().all()
    )
    answer = columns.answers.one(question, unclear=some)
    if answer or not some:
        return [Line(question.key, answer)] * bool(answer)
    return [Line(question.key, question.blank, question.text)]


def _divisions(columns: Columns, rows: pd.DataFrame, where: Line | None, trips: bool) -> list[Line]:
    """The columns by which one vessel's fishing at one time has several rows."""
    if not {"vessel", "date"} <= set(rows):
        return []
    roles = ("part", "cell", "region") if trips else ("part",)
    headers = [header for role in roles for header in columns.candidates(role)]
    if where and isinstance(where.value.value, list):
        headers.append(where.value.key)
    dividing = []
    for header in headers:
        labels = columns.read(part=("text", Line("part", header)))["part"][rows.index]
        if labels.groupby([rows["vessel"], rows["date"]], observed=True).nunique().max() > 1:
            dividing.append(header)
    note = "their catches are summed, and their effort counts once"
    return [columns.take("split_by", dividing)._replace(note=note)] if dividing else []


def _time_zone(columns: Columns, log: Source) -> list[Line]:
    times = [
        h for own in log.columns if own.key in ("date", "time") for h in columns.headers_of(own)
    ]
    in_utc = any(says(header, "utc|gmt") for header in times)
    question = Question(
        "add_hours",
        "How many hours is local time ahead of the file's?",
        ["a number such as 9.5"],
        valid=lambda reply: bool(abs(pd.to_numeric(reply, errors="coerce")) <= 24),
    )
    if answer := columns.answers.one(question, unclear=in_utc):
        return [Line("add_hours", float(answer))]
    return [Line("add_hours", blank("a number"), question.text)] * in_utc
