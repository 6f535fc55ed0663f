/* The extended Borchardt mean of (u, u) and (s, s) is u. At this length its products have digits of 10 bits. */
#include <stdint.h>

#include "../check.h"

enum { BITS = 571000000 };

int main(void) {
    balls u = balls_new(2, BITS), s = balls_new(2, BITS), mean = balls_new(1, BITS);
    gmp_randstate_t random;
    gmp_randinit_default(random);
    for (int k = 0; k < 2; k++) {
        mpc_ptr pair = k ? u.mid : s.mid;
        mpfr_urandomb(mpc_realref(pair), random);
        mpc_add_ui(pair, pair, 1, MPC_RNDNN);
        mpc_set(pair + 1, pair, MPC_RNDNN);
    }
    certheta_options *options = certheta_options_new();
    certheta_options_set_memory(options, SIZE_MAX);
    CHECK_OK(certheta_borchardt_extended_mean(mean.mid, mean.rad, 1, u.mid, s.mid, 0, NULL, NULL, options));
    CHECK(encloses(mean, 0, u.mid) && is_accurate(mean, 0, BITS - 2, u.mid));

    certheta_options_free(options);
    gmp_randclear(random);
    balls_free(u);
    balls_free(s);
    balls_free(mean);
    return finish();
}
