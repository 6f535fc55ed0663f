\\ Elliptic integrals, Jacobi's functions and the inverse maps, against PARI's functions and its quadrature.

\\ On its cut, PARI's mean is continuous from below, and ours from above.
{
  foreach([1/3, -7, 2 + I/3, 1 - 1 / 10^20, -10^30 * I, 1 / 10^40], m,
    check(() -> holds(() -> certheta_ellipk(m, , &rad), () -> Pi / 2 / agm(1, sqrt(1 - m))));
    check(() -> holds(() -> certheta_agm(1, m, , &rad), () -> if(m == -7, conj(agm(1, m)), agm(1, m)))));
  foreach([1/3, 9/10, 1/2 + I/3, 3 * I], k, check(() -> holds(() -> certheta_ellipe(k^2, , &rad), () -> ellE(k))));
}
check(() -> holds(() -> certheta_ellipk(1/2, , &rad), () -> gamma(1/4)^2 / 4 / sqrt(Pi)));
check(() -> holds(() -> certheta_ellipk(3 - 2 * quadgen(8), , &rad), () -> ellK(sqrt(2) - 1)));
check(() -> certheta_agm([6/5, quadgen(-7)], [-6/5, -quadgen(-7)]) === [0, 0] && certheta_agm(1, 0) === 0);
check(() -> type(certheta_ellipk(1/3)) == "t_REAL");

{
  foreach([[1/3, 5/4, 2/3], [-2, 1/2 + I/5, 1/3 - I], [I, 4, -3]], point,
    my([n, phi, m] = point, delta = t -> sqrt(1 - m * sin(t)^2));
    my(integral = (f, upper) -> sum(k = 0, 7, intnum(t = k * upper / 8, (k + 1) * upper / 8, f(t))));
    check(() -> holds(() -> certheta_ellipf(phi, m, , &rad), () -> integral(t -> 1 / delta(t), phi)));
    check(() -> holds(() -> certheta_ellipeinc(phi, m, , &rad), () -> integral(delta, phi)));
    check(() -> holds(() -> certheta_ellippiinc(n, phi, m, , &rad), () -> integral(t -> 1 / delta(t) / (1 - n * sin(t)^2), phi)));
    check(() -> holds(() -> certheta_ellippi(n, m, , &rad), () -> integral(t -> 1 / delta(t) / (1 - n * sin(t)^2), Pi / 2))));

  foreach([[1, 2, 3, 4], [1/3, 1 + I, 2 - I/3, 1/2 + I]], point,
    my([x, y, z, p] = point, root = t -> sqrt(t + x) * sqrt(t + y) * sqrt(t + z));
    my(integral = f -> intnum(t = 0, [oo, -3/2], f(t)));
    check(() -> holds(() -> certheta_elliprf(x, y, z, , &rad), () -> integral(t -> 1 / root(t)) / 2));
    check(() -> holds(() -> certheta_elliprc(x, y, , &rad), () -> acos(sqrt(x / y)) / sqrt(y - x)));
    check(() -> holds(() -> certheta_elliprd(x, y, z, , &rad), () -> integral(t -> 3 / root(t) / (t + z)) / 2));
    check(() -> holds(() -> certheta_elliprj(x, y, z, p, , &rad), () -> integral(t -> 3 / root(t) / (t + p)) / 2));
    check(() -> holds(() -> certheta_elliprg(x, y, z, , &rad),
                      () -> integral(t -> t / root(t) * (x / (t + x) + y / (t + y) + z / (t + z))) / 4)));
}

\\ sn^2 is 1/(wp + (1 + m)/3), for the lattice of this curve.
sn_squared(u, m) = 1 / (ellwp(ellinit([0, -(1 + m), 0, m, 0]), u) + (1 + m) / 3);
{
  foreach([[1/3, 2/3], [7, -5], [1 + I/3, 3], [100/7, 1 - 1 / 10^20]], point,
    my([u, m] = point, s = finely(() -> sn_squared(u, m)));
    check(() -> close(apply(sqr, certheta_ellipj(u, m)), [s, 1 - s, 1 - m * s], 6)));
}
check(() -> holds(() -> certheta_ellipj(10^10 + 1/3, 0, , &rad), () -> [sin(10^10 + 1/3), cos(10^10 + 1/3), 1]));
check(() -> holds(() -> certheta_ellipj(1/3 + I, 1, , &rad), () -> [sinh(1/3 + I), 1, 1] / cosh(1/3 + I)));
check(() -> close(certheta_amplitude(finely(() -> certheta_ellipf(20, 1/3)), 1/3), 20));
check(() -> holds(() -> certheta_nome(1/2, , &rad), () -> exp(-Pi)));
check(() -> holds(() -> certheta_m_from_nome(I/3, , &rad), () -> my(t = log(I/3) / Pi / I); (weber(t, 2) / weber(t))^8));
check(() -> holds(() -> certheta_tau_from_m(3 - 2 * quadgen(8), , &rad), () -> I * sqrt(2)));
check(() -> holds(() -> certheta_tau_from_j([1728, 66^3, 8000], , &rad), () -> I * [1, 2, sqrt(2)]));
check(() -> close(ellj(finely(() -> certheta_tau_from_j(1/3 + I))), 1/3 + I));

\\ Vectors, options and errors.
check(() -> certheta_ellipf([1, 2]~, 1/2) === [certheta_ellipf(1, 1/2), certheta_ellipf(2, 1/2)]);
check(() -> certheta_ellipj([1, 2], [1/2, 3]) === [certheta_ellipj(1, 1/2), certheta_ellipj(2, 3)]);
check(() -> certheta_agm([], 1, , &rad) === [] && rad === []);
check(() -> parapply(m -> certheta_ellipk(m), [1..9] / 11) === apply(m -> certheta_ellipk(m), [1..9] / 11));
check(() -> truncate(certheta_ellipk(1/3, ["rounding", "up"]) << 127) == ceil(finely(() -> Pi / 2 / agm(1, sqrt(2/3)) << 127)));
check(() -> certheta_ellipk(1/3, ["absolute", 100], &rad); rad <= 2^-100);
check(() -> my(x = certheta_agm(1, 2, ["input_rad", 10^-9], &rad)); abs(x - agm(1 + 10^-9, 2 + 10^-9)) <= rad && rad < 10^-8);
check(() -> certheta_agm([1, 1], 2, ["input_rad", [[0, 0], [0, 10^-9]]], &rad); rad[1] < 10^-37 && rad[2] > 10^-10);
check(() -> fails(() -> certheta_agm(1, 2, ["input_rad", [0, 0, 0]]), "e_MISC", "radii"));
check(() -> fails(() -> certheta_agm(1, 2, ["z_rad", 1]), "e_MISC", "input_rad"));
check(() -> fails(() -> certheta(I, , ["input_rad", 1]), "e_MISC", "tau_rad"));
check(() -> fails(() -> certheta_agm([1, 2], [1, 2, 3]), "e_DIM", "3 entries"));
check(() -> fails(() -> certheta_ellipk('x), "e_TYPE"));
check(() -> fails(() -> certheta_ellipk(1), "e_DOMAIN"));
check(() -> fails(() -> certheta_m_from_nome(2), "e_DOMAIN"));
finish();
