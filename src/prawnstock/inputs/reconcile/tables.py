"""The report's tables of reconciliation."""

from prawnstock.exhibits.results import Results
from prawnstock.exhibits.text import Markdown, number, percent, table


def reconciliation(results: Results) -> Markdown:
    limits = results.settings["reconcile"]
    wanted = {
        "reconcile/landings": {
            "agrees": f"Vessel-years within {percent(limits.tolerance)} of their landings",
            "differs": "Vessel-years further from their landings",
            "not_landed": "Vessel-years logged, with no landings",
            "not_logged": "Vessel-years landed, with no logbook",
        },
        # Days that agree are not counted, and many are rounded: a total reveals the withheld days.
        "reconcile/positions": {
            "differs": f"Days logged over {limits.max_distance_km:g} km from any monitored fix",
            "not_monitored": "Days logged, with no monitored position",
            "not_logged": "Days monitored in the region, with no logbook",
        },
    }

    def count(name: str, outcome: str) -> str:
        found = (results[name]["outcome"] == outcome).sum()
        if name == "reconcile/landings" or outcome == "not_logged" or found < 10:
            return number(found)
        return f"About {number(float(f'{found:.1g}'))}"

    rows = [
        [label, count(name, outcome)]
        for name, labels in wanted.items()
        if results.has(name)
        for outcome, label in labels.items()
    ]
    return table(["", "Count"], rows, "lr", [9, 2])


TABLES = (reconciliation,)
