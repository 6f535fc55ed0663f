/* While the first order dominates, a radius on the input costs at most 4 times the true movement, by any method.
 *
 * The movement is measured by differences along each input. SHOW=1 prints the worst ratio of each case. */
#include <math.h>

#include "forms.h"

enum { THETA = FAMILIES, TAU_DERIVATIVES, MAX_INPUTS = 6 };

typedef struct {
    int function, selector, g;
    /* z, whether or not the function has one, and then tau. */
    double point[2 * MAX_INPUTS];
    int moves_z;
} test;

static int evaluate(const test *t, balls out, balls in, const certheta_options *options) {
    mpc_srcptr tau = in.mid + t->g;
    if (t->function == THETA) return certheta_all(out.mid, out.rad, t->g, in.mid, tau, options);
    if (t->function == TAU_DERIVATIVES) return certheta_tau_derivatives(out.mid, out.rad, t->g, in.mid, tau, options);
    return call_form((family)t->function, t->selector, out, families[t->function].inputs == 2 ? in.mid : tau, options);
}

static size_t count_outputs(const test *t) {
    if (t->function < THETA) return families[t->function].outputs;
    return (size_t)(t->function == THETA ? 1 : t->g * (t->g + 1) / 2) << 2 * t->g;
}

/* The function with input k, or all of them if k is negative, moved by the radius times exp(i angle). */
static void evaluate_moved(const test *t, balls out, int k, double radius, double angle) {
    balls in = balls_of((size_t)(t->g + t->g * t->g), 400, t->point);
    for (int j = t->moves_z ? 0 : t->g; j < (int)in.count; j++) {
        int entry = t->g == 2 && j == 4 ? 3 : j;
        double turned = k < 0 ? angle * (1 + entry * entry) : angle, length = entry == k || k < 0 ? radius : 0;
        mpfr_add_d(mpc_realref(in.mid + j), mpc_realref(in.mid + j), length * (angle ? 0.999 * cos(turned) : 1), MPFR_RNDN);
        mpfr_add_d(mpc_imagref(in.mid + j), mpc_imagref(in.mid + j), length * 0.999 * sin(turned), MPFR_RNDN);
    }
    CHECK_OK(evaluate(t, out, in, NULL));
    balls_free(in);
}

static void add_modulus(mpfr_ptr sum, mpc_ptr x) {
    mpc_abs(mpc_realref(x), x, MPFR_RNDN);
    mpfr_add(sum, sum, mpc_realref(x), MPFR_RNDN);
}

/* Returns the worst ratio, or 0 if the second order reaches 1/64 of the first in some output. */
static double check_radius(const test *t, double radius, int method) {
    size_t count = count_outputs(t);
    /* Next to a cusp, the movement may be 2^-450 of what the radius suggests. */
    long bits = t->g == 1 ? 750 : 250;
    balls in = balls_of((size_t)(t->g + t->g * t->g), 53, t->point), out = balls_new(count, bits);
    balls centre = balls_new(count, bits), right = balls_new(count, bits), left = balls_new(count, bits);
    evaluate_moved(t, centre, 0, 0, 0);
    for (size_t k = 0; k < count; k++) mpfr_set_zero(centre.rad + k, 1);
    /* Twice the first order gathers in the radii of `centre`, and twice the second in those of `second`. */
    balls second = balls_new(count, bits);
    for (int j = t->moves_z ? 0 : t->g; j < (int)in.count; j++) {
        mpfr_set_d(in.rad + j, radius, MPFR_RNDU);
        evaluate_moved(t, right, j, radius, 0);
        evaluate_moved(t, left, j, -radius, 0);
        for (size_t k = 0; k < count; k++) {
            mpc_sub(second.mid + k, right.mid + k, left.mid + k, MPC_RNDNN);
            add_modulus(centre.rad + k, second.mid + k);
            mpc_add(second.mid + k, right.mid + k, left.mid + k, MPC_RNDNN);
            for (int twice = 0; twice < 2; twice++) mpc_sub(second.mid + k, second.mid + k, centre.mid + k, MPC_RNDNN);
            add_modulus(second.rad + k, second.mid + k);
        }
    }
    certheta_options *options = certheta_options_new();
    certheta_options_set_method(options, method);
    certheta_options_set_radii(options, t->g, in.rad, in.rad + t->g);
    int status = evaluate(t, out, in, options);
    double worst = 0;
    int dominates = 1;
    for (size_t k = 0; k < count && status != CERTHETA_ERR_UNSUPPORTED; k++) {
        if (mpfr_zero_p(centre.rad + k)) continue;
        mpfr_mul_ui(second.rad + k, second.rad + k, 64, MPFR_RNDN);
        dominates &= mpfr_cmp(second.rad + k, centre.rad + k) < 0;
        mpfr_div(second.rad + k, out.rad + k, centre.rad + k, MPFR_RNDN);
        worst = fmax(worst, 2 * mpfr_get_d(second.rad + k, MPFR_RNDU));
    }
    for (int turn = 1; turn <= 4 && worst > 0; turn++) {
        evaluate_moved(t, right, -1, radius, turn);
        for (size_t k = 0; k < count; k++) CHECK(!mpfr_number_p(out.rad + k) || overlap(out, k, right, k));
    }
    certheta_options_free(options);
    balls all[] = {in, out, centre, right, left, second};
    for (int k = 0; k < 6; k++) balls_free(all[k]);
    return dominates ? worst : 0;
}

