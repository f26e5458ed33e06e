"""The survey indices, against cases worked by hand."""

import io
import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from prawnstock.engine.settings.common import ConfidentialitySettings, Species
from prawnstock.engine.tables import Notes
from prawnstock.errors import InputError
from prawnstock.index.surveys.fishery import aggregated_rates, compared, logbook_rates
from prawnstock.index.surveys.indices import index_surveys
from prawnstock.index.surveys.settings import SurveyIndexSettings
from prawnstock.inputs.ingest.problems import RefusedInputs
from support.monitoring import calculated, reported, said

STRATA = "stratum,region,area_km2\nA,North,100\nB,North,300\nC,South,600\n"
# Tiger prawns a hectare: 2, 4 and 6 in A; 0 and 2 in B; 10, 0 and 5 in C.
TRAWLS = """\
survey,year,trawl,stratum,species,count,subsample,swept_ha,width_m,distance_km,hours,speed_knots
Spawning,2020,1,A,Tiger,10,,5,,,,
Spawning,2020,2,A,Tiger,16,,,20,2,,
Spawning,2020,3,A,Tiger,15,0.25,10,,,,
Spawning,2020,4,B,Western King,8,,4,,,,
Spawning,2020,5,B,Tiger,8,,4,,,,
Spawning,2020,6,C,Tiger,463,,,50,,1,5
Spawning,2020,7,C,,0,,5,,,,
Spawning,2020,8,C,Tiger,25,,5,,,,
"""
SPECIES = {"species": ["tiger", "western_king"]}


def from_files(folder, trawls=TRAWLS, strata=STRATA, **settings):
    files = {"survey_trawls": trawls, "survey_strata": strata}
    return calculated(folder, "surveys", files, survey_indices=SPECIES | settings)


def from_counts(counts, assessment_year=None, **settings):
    """By year and stratum, each trawl's prawns in one hectare."""
    rows = pd.DataFrame(
        [(y, s, n) for y, own in counts.items() for s, trawls in own.items() for n in trawls],
        columns=["year", "stratum", "count"],
    )
    rows = rows.assign(survey="spawning", trawl=rows.index.astype(str), species="tiger")
    return index_surveys(
        rows.assign(subsample=1.0, swept_ha=1.0, latitude=np.nan, longitude=np.nan),
        pd.read_csv(io.StringIO(STRATA)).assign(survey=None),
        SurveyIndexSettings(species=["tiger"], **settings),
        assessment_year=assessment_year,
    )


def test_the_stratified_mean_and_its_error_are_those_worked_by_hand(tmp_path):
    tables = from_files(tmp_path)
    tiger, king = (row for _, row in tables["indices"].iterrows())
    parts = np.array([0.1**2 * 4 / 3, 0.3**2 * 2 / 2, 0.6**2 * 25 / 3])
    assert tiger["index"] == pytest.approx(0.1 * 4 + 0.3 * 1 + 0.6 * 5)
    assert tiger["cv"] == pytest.approx(math.sqrt(parts.sum()) / 3.7)
    t = stats.t.ppf(0.975, parts.sum() ** 2 / (parts**2 / [2, 1, 2]).sum())
    reach = math.exp(t * math.sqrt(math.log(1 + parts.sum() / 3.7**2)))
    assert [tiger["lower"], tiger["upper"]] == pytest.approx([3.7 / reach, 3.7 * reach])
    assert [king["index"], king["se"], king["trawls"]] == pytest.approx([0.3, 0.3, 8])

    regions = tables["regions"].query("species == 'tiger'")
    assert regions["index"].tolist() == pytest.approx([0.25 * 4 + 0.75 * 1, 5])
    assert (regions["se"] ** 2).tolist() == pytest.approx([0.25**2 * 4 / 3 + 0.75**2, 25 / 3])
    assert "caught none: 9 of 16 counts" in said(tables)


