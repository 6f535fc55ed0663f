"""Signals, threads and processes."""

import gc
import multiprocessing
import resource
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from checks import TAU, Z, assert_encloses, same, series

import certheta as ct

# Each would take half a minute or more, and is over at once if it can be interrupted.
LONG_CALLS = [
    lambda: ct.theta(Z, TAU, bits=10**6, method="series"),
    lambda: ct.theta(np.full((10**5, 7), 0.3 + 0.1j), 1j * np.eye(7) + 0.1, 0),
    lambda: ct.eisenstein(2000, np.linspace(0.1 + 1j, 2j, 10**5)),
    lambda: ct.elliprj(np.linspace(0.1, 2j, 10**4), 2, 3, 4, bits=20000),
    lambda: ct.Lattice(g2="0.1", g3=2).wp_inverse(np.linspace(1, 2j, 100), bits=10**6),
    lambda: ct.Curve([1, 2, 0, -3, 1, 0, 0, 5, 0, 1, 0, 1]).periods(10**5),
]


@pytest.mark.parametrize("call", LONG_CALLS)
def test_ctrl_c_ends_a_call_and_leaves_the_library_usable(call):
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_REAL, 0.2)
    try:
        with pytest.raises(KeyboardInterrupt):
            call()
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
    assert_encloses(ct.theta(Z, TAU, 0), series(Z, TAU), 50)


def test_other_threads_run_during_a_call():
    started, answered = threading.Event(), threading.Event()

    def progress(fraction):
        started.set()
        if answered.is_set():
            raise InterruptedError

    # With this interval, only a release of the GIL lets another thread run.
    before = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        threading.Thread(target=lambda: started.wait() and answered.set()).start()
        with pytest.raises(InterruptedError):
            ct.theta(Z, TAU, bits=10**6, progress=progress)
    finally:
        sys.setswitchinterval(before)


def work(task):
    k, tau = task
    return ct.theta([k / 7, "0.1"], tau, bits=50 + 500 * k)


def test_threads_share_a_prepared_tau():
    tasks = [(k, tau) for tau in [ct.Prepared(TAU)] for k in range(16)]
    with ThreadPoolExecutor(8) as pool:
        assert all(map(same, pool.map(work, tasks), map(work, tasks)))


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_processes(method):
    tasks = [(k, ct.Prepared(TAU)) for k in range(4)]
    expected = list(map(work, tasks))
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert all(map(same, pool.map(work, tasks), expected))
        with pytest.raises(ct.DomainError):
            pool.apply(ct.eta, (-1j,))


def test_the_interpreter_exits_while_a_daemon_thread_computes():
    code = """if True:
        import threading, time, certheta as ct
        started = threading.Event()
        options = dict(bits=10**7, progress=lambda _: started.set())
        threading.Thread(target=ct.theta, args=(0.3, 1j), kwargs=options, daemon=True).start()
        started.wait()
        class Slow:
            def __del__(self, sleep=time.sleep): sleep(0.3)
        slow = Slow()"""
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, timeout=60, check=True)
    assert not run.stderr


def test_calls_leak_nothing():
    def calls(count):
        for _ in range(count):
            ct.theta(0.1, 1j, (0.5, 0), derivs=[1]), ct.eta(1j)
            ct.theta("0.1", ct.Prepared(1j), derivs=[1], bits=200), ct.eta(1j, tau_rad=1e-9)
            ct.ellipj([0.1, 0.2], 0.5), ct.agm("0.1", ct.Ball(1, 1e-9)), ct.Lattice(g2="0.1", g3=1).wp(0.5)
            ct.Curve(["0.1", 1, 0, 1])
            ct.newton(lambda x: x - 1, 1, rho=1, m=1, b3=1)
            with pytest.raises(ValueError):
                ct.theta(0, -1j)
        gc.collect()
        return sys.getallocatedblocks(), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss

    before, after = calls(300), calls(1500)
    assert after[0] - before[0] < 1000 and after[1] - before[1] < 1000
