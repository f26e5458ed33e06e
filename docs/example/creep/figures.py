from matplotlib.figure import Figure

from prawnstock import Results, canvas


def creep_by_year(results: Results) -> Figure:
    figure, (axes,) = canvas()
    axes.plot("year", "percent", data=results["creep/rates"])
    axes.set(xlabel="Year", ylabel="Growth in fishing power (% a year)")
    return figure


FIGURES = (creep_by_year,)
