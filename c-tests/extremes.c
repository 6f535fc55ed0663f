/* Extreme input gives the right value or a clear refusal. */
#include <math.h>

#include "requests.h"

enum { MILLION = 1000000 };

static void set_power(mpfr_ptr x, long exponent) { mpfr_set_si_2exp(x, 1, exponent, MPFR_RNDN); }

/* Whether the modulus of x is 2^exponent, to 50 bits. */
static int has_modulus(mpc_srcptr x, long exponent) {
    balls modulus = balls_new(2, 100);
    mpc_abs(mpc_realref(modulus.mid), x, MPFR_RNDN);
    set_power(mpc_realref(modulus.mid + 1), exponent);
    int holds = agree(modulus.mid, modulus.mid + 1, 50);
    balls_free(modulus);
    return holds;
}

static int all_overlap(balls x, balls y) {
    int holds = 1;
    for (size_t k = 0; k < x.count; k++) holds &= overlap(x, k, y, k);
    return holds;
}

/* By Gauss's sum, |theta_3(p/q + iy)| tends to (qy)^(-1/2), for q = 1 and p even, or for q even and p odd. */
static void next_to_the_real_axis(void) {
    balls tau = balls_new(1, 100000), theta = balls_new(4, 53);
    mpfr_ptr re = mpc_realref(tau.mid), im = mpc_imagref(tau.mid);
    set_power(im, -100000);
    CHECK_OK(certheta_all(theta.mid, theta.rad, 1, NULL, tau.mid, NULL));
    CHECK(has_modulus(theta.mid, 50000) && is_accurate(theta, 0, 51, theta.mid));
    mpfr_set_d(re, 5404319552844595 * 0x1p-54, MPFR_RNDN);
    CHECK_OK(certheta_all(theta.mid, theta.rad, 1, NULL, tau.mid, NULL));
    CHECK(has_modulus(theta.mid, 50000 - 27));

    set_power(im, -1000000000);
    CHECK_FAILS(certheta_all(theta.mid, theta.rad, 1, NULL, tau.mid, NULL), CERTHETA_ERR_LIMIT, "too far apart");
    if (!is_under_valgrind()) {
        set_power(im, -100000);
        mpfr_const_log2(re, MPFR_RNDN);
        CHECK_FAILS(certheta_all(theta.mid, theta.rad, 1, NULL, tau.mid, NULL), CERTHETA_ERR_LIMIT, "too many steps");
        CHECK(are_spoilt(theta, 4));
    }
    balls_free(tau);
    balls_free(theta);
}

/* Only the terms with n = 0 are left, and the odd classes underflow. */
static void far_up_the_cusp(int g) {
    job j = job_new((request){JET, g, 53, AUTO, 0, GENERIC}, 1);
    for (int k = 0; k < g * g; k++) mpfr_mul_2si(mpc_imagref(tau_of(j) + k), mpc_imagref(tau_of(j) + k), MILLION, MPFR_RNDN);
    CHECK_OK(job_run(j));
    for (size_t k = 0; k < j.out.count; k++) {
        CHECK(mpc_cmp_si(j.out.mid + k, k >> g == 0) == 0 && mpfr_sgn(j.out.rad + k) > 0);
        CHECK(mpfr_get_exp(j.out.rad + k) <= (k >> g ? mpfr_get_emin() + 8 : -51));
    }
    set_power(mpc_imagref(tau_of(j)), 1 << 24);
    CHECK_FAILS(job_run(j), CERTHETA_ERR_LIMIT, "exponent of tau[0][0]");
    job_free(j);
}

/* Each of these changes leaves every value as it was, to far more than 53 bits. */
static void long_inputs(int g) {
    job j = job_new((request){JET, g, 53, AUTO, 1, GENERIC}, 2), moved = job_new(j.request, 2);
    balls step = balls_new(1, 53);
    const long exponents[] = {MILLION, -MILLION};
    CHECK_OK(job_run(j));
    for (int n = 0; n < 2; n++) {
        set_power(mpc_realref(step.mid), exponents[n]);
        for (size_t k = 0; k < j.in.count; k++) {
            mpc_set_prec(moved.in.mid + k, MILLION + 100);
            CHECK(mpc_add(moved.in.mid + k, j.in.mid + k, step.mid, MPC_RNDNN) == 0);
        }
        CHECK_OK(job_run(moved));
        CHECK(all_overlap(j.out, moved.out) && is_accurate(moved.out, 0, 48, j.out.mid));
    }
    balls_free(step);
    job_free(j);
    job_free(moved);
}

