/* Periods and integrals from PARI and Sage, up to a symplectic change of basis. */
#include "curves.h"

#define BITS 200
#define MAX_GENUS 12

static FILE *file;

static balls read_numbers(size_t count) {
    balls x = balls_new(count, BITS);
    for (size_t k = 0; k < count; k++) {
        CHECK(mpfr_inp_str(mpc_realref(x.mid + k), file, 10, MPFR_RNDN) && mpfr_inp_str(mpc_imagref(x.mid + k), file, 10, MPFR_RNDN));
    }
    return x;
}

/* A^-1 times column k of the g by `width` matrix. */
static balls normalised(balls periods, int g, balls columns, int width, int k) {
    balls system = balls_new(g * (g + 1), BITS), z = balls_new(g, BITS);
    for (int j = 0; j < g; j++) {
        for (int i = 0; i <= g; i++) mpc_set(system.mid + j * (g + 1) + i, i < g ? periods.mid + 2 * g * j + i : columns.mid + j * width + k, RND);
    }
    solve(system, g, g + 1);
    for (int j = 0; j < g; j++) mpc_set(z.mid + j, system.mid + j * (g + 1) + g, RND);
    balls_free(system);
    return z;
}

static void check_case(long bits, int f_count, int h_count, int paths) {
    balls f = read_numbers(f_count), h = read_numbers(h_count);
    certheta_curve *curve;
    if (!CHECK_OK(certheta_curve_new(&curve, f.mid, f_count, h.mid, h_count, NULL))) exit(1);
    int g = certheta_curve_genus(curve);
    if (!CHECK(g <= MAX_GENUS)) exit(1);
    balls theirs = read_numbers(2 * g * g), tau = tau_of(curve, BITS);
    balls ours = property_of(certheta_curve_periods, curve, 2 * g * g, BITS, NULL);

    long cycles[2 * MAX_GENUS][2 * MAX_GENUS];
    for (int k = 0; k < 2 * g; k++) {
        balls z = normalised(ours, g, theirs, 2 * g, k);
        CHECK(is_period(z.mid, tau, g, bits, cycles[k]));
        balls_free(z);
    }
    for (int k = 0; k < 2 * g; k++) {
        for (int l = k + 1; l < 2 * g; l++) {
            long intersection = 0;
            for (int j = 0; j < g; j++) intersection += cycles[k][j] * cycles[l][g + j] - cycles[k][g + j] * cycles[l][j];
            CHECK(intersection == (l == k + g));
        }
    }

    for (int path = 0; path < paths; path++) {
        balls ends = read_numbers(4), integrals = read_numbers(g), z = balls_new(g, BITS);
        balls expected = normalised(ours, g, integrals, 1, 0);
        const long signs[] = {-1, 1};
        CHECK_OK(certheta_curve_abel_jacobi(z.mid, z.rad, curve, ends.mid, signs, 2, NULL, NULL));
        for (int j = 0; j < g; j++) mpc_sub(z.mid + j, z.mid + j, expected.mid + j, RND);
        CHECK(is_period(z.mid, tau, g, bits, NULL));
        balls_free(ends), balls_free(integrals), balls_free(z), balls_free(expected);
    }
    balls_free(f), balls_free(h), balls_free(theirs), balls_free(ours), balls_free(tau);
    certheta_curve_free(curve);
}

int main(void) {
    file = fopen("c-tests/data/curves.txt", "r");
    if (!CHECK(file)) return finish();
    char word[16];
    int cases = 0, digits, f_count, h_count, paths;
    while (fscanf(file, "%15s", word) == 1) {
        if (word[0] == '#') {
            CHECK(fscanf(file, "%*[^\n]") == 0);
        } else if (CHECK(fscanf(file, "%d %d %d %d", &digits, &f_count, &h_count, &paths) == 4)) {
            check_case(digits * 10 / 3 - 16, f_count, h_count, paths);
            cases++;
        }
    }
    CHECK(cases >= 30);
    fclose(file);
    return finish();
}
