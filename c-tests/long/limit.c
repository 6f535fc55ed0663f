/* Genus 1 at the highest precision that the library accepts, or at the number of bits given as an argument.
 *
 * On the unit circle -1/tau is the mirror image of tau, so |theta_2| = |theta_4|. That holds only for the right nome,
 * whereas Jacobi's identity holds for any, and only for the right phases. Together they check every digit. */
#include <stdint.h>

#include "../check.h"

static int is_negligible(mpfr_srcptr x, long bits) { return mpfr_zero_p(x) || (mpfr_number_p(x) && mpfr_get_exp(x) < 8 - bits); }

int main(int count, char **arguments) {
    long bits = count > 1 ? atol(arguments[1]) : 1L << 30;
    mpfr_set_emin(mpfr_get_emin_min());
    balls tau = balls_of(1, bits, (double[]){7, 24}), theta = balls_new(4, bits);
    mpc_div_ui(tau.mid, tau.mid, 25, MPC_RNDNN);

    certheta_options *options = certheta_options_new();
    certheta_options_set_threads(options, 1);
    certheta_options_set_exponent_range(options, mpfr_get_emin(), mpfr_get_emax());
    /* The library's estimate is three times the peak, and would refuse a machine that has room. */
    certheta_options_set_memory(options, SIZE_MAX);
    CHECK_OK(certheta_all(theta.mid, theta.rad, 1, NULL, tau.mid, options));
    for (int k = 0; k < 3; k++) CHECK(is_accurate(theta, k, bits - 2, theta.mid));

    mpfr_ptr first = mpc_realref(tau.mid), second = mpc_imagref(tau.mid);
    mpc_norm(first, theta.mid + 1, MPFR_RNDN);
    mpc_norm(second, theta.mid + 2, MPFR_RNDN);
    CHECK(mpfr_cmp_d(first, 0.5) > 0);
    mpfr_sub(first, first, second, MPFR_RNDN);
    CHECK(is_negligible(first, bits));

    for (int k = 0; k < 6; k++) mpc_sqr(theta.mid + k / 2, theta.mid + k / 2, MPC_RNDNN);
    for (int k = 1; k < 3; k++) mpc_sub(theta.mid, theta.mid, theta.mid + k, MPC_RNDNN);
    CHECK(is_negligible(mpc_realref(theta.mid), bits) && is_negligible(mpc_imagref(theta.mid), bits));

    certheta_options_free(options);
    balls_free(tau);
    balls_free(theta);
    return finish();
}
