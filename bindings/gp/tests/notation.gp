\\ Characteristics, lattices, curves and quadratic forms, as GP users write them.

tau = [1/3 + I, 1/5 + I/3; 1/5 + I/3, -1/7 + 3/2 * I];
z = [1/3, I/9];
check(() -> [certheta_one(tau, z, [binary(4 + k \ 4)[2..3], binary(4 + k % 4)[2..3]]) | k <- [0..15]] === [certheta_one(tau, z, k) | k <- [0..15]]);
check(() -> close(certheta_one(tau, z, [[0, 1/2], [1/2, 0]~]), certheta_rational(tau, z, [0, 1/2], [1/2, 0])));
check(() -> certheta_one(I, 1/4, [1, 0]) === certheta_one(I, 1/4, 2));
check(() -> certheta_batch(tau, [z, 2 * z], [[1, 0], [0, 1]]) === certheta_batch(tau, [z, 2 * z], 9));
check(() -> certheta_batch(tau, [z], -1) === certheta_batch(tau, [z]));
check(() -> fails(() -> certheta_one(tau, z, [[0, 1], [1/2, 0]]), "e_MISC", "certheta_rational"));
check(() -> fails(() -> certheta_one(tau, z, [[0, 1], [1]]), "e_DIM", "b has 1"));
check(() -> fails(() -> certheta_one(tau, z, 1.), "e_TYPE"));

check(() -> round(vecprod(['x - certheta_j(q) | q <- [Qfb(1, 1, 6), Qfb(2, 1, 3), Qfb(2, -1, 3)]])) == polclass(-23));
check(() -> close(certheta_eta(Qfb(3, -2, 5)), finely(() -> eta((2 + sqrt(-56)) / 6, 1))));
check(() -> close(certheta_batch([Qfb(2, -1, 3)])[1], finely(() -> certheta((1 + sqrt(-23)) / 4))));
check(() -> fails(() -> certheta_j(Qfb(1, 3, 1)), "e_DOMAIN", "discriminant"));
check(() -> fails(() -> certheta_jacobi(Qfb(3, 1, 1)), "e_TYPE"));

\\ Whether the ball of f holds the value of PARI's function, and is narrow.
agrees(f, pari, lattice, z) =
{
  my(pair = f(lattice, z), long = x -> finely(() -> bitprecision(x * 1., getlocalbitprec())));
  my(truth = finely(() -> pari(apply(long, lattice), long(z))));
  abs(long(pair[1]) - truth) <= pair[2] && exponent(pair[2]) <= exponent(truth) - getlocalbitprec() + 4;
}
{
  foreach([[[1 + 3 * I, 2], 1/3], [[2/7, 1/3 + I], 0.3 + I/7], [[0.1 + 2. * I, 10^-3 * (1 + I)], 10^-4], [[3 * quadgen(-7), 1 - quadgen(-7)], 1/5 + I/3]], point,
    my([lattice, z] = point);
    check(() -> agrees((w, z) -> my(rad, x = certheta_wp(w, z, , &rad)); [x, rad], (w, z) -> ellwp(w, z), lattice, z));
    check(() -> agrees((w, z) -> my(rad, x = certheta_wp_prime(w, z, , &rad)); [x, rad], (w, z) -> ellwp(w, z, 1)[2], lattice, z));
    check(() -> agrees((w, z) -> my(rad, x = certheta_zeta(w, z, , &rad)); [x, rad], (w, z) -> ellzeta(w, z), lattice, z));
    check(() -> agrees((w, z) -> my(rad, x = certheta_sigma(w, z, , &rad)); [x, rad], (w, z) -> ellsigma(w, z), lattice, z)));
}
check(() -> close(certheta_j([2 + 2 * I, 1 - I]), 66^3));
check(() -> close(certheta_wp(ellperiods([1, 2 * I], 1), 1/3), certheta_wp([1, 2 * I], 1/3)));
check(() -> my(rad); certheta_wp([I, 1] / 1000, 1/3000, ["absolute", 90], &rad); rad <= 2^-90);
check(() -> fails(() -> certheta_wp([I, 1] / 1000, 1/3000, ["absolute", 120]), "e_PREC"));
check(() -> fails(() -> certheta_wp([1 + I, 2 + 2 * I], 1/3), "e_DOMAIN", "area"));
check(() -> fails(() -> certheta_wp([1, 0], 1/3), "e_DOMAIN", "area"));
check(() -> fails(() -> certheta_wp([I, 1, 2], 1/3), "e_TYPE"));
check(() -> fails(() -> certheta_wp([2 * I, 2], 2), "e_DOMAIN", "pole"));
check(() -> fails(() -> certheta_wp([I, 1], 1/3, ["tau_rad", 1e-9]), "e_MISC", "lattice_rad"));
check(() -> fails(() -> certheta_wp([I, 1/3], 1 + I), "e_DOMAIN", "pole"));

curve = ellinit([0, 0, 1, -1, 0]);
check(() -> close(certheta_j(curve), curve.j));
check(() -> localprec(300); close(certheta_wp(curve, finely(() -> ellpointtoz(curve, [2, 2]))), 2));
check(() -> close(certheta_zeta(curve, 1/3 + I), finely(() -> ellzeta(curve, 1/3 + I))));
check(() -> fails(() -> my(rad); certheta_j(curve, , &rad), "e_MISC", "without a radius"));
finish();
