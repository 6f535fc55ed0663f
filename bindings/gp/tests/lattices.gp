\\ Lattices from invariants, periods, tau and elliptic curves, against PARI's functions.

\\ PARI 2.15 has no complex curves. So these periods are ours, once PARI has found that they have the right invariants.
basis_of(g2, g3) =
{
  my(w = certheta_lattice_periods(certheta_lattice(g2, g3)));
  if(close([elleisnum(w, 4) / 12, -elleisnum(w, 6) / 216], [g2, g3], 16), w, error("wrong periods"));
}

\\ Each row holds a lattice, and a closure that gives it in PARI's form.
{
  foreach([[certheta_lattice(5 + 3 * I, 2 + 7 * I), () -> basis_of(5 + 3 * I, 2 + 7 * I)],
           [certheta_lattice(1/3, -1/7), () -> ellinit([-1/12, 1/28])],
           [ellinit([1, -1, 1, -3, 3]), () -> ellinit([1, -1, 1, -3, 3])],
           [[2/7, 1/3 + I], () -> [2/7, 1/3 + I] * 1.],
           [Qfb(2, 1, 3), () -> [(-1 + sqrt(-23)) / 4, 1]]], row,
    my([L, w] = row, z = [1/3 + I/7, 5/4]);
    check(() -> holds(() -> certheta_wp(L, z, , &rad), () -> [ellwp(w(), x) | x <- z]));
    check(() -> holds(() -> certheta_wp_prime(L, z, , &rad), () -> [ellwp(w(), x, 1)[2] | x <- z]));
    check(() -> holds(() -> certheta_zeta(L, z, , &rad), () -> [ellzeta(w(), x) | x <- z]));
    check(() -> holds(() -> certheta_sigma(L, z, , &rad), () -> [ellsigma(w(), x) | x <- z]));
    check(() -> holds(() -> certheta_lattice_invariants(L, , &rad), () -> [elleisnum(w(), 4) / 12, -elleisnum(w(), 6) / 216]));
    check(() -> holds(() -> certheta_lattice_quasi_periods(L, , &rad), () -> [2 * ellzeta(w(), x / 2) | x <- certheta_lattice_periods(L)]));
    check(() -> my([g2, g3] = certheta_lattice_invariants(L));
      close(4 * vecprod(['x - e | e <- certheta_lattice_roots(L)]), 4 * 'x^3 - g2 * 'x - g3, 8));
    check(() -> holds(() -> certheta_wp_taylor(L, z[1], 2, , &rad),
                      () -> my([p, dp] = ellwp(w(), z[1], 1)); [p, dp, 3 * p^2 - elleisnum(w(), 4) / 48]));
    check(() -> my(x = finely(() -> certheta_wp_inverse(L, 1/3 + I))); close(finely(() -> ellwp(w(), x)), 1/3 + I)));
}

check(() -> abs(certheta_wp_prime(certheta_lattice(5 + 3 * I, 2 + 7 * I), 1 + I) + 1.78040154378359 - 0.213468471404325 * I) < 1e-14);
check(() -> holds(() -> certheta_wp(certheta_lattice(12, 8), 1/3, , &rad), () -> 3 / sin(sqrt(3) / 3)^2 - 1));
check(() -> holds(() -> certheta_wp(certheta_lattice(0, 0), 1/3, , &rad), () -> 9));

\\ The elliptic logarithm, up to periods.
E = ellinit([0, 0, 1, -1, 0]);
is_period(z) = my(w = E.omega, n = matsolve([real(w[1]), real(w[2]); imag(w[1]), imag(w[2])], [real(z), imag(z)]~)); exponent(n - round(n)) < -120;
{
  foreach([[2, 2], [2, -3], [1/4, -5/8], [0, 0]], P,
    check(() -> is_period(certheta_wp_inverse(E, P[1], 2 * P[2] + 1) - ellpointtoz(E, P))));
}
check(() -> my(z = certheta_wp_inverse(E, [2, 2], [5, -5])); is_period(z[1] + z[2]) && !is_period(z[1] - z[2]));
check(() -> type(certheta_wp(E, 1/3)) == "t_REAL");
\\ The coefficients count as exact, although PARI has rounded its c4 and c6.
check(() -> my(a = bitprecision(1. / 3, 64), n = truncate(a << 65) / 2^65); certheta_wp(ellinit([a, 0, a, -1, a]), 1) === certheta_wp(ellinit([n, 0, n, -1, n]), 1));

\\ Options, the kept handles, and errors.
check(() -> my(x = certheta_wp([I, 1], 1/3, ["z_rad", 10^-9], &rad)); abs(x - ellwp([I, 1], 1/3 + 10^-9)) <= rad && rad < 10^-6);
check(() -> my(x = certheta_wp([I, 1], 1/3, ["lattice_rad", [10^-9, 0]], &rad)); abs(x - ellwp([I + 10^-9, 1], 1/3)) <= rad && rad < 10^-6);
check(() -> my(x = certheta_wp(I, [1/3], ["tau_rad", 10^-9], &rad)); abs(x[1] - ellwp([I + 10^-9, 1], 1/3)) <= rad[1] && rad[1] < 10^-6);
check(() -> certheta_wp([I, 1], [1/3], , &rad); rad[1] < 10^-36);
check(() -> truncate(certheta_wp(E, 1/3, ["rounding", "up"]) << 124) == ceil(finely(() -> ellwp(E, 1/3) << 124)));
check(() -> certheta_wp(E, [], , &rad) === [] && rad === []);
{
  my(value = k -> certheta_wp(certheta_lattice(k % 11 / 3, 1/7), 1/3), first = apply(value, [1..11]));
  check(() -> #Set(first) == 11 && close(apply(value, [1..22]), concat(first, first)));
  check(() -> close(parapply(value, [1..110]), concat(vector(10, k, first))));
  check(() -> certheta_free_caches(); value(1) === first[1]);
}
check(() -> fails(() -> certheta_wp(E, 0), "e_DOMAIN", "pole"));
check(() -> fails(() -> certheta_lattice_periods([1, 2]), "e_DOMAIN"));
check(() -> fails(() -> certheta_lattice_periods(-I), "e_DOMAIN"));
check(() -> fails(() -> certheta_lattice('x, 1), "e_TYPE"));
check(() -> fails(() -> certheta_wp(ellinit([1, 1], 5), 1), "e_TYPE"));
check(() -> fails(() -> certheta_wp_taylor(E, 1, -1), "e_DOMAIN", "order"));
check(() -> fails(() -> certheta_wp_inverse(E, [1, 2], 1), "e_DIM", "dw"));
check(() -> fails(() -> certheta_lattice_roots(E, ["z_rad", 1]), "e_MISC", "lattice_rad"));
check(() -> fails(() -> certheta_lattice_roots(E, ["lattice_rad", [1]]), "e_DIM", "radii"));
finish();
