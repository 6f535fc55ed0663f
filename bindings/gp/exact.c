#include "exact.h"

/* rational + multiple*sqrt(n), for n > 0. */
static GEN surd(GEN rational, GEN multiple, GEN n) {
    GEN root = gen_0;
    if (gequal0(multiple) || Z_issquareall(n, &root)) return gadd(rational, gmul(multiple, root));
    return mkquad(quadpoly(shifti(n, 2)), rational, multiple);
}

GEN to_parts(const char *function, GEN x) {
    if (is_real_t(typ(x))) return mkcomplex(x, gen_0);
    if (typ(x) == t_COMPLEX) {
        GEN re = to_parts(function, gel(x, 1)), im = to_parts(function, gel(x, 2));
        if (gel(re, 2) != gen_0 || gel(im, 2) != gen_0) pari_err_TYPE(function, x);
        return mkcomplex(gel(re, 1), gel(im, 1));
    }
    if (typ(x) != t_QUAD || !is_rational_t(typ(gel(x, 2))) || !is_rational_t(typ(gel(x, 3))))
        pari_err_TYPE(function, x);
    /* x = trace/2 + multiple*sqrt(n). Two numbers of one field get the same n. */
    GEN n = quad_disc(x), half_trace = gmul2n(gtrace(x), -1), multiple = gel(x, 3);
    if (mpodd(n)) multiple = gmul2n(multiple, -1);
    else n = shifti(n, -2);
    return signe(n) > 0 ? mkcomplex(surd(half_trace, multiple, n), gen_0)
                        : mkcomplex(half_trace, surd(gen_0, multiple, negi(n)));
}

static GEN without_reals(GEN part) {
    long shift;
    if (typ(part) != t_REAL) return part;
    if (!signe(part)) return gen_0;
    GEN mantissa = mantissa_real(part, &shift);
    return gmul2n(mantissa, -shift);
}

GEN to_exact(const char *function, GEN x) {
    GEN parts = to_parts(function, x);
    return typ(x) == t_QUAD ? x : gadd(without_reals(gel(parts, 1)), mulcxI(without_reals(gel(parts, 2))));
}

GEN divide_parts(GEN x, GEN y) {
    GEN a = without_reals(gel(x, 1)), b = without_reals(gel(x, 2));
    GEN c = without_reals(gel(y, 1)), d = without_reals(gel(y, 2)), norm = gadd(gsqr(c), gsqr(d));
    return to_parts("/", mkcomplex(gdiv(gadd(gmul(a, c), gmul(b, d)), norm), gdiv(gsub(gmul(b, c), gmul(a, d)), norm)));
}

int is_dyadic(GEN part) {
    return typ(part) == t_INT || typ(part) == t_REAL ||
           (typ(part) == t_FRAC && expi(gel(part, 2)) == vali(gel(part, 2)));
}

/* n*2^-shift, exactly. */
static GEN scaled_integer(GEN n, long shift) {
    return shiftr(itor(n, nbits2prec(maxss(expi(n), 0) + 1)), -shift);
}

/* p/q*2^-shift. The integer quotient has more than `bits` bits. */
static GEN quotient(GEN p, GEN q, long shift, long bits) {
    long more = maxss(bits + 2 + expi(q) - expi(p), 0);
    return scaled_integer(divii(shifti(p, more), q), shift + more);
}

GEN to_real(GEN part, long bits) {
    if (typ(part) == t_REAL) return part;
    if (is_dyadic(part)) return scaled_integer(numer_i(part), expi(denom_i(part)));
    if (typ(part) == t_FRAC) return quotient(gel(part, 1), gel(part, 2), 0, bits);
    GEN denominator = Q_denom(mkvec2(gel(part, 2), gel(part, 3)));
    GEN a = gmul(gel(part, 2), denominator), b = gmul(gel(part, 3), denominator);
    GEN square = mulii(sqri(b), shifti(quad_disc(part), -2));
    /* The numerator errs by less than 1. The two terms may cancel, but not to 0. */
    for (long shift = bits + BITS_IN_LONG;; shift *= 2) {
        GEN numerator = addii(shifti(a, shift), mulis(sqrtint(shifti(square, 2 * shift)), signe(b)));
        if (signe(numerator) && expi(numerator) > bits + 2) return quotient(numerator, denominator, shift, bits + 2);
    }
}

static long part_height(GEN part) {
    if (is_dyadic(part)) return 0;
    if (typ(part) == t_FRAC) return 1 + maxss(expi(gel(part, 1)), expi(gel(part, 2)));
    GEN denominator = Q_denom(mkvec2(gel(part, 2), gel(part, 3)));
    return 1 + expi(quad_disc(part)) +
           gexpo(mkvec3(denominator, gmul(gel(part, 2), denominator), gmul(gel(part, 3), denominator)));
}

long inexact_height(const char *function, GEN x) {
    pari_sp av = avma;
    GEN parts = to_parts(function, x);
    return gc_long(av, maxss(part_height(gel(parts, 1)), part_height(gel(parts, 2))));
}

long list_height(const char *function, GEN numbers) {
    long height = 0;
    for (long k = 1; k < lg(numbers); k++) height = maxss(height, inexact_height(function, gel(numbers, k)));
    return height;
}

GEN dyadic_bound(const char *function, GEN x, int direction) {
    GEN parts = to_parts(function, x), part = gel(parts, 1);
    if (gel(parts, 2) != gen_0) pari_err_TYPE(function, x);
    if (is_dyadic(part)) return part;
    GEN near = without_reals(to_real(part, BITS_IN_LONG));
    return gadd(near, gmul2n(stoi(direction), gexpo(near) + 4 - BITS_IN_LONG));
}
