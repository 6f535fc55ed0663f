/* Arrays for a host without MPC. The caller's numbers keep their limbs in memory that GMP has not allocated, the exponent
 * range is the widest, and only certheta_floats_copy() ever sees those numbers. */
#include "check.h"

enum { BITS = 200, LIMBS = 4 };
#define GUARD ((mp_limb_t)0x5a5a5a5a)

typedef struct {
    mpfr_t x;
    mp_limb_t below, limbs[LIMBS], above;
} bigfloat;

static mpfr_ptr bigfloat_init(bigfloat *number, long bits) {
    number->below = number->above = GUARD;
    mpfr_custom_init_set(number->x, MPFR_NAN_KIND, 0, bits, number->limbs);
    return number->x;
}

static int is_intact(const bigfloat *number, long bits) {
    return number->below == GUARD && number->above == GUARD && mpfr_get_prec(number->x) == bits &&
           mpfr_custom_get_significand(number->x) == (void *)number->limbs;
}

static mpfr_ptr floats_new(size_t count, long bits) {
    mpfr_ptr array;
    if (!CHECK_OK(certheta_floats_new(&array, count, bits))) exit(1);
    return array;
}

/* Stores parts[k]/3, so that every limb matters. `expected` gets the same through MPC. */
static mpfr_ptr thirds(size_t count, const double *parts, balls expected) {
    mpfr_ptr array = floats_new(2 * count, BITS);
    for (size_t k = 0; k < 2 * count; k++) {
        bigfloat part;
        mpfr_set_d(bigfloat_init(&part, BITS), parts[k], MPFR_RNDN);
        mpfr_div_ui(part.x, part.x, 3, MPFR_RNDN);
        CHECK_OK(certheta_floats_copy(array, k, part.x, 0));
        mpfr_set(k % 2 ? mpc_imagref(expected.mid + k / 2) : mpc_realref(expected.mid + k / 2), part.x, MPFR_RNDN);
    }
    return array;
}

static int fetches(mpfr_srcptr array, size_t k, mpfr_srcptr expected) {
    bigfloat part;
    long bits = certheta_floats_precision(array, k);
    return certheta_floats_copy(bigfloat_init(&part, bits), 0, array, k) == CERTHETA_OK && is_intact(&part, bits) &&
           bits == mpfr_get_prec(expected) && mpfr_equal_p(part.x, expected);
}

static void theta_values(void) {
    const double z_parts[] = {0.25, 0.5, -1, 0.125}, tau_parts[] = {1, 4, 0.5, 1, 0.5, 1, -1, 5};
    balls z = balls_new(2, BITS), tau = balls_new(4, BITS), theta = balls_new(16, BITS);
    mpfr_ptr z_array = thirds(2, z_parts, z), tau_array = thirds(4, tau_parts, tau);
    mpfr_ptr out = floats_new(32, BITS), rad = floats_new(16, 30);
    certheta_options *options = certheta_options_new();
    CHECK_OK(certheta_options_set_method(options, CERTHETA_METHOD_AUTO));
    CHECK_OK(certheta_options_set_squares(options, 0));
    CHECK_OK(certheta_options_set_threads(options, 0));
    CHECK_OK(certheta_all((mpc_ptr)out, rad, 2, (mpc_srcptr)z_array, (mpc_srcptr)tau_array, options));
    certheta_options_free(options);

    CHECK_OK(certheta_all(theta.mid, theta.rad, 2, z.mid, tau.mid, NULL));
    for (size_t k = 0; k < 16; k++) {
        CHECK(fetches(out, 2 * k, mpc_realref(theta.mid + k)) && fetches(out, 2 * k + 1, mpc_imagref(theta.mid + k)));
        CHECK(fetches(rad, k, theta.rad + k));
    }
    mpfr_ptr arrays[] = {z_array, tau_array, out, rad, NULL};
    for (size_t k = 0; k < 5; k++) certheta_floats_free(arrays[k]);
    balls_free(z);
    balls_free(tau);
    balls_free(theta);
}

static void rounding_and_special_values(void) {
    bigfloat number, expected;
    mpfr_ptr array = floats_new(2, 70);
    CHECK(mpfr_zero_p(array) && mpfr_zero_p(array + 1));
    mpfr_const_pi(bigfloat_init(&number, BITS), MPFR_RNDN);
    mpfr_const_pi(bigfloat_init(&expected, 70), MPFR_RNDN);
    CHECK_OK(certheta_floats_copy(array, 1, number.x, 0));
    CHECK(fetches(array, 1, expected.x) && mpfr_zero_p(array));
    mpfr_set_inf(number.x, -1);
    CHECK(certheta_floats_copy(array, 0, number.x, 0) == CERTHETA_OK && mpfr_equal_p(array, number.x));
    mpfr_set_nan(number.x);
    CHECK(certheta_floats_copy(array, 0, number.x, 0) == CERTHETA_OK && mpfr_nan_p(array));

    for (int sign = -1; sign <= 1; sign += 2) {
        mpfr_set_ui_2exp(number.x, 1, sign * (1L << 40), MPFR_RNDN);
        mpfr_set_zero(array, 1);
        CHECK_FAILS(certheta_floats_copy(array, 0, number.x, 0), CERTHETA_ERR_RANGE, "exponent range");
        CHECK(mpfr_nan_p(array));
    }
    /* This is in range until it is rounded. */
    mpfr_set_ui_2exp(number.x, 1, (1L << 30) - 1, MPFR_RNDN);
    mpfr_nextbelow(number.x);
    CHECK_FAILS(certheta_floats_copy(array, 0, number.x, 0), CERTHETA_ERR_RANGE, "exponent range");
    CHECK_FAILS(certheta_floats_copy(array, 1, NULL, 0), CERTHETA_ERR_ARGUMENT, "source");
    CHECK_FAILS(certheta_floats_copy(NULL, 0, array, 0), CERTHETA_ERR_ARGUMENT, "destination");
    certheta_floats_free(array);
}

static void bad_sizes(void) {
    mpfr_ptr array = floats_new(0, 1);
    certheta_floats_free(array);
    CHECK_FAILS(certheta_floats_new(&array, 1, 0), CERTHETA_ERR_ARGUMENT, "precision");
    CHECK(array == NULL);
    CHECK_FAILS(certheta_floats_new(&array, 1, 1L << 40), CERTHETA_ERR_LIMIT, "precision");
    CHECK_FAILS(certheta_floats_new(&array, (size_t)1 << 62, 64), CERTHETA_ERR_LIMIT, "memory");
    CHECK_FAILS(certheta_floats_new(NULL, 1, 64), CERTHETA_ERR_ARGUMENT, "null");
    CHECK(certheta_floats_precision(NULL, 0) == 0);
}

int main(void) {
    mpfr_set_emin(mpfr_get_emin_min());
    mpfr_set_emax(mpfr_get_emax_max());
    theta_values();
    rounding_and_special_values();
    bad_sizes();
    return finish();
}
