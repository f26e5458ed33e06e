"""Figures of the intervals and risks."""

from matplotlib.figure import Figure

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.style import BLUE, GREY, band, canvas, legend, line, percent_tick


def effort_risk(results: Results) -> Figure:
    figure, (left, right) = canvas(2.4, 1, 2)
    by_effort = results["risk/decision"]["boat_days"].notna().all()
    option, limit, unit = (
        ("boat_days", "tae", "Boat days") if by_effort else ("tac", "tac", "Catch sought (t)")
    )
    table = results["risk/decision"].set_index(option)
    band(left, table.rename(columns={"catch_low_t": "lower", "catch_high_t": "upper"}), "5% to 95%")
    left.plot(table["catch_t"], color=BLUE, label="Mean catch")
    left.set(ylabel="Catch (t)", ylim=(0, None))
    right.plot(table["p_below_blim"], **line(3), label=f"In {results.year + 1}")
    right.plot(table["p_below_blim_after"], **line(1), label=f"In {results.year + 2}")
    right.set(ylabel="Chance of being below BLIM", ylim=(0, None))
    right.yaxis.set_major_formatter(percent_tick)
    for axes in (left, right):
        axes.axvline(results.headline(limit)["value"], color=GREY, lw=0.8, label=limit.upper())
        axes.set_xlabel(f"{unit} a year")
    legend(figure)
    return figure


FIGURES = (effort_risk,)
