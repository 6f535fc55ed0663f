\\ An interrupt ends the reading of a file, so this one goes to the standard input of gp.
default(threadsize, 2^27);

\\ This call would take hours: alarm() and Ctrl-C must end it.
endless() = localbitprec(2^17); certheta_batch(I * matid(3) + matrix(3, 3, j, k, 1/8), vector(20, k, [k/64, 0, 0]), 0, ["method", "series"]);
export(endless);
check(() -> errname(alarm(1, endless())) == "e_ALARM");
check(() -> errname(alarm(1, localbitprec(2^17); certheta_evaluate(I * matid(3), vector(20, k, [k/7, 0, 0]), 0, [[1, 1/3, 0]], 1, ["method", "series"]))) == "e_ALARM");
check(() -> errname(alarm(1, localbitprec(2^17); certheta_curve_periods(x^20 + x + 1/3))) == "e_ALARM");
\\ An error in one worker makes PARI cancel the others.
default(nbthreads, 2);
check(() -> fails(() -> parapply(k -> if(k == 1, endless(), my(start = getwalltime()); while(getwalltime() < start + 300, ); 1 / 0), [1, 2]), "e_INV"));
check(() -> errname(alarm(1, localbitprec(2^24); certheta_newton(x -> for(k = 1, 10^6, ); x^2 - 2, 1.41421356, 1, 8, 1))) == "e_ALARM");
check(() -> errname(alarm(1, certheta_newton(x -> while(1, ), 1, 1, 8, 1))) == "e_ALARM");
check(() -> fails(() -> parapply(k -> certheta_newton(x -> while(k, ); 1 / 0, 1, 1, 8, 1), [1, 0]), "e_INV"));

press_control_c() = system("(sleep 0.5; kill -INT $PPID) &");
press_control_c(); endless(); quit(1);
press_control_c(); parapply(k -> endless(), [1, 2]); quit(1);
\\ gp must name certheta_newton as the place of these two: they take effect only once the library has returned.
stuck(f) = press_control_c(); certheta_newton(f, [1.], 1, 8, 1); quit(1);
stuck(x -> while(1, ));
stuck(x -> parapply(k -> while(1, ), [1, 2]));

check(() -> close(certheta_j(2 * I), 66^3));
finish();
