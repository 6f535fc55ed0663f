\\ Exact inputs, radii and options.

\\ Whether f(x) at an exact x agrees with f at a far longer approximation, and its radius holds that value.
is_right(f, x) =
{
  my(value = f(x), long = finely(() -> f(x * 1.)));
  close(value[1], long[1]) && abs(finely(() -> bitprecision(value[1], getlocalbitprec()) - long[1])) <= value[2];
}
first(t) = my(rad, value = certheta(t, , , &rad)); [value[1], rad[1]];
j(t) = my(rad, value = certheta_j(t, , &rad)); [value, rad];
wp(z) = my(rad, value = certheta_wp(1/3 + I, z, , &rad)); [value, rad];
mean(x) = my(rad, value = certheta_borchardt_mean([1, x], , , &rad)); [value, rad];

\\ These points lose hundreds of bits of their inputs.
check(() -> is_right(first, 1/3 + I));
check(() -> is_right(first, 10^80 + 1/3 + I));
check(() -> is_right(first, 2/3 + I / 10^60));
check(() -> is_right(first, 10^50 / 7 + quadgen(-4) / 3));
check(() -> is_right(j, quadgen(-163) / 7));
check(() -> is_right(wp, 1/3 - 10^30 * quadgen(5)));
check(() -> is_right(wp, 1 + 3 * I + 1 / 10^70));
check(() -> is_right(mean, quadgen(-7) / 3));
check(() -> close(certheta_j(quadgen(-163)), -640320^3));
check(() -> close(certheta(1/3 + 5000 * I)[3], finely(() -> 2 * exp(Pi * I * (1/3 + 5000 * I) / 4))));

\\ The radius of a shortened value counts on gprec_w rounding to nearest, and on gexpo taking the larger part.
check(() -> my(x = bitprecision((2 - 2.^-100) * (1 + I / 8), 64)); x == 2 + I / 4 && exponent(x * I) == 1);

\\ Zeros and poles that only the exact point has.
check(() -> exponent(certheta_j(quadgen(-3))) < -120);
check(() -> exponent(certheta_one(1/3 + I, 1 + 3 * I, 3)) < -120 + exponent(certheta_one(1/3 + I, 1 + 3 * I, 0)));
check(() -> exponent(certheta_chi10(matdiagonal([1/3 + I, 2 * I]))) < -140);
check(() -> iferr(certheta_wp(1/3 + I, 1 + 3 * I); 0, error, errname(error) == "e_PREC" || errname(error) == "e_DOMAIN"));

\\ The precision is the current one, and a t_REAL counts as exact.
check(() -> localbitprec(640); bitprecision(certheta(0.5 + I)[1]) == 640);
check(() -> localbitprec(640); certheta(bitprecision(0.5, 64) + I) === certheta(1/2 + I));
check(() -> my(t = bitprecision(1., 64) / 3 + I); localbitprec(640); !close(certheta(t), certheta(1/3 + I), 500));

tau = [I, 1/4; 1/4, 1/8 + 2 * I];
check(() -> close(certheta(tau, , "squares"), [x^2 | x <- finely(() -> certheta(tau))]));
check(() -> close(certheta(tau, , ["method", "series", "threads", 1]), certheta(tau, , ["method", "duplication"])));
check(() -> close(certheta_one(1/3 + I, 1 + 3 * I + 10^-50, 3, "relative"), finely(() -> certheta_one(1/3 + I, 1 + 3 * I + 10^-50, 3))));
check(() -> my(rad); certheta(1/3 + I, , ["absolute", 100], &rad); vecmax(rad) <= 2^-100);
check(() -> my(rad); certheta_borchardt_mean([1, 1/3], , ["absolute", 100], &rad); rad <= 2^-100);
check(() -> my(rounded = mode -> real(certheta_borchardt_mean([1, 1/3 + I/5], , ["rounding", mode])) << 128); truncate(rounded("up")) == ceil(finely(() -> real(agm(1, 1/3 + I/5)) << 128)));
check(() -> is_right(x -> my(rad, t = certheta_tau_from_constants([1, 4 * x, 3 * x, 0], "squares", &rad)); [t, rad], 1/5));
check(() -> is_right(x -> my(rad, t = certheta_jacobi(x, 1/4, , &rad)); [t[2], rad[2]], -1/3));
\\ The two terms of this number cancel to 200 digits.
check(() -> close(mean(10^100 * (quadgen(5) - 1)^480)[1], finely(() -> agm(1, 10^100 * ((sqrt(5) - 1) / 2)^480))));
check(() -> fails(() -> certheta(I, , ["absolute", 1000]), "e_PREC", "too short"));
check(() -> my(rad); certheta(I, , ["absolute", 1000, "wide"], &rad); rad[1] > 2^-1000 && rad[1] < 2^-120);
check(() -> fails(() -> certheta_j(quadgen(-3), ["relative", "budget", 100]), "e_PREC"));
{
  check(() -> my(value = finely(() -> real(certheta(1/3 + I)[1])), rounded = mode -> real(certheta_one(1/3 + I, , 0, ["rounding", mode])));
    my(exact = x -> truncate(x << 127), [down, up] = [exact(rounded("down")), exact(rounded("up"))]);
    down == exact(value) && up == down + 1);
  check(() -> my(rad, near = certheta(tau, [0, 0], ["tau_rad", 10^-9, "z_rad", [0, 10^-9]], &rad));
    my(moved = certheta(tau + [1, 1; 1, 1] / 10^9, [0, 10^-9]));
    vecmax(rad) < 10^-7 && vecmax(abs(near - moved) - rad) <= 0);
}
finish();
