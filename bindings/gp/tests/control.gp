\\ Errors and threads.

check(() -> fails(() -> certheta(-I), "e_DOMAIN", "positive"));
check(() -> fails(() -> certheta(1/3 - I), "e_DOMAIN", "positive"));
check(() -> iferr(certheta(-I), error, #strsplit(Str(error), "domain") == 2));
check(() -> fails(() -> certheta([I, 0; 1, I]), "e_DOMAIN", "symmetric"));
check(() -> fails(() -> certheta([I, 0, 0; 0, I, 0]), "e_DIM", "square"));
check(() -> fails(() -> certheta([;]), "e_DIM", "square"));
check(() -> fails(() -> certheta(I * matid(2), [1]), "e_DIM", "z has 1"));
check(() -> fails(() -> certheta(I * matid(11)), "e_DOMAIN", "genus"));
check(() -> fails(() -> certheta_igusa(I), "e_DIM", "2 by 2"));
{
  foreach(['x, "I", [I], Mod(1, 2), 1 + O(5), oo, Mat([[I]])], bad, check(() -> fails(() -> certheta(bad), "e_TYPE")));
}
check(() -> fails(() -> certheta(I, 10^6 * I), "e_OVERFLOW", "overflows"));
check(() -> fails(() -> certheta(I, , "fast"), "e_MISC", "unknown option"));
check(() -> fails(() -> certheta(I, , "threads"), "e_MISC", "needs a value"));
check(() -> fails(() -> certheta(I, , ["method", 3]), "e_MISC", "unknown method"));
check(() -> fails(() -> certheta(I, , ["z_rad", -1]), "e_DOMAIN", "radius"));
check(() -> fails(() -> certheta_one(I, , 4), "e_MISC", "characteristic"));
check(() -> fails(() -> certheta_eisenstein(I, 2^32 + 4), "e_OVERFLOW"));
check(() -> fails(() -> certheta_wp(I, 1), "e_DOMAIN", "pole"));
check(() -> fails(() -> certheta_borchardt_mean([1, 2, 3]), "e_DIM", "2^g"));
check(() -> fails(() -> certheta_newton(x -> 1 / (x - x) + 1 / 0, 1, 1, 8, 1), "e_INV"));
check(() -> fails(() -> certheta_newton(x -> [x, x], 1, 1, 8, 1), "e_DIM", "f(x)"));
check(() -> getlocalbitprec() == 128);

\\ Neither a result nor an error leaves anything on the stack or the heap.
usage(calls) = for(k = 1, calls, certheta(1/3 + I); iferr(certheta_newton(x -> 1 / 0, 1, 1, 8, 1), e, )); getstack() + getheap()[2];
check(() -> my(before = usage(1)); usage(100) <= before + 100);

points = [k/7 + I | k <- [1..40]];
check(() -> parapply(t -> certheta(t), points) === apply(t -> certheta(t), points));
check(() -> localbitprec(20000); parapply(t -> certheta(t), points[1..4]) === apply(t -> certheta(t), points[1..4]));
check(() -> fails(() -> parapply(t -> certheta(t), [I, -I, I]), "e_DOMAIN", "positive"));
check(() -> close(parapply(n -> certheta_newton(x -> x^2 - n, sqrt(n), 1, 8, 1), [2, 3]), sqrt([2, 3])));
check(() -> fails(() -> parapply(n -> certheta_newton(x -> 1 / n, 1, 1, 8, 1), [0, 0]), "e_INV"));
check(() -> close(certheta_newton(x -> parapply(y -> y^2, [x, 2])[1] - 2, sqrt(2), 1, 8, 1), sqrt(2)));
\\ The proof needs the map to run at the precision that it is promised.
check(() -> localbitprec(512); close(certheta_newton((x, bits) -> if(getlocalbitprec() < bits + 96, error("too few bits")); exp(x) - Pi, log(Pi), 1, 12, 1), log(Pi)));

check(() -> certheta_free_caches(); #strsplit(certheta_version(), ".") == 3);
finish();
