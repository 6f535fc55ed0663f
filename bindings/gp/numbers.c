#include "numbers.h"

/* Only the macros of MPFR's custom interface are used, so the module runs no code of the shared MPFR. */
_Static_assert(GMP_NUMB_BITS == BITS_IN_LONG, "a limb is a word of PARI");
_Static_assert(sizeof(mpc_t) == 2 * sizeof(mpfr_t), "an array of complex numbers is one of real numbers");
_Static_assert(_Alignof(mpfr_t) <= sizeof(long), "stack_malloc aligns to a word");

mpfr_ptr floats_new(size_t count, long bits) {
    size_t words = nbits2nlong(bits), each = sizeof(mpfr_t) + words * sizeof(mp_limb_t);
    if (count > (size_t)LONG_MAX / 2 / each) pari_err_OVERFLOW("certheta [too many values]");
    mpfr_ptr array = (mpfr_ptr)stack_malloc(count * each);
    mp_limb_t *limbs = (mp_limb_t *)(array + count);
    for (size_t k = 0; k < count; k++) mpfr_custom_init_set(array + k, MPFR_ZERO_KIND, 0, bits, limbs + k * words);
    return array;
}

/* PARI stores the most significant word first and MPFR last, and their exponents differ by 1. */
void float_set(mpfr_ptr out, GEN part) {
    long bits = mpfr_get_prec(out), words = nbits2nlong(bits);
    mp_limb_t *limbs = (mp_limb_t *)mpfr_custom_get_significand(out);
    GEN x = to_real(part, bits + 2);
    for (long k = 0; k < words; k++) limbs[words - 1 - k] = k + 2 < lg(x) ? uel(x, k + 2) : 0;
    limbs[0] &= ~0UL << (words * BITS_IN_LONG - bits);
    mpfr_custom_init_set(out, signe(x) ? signe(x) * MPFR_REGULAR_KIND : MPFR_ZERO_KIND, expo(x) + 1, bits, limbs);
}

mpfr_ptr floats_of(GEN parts) {
    mpfr_ptr array = (mpfr_ptr)stack_malloc(lg(parts) * sizeof(mpfr_t));
    for (long k = 1; k < lg(parts); k++) {
        if (is_dyadic(gel(parts, k))) {
            GEN x = to_real(gel(parts, k), 0);
            array[k - 1] = *floats_new(1, maxss(lg(x) - 2, 1) * BITS_IN_LONG);
            float_set(array + k - 1, x);
        } else {
            /* Nothing reads the significand of a NaN. */
            mpfr_custom_init_set(array + k - 1, MPFR_NAN_KIND, 0, BITS_IN_LONG, gel(parts, k));
        }
    }
    return array;
}

GEN pending_part(mpfr_srcptr nan) { return (GEN)mpfr_custom_get_significand(nan); }

mpc_ptr complexes_of(const char *function, GEN numbers) {
    GEN parts = cgetg(2 * lg(numbers) - 1, t_VEC);
    for (long k = 1; k < lg(numbers); k++) {
        GEN pair = to_parts(function, gel(numbers, k));
        gel(parts, 2 * k - 1) = gel(pair, 1);
        gel(parts, 2 * k) = gel(pair, 2);
    }
    return (mpc_ptr)floats_of(parts);
}

GEN float_get(mpfr_srcptr x) {
    if (!mpfr_regular_p(x)) return mpfr_zero_p(x) ? gen_0 : mkoo();
    long words = nbits2nlong(mpfr_get_prec(x));
    const mp_limb_t *limbs = (const mp_limb_t *)mpfr_custom_get_significand(x);
    GEN real = cgetg(words + 2, t_REAL);
    real[1] = evalsigne(mpfr_signbit(x) ? -1 : 1) | evalexpo(mpfr_custom_get_exp(x) - 1);
    for (long k = 0; k < words; k++) uel(real, k + 2) = limbs[words - 1 - k];
    return real;
}

GEN complex_get(mpc_srcptr x) {
    GEN re = float_get(mpc_realref(x));
    return mpfr_zero_p(mpc_imagref(x)) ? re : mkcomplex(re, float_get(mpc_imagref(x)));
}

GEN read_vector(const char *function, const char *name, GEN x, long length) {
    GEN entries = is_vec_t(typ(x)) ? leafcopy(x) : mkvec(x);
    settyp(entries, t_VEC);
    if (length >= 0 && lg(entries) - 1 != length) {
        pari_err_DIM(stack_sprintf("%s [%s has %ld entries, not %ld]", function, name, lg(entries) - 1, length));
    }
    return entries;
}

GEN read_matrix(const char *function, const char *name, GEN x, int *size) {
    if (typ(x) != t_MAT) {
        if (!is_scalar_t(typ(x))) pari_err_TYPE(function, x);
        x = mkmat(mkcol(x));
    }
    long columns = lg(x) - 1;
    if (columns == 0 || nbrows(x) != columns) pari_err_DIM(stack_sprintf("%s [%s is not square]", function, name));
    if (*size && columns != *size) pari_err_DIM(stack_sprintf("%s [%s is not %d by %d]", function, name, *size, *size));
    *size = to_int(function, columns);
    GEN entries = cgetg(columns * columns + 1, t_VEC);
    for (long k = 0; k < columns * columns; k++) gel(entries, k + 1) = gcoeff(x, k / columns + 1, k % columns + 1);
    return entries;
}

GEN read_tau(const char *function, GEN x, int *size) {
    if (typ(x) == t_QFB) {
        GEN discriminant = qfb_disc(x);
        if (signe(discriminant) > 0) pari_err_DOMAIN(function, "the discriminant", ">", gen_0, discriminant);
        x = gdiv(gsub(quadgen(discriminant), shifti(addis(gel(x, 2), mpodd(discriminant)), -1)), gel(x, 1));
    }
    return read_matrix(function, "tau", x, size);
}

GEN read_radii(const char *function, GEN x, long count) {
    GEN radii = is_vec_t(typ(x)) ? read_vector(function, "radii", x, -1) : const_vec(count, x);
    for (long k = 1; k < lg(radii); k++) gel(radii, k) = read_vector(function, "radii", gel(radii, k), -1);
    if (lg(radii) > 1) radii = shallowconcat1(radii);
    for (long k = 1; k < lg(radii); k++) {
        GEN radius = dyadic_bound(function, gel(radii, k), 1);
        if (gsigne(radius) < 0) pari_err_DOMAIN(function, "a radius", "<", gen_0, gel(radii, k));
        gel(radii, k) = radius;
    }
    return radii;
}

GEN to_matrix(GEN entries, long columns) {
    long rows = (lg(entries) - 1) / columns;
    GEN matrix = zeromatcopy(rows, columns);
    for (long k = 0; k < rows * columns; k++) gcoeff(matrix, k / columns + 1, k % columns + 1) = gel(entries, k + 1);
    return matrix;
}

int to_int(const char *function, long x) {
    if (x != (int)x) pari_err_OVERFLOW(function);
    return (int)x;
}
