"""The paths that rules name, with the fishery as a wildcard."""

from prawnstock.engine.layout import PARTS


def tables(*names: str) -> list[str]:
    """The paths of some of a fishery's tables."""
    return [f"results/{{fishery}}/{name}.parquet" for name in names]


def stage(folder: str, names: str) -> list[str]:
    """The paths of some tables of one stage, whose names are separated by spaces."""
    return tables(*(f"{folder}/{name}" for name in names.split()))


def part_of(rule: str) -> str:
    """Where one of a rule's parts leaves its results."""
    return f"results/{{fishery}}/{PARTS}/{rule}.{{part}}-of-{{parts}}"


def log_of(rule: str) -> str:
    return f"results/{{fishery}}/logs/{rule}.log"