/* Im tau = (1 1; 1 1 + e) is equivalent to the diagonal (1, e). */
static void nearly_singular(void) {
    balls tau = balls_of(4, 100100, (double[]){0, 1, 0, 1, 0, 1, 0, 1}), theta = balls_new(16, 53), one = balls_new(4, 99);
    mpfr_ptr corner = mpc_imagref(tau.mid + 3);
    CHECK_FAILS(certheta_all(theta.mid, theta.rad, 2, NULL, tau.mid, NULL), CERTHETA_ERR_DOMAIN, "minor is zero");
    mpfr_nextbelow(corner);
    CHECK_FAILS(certheta_all(theta.mid, theta.rad, 2, NULL, tau.mid, NULL), CERTHETA_ERR_DOMAIN, "minor is negative");
    set_power(corner, -100000);
    mpfr_add_ui(corner, corner, 1, MPFR_RNDN);
    CHECK_OK(certheta_all(theta.mid, theta.rad, 2, NULL, tau.mid, NULL));
    CHECK_OK(certheta_all(one.mid, one.rad, 1, NULL, tau.mid, NULL));
    mpc_mul_2si(one.mid, one.mid, 50000, MPC_RNDNN);
    CHECK(encloses(theta, 0, one.mid) && is_accurate(theta, 0, 50, one.mid));
    balls_free(tau);
    balls_free(theta);
    balls_free(one);
}

static void overflow(int g) {
    job j = job_new((request){JET, g, 53, AUTO, 0, GENERIC}, 3);
    const long exponents[] = {15, 30, 64, 1100, MILLION};
    for (int n = 0; n < 5; n++) {
        set_power(mpc_imagref(j.in.mid), exponents[n]);
        CHECK_FAILS(job_run(j), CERTHETA_ERR_RANGE, "overflows");
        CHECK(are_spoilt(j.out, j.out.count));
    }
    job_free(j);
}

/* A huge value must not drive the precision up for ever, nor fail a call that has not asked for it. */
static void beside_huge_values(void) {
    balls in = balls_of(6, 53, (double[]){0.1, 1.7e8, 0.2, 0.04, -0.1, 9.4e6, 0.1, 0.07, 0.1, 0.07, -0.2, 1e7});
    balls out = balls_new(96, 18);
    certheta_options *options = certheta_options_new();
    certheta_options_set_absolute(options, 20);
    CHECK_FAILS(certheta_jet(out.mid, out.rad, 2, in.mid, in.mid + 2, 2, options), CERTHETA_ERR_RANGE, "overflows");
    /* 2^-100000 from a zero of theta_3, among terms of about 2^(4.5e8). */
    balls zero = balls_of(2, 100001, (double[]){0.5, 10000.5, 0, 1});
    mpfr_nextabove(mpc_realref(zero.mid));
    CHECK_FAILS(certheta_one(out.mid, out.rad, 1, zero.mid, zero.mid + 1, 0, options), CERTHETA_ERR_ACCURACY, "budget");
    mpc_set_ui(out.mid + 1, 0, MPC_RNDNN);
    CHECK(encloses(out, 0, out.mid + 1));

    mpfr_swap(mpc_imagref(in.mid), mpc_imagref(in.mid + 1));
    set_power(mpc_imagref(in.mid + 2), 1000);
    set_power(mpc_imagref(in.mid + 5), 0);
    CHECK_OK(certheta_one(out.mid, out.rad, 2, in.mid, in.mid + 2, 14, NULL));
    CHECK(is_zero(out.mid) && mpfr_get_exp(out.rad) < mpfr_get_emin() + 8);
    certheta_options_free(options);
    balls_free(in);
    balls_free(out);
    balls_free(zero);
}

