"""The GP binding under cypari2, which is how Sage reaches PARI. The argument is the path of certheta.gp."""

import sys

import cypari2
from cysignals.alarm import AlarmInterrupt, alarm

pari = cypari2.Pari()
pari.read(sys.argv[1])
assert pari("certheta_j")(pari("Qfb(1, 0, 4)")).round() == 66**3

try:
    pari("certheta(1/3 - I)")
    sys.exit("there was no error")
except cypari2.PariError as error:
    assert "positive" in str(error)

try:
    alarm(0.3)
    pari("certheta_newton(x -> while(1, ), 1, 1, 8, 1)")
    sys.exit("there was no interrupt")
except AlarmInterrupt:
    assert pari("abs(certheta_newton(x -> x^2 - 2, sqrt(2), 1, 8, 1)^2 - 2) < 1e-15")