def test_a_blank_count_is_no_zero_and_a_species_without_a_row_has_no_index(tmp_path):
    later = "".join(
        f"spawning,2021,{i},{stratum},tiger,{count},,1,,,,\n"
        for i, (stratum, count) in enumerate(zip("AABBCCC", [1, 1, 2, 2, 3, 5, ""], strict=True))
    )
    tables = from_files(tmp_path, TRAWLS + later)
    tiger, king = tables["indices"].query("year == 2021")["index"]
    assert tiger == pytest.approx(0.1 + 0.6 + 0.6 * 4)
    assert math.isnan(king)
    assert "2021 has no row for western_king" in said(tables)
    assert "blank in 1 trawl" in said(tables)


@pytest.mark.parametrize("blank", ["", "recruitment,2020,2,A,western king,,,5,,,,\n"])
def test_a_survey_that_never_counted_a_species_has_no_index_of_it(tmp_path, blank):
    rows = "recruitment,2020,1,A,tiger,10,,5,,,,\nrecruitment,2020,2,A,tiger,10,,5,,,,\n"
    tables = from_files(tmp_path, TRAWLS + rows + blank)
    tiger, king = tables["indices"].query("survey == 'recruitment'")["index"]
    assert tiger == 2
    assert math.isnan(king)


def test_a_lone_trawl_takes_the_variance_of_other_years_scaled_to_this_one():
    earlier = {2017 + i: {"A": [0, n], "B": [1, 1]} for i, n in enumerate([2, 4, 6])}
    tables = from_counts(earlier | {2020: {"A": [0], "B": [2, 2]}})
    assert tables["indices"]["se"].iloc[-1] == pytest.approx(0.25 * 2 * math.sqrt((2 + 8 + 18) / 3))


def test_without_other_years_a_lone_trawl_takes_the_cv_of_the_other_strata():
    tables = from_counts({2020: {"A": [2, 4, 6], "B": [0, 2], "C": [5]}})
    ratio = (2 * 4 + 1 * 2) / (2 * 56 / 3 + 1 * 2)
    variance = 0.1**2 * 4 / 3 + 0.3**2 + 0.6**2 * 25 * ratio
    assert tables["indices"]["se"].item() == pytest.approx(math.sqrt(variance))
    assert "one trawl, and borrows its variance: C in 2020" in said(tables)


def test_only_lone_trawls_give_no_cv_and_no_catch_gives_an_index_of_zero():
    tables = from_counts({2020: {"A": [4], "B": [1], "C": [5]}, 2021: dict.fromkeys("ABC", (0,))})
    assert tables["indices"]["index"].tolist() == pytest.approx([3.7, 0])
    assert tables["indices"][["cv", "lower", "upper"]].isna().all(axis=None)
    assert "index is 0 and has no CV: 2021" in said(tables)


# A holds 1, 2 and 3 times the density of B in the whole years.
GAPPED = {
    2017: {"A": [2, 2], "B": [2, 2], "C": [1, 1]},
    2018: {"A": [8, 8], "B": [4, 4], "C": [1, 1]},
    2019: {"A": [3, 3], "B": [1, 1], "C": [1, 1]},
    2020: {"B": [4, 6], "C": [1, 1]},
}


def test_an_unsampled_stratum_keeps_its_usual_ratio_to_the_rest_of_its_region():
    tables = from_counts(GAPPED)
    # A's guesses are 5, 10 and 15, with weights of 2, 4 and 1 sevenths.
    guess, squared_weights = 5 * (2 + 8 + 3) / (2 + 4 + 1), 21 / 49
    spread = (2 * (5 - guess) ** 2 + 4 * (10 - guess) ** 2 + (15 - guess) ** 2) / 7
    north = 0.25 * guess + 0.75 * 5
    error = (north / 5) ** 2 + 0.25**2 * spread / (1 - squared_weights) * (1 + squared_weights)
    last = tables["indices"].iloc[-1]
    assert last[["index", "se", "sampled_share"]].tolist() == pytest.approx(
        [0.4 * north + 0.6, 0.4 * math.sqrt(error), 0.9]
    )
    assert "filled in: North in 2020" in said(tables)


