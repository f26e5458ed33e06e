from prawnstock import Job, Tables


def build(job: Job) -> Tables:
    power, years = job.read("power/series").set_index("year"), job.setting("creep").years
    growth = (power["fishing_power"] / power["fishing_power"].shift(years)) ** (1 / years)
    return {"rates": (100 * (growth - 1)).dropna().rename("percent").reset_index()}