static void short_and_mixed_outputs(int method) {
    job j = job_new((request){JET, 2, 1200, method, 0, GENERIC}, 4), mixed = job_new(j.request, 4);
    const long precisions[] = {1, 2, 63, 64, 65, 1000, 7};
    CHECK_OK(job_run(j));
    mpc_srcptr largest = j.out.mid;
    for (size_t k = 0; k < 16; k++) largest = mpc_cmp_abs(j.out.mid + k, largest) > 0 ? j.out.mid + k : largest;
    for (size_t kinds = 1; kinds <= 7; kinds += 3) {
        for (size_t k = 0; k < 16; k++) {
            mpfr_set_prec(mpc_realref(mixed.out.mid + k), precisions[k % kinds]);
            mpfr_set_prec(mpc_imagref(mixed.out.mid + k), precisions[k / 2 % kinds]);
            mpfr_set_prec(mixed.out.rad + k, precisions[k / 3 % kinds]);
        }
        CHECK_OK(job_run(mixed));
        for (size_t k = 0; k < 16; k++) {
            long re = precisions[k % kinds], im = precisions[k / 2 % kinds];
            CHECK(encloses(mixed.out, k, j.out.mid + k) && is_accurate(mixed.out, k, (re < im ? re : im) - 2, largest));
        }
    }
    job_free(j);
    job_free(mixed);
}

static void negative_zeros(void) {
    balls plain = balls_of(6, 53, (double[]){0, 0, 0, 0, 0, 1.5, 0, 0, 0, 0, 0.25, 1});
    balls negative = balls_of(6, 53, (double[]){-0., -0., 0, -0., -0., 1.5, -0., 0, 0, -0., 0.25, 1});
    balls x = balls_new(16, 100), y = balls_new(16, 100);
    CHECK_OK(certheta_all(x.mid, x.rad, 2, plain.mid, plain.mid + 2, NULL));
    CHECK_OK(certheta_all(y.mid, y.rad, 2, negative.mid, negative.mid + 2, NULL));
    CHECK(are_identical(x, y) && is_zero(y.mid + 5) && mpfr_zero_p(y.rad + 5));
    CHECK_FAILS(certheta_all(y.mid, y.rad, 1, NULL, negative.mid, NULL), CERTHETA_ERR_DOMAIN, "is zero");
    balls_free(plain);
    balls_free(negative);
    balls_free(x);
    balls_free(y);
}

/* The inputs lie inside the array of outputs. */
static void aliasing(request r) {
    job j = job_new(r, 5), aliased = j;
    size_t count = j.in.count > j.out.count ? j.in.count : j.out.count;
    aliased.in = aliased.out = balls_new(count, r.bits);
    for (size_t k = 0; k < j.in.count; k++) mpc_set(aliased.in.mid + k, j.in.mid + k, MPC_RNDNN);
    CHECK_OK(job_run(j));
    CHECK_OK(job_run(aliased));
    aliased.out.count = j.out.count;
    CHECK(are_identical(j.out, aliased.out));
    balls_free(aliased.in);
    job_free(j);
}

/* theta_2(1, 1000i) is about -2 exp(-250 pi), and theta_2(1, 10^9 i) is past MPFR's range too. */
static void negative_underflow(void) {
    double z[] = {1, 0}, tau[] = {0, 1000}, theta[8], rad[4];
    CHECK_OK(certheta_all_d(theta, rad, 1, z, tau, NULL));
    CHECK(theta[4] == 0 && signbit(theta[4]) && !signbit(theta[5]) && rad[2] > 0);
    balls point = balls_of(2, 53, (double[]){1, 0, 0, 1e9}), out = balls_new(1, 53);
    for (int is_negative = 1; is_negative >= 0; is_negative--) {
        CHECK_OK(certheta_one(out.mid, out.rad, 1, is_negative ? point.mid : NULL, point.mid + 1, 2, NULL));
        CHECK(mpfr_zero_p(mpc_realref(out.mid)) && (mpfr_signbit(mpc_realref(out.mid)) != 0) == is_negative);
    }
    balls_free(point);
    balls_free(out);
}

int main(void) {
    negative_underflow();
    next_to_the_real_axis();
    nearly_singular();
    negative_zeros();
    if (!is_under_valgrind()) beside_huge_values();
    for (int g = 1; g <= (is_under_valgrind() ? 1 : 3); g++) {
        far_up_the_cusp(g);
        long_inputs(g);
        overflow(g);
    }
    for (int method = AUTO; method <= NEWTON; method++) {
        short_and_mixed_outputs(method);
        aliasing((request){JET, 2, 500, method, 0, FLAT});
    }
    aliasing((request){BATCH, 2, 100, AUTO, 50, GENERIC});
    aliasing((request){SEXTIC, 2, 100, AUTO, 0, GENERIC});
    aliasing((request){WEIERSTRASS, 1, 100, AUTO, 0, GENERIC});
    aliasing((request){REDUCE, 3, 100, AUTO, 0, FLAT});
    return finish();
}