@pytest.mark.parametrize("settings", [{"max_unsampled_share": 0}, {"min_reference_years": 4}])
def test_a_gap_that_may_not_be_filled_leaves_no_index(settings):
    tables = from_counts(GAPPED, **settings)
    assert tables["indices"]["index"].isna().tolist() == [False, False, False, True]
    assert tables["regions"].query("year == 2020")["index"].isna().tolist() == [True, False]
    assert "no overall index" in said(tables)


@pytest.mark.parametrize("south", [[2, 2], [0, 0]])
def test_a_gap_is_not_filled_from_a_catch_of_nothing(south):
    tables = from_counts(GAPPED | {2020: {"B": [0, 0], "C": south}})
    assert tables["indices"]["index"].isna().tolist() == [False, False, False, True]
    assert tables["regions"].query("year == 2020")["index"].isna().tolist() == [True, False]
    assert "no overall index" in said(tables)


def test_a_region_that_was_all_trawled_may_have_caught_nothing():
    tables = from_counts(GAPPED | {2020: {"A": [0, 0], "B": [0, 0], "C": [2, 2]}})
    assert tables["indices"]["index"].iloc[-1] == pytest.approx(0.6 * 2)


def test_an_unsampled_region_has_no_index_but_keeps_its_share_of_the_whole():
    tables = from_counts(GAPPED | {2020: {"C": [2, 2]}})
    north = np.mean([2, 5, 1.5]) * 2
    assert tables["indices"]["index"].iloc[-1] == pytest.approx(0.4 * north + 0.6 * 2)
    assert tables["regions"].query("year == 2020")["index"].isna().tolist() == [True, False]


def test_strata_that_were_never_trawled_and_late_years_are_left_out():
    tables = from_counts({y: {"A": [1, 3], "B": [5, 7]} for y in (2020, 2021, 2022)}, 2020)
    assert tables["indices"].set_index("year")["index"].to_dict() == {2020: 5, 2021: 5}
    assert "never trawled C, with 60%" in said(tables)


def test_the_map_averages_the_trawls_of_a_cell_with_their_zeros(tmp_path):
    rows = pd.read_csv(io.StringIO(TRAWLS)).assign(
        latitude=[-14.05, -14.15, -14.1, -14.1, -15.1, -15.1, -15.1, np.nan], longitude=137.1
    )
    tables = from_files(tmp_path, rows)
    cells = tables["maps"].query("species == 'tiger'").set_index("latitude")["density"]
    assert cells.to_dict() == pytest.approx({-14.1: 12 / 4, -15.1: 12 / 3})
    assert "on no map: 1 trawl" in said(tables)


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("spawning,2020,1,A,tiger,10,,5,,,,", "is repeated at survey_trawls.csv, line 2"),
        ("spawning,2020,1,B,western king,1,,5,,,,", "has another stratum at"),
        ("spawning,2020,1,A,western king,1,,6,,,,", "has another swept_ha at"),
        ("spawning,2020,9,A,tiger,1,,,20,,1,", "has no swept area"),
        ("spawning,2020,9,A,tiger,1,,0,,,,", "has no swept area"),
        ("spawning,2020,9,A,,3,,5,,,,", "has no species"),
        ("spawning,2020,9,A,tiger,1,25,5,,,,", "out of range"),
        ("spawning,2020,9,A,tiger,-1,,5,,,,", "out of range"),
    ],
)
def test_a_faulty_trawl_stops_the_run_and_is_placed(tmp_path, row, reason):
    with pytest.raises(RefusedInputs) as refusal:
        from_files(tmp_path, f"{TRAWLS}{row}\n")
    assert reason in refusal.value.rejected.query("line == 10")["reason"].item()


