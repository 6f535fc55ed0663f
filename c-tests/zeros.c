/* One characteristic at a zero: the scale of the promise comes from the others, without a search. */
#include <math.h>

#include "check.h"

enum { MAX_GENUS = 9, POINTS = 3 };
typedef enum { COUPLED, DIAGONAL, UNREDUCED, TALL, KINDS } kind;

static balls period_matrix(int g, kind k) {
    balls tau = balls_new((size_t)(g * g), 1200);
    for (int n = 0; n < g * g; n++) {
        if (n % (g + 1) == 0) mpc_set_d_d(tau.mid + n, 0.125, 1.25, MPC_RNDNN);
        else if (k != DIAGONAL) mpc_set_d_d(tau.mid + n, 0.0625, 0.125, MPC_RNDNN);
    }
    if (k == UNREDUCED) mpc_set_d_d(tau.mid, 3.125, 0.375, MPC_RNDNN);
    if (k == TALL) mpc_set_d_d(tau.mid + g * g - 1, 0.125, 1e7, MPC_RNDNN);
    return tau;
}

/* The ball holds 0. A search would have left a radius far under that of 53 bits. */
static void check_zero(balls out, size_t k, mpc_srcptr largest) {
    balls zero = balls_new(1, 53);
    CHECK(overlap(out, k, zero, 0));
    CHECK(is_accurate(out, k, 51, largest) && !is_accurate(out, k, 200, largest));
    balls_free(zero);
}

static void set_largest(mpc_ptr largest, int g, mpc_srcptr z, mpc_srcptr tau, const certheta_options *options) {
    /* In high genus the first term stands in for the others. It is the value of a characteristic that is not 0. */
    balls all = balls_new(g <= 6 ? (size_t)1 << 2 * g : 1, 20);
    mpc_set_ui(all.mid, 8, MPC_RNDNN);
    if (g <= 6) CHECK_OK(certheta_all(all.mid, NULL, g, z, tau, options));
    mpc_set_ui(largest, 0, MPC_RNDNN);
    for (size_t k = 0; k < all.count; k++) {
        if (mpc_cmp_abs(all.mid + k, largest) > 0) mpc_set(largest, all.mid + k, MPC_RNDNN);
    }
    balls_free(all);
}

/* z is 2^-1000 from a half period, so no symmetry shows the zero. */
static void near_zero(int g, kind k, int axes, int has_period, int squares) {
    balls tau = period_matrix(g, k), z = balls_new((size_t)(POINTS * g), 1200), out = balls_new(POINTS + 1, 53);
    long a[MAX_GENUS] = {0}, b[MAX_GENUS] = {0}, characteristic = 0;
    for (int j = 0; j < g; j++) {
        if (has_period) mpc_div_2ui(z.mid + j, tau.mid + j * g, 1, MPC_RNDNN);
        mpfr_add_d(mpc_realref(z.mid + j), mpc_realref(z.mid + j), j < axes ? 0.5 : 0, MPFR_RNDN);
        mpfr_add_d(mpc_realref(z.mid + j), mpc_realref(z.mid + j), 0x1p-1000, MPFR_RNDN);
        a[j] = 3 * (j < axes && !has_period);
        characteristic |= a[j] / 3 << (2 * g - 1 - j);
    }
    for (int n = g; n < POINTS * g; n++) mpc_set(z.mid + n, z.mid + n - g, MPC_RNDNN);
    certheta_options *options = certheta_options_new();
    certheta_options_set_budget(options, 0);
    certheta_options_set_squares(options, squares);
    mpc_ptr largest = out.mid + POINTS;
    set_largest(largest, g, z.mid, tau.mid, options);

    certheta_prepared *prepared;
    CHECK_OK(certheta_prepare(&prepared, g, tau.mid, 53, NULL));
    CHECK_OK(certheta_one(out.mid, out.rad, g, z.mid, tau.mid, characteristic, options));
    CHECK_OK(certheta_rational(out.mid + 1, out.rad + 1, g, z.mid, tau.mid, a, b, 6, options));
    CHECK(overlap(out, 0, out, 1));
    for (int round = 0; round < 2; round++) {
        for (size_t n = 0; n < 2 + (size_t)round; n++) {
            if (squares) CHECK(is_accurate(out, n, 51, largest) && !is_accurate(out, n, 400, largest));
            else check_zero(out, n, largest);
        }
        if (!round) CHECK_OK(certheta_prepared_batch(out.mid, out.rad, z.mid, prepared, characteristic, POINTS, options));
    }
    certheta_prepared_free(prepared);
    certheta_options_free(options);
    balls_free(tau);
    balls_free(z);
    balls_free(out);
}

/* At the half period itself the value is exactly 0, in doubles and under relative accuracy too. */
static void at_zero(int g, kind k) {
    balls tau = period_matrix(g, k);
    double entries[2 * MAX_GENUS * MAX_GENUS], z[2][2 * MAX_GENUS] = {{0.5}, {0.5}}, theta[2], rad, growth;
    for (int n = 0; n < 2 * g * g; n++) {
        entries[n] = mpfr_get_d(n % 2 ? mpc_imagref(tau.mid + n / 2) : mpc_realref(tau.mid + n / 2), MPFR_RNDN);
        if (n < 2 * g) z[1][n] += entries[n] / 2;
    }
    certheta_options *options = certheta_options_new();
    for (int round = 0; round < 4; round++) {
        certheta_options_set_accuracy(options, round / 2);
        long characteristic = round % 2 ? 0 : 1L << (2 * g - 1);
        CHECK_OK(certheta_batch_d(theta, &rad, &growth, g, z[round % 2], entries, characteristic, 1, options));
        CHECK(theta[0] == 0 && theta[1] == 0 && rad == 0);
    }
    certheta_options_free(options);
    balls_free(tau);
}

/* The function with the characteristic (1/3, 0) vanishes at (1 + tau)/2 - tau/3. */
static void third_of_a_period(int g) {
    balls tau = period_matrix(g, COUPLED), z = balls_new((size_t)g, 1200), out = balls_new(2, 53);
    long a[MAX_GENUS] = {1}, b[MAX_GENUS] = {0};
    for (int j = 0; j < g; j++) mpc_div_ui(z.mid + j, tau.mid + j, 6, MPC_RNDNN);
    mpfr_add_d(mpc_realref(z.mid), mpc_realref(z.mid), 0.5, MPFR_RNDN);
    mpc_set_ui(out.mid + 1, 4, MPC_RNDNN);
    CHECK_OK(certheta_rational(out.mid, out.rad, g, z.mid, tau.mid, a, b, 3, NULL));
    check_zero(out, 0, out.mid + 1);
    balls_free(tau);
    balls_free(z);
    balls_free(out);
}

int main(void) {
    for (int g = 1; g <= (is_under_valgrind() ? 3 : MAX_GENUS); g++) {
        for (kind k = COUPLED; k < (g == 1 ? TALL : g < 8 ? KINDS : DIAGONAL); k++) {
            near_zero(g, k, 1, 0, g % 2 && k == COUPLED);
            near_zero(g, k, 1, 1, 0);
            /* Here every factor vanishes, and so does every characteristic that differs in fewer than g places. */
            if (k == DIAGONAL) near_zero(g, k, g, 0, 0);
            at_zero(g, k);
        }
        third_of_a_period(g);
    }
    return finish();
}
