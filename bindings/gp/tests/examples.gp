\\ The examples. scripts/checks/install has left the class polynomials in this folder, and has read cm_invariants.gp.
check(() -> qfbclassno(-10247) > 100);
expected = polclass(-10247);
check(() -> read("one-rank.txt") == expected);
check(() -> read("two-ranks.txt") == expected);
check(() -> readvec("small.txt") == [polclass(d) | d <- [-3, -4, -12, -15, -23, -100, -163]]);

\\ The curve y^2 = f(x) has CM by sqrt(-2 - sqrt(2)). Its invariants I2, I4 and I6 are sums over its roots.
f = polrecip(-('x + 1)^5 + 3 * ('x + 1)^4 + 2 * ('x + 1)^3 - 6 * ('x + 1)^2 - 3 * ('x + 1) + 1) * 'x;
roots = polroots(f);
symmetrised(pairs) = my(total = 0); forperm(6, p, total += vecprod([(roots[p[e[1]]] - roots[p[e[2]]])^2 | e <- pairs])); total;
I2 = round(pollead(f)^2 * symmetrised([[1, 2], [3, 4], [5, 6]]) / 48);
I4 = round(pollead(f)^4 * symmetrised([[1, 2], [2, 3], [3, 1], [4, 5], [5, 6], [6, 4]]) / 72);
I6 = round(pollead(f)^6 * symmetrised([[1, 2], [2, 3], [3, 1], [4, 5], [5, 6], [6, 4], [1, 4], [2, 5], [3, 6]]) / 12);
I10 = poldisc(f);
check(() -> cm_invariants(8, 2, 1/2) == ['x - j | j <- [I4 * (I2 * I4 - 3 * I6) / 2 / I10, I2 * I4^2 / I10, I4^5 / I10^2]]);
\\ The invariants of the other point generate a field that holds sqrt(7), as the reflex field does.
check(() -> [#nfroots(subst(p, 'x, 'y), 'x^2 - 7) | p <- cm_invariants(8, 3, 1/2)] == [2, 2, 2]);
finish();