@pytest.mark.parametrize(
    ("row", "reason"), [("A,South,5,", "is repeated"), ("A,North,5,spawning", "for every survey")]
)
def test_a_stratum_stands_once_in_a_survey(tmp_path, row, reason):
    with pytest.raises(RefusedInputs) as refusal:
        from_files(tmp_path, strata=f"stratum,region,area_km2,survey\nA,North,1,\n{row}\n")
    assert reason in refusal.value.rejected.query("line == 3")["reason"].item()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("5,B,Tiger", "5,B,Tigre", 'trawl "5" of the spawning survey of 2020.*mean "tiger"'),
        ("5,B,", "5,D,", 'trawl "5".*stratum "D"'),
        ("Spawning,2020,5", "Spawn,2020,5", 'mean "spawning"'),
        ("Western King", "Tiger", "no count of western_king"),
    ],
)
def test_an_unknown_label_is_never_taken_for_a_zero_catch(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        from_files(tmp_path, TRAWLS.replace(old, new))


def test_the_trawl_of_an_ignored_species_still_counts(tmp_path):
    tables = from_files(tmp_path, species=["tiger"], other_species="ignore")
    assert tables["indices"]["index"].item() == pytest.approx(3.7)
    assert "not indexed: western_king" in said(tables)


def test_cpue_is_of_a_species_own_strategy_and_leaves_out_withheld_periods():
    catch = pd.DataFrame(
        [
            (1, "a", "target", 100, 10),
            (1, "b", "target", 300, 30),
            (1, "c", "other", 20, 50),
            (2, "a", "target", 900, 90),
        ],
        columns=["period", "vessel", "strategy", "target_kg", "king_kg"],
    ).assign(year=2020, in_region=True, other_kg=5)
    rates = logbook_rates(
        catch,
        catch[["strategy"]],
        pd.DataFrame({"year": [2020], "fishing_power": [2.0]}),
        pd.DataFrame({"year": [2020], "year_sufficient": [True]}),
        ["grooved", "brown", "king", "bug"],
        Species(target="grooved", other="brown"),
        ConfidentialitySettings(min_boat_days=0, min_vessels=2),
    )
    assert {name: own.tolist() for name, own in rates.items()} == {
        "grooved": [100],
        "brown": [],
        "king": [15],
    }


def test_aggregated_cpue_leaves_out_withheld_and_thin_years():
    years = pd.DataFrame(
        {
            "year": [1, 2, 3, 4],
            "standardised": 0.5,
            "boat_days": [50, 3, 50, 50],
            "withheld": [False, False, True, False],
            "year_sufficient": [True, True, True, False],
        }
    )
    rates = aggregated_rates(years, years, Species(), ConfidentialitySettings())
    assert rates["target"].to_dict() == {1: 0.5}


def test_the_comparison_with_cpue_uses_only_the_years_that_have_both():
    indices = pd.DataFrame({"year": range(2001, 2007), "index": [1.0, 2, 3, 4, 5, 9]})
    rates = {"tiger": pd.Series([70.0, 10, 30, 20, 40, 50], range(2000, 2006))}
    tables = compared(
        indices.assign(survey="spawning", species="tiger"),
        rates,
        SurveyIndexSettings(species=["tiger"]),
        Notes(),
    )
    spearman = 1 - 6 * 2 / (5 * 24)
    assert tables["agreement"].iloc[0, 2:].tolist() == pytest.approx([5, spearman, 3])
    assert tables["cpue"].iloc[0][["index", "cpue"]].tolist() == pytest.approx([1 / 3, 1 / 3])


@pytest.mark.slow
def test_a_study_of_trawls_alone_runs_to_its_report(tmp_path):
    files = {"survey_trawls": TRAWLS, "survey_strata": STRATA}
    page = reported(tmp_path, files, survey_indices=SPECIES)
    assert "Survey indices" in page
    assert ">3.70<" in page
