"""The size-structured fit beside its data, and the curves that it estimates."""

import jax.numpy as jnp
import numpy as np
import pandas as pd

from prawnstock.engine.tables import Tables, whole_stage
from prawnstock.stocks.size_structured.dynamics import WEEKS
from prawnstock.stocks.size_structured.model import SEXES, SOURCES, SizeModel, predict
from prawnstock.stocks.size_structured.subject import SizeSubject


def review_sizes(subject: SizeSubject | None) -> Tables:
    """The `sizes/` tables."""
    if subject is None or subject.fitted is None:
        return whole_stage("sizes")
    found: dict[str, list[pd.DataFrame]] = {}
    for name, model, x in subject.each(subject.fitted):
        predicted, curve = predict(model, x), subject.ricker(model, x)
        selectivity = pd.DataFrame(
            np.asarray(model.unpack(jnp.asarray(x))[1]).T, model.known.lengths, list(SOURCES)
        )
        selectivity = selectivity.iloc[:, np.unique(model.compositions.source)]
        weekly = {
            "year": np.repeat(subject.years, WEEKS),
            "week": np.tile(np.arange(WEEKS) + 1, subject.years.size),
            "observed_t": model.catch_t[:-1].ravel(),
            "predicted_t": np.ravel(predicted["catch_t"][:-1]),
        }
        frames = {
            "catch": pd.DataFrame(weekly),
            "lengths": _lengths(model, np.asarray(predicted["shares"]), subject.years[0]),
            "selectivity": selectivity.reset_index(names="length_mm").melt(
                "length_mm", var_name="source"
            ),
            "pairs": subject.pairs(model, x),
            "ricker": pd.DataFrame([curve[:4]], columns=curve._fields[:4]),
        }
        for table, frame in frames.items():
            found.setdefault(table, []).append(frame.assign(species=name))
    return whole_stage(
        "sizes",
        surveys=subject.surveys(subject.fitted),
        **{table: pd.concat(own) for table, own in found.items()},
    )


def _lengths(model: SizeModel, predicted: np.ndarray, first_year: int) -> pd.DataFrame:
    samples, sizes = model.compositions, model.known.lengths
    each = {
        "source": np.array(SOURCES)[samples.source],
        "year": first_year + samples.week // WEEKS,
        "week": samples.week % WEEKS + 1,
        "sex": np.array(SEXES)[samples.sex],
        "effective_size": samples.effective,
    }
    return pd.DataFrame(
        {name: np.repeat(values, sizes.size) for name, values in each.items()}
    ).assign(
        length_mm=np.tile(sizes, len(predicted)),
        observed=samples.shares.ravel(),
        predicted=predicted.ravel(),
    )
