/* Genus 2 theta constants by Newton's iteration: its cost at every height, and a check at a high precision. */
#include <math.h>
#include <sys/resource.h>
#include <time.h>

#include "../c-tests/check.h"

static const char USAGE[] =
    "usage: newton-bench heights BITS DEPTH LOW...     times over that of a generic point\n"
    "       newton-bench agree BITS                    Newton against duplication\n"
    "DEPTH divides tau_12 by 2^DEPTH, and each LOW is a row's Im tau_11.\n";

/* Im tau has this diagonal, and the mantissas fill the precision. */
static balls point(long bits, double low, double high, long depth) {
    balls tau = balls_of(4, bits, (const double[]){0.47, low, 0.31, 0.3 * low, 0.31, 0.3 * low, -0.43, high});
    mpfr_t factor;
    mpfr_init2(factor, bits);
    mpfr_set_d(factor, 1.0001, MPFR_RNDN);
    mpfr_sqrt(factor, factor, MPFR_RNDN);
    for (int k = 0; k < 4; k++) {
        mpc_mul_fr(tau.mid + k, tau.mid + k, factor, MPC_RNDNN);
        mpc_div_2si(tau.mid + k, tau.mid + k, k % 3 ? depth : 0, MPC_RNDNN);
    }
    mpfr_clear(factor);
    return tau;
}

/* The processor time of one call on one thread, which consumes tau. */
static double seconds(balls theta, balls tau, int method) {
    certheta_options *options = certheta_options_new();
    CHECK_OK(certheta_options_set_method(options, method));
    CHECK_OK(certheta_options_set_threads(options, 1));
    clock_t start = clock();
    CHECK_OK(certheta_all(theta.mid, theta.rad, 2, NULL, tau.mid, options));
    double elapsed = (double)(clock() - start) / CLOCKS_PER_SEC;
    certheta_options_free(options);
    balls_free(tau);
    return elapsed;
}

static balls generic(long bits) {
    return point(bits, 1.2, 1.6, 0);
}

/* The best of three times at this point, over the best of three at a generic one. The two take turns. */
static double ratio(balls theta, long bits, double low, double high, long depth) {
    double here = INFINITY, there = INFINITY;
    for (int run = 0; run < 3; run++) {
        there = fmin(there, seconds(theta, generic(bits), CERTHETA_METHOD_NEWTON));
        here = fmin(here, seconds(theta, point(bits, low, high, depth), CERTHETA_METHOD_NEWTON));
    }
    return here / there;
}

/* The dearest points are on either side of bits/6, where the tall direction starts to be summed. */
static void heights(long bits, long depth, int rows, char **lows) {
    const double highs[] = {1, 100, bits / 16.0, bits / 6.0, bits / 6.0 + 100, 1e6};
    balls theta = balls_new(16, bits);
    printf("| Im tau_11 \\ Im tau_22 |");
    for (int k = 0; k < 6; k++) printf(" %.0f |", highs[k]);
    for (int j = 0; j < rows; j++) {
        double low = atof(lows[j]);
        printf("\n| %.0f |", low);
        for (int k = 0; k < 6; k++) {
            if (highs[k] >= low) printf(" %.2f", ratio(theta, bits, low, highs[k], depth));
            printf(" |");
        }
    }
    printf("\n");
    balls_free(theta);
}

static void agree(long bits) {
    balls first = balls_new(16, bits), second = balls_new(16, bits);
    double first_call = seconds(first, generic(bits), CERTHETA_METHOD_DUPLICATION);
    double next_call = seconds(first, generic(bits), CERTHETA_METHOD_DUPLICATION);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    printf("duplication: %.2f s at first, then %.2f s, in %ld MB\n", first_call, next_call, usage.ru_maxrss * 1024 / 1000000);
    printf("newton: %.1f s\n", seconds(second, generic(bits), CERTHETA_METHOD_NEWTON));
    for (int k = 0; k < 16; k++) {
        CHECK(overlap(first, k, second, k));
        CHECK(is_accurate(first, k, bits - 3, first.mid) && is_accurate(second, k, bits - 3, first.mid));
    }
    balls_free(first), balls_free(second);
}

int main(int count, char **arguments) {
    long bits = count > 2 ? atol(arguments[2]) : 0;
    if (bits >= 8 && count > 4 && strcmp(arguments[1], "heights") == 0) {
        heights(bits, atol(arguments[3]), count - 4, arguments + 4);
    } else if (bits >= 8 && count == 3 && strcmp(arguments[1], "agree") == 0) {
        agree(bits);
    } else {
        fputs(USAGE, stderr);
        return 2;
    }
    return finish();
}
