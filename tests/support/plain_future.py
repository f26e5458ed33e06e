"""One future under one rule as a plain loop, from Blamey et al. (2020). It shares no code."""

import math
from statistics import NormalDist, fmean

FIRST_SEASON, SEASON_OPENS = (4, 5, 6), (4, 7)


def climate_effect(om, soi, rain):
    """On log recruitment."""
    if om["climate"] == "soi_on_recruitment" and abs(soi) > 7:
        return om["environment"] * math.copysign(1, soi)
    if om["climate"] == "soi_and_rain_on_recruitment" and soi < -7:
        return 0 if om.get("dry_only") and rain >= 1 else om["environment"] * (-1 + rain - 1)
    return 0


def deviation_and_scale(om, case, z):
    """The year's deviation, and what its exponential is multiplied by."""
    wider = 1.5 if case == "S5" else 1
    if "past" not in om:
        return wider * om["sigma_r"] * z, math.exp(-((wider * om["sigma_r"]) ** 2) / 2)
    own, climates = zip(*om["past"], strict=True)
    choices = sorted(fmean(own) + wider * (deviation - fmean(own)) for deviation in own)
    wanted = fmean(math.exp(d + c - om["sigma_r"] ** 2 / 2) for d, c in om["past"])
    drawn = fmean(map(math.exp, choices)) * fmean(map(math.exp, climates))
    return choices[int(NormalDist().cdf(z) * len(choices))], wanted / drawn


def plain_future(om, rule="HCR1", case="base", years=20, normals=None, climate=None, prices=None):
    """Each year's spawners, catch, value, boat days and closure.

    `normals` has each year's draws for recruitment, implementation and CPUE, and `climate` its SOI
    and its rain over the median. Without `normals` there is no noise at all, and recruitment is
    `om["steady"]` times the curve's. `om["past"]` has the deviations and climate effects that are
    resampled, `om["moves"]` the share of effort that HCR2 moves, and `om["from_month"]` the start
    of the recruitment year.
    """
    spawners, numbers, history = list(om["spawned_t"]), om["survivors"], list(om["recent_t"])
    rows, carried, poor, multiplier = [], None, False, om["last_multiplier"]
    for y in range(years):
        z_recruits, z_effort, z_cpue = normals[y] if normals is not None else (0, 0, 0)
        soi, rain = climate[y] if climate else (0, 1)
        limit = (0.6 if rule == "HCR5" else 0.5) * om["b_msy"]
        closed = history[-1] < limit and history[-2] < limit
        f, sigma_i = om["f_target"], 0.4 if case in ("S1", "S4") else 0.2
        if poor and (case == "S7b" or (closed and case in ("S7", "S8"))):
            closed, f, sigma_i = False, 2 * f, 2 * sigma_i
        if rule == "HCR2_hockey_stick":
            f *= 0.5 if history[-1] < limit else min(1, history[-1] / om["b_msy"])
        f *= 0 if closed else math.exp(sigma_i * z_effort) * (2 if case == "S2" else 1)

        deviation, scale = 0, om.get("steady", 1)
        if normals is not None:
            deviation, scale = deviation_and_scale(om, case, z_recruits)
        deviation = deviation if carried is None else carried
        carried = (
            deviation if carried is None and deviation < -0.6 and case in ("S6", "S8") else None
        )
        effect, q = (
            climate_effect(om, soi, rain),
            om["catchability"]
            * (om["fishing_power"] + (3 if case == "S3" else 1.5) * (y + 1) / years),
        )
        if om["climate"] == "soi_on_catchability" and soi < -7:
            q *= math.exp(om["environment"])
        effect *= 1.5 if case == "S9" and soi < -7 else 1

        total, stopped, rates = dict.fromkeys(["spawners", "catch", "value", "days"], 0), False, {}
        for month in range(1, 13):
            i, parents = month - 1, spawners[-6]
            if month == om.get("from_month", 1):
                multiplier = scale * math.exp(deviation + effect)
            numbers += om["alpha"] * parents / (om["beta"] + parents) * multiplier
            spawners.append(om["spawning"][i] * om["mass_g"][i] * numbers)
            numbers *= math.exp(-0.2)
            share = om["effort_shares"][i]
            if rule.startswith("HCR2"):
                moved = om.get("moves", 0) * sum(om["effort_shares"][:6])
                share += moved * share / sum(om["effort_shares"][6:])
                share = 0 if month in FIRST_SEASON else share
            if case == "S1":
                share *= 1.5 if month in FIRST_SEASON else 0
            stopped = stopped and month not in SEASON_OPENS
            if stopped or (rule == "HCR3" and soi < -7 and month in FIRST_SEASON):
                share = 0
            harvest = f * share * om["availability"][i]
            if harvest > 0.9:
                harvest = 0.9 + 0.09 * math.tanh((harvest - 0.9) / 0.09)
            catch, cpue = (
                harvest * numbers * om["mass_g"][i],
                q * numbers * om["mass_g"][i] * om["availability"][i],
            )
            numbers *= 1 - harvest
            total["spawners"] += spawners[-1]
            if catch:
                rates[month] = cpue * math.exp((0.2 if cpue < 0.4 else 0.05) * z_cpue)
                total["catch"] += catch
                total["days"] += catch / rates[month]
                total["value"] += 1000 * catch * (prices[i] if prices else 0)
                stopped = rule == "HCR4" and rates[month] < 0.5
        windows = [[rates[m] for m in months if m in rates] for months in (FIRST_SEASON, (7, 8, 9))]
        poor = any(window and sum(window) / len(window) < 0.4 for window in windows)
        history.append(total["spawners"])
        rows.append(total | {"closed": closed, "rates": rates})
    return rows
