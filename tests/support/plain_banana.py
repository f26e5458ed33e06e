"""A banana prawn season as plain loops (Jarrett et al. 2023, eqs 30-33). It shares no code."""

import math

from scipy.optimize import brentq

WEEKS, M = range(14, 25), 0.025
GROWTH = [0.05 - 0.003 * i for i in range(11)]
COSTS = {"labour_share": 0.24, "per_kg": 1.7, "repairs_per_day": 500, "fuel_per_day": 2300}
BETA, MEAN_T = (200, 60, -20, -50), 5000
PRICE, OTHER_PRICE, REFERENCE_T, FLEXIBILITY = 13, 21, 4800, -0.4


def deplete(biomass, q, days, m=M, growth=GROWTH, luck=None):
    """Each week's catch, and its biomass at the start."""
    catches, path = [], []
    for i, effort in enumerate(days):
        path.append(biomass)
        middle = biomass * math.exp(-0.5 * m) * (1 + 0.5 * growth[i])
        catches.append(q * effort * middle * (1 if luck is None else luck[i]))
        biomass = (middle - catches[-1]) * math.exp(-0.5 * m) * (1 + 0.5 * growth[i])
    return catches, path


def fish(biomass, q, price, other_price=OTHER_PRICE, fuel=1.0, trigger=None, lag=2):
    """Each week's days and tonnes."""
    if trigger is None:
        trigger = (500 + 2300 * fuel) / (0.76 * price - 1.7)
    days, catches, is_open = [], [], True
    for i, week in enumerate(WEEKS):
        if i >= lag and days[i - lag] and 1000 * catches[i - lag] / days[i - lag] < trigger:
            is_open = False
        effort = BETA[0] + BETA[1] * biomass / MEAN_T
        if week >= 18:
            effort += BETA[2] * other_price / price
        if week > 22:
            effort += BETA[3]
        days.append(min(max(effort, 0), 364) if is_open else 0)
        biomass *= math.exp(-0.5 * M) * (1 + 0.5 * GROWTH[i])
        catches.append(q * days[-1] * biomass)
        biomass = (biomass - catches[-1]) * math.exp(-0.5 * M) * (1 + 0.5 * GROWTH[i])
    return days, catches


def season(biomass, q, own=1.0, other=1.0, fuel=1.0, trigger=None):
    """Days, tonnes, price and net revenue, at the highest price that the catch still brings."""

    def at(hoped):
        days, catches = fish(biomass, q, hoped, other * OTHER_PRICE, fuel, trigger)
        return days, catches, own * PRICE * (sum(catches) / REFERENCE_T) ** FLEXIBILITY

    days, catches, price = at(brentq(lambda p: at(p)[2] - p, 3, 100) - 1e-10)
    net = 1000 * sum(catches) * (0.76 * price - 1.7) - sum(days) * (500 + 2300 * fuel)
    return sum(days), sum(catches), price, net
