/* Times for hyperelliptic curves, on one thread. Each time is for a new curve, and the best of a few runs.
 *
 *   curves peer        lines "degree bits milliseconds polynomial" for the period matrices that PARI is timed on too
 *   curves lifting     tau beside the theta constants there, the Abel-Jacobi map at two precisions, and the peak memory
 *   curves methods     integration beside lifting
 *   curves hard        clusters of roots, and the inverse map
 */
#define _DEFAULT_SOURCE
#include <sys/resource.h>
#include <time.h>

#include "../c-tests/curves.h"

enum { TAU, PERIODS, POINT, INVERSE };

static certheta_options *options;

static double now(void) {
    struct timespec t;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &t);
    return 1e3 * (double)t.tv_sec + 1e-6 * (double)t.tv_nsec;
}

/* Milliseconds from the coefficients to the result. */
static double time_of(int task, balls f, mpfr_prec_t bits) {
    int g = ((int)f.count - 2) / 2;
    balls out = balls_new(2 * g * g, bits), point = balls_new(2, 53), z = balls_new(g, 53);
    mpc_set_d_d(point.mid, 0.3, 0.7, RND), mpc_set_d_d(point.mid + 1, 1, 0.3, RND);
    for (int j = 0; j < g; j++) mpc_set_d_d(z.mid + j, 0.1 + 0.37 * j, 0.2, RND);
    double best = 1e300, total = 0;
    for (int run = 0; run < 20 && (total < 100 || (run < 2 && total < 3000)); run++) {
        double start = now();
        certheta_curve *curve = curve_of(f, options);
        CHECK_OK(task == TAU       ? certheta_curve_tau(out.mid, out.rad, curve, options)
                 : task == PERIODS ? certheta_curve_periods(out.mid, out.rad, curve, options)
                 : task == POINT   ? certheta_curve_abel_jacobi(out.mid, out.rad, curve, point.mid, NULL, 1, NULL, options)
                                   : certheta_curve_jacobi_inverse(out.mid, out.rad, curve, z.mid, options));
        certheta_curve_free(curve);
        double time = now() - start;
        best = time < best ? time : best, total += time;
    }
    balls_free(out), balls_free(point), balls_free(z);
    return best;
}

static void peer(void) {
    const int degrees[] = {6, 8, 12, 20, 30}, bits[] = {128, 512, 2000};
    for (int j = 0; j < 5; j++) {
        for (int sample = 0; sample < 3; sample++) {
            balls f = random_polynomial(degrees[j], 1);
            for (int k = 0; k < 3; k++) {
                printf("%d %d %.4g ", degrees[j], bits[k], time_of(PERIODS, f, bits[k]));
                for (size_t n = 0; n < f.count; n++) printf("%+ld*x^%zu", mpfr_get_si(mpc_realref(f.mid + n), MPFR_RNDN), n);
                printf("\n");
            }
            balls_free(f);
        }
    }
}

static void tau_beside_theta(int g, mpfr_prec_t bits) {
    balls f = random_polynomial(2 * g + 2, 1), theta = balls_new((size_t)1 << 2 * g, bits), tau = balls_new(g * g, bits);
    certheta_curve *curve = curve_of(f, options);
    CHECK_OK(certheta_curve_reduced_tau(tau.mid, tau.rad, NULL, curve, options));
    double ours = time_of(TAU, f, bits), best = 1e300;
    for (int run = 0; run < 3; run++) {
        double start = now();
        CHECK_OK(certheta_all(theta.mid, theta.rad, g, NULL, tau.mid, options));
        best = now() - start < best ? now() - start : best;
    }
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    printf("genus %d, %ld bits: tau %.4g ms, theta constants %.4g ms, ratio %.2f, peak memory so far %ld MB\n", g, (long)bits,
           ours, best, ours / best, usage.ru_maxrss / 1024);
    certheta_curve_free(curve);
    balls_free(f), balls_free(theta), balls_free(tau);
}

static void lifting(void) {
    tau_beside_theta(3, 100000), tau_beside_theta(2, 1000000);
    for (int g = 1; g <= 2; g++) {
        balls f = random_polynomial(2 * g + 2, 1);
        /* The two take turns, since the speed of a machine drifts. */
        double low = 0, high = 0;
        for (int turn = 0, turns = g == 1 ? 5 : 1; turn < turns; turn++) {
            low += time_of(POINT, f, 100000) / turns, high += time_of(POINT, f, 1000000) / turns;
        }
        printf("genus %d, Abel-Jacobi: %.4g ms at 100,000 bits, %.4g ms at 1,000,000, ratio %.1f\n", g, low, high, high / low);
        balls_free(f);
    }
}

static void methods(void) {
    printf("genus bits, then integration/lifting in ms for tau, the periods and a point\n");
    for (int g = 1; g <= 3; g++) {
        balls f = random_polynomial(2 * g + 2, 1);
        for (int bits = 200; bits <= 6400; bits *= 2) {
            printf("%d %d", g, bits);
            for (int task = 0; task < 6; task++) {
                certheta_options_set_method(options, task % 2 ? CERTHETA_METHOD_NEWTON : CERTHETA_METHOD_SERIES);
                printf(task % 2 ? "/%.3g" : "  %.3g", time_of(task / 2, f, bits));
            }
            printf("\n");
        }
        balls_free(f);
    }
}

static void hard(void) {
    for (int bits = 0; bits <= 1000; bits = bits ? 10 * bits : 10) {
        balls roots = balls_new(6, 2000);
        for (int k = 0; k < 6; k++) mpc_set_si_si(roots.mid + k, k - 1, k * k % 5, RND);
        mpc_div_2ui(roots.mid, roots.mid, bits, RND), mpc_add(roots.mid, roots.mid, roots.mid + 1, RND);
        balls f = polynomial_with_roots(roots, 4000);
        printf("degree 6, two roots 2^-%d apart, 128 bits: tau %.3g ms\n", bits, time_of(TAU, f, 128));
        balls_free(roots), balls_free(f);
    }
    const int degrees[] = {4, 6, 12, 30, 66};
    for (int j = 0; j < 5; j++) {
        balls f = random_polynomial(degrees[j], 1);
        printf("degree %d, 128 bits: tau %.3g ms, a point %.3g ms, the inverse %.3g ms\n", degrees[j], time_of(TAU, f, 128),
               time_of(POINT, f, 128), time_of(INVERSE, f, 128));
        balls_free(f);
    }
}

int main(int count, char **arguments) {
    const char *names[] = {"peer", "lifting", "methods", "hard"};
    void (*const parts[])(void) = {peer, lifting, methods, hard};
    options = certheta_options_new();
    certheta_options_set_threads(options, 1);
    setvbuf(stdout, NULL, _IOLBF, 0);
    for (int k = 0; k < 4; k++) {
        if (count == 2 && strcmp(arguments[1], names[k]) == 0) return parts[k](), checks_failed != 0;
    }
    fprintf(stderr, "usage: curves peer|lifting|methods|hard\n");
    return 2;
}
