/* The extension module certheta._native. It keeps to the stable ABI of CPython 3.10. */

#ifndef NATIVE_H
#define NATIVE_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#define NPY_NO_DEPRECATED_API NPY_1_23_API_VERSION
#define NPY_TARGET_VERSION NPY_1_23_API_VERSION
#define PY_ARRAY_UNIQUE_SYMBOL certheta_numpy
#ifndef IMPORTS_NUMPY
#define NO_IMPORT_ARRAY
#endif
#include <numpy/arrayobject.h>

#include <stdint.h>

#define CERTHETA_NO_MPC
#include <certheta.h>

/* MPFR's number, in the layout that the library asserts in src/ffi/layout.rs. So no header of MPFR is needed. */
struct certheta_no_mpfr {
    long precision;
    int sign;
    long exponent;
    uint64_t *limbs;
};
typedef struct certheta_no_mpfr Float;

enum { RADIUS_BITS = 30 };

/* floats.c. In Python, a real number is a pair (mantissa, exponent), and an array of Floats is a NumPy array. */
int floats_init(void);
PyObject *floats_zeros(PyObject *module, PyObject *args);
PyObject *floats_from_doubles(PyObject *module, PyObject *array);
PyObject *floats_from_parts(PyObject *module, PyObject *parts);
PyObject *floats_to_doubles(PyObject *module, PyObject *array);
PyObject *floats_to_parts(PyObject *module, PyObject *array);
void set_double(Float *x, uint64_t *limb, double value);
/* x has at most 53 bits, and is in the range of normal doubles. */
double get_double(const Float *x);
PyObject *parts_of(const Float *floats, Py_ssize_t count);
/* Rounds a list of `count` pairs into numbers of the library. Returns -1 with an exception, or 0. */
int store_parts(Float *floats, Py_ssize_t count, PyObject *parts);
/* The object that a NaN from floats_from_parts() stands for. */
PyObject *pending_object(const Float *nan);

/* call.c. One stay in the library, without the GIL. */
typedef struct {
    certheta_options *options;
    PyObject *progress, *map;
    /* The work is in `rounds` parts, of which `round` are done. */
    size_t round, rounds;
    PyThreadState *thread;
    double last_poll;
    /* A callback has raised an exception, which waits in the thread's state. */
    int has_raised;
} Call;

/* `progress` is a function or None. */
void call_begin(Call *call, PyObject *progress, size_t rounds);
/* Returns -1 if a callback has raised an exception, and else 0. */
int call_end(Call *call);
int call_source(mpfr_ptr x, const void *part, void *call);
int call_map(mpc_ptr values, int r, mpc_srcptr x, long bits, void *call);

/* steps.c */
PyObject *handle_new(PyObject *module, PyObject *unused);
PyObject *function_outputs(PyObject *module, PyObject *handle);
PyObject *curve_shape(PyObject *module, PyObject *handle);
const certheta_lattice *lattice_in(PyObject *handle);
const certheta_prepared *prepared_in(PyObject *handle);
PyObject *run_steps(PyObject *module, PyObject *args);

/* doubles.c. The object as contiguous complex doubles, which may be the object itself. If that would round, the first
 * gives NULL without an exception, and the second None. */
PyArrayObject *plain_doubles(PyObject *object);
PyObject *as_doubles(PyObject *module, PyObject *object);

/* shortcuts.c */
PyObject *theta_shortcut(PyObject *module, PyObject *const *args, Py_ssize_t count);
PyObject *elliptic_shortcut(PyObject *module, PyObject *const *args, Py_ssize_t count);
PyObject *form_shortcut(PyObject *module, PyObject *const *args, Py_ssize_t count);

#endif
