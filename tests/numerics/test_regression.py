import numpy as np
import pytest
import statsmodels.api as sm
from scipy import linalg, sparse
from scipy.special import expit, ndtri

from prawnstock.numerics.regression.families import Binomial, Gaussian, Tweedie, likeliest_tweedie
from prawnstock.numerics.regression.glm import engine_for, fit_glm
from prawnstock.numerics.regression.reml import fit_gam
from prawnstock.numerics.regression.splines import tensor, thin_plate
from prawnstock.numerics.regression.uncertainty import clustered_covariance
from support.fleets import tweedie_draws

# Evenly scattered numbers that R makes alike: i <- 1:400; x <- (i * 0.6180339887) %% 1, and so on.
ROW = np.arange(1, 401)
X, Z, U = ROW * 0.6180339887 % 1, ROW * 0.7548776662 % 1, ROW**2 * 0.4142135624 % 1
XZ, NOISE = np.column_stack([X, Z]), 0.3 * ndtri(U)
NEW = np.array([[0.1, 0.2], [0.5, 0.7], [0.9, 0.4]])


@pytest.mark.parametrize(
    ("basis", "y", "family", "edf", "predicted"),
    [  # From mgcv 1.8-41 by REML: s(bs="cr"), s(bs="cc"), te(np=FALSE), s(x, z), and bam.
        (
            tensor(XZ[:, :1], [10], [None]),
            np.sin(5 * X) + NOISE,
            Gaussian(),
            7.9715,
            [0.52048, 0.59663, -0.98231],
        ),
        (
            tensor(XZ[:, :1], [8], [1.0]),
            np.sin(2 * np.pi * X) + NOISE,
            Gaussian(),
            6.5877,
            [0.62993, 0.00178, -0.60357],
        ),
        (
            tensor(XZ, [5, 5], [None] * 2),
            np.sin(4 * X) * Z + NOISE,
            Gaussian(),
            9.1274,
            [0.11381, 0.63906, -0.15632],
        ),
        (
            thin_plate(XZ, 30),
            np.sin(4 * X) * Z + NOISE,
            Gaussian(),
            19.5699,
            [0.07330, 0.65630, -0.13286],
        ),
        (
            tensor(XZ[:, :1], [10], [None]),
            1.0 * (expit(2 * np.sin(5 * X)) > U),
            Binomial(),
            5.1447,
            [0.65397, 1.13500, -1.44488],
        ),
    ],
)
def test_reml_gives_mgcvs_fit(basis, y, family, edf, predicted):
    def design(values):
        return np.column_stack(
            [np.ones(len(values)), basis.columns(values[:, : 1 + (basis.size > 10)])]
        )

    fitted = fit_gam(design(XZ), y, family, linalg.block_diag(np.zeros((0, 1)), basis.penalties))
    assert fitted.converged
    assert fitted.edf.sum() == pytest.approx(edf, abs=2e-3)
    assert list(design(NEW) @ fitted.coefficients) == pytest.approx(predicted, abs=1e-4)


def test_the_tweedie_density_is_mgcvs():
    y, mean = np.array([0, 0.5, 3, 40]), np.array([2, 1, 4, 30])
    assert Tweedie(1.4).log_likelihood(y, np.log(mean), 1.7) == pytest.approx(-8.8332058)


def test_the_tweedie_power_is_recovered():
    rng = np.random.default_rng(0)
    eta = rng.normal(3, 1, 4000)
    assert likeliest_tweedie(tweedie_draws(np.exp(eta), 1.3, 5, rng), eta).power == pytest.approx(
        1.3, abs=0.03
    )


def problem(family):
    rng = np.random.default_rng(0)
    groups = rng.integers(25, size=1500)
    x = np.column_stack(
        [np.ones(1500), rng.normal(size=(1500, 2)), np.eye(12)[rng.integers(12, size=1500), 1:]]
    )
    offset = rng.normal(0, 0.3, 1500)
    eta = x @ rng.normal(0, 0.5, 14) + offset + rng.normal(0, 0.3, 25)[groups]
    y = {
        Gaussian: eta + rng.normal(size=1500),
        Binomial: 1.0 * (rng.random(1500) < expit(eta)),
        Tweedie: tweedie_draws(np.exp(eta), 1.5, 1, rng),
    }[type(family)]
    return x, y, offset, groups


@pytest.mark.parametrize(
    ("family", "theirs"),
    [
        (Gaussian(), sm.families.Gaussian()),
        (Binomial(), sm.families.Binomial()),
        (Tweedie(1.5), sm.families.Tweedie(var_power=1.5)),
    ],
)
def test_statsmodels_and_glum_give_one_fit_with_statsmodels_clustered_errors(family, theirs):
    x, y, offset, groups = problem(family)
    small, large = (
        fit_glm(sparse.csc_array(x), y, family, offset, engine=e) for e in ("statsmodels", "glum")
    )
    assert small.converged
    assert large.converged
    np.testing.assert_allclose(small.coefficients, large.coefficients, atol=1e-8)
    direct = sm.GLM(y, x, theirs, offset=offset).fit(
        cov_type="cluster", cov_kwds={"groups": groups}
    )
    ours = np.sqrt(np.diag(clustered_covariance(sparse.csc_array(x), large, groups)))
    # For the Tweedie family statsmodels uses the observed information, and we the expected.
    np.testing.assert_allclose(ours, direct.bse, rtol=0.1 if isinstance(family, Tweedie) else 1e-6)


def test_the_designs_size_chooses_the_engine():
    assert (engine_for(5_000, 50), engine_for(200_000, 380)) == ("statsmodels", "glum")


def test_the_effect_of_one_group_keeps_its_error():
    rng = np.random.default_rng(0)
    groups = np.repeat(np.arange(20), 100)
    x = sparse.csc_array(np.column_stack([np.ones(2000), np.eye(20)[groups, 1:]]))
    covariance = clustered_covariance(x, fit_glm(x, rng.normal(size=2000), Gaussian()), groups)
    # The difference of two means of 100.
    assert np.sqrt(covariance[5, 5]) == pytest.approx(np.sqrt(2 / 100), rel=0.05)
