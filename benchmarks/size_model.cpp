// The objective of prawnstock.sizes.model for one species, as a TMB template.
#include <TMB.hpp>

// atomic::matmul, which TMB's manual recommends, copies the growth matrix in every week.
// TMBad::matmul reads it where it lies on the tape.
enum Product { in_place, atomic_copy, plain };

matrix<double> times(matrix<double> &a, const matrix<double> &b, int) { return a * b; }

template <class Type>
matrix<Type> times(matrix<Type> &a, const matrix<Type> &b, int product) {
  if (product == plain && b.cols() == 1) return a * b;
  if (product != in_place) return atomic::matmul(a, b);
  return TMBad::matmul(static_cast<const TMBad::vmatrix &>(a), static_cast<const TMBad::vmatrix &>(b));
}

template <class Type>
Type objective_function<Type>::operator()() {
  DATA_VECTOR(lengths); DATA_SCALAR(mortality); DATA_VECTOR(mass); DATA_VECTOR(f);
  DATA_VECTOR(catch_t); DATA_IVECTOR(month); DATA_VECTOR(weeks_in_month); DATA_IVECTOR(late);
  DATA_IVECTOR(survey); DATA_IVECTOR(survey_week); DATA_VECTOR(index); DATA_VECTOR(variance);
  DATA_IVECTOR(source); DATA_IVECTOR(sample_week); DATA_IVECTOR(sample_sex);
  DATA_VECTOR(shares); DATA_VECTOR(effective);
  DATA_IVECTOR(tag_sex); DATA_IVECTOR(tag_weeks); DATA_IVECTOR(released); DATA_IVECTOR(recaptured);
  DATA_VECTOR(neighbours); DATA_VECTOR(weights); DATA_INTEGER(product);
  PARAMETER_VECTOR(x);
  const int n = lengths.size(), weeks = f.size(), years = weeks / 52;
  vector<Type> p = exp(x.head(14)), logs = x.tail(years), monthly(12);
  monthly(0) = 1;
  monthly.tail(11) = exp(x.segment(14, 11));
  monthly /= monthly.sum();

  std::vector<vector<Type>> selectivity = {
      1 / (1 + exp(-log(19.) * (lengths - p(6)) / p(7))),
      exp((p(8) * (log(lengths / p(8)) + Type(1)) - lengths) / p(9)),
      1 / (1 + exp(-log(19.) * (lengths - p(10)) / p(11)))};
  matrix<Type> survival(n, weeks), mean_share(n, weeks);
  for (int t = 0; t < weeks; t++)
    for (int l = 0; l < n; l++) {
      Type minus_z = f(t) > 0 ? -mortality - f(t) * selectivity[0](l) : -mortality;
      survival(l, t) = exp(minus_z);
      mean_share(l, t) = (survival(l, t) - 1) / minus_z;
    }

  Type total = 0;
  std::vector<matrix<Type>> mean(2, matrix<Type>(n, weeks));
  for (int g = 0; g < 2; g++) {
    matrix<Type> growth(n, n), carried(n, 1), kept(n, n), identity(n, n);
    for (int i = 0; i < n; i++) {
      Type centre = lengths(i) + (p(g) - lengths(i)) * (1 - exp(-p(2 + g))), below = 0;
      for (int j = 0; j < n; j++) {
        Type next = j + 1 < n ? pnorm((lengths(j) + 0.5 - centre) / p(4 + g)) : Type(1);
        growth(j, i) = next - below;
        below = next;
      }
    }
    identity.setIdentity();
    carried.setZero();
    kept = identity;
    for (int w = 0; w < 52; w++) {
      carried(0, 0) += exp(logs(0)) * monthly(month(w)) / weeks_in_month(month(w)) / 2;
      carried = times(growth, carried, product) * exp(-mortality);
      kept = times(growth, kept, product);
      for (int k = 0; k < tag_sex.size(); k++)
        if (tag_sex(k) == g && tag_weeks(k) == w + 1)
          total -= weights(6) * log(kept(recaptured(k), released(k)) + 1e-10);
    }
    matrix<Type> lost = identity - kept * exp(-52 * mortality);
    carried = atomic::matmul(atomic::matinv(lost), carried);
    for (int t = 0; t < weeks; t++) {
      int w = t % 52, year = std::min(t / 52 + late(w), years - 1);
      carried(0, 0) += exp(logs(year)) * monthly(month(w)) / weeks_in_month(month(w)) / 2;
      mean[g].col(t) = carried.cwiseProduct(mean_share.col(t));
      matrix<Type> left = carried.cwiseProduct(survival.col(t));
      carried = times(growth, left, product);
    }
  }

  Type squares = 0, count = 0;
  vector<Type> female = selectivity[0] * mass.head(n), male = selectivity[0] * mass.tail(n);
  for (int y = 0; y < years; y++) {
    Type observed = 0, predicted = 0;
    for (int t = 52 * y; t < 52 * y + 52; t++) {
      if (!(f(t) > 0)) continue;
      Type caught = 0;
      for (int l = 0; l < n; l++) caught += mean[0](l, t) * female(l) + mean[1](l, t) * male(l);
      observed += catch_t(t);
      predicted += f(t) * caught;
      if (catch_t(t) > 0) squares += pow(sqrt(catch_t(t)) - sqrt(f(t) * caught), 2), count += 1;
    }
    if (observed > 0) total += weights(1) * pow(log(observed / predicted) / 0.1, 2) / 2;
  }
  total += weights(0) * count * (log(squares / count) + 1) / 2;

  for (int s = 0; s < 2; s++) {
    Type sum = 0, first = 0, second = 0;
    for (int k = 0; k < survey.size(); k++) {
      if (survey(k) != s) continue;
      vector<Type> both = mean[0].col(survey_week(k)) + mean[1].col(survey_week(k));
      Type gap = log(index(k) / (both * selectivity[1 + s]).sum());
      Type v = variance(k) + p(12 + s) * p(12 + s);
      sum += 1 / v, first += gap / v, second += gap * gap / v + log(v);
    }
    total += weights(2 + s) * (second - first * first / sum) / 2;
  }

  for (int k = 0; k < source.size(); k++) {
    vector<Type> sizes = mean[sample_sex(k)].col(sample_week(k));
    sizes *= selectivity[source(k)];
    sizes /= sizes.sum();
    Type weight = weights(4 + (source(k) > 0)) * effective(k);
    for (int l = 0; l < n; l++) {
      Type share = shares(k * n + l);
      if (share > 0) total += weight * share * log(share / (sizes(l) + 1e-10));
    }
  }

  for (int m = 0; m < 12; m++)
    total += weights(7) * pow(monthly((m + 11) % 12) - 2 * monthly(m) + monthly((m + 1) % 12), 2);
  for (int y = 0; y < years; y++) {
    Type gap = logs(y) - (neighbours.segment(y * years, years) * logs).sum();
    total += weights(8) * pow(logs(y) - logs.sum() / years, 2) + gap * gap / 0.5;
  }
  total += x.segment(14, 11).square().sum() / 50;
  return total + (x.segment(12, 2) - Type(log(0.2))).square().sum() / 8;
}