/* The radii go from 2^-70 to 2^-widest. */
static void check(test t, int widest) {
    int shows = getenv("SHOW") != NULL, tried = 0;
    if (shows) printf("%2d %2d:", t.function, t.selector);
    for (int depth = widest; depth <= 70; depth += depth < widest + 6 ? 2 : depth / 2, tried++) {
        double worst = 0;
        for (int method = 0; method < 4; method++) {
            if (shows || method == tried % 4) worst = fmax(worst, check_radius(&t, ldexp(1, -depth), method));
        }
        if (shows) printf(" %d:%.3g", depth, worst);
        if (!CHECK(worst <= 4 && (worst == 0 || worst > 0.99))) fprintf(stderr, "function %d at 2^-%d: %g\n", t.function, depth, worst);
    }
    if (shows) printf("\n");
    CHECK(check_radius(&t, 0x1p-36, CERTHETA_METHOD_AUTO) > 0.99);
}

#define GENERIC 0.1, 1.2, 0.2, 0.3, 0.2, 0.3, -0.3, 1.5
#define FLAT 0.13, 0.02, 0.41, 0.005, 0.41, 0.005, -0.29, 0.03
#define SMALL 0, 1.0 / 64, 0, 1.0 / 256, 0, 1.0 / 256, 0, 1.0 / 32
#define NEAR_DIAGONAL 0.1, 1.2, 1e-4, 2e-4, 1e-4, 2e-4, -0.3, 1.5

int main(void) {
    for (int function = THETA; function <= TAU_DERIVATIVES; function++) {
        check((test){function, 0, 1, {0, 0, 0, 1.0 / 128}, 0}, 14);
        check((test){function, 0, 1, {0.3, 0.01, 0.37, 1e-3}, 1}, 16);
        check((test){function, 0, 1, {0, 0, 0.1, 50}, 0}, 4);
        check((test){function, 0, 1, {0.3, 5.2, 0.1, 1.1}, 1}, 6);
        check((test){function, 0, 2, {0.1, 0.2, 0.3, -0.1, GENERIC}, 1}, 6);
        check((test){function, 0, 2, {0.1, 0.02, 0.3, -0.01, FLAT}, 1}, function == THETA ? 12 : 16);
        check((test){function, 0, 2, {0, 0, 0, 0, SMALL}, 0}, 14);
    }
    const double taus[][3] = {{0.1, 1.1, 6}, {0, 1.0 / 128, 18}, {0.37, 1e-3, 18}, {0.1, 50, 6}};
    for (int n = 0; n < 4; n++) {
        test t = {MODULAR, 0, 1, {0.013, 0.0021, taus[n][0], taus[n][1]}, 0};
        for (t.selector = 0; t.selector < 4; t.selector++) check(t, (int)taus[n][2]);
        for (t.function = EISENSTEIN, t.selector = 2; t.selector <= 14; t.selector += 4) check(t, (int)taus[n][2]);
        t.function = WEIERSTRASS, t.moves_z = 1;
        for (t.selector = 0; t.selector < 4; t.selector++) check(t, (int)fmax(taus[n][2], 12));
    }
    check((test){JACOBI, 0, 1, {0.3, 0.1, 0.2, 0.1}, 1}, 6);
    check((test){JACOBI, 0, 1, {0.3, 0, 0.98, 0}, 1}, 14);
    test siegel[] = {{SIEGEL, 0, 2, {0, 0, 0, 0, GENERIC}, 0}, {SIEGEL, 0, 2, {0, 0, 0, 0, FLAT}, 0},
                     {SIEGEL, 0, 2, {0, 0, 0, 0, SMALL}, 0}, {SIEGEL, 0, 2, {0, 0, 0, 0, NEAR_DIAGONAL}, 0}};
    for (int n = 0; n < 4; n++) {
        test t = siegel[n];
        int widest = (int[]){6, 14, 16, 16}[n];
        for (t.selector = 0; t.selector <= CERTHETA_SIEGEL_CHI35; t.selector++) check(t, widest);
        for (t.function = IGUSA; t.function <= SEXTIC; t.function++) check(t, t.function == SEXTIC && n == 2 ? 18 : widest);
    }
    return finish();
}
