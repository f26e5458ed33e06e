"""One future under one rule as a plain loop, from Blamey et al. (2020). It shares no code."""

import math

FIRST_SEASON, SEASON_OPENS = (4, 5, 6), (4, 7)


def plain_future(om, rule="HCR1", case="base", years=20, normals=None, climate=None, prices=None):
    """Each year's spawners, catch, value, boat days and closure.

    `normals` has each year's draws for recruitment, implementation and CPUE, and `climate` its SOI
    and its rain over the median. Without `normals` there is no noise at all.
    """
    spawners, numbers, history = list(om["spawned_t"]), om["survivors"], list(om["recent_t"])
    sigma_r = om["sigma_r"] * (1.5 if case == "S5" else 1) if normals is not None else 0
    rows, carried, poor = [], None, False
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

        deviation = sigma_r * z_recruits if carried is None else carried
        carried = (
            deviation if carried is None and deviation < -0.6 and case in ("S6", "S8") else None
        )
        effect, q = (
            0,
            om["catchability"]
            * (om["fishing_power"] + (3 if case == "S3" else 1.5) * (y + 1) / years),
        )
        if om["climate"] == "soi_on_recruitment" and abs(soi) > 7:
            effect = om["environment"] * math.copysign(1, soi)
        if om["climate"] == "soi_and_rain_on_recruitment" and soi < -7 and rain < 1:
            effect = om["environment"] * (-1 + rain - 1)
        if om["climate"] == "soi_on_catchability" and soi < -7:
            q *= math.exp(om["environment"])
        effect *= 1.5 if case == "S9" and soi < -7 else 1

        total, stopped, rates = dict.fromkeys(["spawners", "catch", "value", "days"], 0), False, {}
        for month in range(1, 13):
            i, parents = month - 1, spawners[-6]
            numbers += (
                om["alpha"]
                * parents
                / (om["beta"] + parents)
                * math.exp(deviation + effect - sigma_r**2 / 2)
            )
            spawners.append(om["spawning"][i] * om["mass_g"][i] * numbers)
            numbers *= math.exp(-0.2)
            share = om["effort_shares"][i]
            if rule.startswith("HCR2"):
                share = 0 if month in FIRST_SEASON else share / sum(om["effort_shares"][6:])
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
