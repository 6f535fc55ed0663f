\\ Hyperelliptic curves, against PARI's elliptic curves and against theorems.

\\ Whether z is in Z^g + tau Z^g.
is_period(z, tau) = my(n = matsolve(imag(tau), imag(z)~), m = real(z)~ - real(tau) * n); exponent([n - round(n), m - round(m)]) < -105;
\\ F, for y^2 + h y = f.
completed(C) = if(type(C) == "t_POL", C, C[1] + C[2]^2 / 4);

{
  foreach([x^3 - x/3 + 1/7, x^4 + I * x + 3, x^5 - x + 1/3, [x^5 - 2 * x^2 + 1/3, x^3 + x + 1], -3 * x^7 + x^2 - quadgen(5), polcyclo(11)], C,
    my(F = completed(C), d = poldegree(F), g = (d - 1) \ 2, h = if(type(C) == "t_POL", 0, C[2]));
    my(tau = certheta_curve_tau(C), periods = certheta_curve_periods(C), K = certheta_curve_riemann_constants(C));
    my(characteristics = certheta_curve_characteristics(C), half = k -> (characteristics[k][1] * tau + characteristics[k][2]) / 2);
    my(above = t -> [t, sqrt(subst(F * 1., x, t)) - subst(h, x, t) / 2], points = [above(k/3 + I/5) | k <- [1..g]]);
    check(() -> certheta_curve_genus(C) == g && matsize(periods) == [g, 2 * g] && #characteristics == 2 * g + 3);
    check(() -> holds(() -> certheta_curve_branch_points(C, , &rad),
      () -> my(roots = polroots(F * 1.)); [roots[vecsort(abs(roots - vectorv(d, k, e)), , 1)[1]] | e <- certheta_curve_branch_points(C)]));
    check(() -> close(periods[, 1..g] * tau, periods[, g + 1..2 * g], 8) && qfsign(imag(tau)) == [g, 0]);
    check(() -> holds(() -> certheta_curve_tau(C, , &rad), () -> certheta_curve_tau(C)));
    check(() -> my([t, M] = certheta_curve_reduced_tau(C), block = (j, k) -> M[j * g + 1..j * g + g, k * g + 1..k * g + g]);
      close((block(0, 0) * tau + block(0, 1)) / (block(1, 0) * tau + block(1, 1)), t, 16));
    check(() -> vecprod([is_period(certheta_curve_abel_jacobi(C, [k]) - half(k), tau) | k <- [1..d]]) && is_period(K - half(2 * g + 3), tau));
    \\ Riemann's vanishing theorem.
    check(() -> my(values = certheta(tau, certheta_curve_abel_jacobi(C, points[^1]) + K)); exponent(values[1]) < exponent(values) - 110);
    \\ Abel's theorem, for y + h/2 - 2, which has d zeros.
    check(() -> my(zeros = [[t, 2 - subst(h, x, t) / 2] | t <- Vec(finely(() -> polroots((F - 4) * 1.)))]);
      my(poles = if(d % 2, Mat([oo, -d]), [oo, -d/2; -oo, -d/2]));
      is_period(certheta_curve_abel_jacobi(C, zeros) + certheta_curve_abel_jacobi(C, poles), tau));
    check(() -> my(z = finely(() -> certheta_curve_abel_jacobi(C, points)));
      close(vecsort(certheta_curve_jacobi_inverse(C, z), P -> real(P[1])), points, 8)));
}

\\ Our differential is dx/(y + h/2), which is twice PARI's.
E = ellinit([1, -1, 1, -3, 3]);
check(() -> close(ellj(certheta_curve_tau(E)[1, 1]), E.j, 12));
check(() -> my(w = certheta_curve_periods(E)); close(abs(imag(w[1, 1] * conj(w[1, 2]))), 4 * E.area, 8));
check(() -> close(ellztopoint(E, certheta_curve_abel_jacobi(E, [1, 0])[1] * certheta_curve_periods(E)[1, 1] / 2), [1, 0], 12));
check(() -> is_period(certheta_curve_abel_jacobi(E, [[1, 0], 7; [0], -7]), certheta_curve_tau(E)));
\\ One period of this curve is twice the integral between two real roots.
{
  check(() -> my(w = certheta_curve_periods(x^5 - x)[1, ], real_one = 2 * intnum(t = [-1, -1/2], [0, -1/2], 1 / sqrt(t^5 - t)));
    my(found = 0); forvec(n = vector(4, k, [-2, 2]), found += abs(w * n~ - real_one) < 1e-15); found);
}

\\ Recent versions of PARI have periods in any genus, on another basis of the same lattice.
{
  my(realified = M -> matconcat([real(M); imag(M)]));
  if(type(hyperellperiods) == "t_CLOSURE", foreach([x^5 - x + 1/3, 2 * x^8 + x^3 - 5], F,
    check(() -> my(M = matsolve(realified(certheta_curve_periods(F)), realified(hyperellperiods(F, 1))));
      exponent(M - round(M)) < -100 && abs(matdet(round(M))) == 1)));
}

\\ Invariants.
f = 3 * x^6 - x^5 + x^3 / 7 + 2 * x - 1;
check(() -> close(certheta_curve_igusa_clebsch(f)[4], poldisc(f)));
{
  check(() -> my([I2, I4, I6, I10] = certheta_curve_igusa_clebsch(f));
    close(certheta_igusa(finely(() -> certheta_curve_tau(f))), [I4 * (I2 * I4 - 3 * I6) / 2 / I10, I2 * I4^2 / I10, I4^5 / I10^2], 12));
}
check(() -> my(list = certheta_covariants(f, , &rad)); #list == 26 && apply(length, list) == apply(length, rad) && #flat(list) == 134 && close(list[1], Vecrev(f)));
check(() -> close(certheta_curve_covariants([f - x^2, 2 * x]), certheta_covariants(Vecrev(f))));
check(() -> certheta_covariants(x^2 + 1) === certheta_covariants([1, 0, 1, 0, 0, 0, 0]));
check(() -> certheta_covariants(f, ["input_rad", 10^-9], &rad); rad[1][1] >= 10^-9 && rad[1][1] < 10^-8);

\\ Divisors, options and errors.
P = [2, 10]; Q = [1/3 + I, 1];
{
  check(() -> is_period(certheta_curve_abel_jacobi(f, [P, 3; Q, -2; [2], 1; -oo, 1; P, -2]) + 2 * certheta_curve_abel_jacobi(f, Q)
    - certheta_curve_abel_jacobi(f, [P, [2], -oo]), certheta_curve_tau(f)));
}
check(() -> certheta_curve_abel_jacobi(f, []) == 0 && certheta_curve_abel_jacobi(f, [;]) == 0);
{
  check(() -> my(tau = certheta_curve_tau(f, ["curve_rad", 10^-20], &rad), j = certheta_igusa(tau, ["tau_rad", rad], &rad));
    vecmax(abs(certheta_igusa(certheta_curve_tau(f + x^3 / 10^20)) - j) - rad) <= 0 && vecmax(rad) < vecmax(abs(j)) / 10^10);
}
check(() -> certheta_curve_tau(f, , &rad); vecmax(rad) < 10^-36);
{
  check(() -> my(z = certheta_curve_abel_jacobi(f, P, ["input_rad", [10^-20, 0]], &rad));
    vecmax(abs(certheta_curve_abel_jacobi(f, P + [10^-20, 0]) - z) - rad) <= 0 && vecmax(rad) < 10^-15);
}
check(() -> certheta_curve_jacobi_inverse(f, [1/3, I/5], ["z_rad", 10^-20], &rad); rad[1][1] > 10^-22 && rad[1][1] < 10^-12);
{
  check(() -> my(curves = [x^5 + k/3 * x + 1 | k <- [1..12]]); close(parapply(C -> certheta_curve_tau(C), concat(curves, curves)),
    apply(C -> certheta_curve_tau(C), concat(curves, curves))));
}
check(() -> fails(() -> certheta_curve_tau((x - 1)^2 * (x^3 + 2)), "e_DOMAIN", "repeated"));
check(() -> fails(() -> certheta_curve_tau((x - 1/3)^2 * (x^3 + 2)), "e_DOMAIN", "repeated"));
check(() -> certheta_curve_genus([x^3 + 1 - x^6, 2 * x^3]) == 1);
check(() -> fails(() -> certheta_curve_genus([x^3 + 1 - x^6 / 36, x^3 / 3]), "e_DOMAIN", "leading coefficient"));
check(() -> fails(() -> certheta_curve_tau(x^2 + 1), "e_MISC", "degree"));
check(() -> fails(() -> certheta_curve_tau([f, 'y]), "e_VAR"));
check(() -> fails(() -> certheta_curve_tau(f + 'y), "e_TYPE"));
check(() -> fails(() -> certheta_curve_tau([1, 0, 0, 1]), "e_TYPE"));
check(() -> fails(() -> certheta_curve_tau(f, ["tau_rad", 1]), "e_MISC", "curve_rad"));
check(() -> fails(() -> certheta_curve_igusa_clebsch(E), "e_MISC", "genus"));
check(() -> fails(() -> certheta_curve_abel_jacobi(f, [7]), "e_MISC", "no branch point 7"));
check(() -> fails(() -> certheta_curve_abel_jacobi(f, [0]), "e_MISC", "two points at infinity"));
check(() -> fails(() -> certheta_curve_abel_jacobi(f, Mat([P, 1/2])), "e_TYPE"));
check(() -> fails(() -> certheta_curve_abel_jacobi(f, [1, 2, 3]), "e_TYPE"));
check(() -> fails(() -> certheta_curve_abel_jacobi(f, matid(3)), "e_DIM", "two columns"));
check(() -> fails(() -> certheta_curve_jacobi_inverse(x^5 + 1, [0, 0]), "e_DOMAIN"));
check(() -> fails(() -> certheta_curve_jacobi_inverse(f, [1]), "e_DIM", "z has 1"));
check(() -> fails(() -> certheta_covariants(x^7), "e_DOMAIN", "poldegree"));
finish();
