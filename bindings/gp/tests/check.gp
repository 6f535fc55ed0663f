\\ Helpers for the tests. Each file runs in a gp of its own, after certheta.gp and this one, and ends with finish().
passed = failed = 0;

\\ `test` is a closure, so that an error counts as a failure.
check(test) =
{
  my(result = iferr(test(), error, error));
  if(result === 1, passed++, failed++; print("failed: ", test, if(type(result) == "t_ERROR", Str("\n  ", result), "")));
}

\\ Whether x and y agree to within 2^lost units of the last place of the largest entry of y.
close(x, y, lost = 4) = exponent(x - y) <= exponent(y) - getlocalbitprec() + lost;

\\ The value of a closure with many more bits.
finely(f) = localbitprec(getlocalbitprec() + 1000); f();

\\ The numbers in nested vectors and matrices, as one vector.
flat(x) = if(type(x) == "t_MAT" || type(x) == "t_VEC" || type(x) == "t_COL", concat([flat(y) | y <- Vec(x)]), [x]);

\\ x with zeros appended, up to the current precision.
long(x) = bitprecision(x, getlocalbitprec());

\\ Whether the balls of a closure, which puts its radii in `rad`, hold the values that `truth` gives with 128 more bits. The
\\ radii must be small beside the largest of these, or beside `least`.
holds(f, truth, least = 0) =
{
  my(bits = getlocalbitprec(), values = flat(f()), radii = flat(rad));
  localbitprec(bits + 128);
  my(expected = flat(truth()), size = max(vecmax(abs(expected * 1.)), least));
  #values == #expected && vecmax(abs(long(values) - expected) - radii) <= size >> (bits + 64) && vecmax(radii) <= size >> (bits - 3);
}

\\ Whether a closure raises this kind of error, with this text in its message.
fails(f, name, text = "") = iferr(f(); 0, error, errname(error) == name && #strsplit(Str(error), text) > 1);

\\ The sum that defines theta, with f(n) in each term.
defining_sum(tau, z, a, b, f = n -> 1) =
{
  my(total = 0);
  localbitprec(getlocalbitprec() + 64);
  forvec(m = vector(#a, j, [-9, 9]), my(n = m + a); total += f(n) * exp(Pi * I * (n * tau * n~ + 2 * n * (z + b)~)));
  total;
}

finish() = print(passed, " passed, ", failed, " failed"); quit(failed || !passed);
