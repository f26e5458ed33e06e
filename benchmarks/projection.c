/* The strategy evaluation's projection as a plain loop, for benchmarks/mse.py to time and check. */
#include <math.h>

typedef struct {
    double mass[12], spawning[12], availability[12], shares[12], factors[12], spawned[6], recent[2];
    double survival, alpha, beta, survivors, b_msy, b_lim, f_target, q, power, power_step, sigma_r;
    double repeats_below, sigma_i, delays, always_doubles, last_catch, shift;
} Case;

typedef struct {
    double open[12], open_in_el_nino[12];
    double limit, first_breach, hockey_stick, moves_effort, trigger, max_days;
} Rule;

typedef struct {
    double price[12], late[12], opens_season[12], windows[2][12];
    double sigma, low_sigma, low;
} Shared;

enum { TOTALS = 13 };

/* effects is (2, climates); each draw is (replicate, year); out is (replicate, TOTALS).
   The past's deviations are in rising order, and a recruitment year is a calendar year. */
void project(const Case *c, const Rule *rule, const Shared *s, const double *effects,
             const double *el_nino, int climates, const double *deviations, int past,
             const double *recruitment, const double *implementation, const double *observation,
             const long *climate, int replicates, int years, double *out) {
    double shares[12], open = 0, planned = 0;
    for (int m = 0; m < 12; m++) open += c->shares[m] * rule->open[m];
    for (int m = 0; m < 12; m++) {
        shares[m] = c->shares[m] * rule->open[m] * (1 + rule->moves_effort * (1 - open) / open) * c->factors[m];
        planned += shares[m];
    }
    for (int r = 0; r < replicates; r++) {
        double spawned[6], survivors = c->survivors, older = c->recent[0], last = c->recent[1];
        double to_repeat = NAN, before = c->last_catch, *total = out + r * TOTALS;
        int poor = 0;
        for (int i = 0; i < 6; i++) spawned[i] = c->spawned[i];
        for (int y = 0; y < years; y++) {
            int at = r * years + y, when = climate[at], repeated = !isnan(to_repeat), stopped = 0;
            double limit = (rule->limit - 1e-12) * c->b_msy;
            int due = older < limit && last < limit, delayed = c->delays && poor;
            double doubling = delayed && (due || c->always_doubles) ? 2 : 1, share = 1;
            if (rule->hockey_stick) share = last < limit ? rule->first_breach : fmin(1, last / c->b_msy);
            double f = due && !delayed ? 0 : c->f_target * share * doubling;
            double usual = c->q * (c->power + (y + 1) * c->power_step);
            double rate = usual * exp(effects[climates + when]);
            f = fmin(f, rule->max_days * usual / planned) * exp(c->sigma_i * doubling * implementation[at]);
            int rank = fmin(past * erfc(-recruitment[at] / sqrt(2)) / 2, past - 1);
            double deviation = repeated ? to_repeat : deviations[rank];
            double multiplier = exp(deviation + effects[when] + c->shift - c->sigma_r * c->sigma_r / 2);
            double error = exp(s->sigma * observation[at]), low_error = exp(s->low_sigma * observation[at]);
            double spawners = 0, caught = 0, gaps[2] = {0, 0};
            for (int m = 0; m < 12; m++) {
                double parents = spawned[m % 6];
                double numbers = survivors + multiplier * c->alpha * parents / (c->beta + parents);
                spawners += spawned[m % 6] = c->spawning[m] * c->mass[m] * numbers;
                if (s->opens_season[m]) stopped = 0;
                double harvest = stopped ? 0 : f * shares[m] * c->availability[m];
                if (el_nino[when]) harvest *= rule->open_in_el_nino[m];
                if (harvest > 0.9) harvest = 0.9 + 0.09 * tanh((harvest - 0.9) / 0.09);
                double biomass = c->mass[m] * numbers * c->survival;
                survivors = numbers * c->survival * (1 - harvest);
                if (harvest > 0) {
                    double cpue = rate * biomass * c->availability[m], taken = biomass * harvest;
                    cpue *= cpue < s->low ? low_error : error;
                    caught += taken;
                    total[2] += taken * s->price[m];
                    total[3] += taken / cpue;
                    total[4] += cpue;
                    total[5] += 1;
                    total[6] += cpue * s->late[m];
                    total[7] += s->late[m];
                    for (int w = 0; w < 2; w++) gaps[w] += s->windows[w][m] * (cpue - s->low);
                    if (cpue < rule->trigger) stopped = 1;
                }
            }
            total[0] += spawners;
            total[1] += caught;
            total[8] += due && !delayed;
            if (before > 0) total[9] += fabs(caught - before) / before, total[10] += 1;
            total[11] += spawners < c->b_lim;
            total[12] += spawners >= c->b_msy;
            to_repeat = !repeated && deviation < c->repeats_below ? deviation : NAN;
            older = last, last = spawners, before = caught, poor = gaps[0] < 0 || gaps[1] < 0;
        }
    }
}
