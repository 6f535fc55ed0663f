/* The functions of the header, by name. Python lists those of one call, and has checked their arguments. */

#include "native.h"

/* What a capsule owns. */
typedef struct {
    certheta_function *function;
    certheta_prepared *prepared;
    certheta_lattice *lattice;
    certheta_curve *curve;
} Handle;

typedef struct {
    long integer;
    char *pointer;
    /* How far the pointer moves from one round to the next. */
    npy_intp stride;
} Argument;

#define INT(k) ((int)a[k].integer)
#define LONG(k) (a[k].integer)
#define SIZE(k) ((size_t)a[k].integer)
#define P(k) ((void *)(a[k].stride ? a[k].pointer + a[k].stride * (npy_intp)call->round : a[k].pointer))
#define FUNCTION(k) (((Handle *)P(k))->function)
#define PREPARED(k) (((Handle *)P(k))->prepared)
#define LATTICE(k) (((Handle *)P(k))->lattice)
#define CURVE(k) (((Handle *)P(k))->curve)
#define OPTIONS (call->options)

#define EACH_STEP(X)                                                                                                 \
    X(certheta_evaluate, P(0), P(1), FUNCTION(2), P(3), P(4), SIZE(5), SIZE(6), OPTIONS)                             \
    X(certheta_evaluate_d, P(0), P(1), P(2), FUNCTION(3), P(4), P(5), SIZE(6), SIZE(7), OPTIONS)                     \
    X(certheta_prepared_evaluate, P(0), P(1), FUNCTION(2), P(3), PREPARED(4), SIZE(5), OPTIONS)                      \
    X(certheta_prepared_evaluate_d, P(0), P(1), P(2), FUNCTION(3), P(4), PREPARED(5), SIZE(6), OPTIONS)              \
    X(certheta_modular, P(0), P(1), P(2), INT(3), OPTIONS)                                                           \
    X(certheta_eisenstein, P(0), P(1), P(2), INT(3), OPTIONS)                                                        \
    X(certheta_weierstrass, P(0), P(1), P(2), P(3), INT(4), OPTIONS)                                                 \
    X(certheta_siegel, P(0), P(1), P(2), INT(3), OPTIONS)                                                            \
    X(certheta_igusa, P(0), P(1), P(2), OPTIONS)                                                                     \
    X(certheta_rosenhain, P(0), P(1), P(2), OPTIONS)                                                                 \
    X(certheta_sextic, P(0), P(1), P(2), OPTIONS)                                                                    \
    X(certheta_covariants, P(0), P(1), P(2), OPTIONS)                                                                \
    X(certheta_elliptic, P(0), P(1), INT(2), P(3), SIZE(4), OPTIONS)                                                 \
    X(certheta_elliptic_d, P(0), P(1), INT(2), P(3), SIZE(4), OPTIONS)                                               \
    X(certheta_lattice_new, &LATTICE(0), INT(1), P(2), OPTIONS)                                                      \
    X(certheta_lattice_new_d, &LATTICE(0), INT(1), P(2), OPTIONS)                                                    \
    X(certheta_lattice_constants, P(0), P(1), LATTICE(2), INT(3), OPTIONS)                                           \
    X(certheta_lattice_constants_d, P(0), P(1), LATTICE(2), INT(3), OPTIONS)                                         \
    X(certheta_lattice_evaluate, P(0), P(1), LATTICE(2), INT(3), P(4), SIZE(5), OPTIONS)                             \
    X(certheta_lattice_evaluate_d, P(0), P(1), LATTICE(2), INT(3), P(4), SIZE(5), OPTIONS)                           \
    X(certheta_lattice_jet, P(0), P(1), LATTICE(2), INT(3), P(4), SIZE(5), OPTIONS)                                  \
    X(certheta_lattice_jet_d, P(0), P(1), LATTICE(2), INT(3), P(4), SIZE(5), OPTIONS)                                \
    X(certheta_lattice_inverse, P(0), P(1), LATTICE(2), P(3), P(4), SIZE(5), OPTIONS)                                \
    X(certheta_lattice_inverse_d, P(0), P(1), LATTICE(2), P(3), P(4), SIZE(5), OPTIONS)                              \
    X(certheta_curve_new, &CURVE(0), P(1), INT(2), P(3), INT(4), OPTIONS)                                            \
    X(certheta_curve_branch_points, P(0), P(1), CURVE(2), OPTIONS)                                                   \
    X(certheta_curve_periods, P(0), P(1), CURVE(2), OPTIONS)                                                         \
    X(certheta_curve_tau, P(0), P(1), CURVE(2), OPTIONS)                                                             \
    X(certheta_curve_reduced_tau, P(0), P(1), P(2), CURVE(3), OPTIONS)                                               \
    X(certheta_curve_abel_jacobi, P(0), P(1), CURVE(2), P(3), P(4), SIZE(5), P(6), OPTIONS)                          \
    X(certheta_curve_jacobi_inverse, P(0), P(1), CURVE(2), P(3), OPTIONS)                                            \
    X(certheta_curve_riemann_constants, P(0), P(1), CURVE(2), OPTIONS)                                               \
    X(certheta_curve_characteristics, P(0), CURVE(1))                                                                \
    X(certheta_curve_igusa_clebsch, P(0), P(1), CURVE(2), OPTIONS)                                                   \
    X(certheta_curve_covariants, P(0), P(1), CURVE(2), OPTIONS)                                                      \
    X(certheta_rational, P(0), P(1), INT(2), P(3), P(4), P(5), P(6), LONG(7), OPTIONS)                               \
    X(certheta_tau_derivatives, P(0), P(1), INT(2), P(3), P(4), OPTIONS)                                             \
    X(certheta_reduce, P(0), P(1), P(2), INT(3), P(4), OPTIONS)                                                      \
    X(certheta_prepare, &PREPARED(0), INT(1), P(2), LONG(3), OPTIONS)                                                \
    X(certheta_prepare_d, &PREPARED(0), INT(1), P(2), OPTIONS)                                                       \
    X(certheta_borchardt_mean, P(0), P(1), INT(2), P(3), INT(4), P(5), OPTIONS)                                      \
    X(certheta_borchardt_extended_mean, P(0), P(1), INT(2), P(3), P(4), INT(5), P(6), P(7), OPTIONS)                 \
    X(certheta_borchardt_bounds, P(0), P(1), P(2), INT(3), P(4), INT(5), P(6), OPTIONS)                              \
    X(certheta_borchardt_extended_bounds, P(0), P(1), P(2), INT(3), P(4), P(5), INT(6), P(7), P(8), OPTIONS)         \
    X(certheta_tau_from_constants, P(0), P(1), INT(2), P(3), OPTIONS)                                                \
    X(certheta_newton, P(0), P(1), INT(2), call_map, call, P(3), P(4), P(5), P(6), P(7), OPTIONS)                    \
    X(certheta_newton_start_bits, P(0), INT(1), P(2), P(3), P(4))                                                    \
    X(certheta_function_new, &FUNCTION(0), INT(1))                                                                   \
    X(certheta_function_set_characteristic, FUNCTION(0), LONG(1))                                                    \
    X(certheta_function_set_real_characteristic, FUNCTION(0), P(1), P(2))                                            \
    X(certheta_function_set_real_characteristic_d, FUNCTION(0), P(1), P(2))                                          \
    X(certheta_function_set_jacobi, FUNCTION(0), INT(1), INT(2))                                                     \
    X(certheta_function_set_jet, FUNCTION(0), INT(1))                                                                \
    X(certheta_function_set_derivative, FUNCTION(0), INT(1), P(2))                                                   \
    X(certheta_function_set_derivative_d, FUNCTION(0), INT(1), P(2))                                                 \
    X(certheta_function_set_logarithm, FUNCTION(0), INT(1))                                                          \
    X(certheta_options_set_method, OPTIONS, INT(0))                                                                  \
    X(certheta_options_set_accuracy, OPTIONS, INT(0))                                                                \
    X(certheta_options_set_absolute, OPTIONS, LONG(0))                                                               \
    X(certheta_options_set_rounding, OPTIONS, INT(0), P(1))                                                          \
    X(certheta_options_set_budget, OPTIONS, LONG(0))                                                                 \
    X(certheta_options_set_radii, OPTIONS, INT(0), P(1), P(2))                                                       \
    X(certheta_options_set_input_radii, OPTIONS, SIZE(0), P(1))                                                      \
    X(certheta_options_set_source, OPTIONS, call_source, call, LONG(0))                                              \
    X(certheta_options_set_squares, OPTIONS, INT(0))                                                                 \
    X(certheta_options_set_threads, OPTIONS, INT(0))                                                                 \
    X(certheta_options_set_memory, OPTIONS, SIZE(0))                                                                 \
    X(certheta_options_set_exponent_range, OPTIONS, LONG(0), LONG(1))

typedef int Action(const Argument *a, Call *call);

#define DEFINE(name, ...)                                                                                            \
    static int step_##name(const Argument *a, Call *call) { return name(__VA_ARGS__); }
EACH_STEP(DEFINE)

#define LIST(name, ...) {#name, step_##name},
static const struct {
    const char *name;
    Action *action;
} ACTIONS[] = {EACH_STEP(LIST)};

enum { MAX_ARGUMENTS = 9, MAX_STEPS = 16 };

typedef struct {
    Action *action;
    Argument arguments[MAX_ARGUMENTS];
} Step;

static void handle_free(PyObject *capsule) {
    Handle *handle = PyCapsule_GetPointer(capsule, NULL);
    certheta_function_free(handle->function);
    certheta_prepared_free(handle->prepared);
    certheta_lattice_free(handle->lattice);
    certheta_curve_free(handle->curve);
    free(handle);
}

PyObject *handle_new(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(unused)) {
    Handle *handle = calloc(1, sizeof(Handle));
    PyObject *capsule = handle ? PyCapsule_New(handle, NULL, handle_free) : PyErr_NoMemory();
    if (!capsule) free(handle);
    return capsule;
}

PyObject *function_outputs(PyObject *Py_UNUSED(module), PyObject *capsule) {
    Handle *handle = PyCapsule_GetPointer(capsule, NULL);
    return handle ? PyLong_FromSize_t(certheta_function_outputs(handle->function)) : NULL;
}

PyObject *curve_shape(PyObject *Py_UNUSED(module), PyObject *capsule) {
    Handle *handle = PyCapsule_GetPointer(capsule, NULL);
    return handle ? Py_BuildValue("(ii)", certheta_curve_genus(handle->curve), certheta_curve_degree(handle->curve)) : NULL;
}

const certheta_lattice *lattice_in(PyObject *capsule) { return ((Handle *)PyCapsule_GetPointer(capsule, NULL))->lattice; }

const certheta_prepared *prepared_in(PyObject *capsule) { return ((Handle *)PyCapsule_GetPointer(capsule, NULL))->prepared; }

/* An array holds one row for each round, or a single row for all. */
static int read_argument(Argument *argument, PyObject *object, size_t rounds) {
    *argument = (Argument){0};
    if (PyArray_Check(object)) {
        PyArrayObject *array = (PyArrayObject *)object;
        argument->pointer = PyArray_DATA(array);
        if (rounds > 1 && PyArray_NDIM(array) == 2 && PyArray_DIM(array, 0) > 1) argument->stride = PyArray_STRIDE(array, 0);
    } else if (PyCapsule_CheckExact(object)) {
        argument->pointer = PyCapsule_GetPointer(object, NULL);
    } else if (object != Py_None) {
        argument->integer = PyLong_AsLong(object);
    }
    return PyErr_Occurred() ? -1 : 0;
}

/* A step is a tuple: the name of a function, and its arguments but for the options. */
static int read_step(Step *step, PyObject *tuple, size_t rounds) {
    PyObject *first = PyTuple_GetItem(tuple, 0);
    const char *name = first ? PyUnicode_AsUTF8AndSize(first, NULL) : NULL;
    if (!name) return -1;
    step->action = NULL;
    for (size_t k = 0; !step->action && k < sizeof ACTIONS / sizeof *ACTIONS; k++) {
        if (!strcmp(name, ACTIONS[k].name)) step->action = ACTIONS[k].action;
    }
    Py_ssize_t count = PyTuple_Size(tuple) - 1;
    if (!step->action || count > MAX_ARGUMENTS) {
        PyErr_Format(PyExc_SystemError, "%s is not bound", name);
        return -1;
    }
    for (Py_ssize_t k = 0; k < count; k++) {
        if (read_argument(step->arguments + k, PyTuple_GetItem(tuple, k + 1), rounds) < 0) return -1;
    }
    return 0;
}

/* Runs the steps in each round, with one set of options. Returns None, or the status, message and round of the failure.
 * After a ball that is merely too wide, the other rounds still run. */
PyObject *run_steps(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *list, *progress;
    Py_ssize_t rounds;
    Call call = {0};
    Step steps[MAX_STEPS];
    if (!PyArg_ParseTuple(args, "O!nOO", &PyList_Type, &list, &rounds, &progress, &call.map)) return NULL;
    Py_ssize_t count = PyList_Size(list);
    if (count > MAX_STEPS) return PyErr_Format(PyExc_SystemError, "%zd steps are too many", count);
    for (Py_ssize_t k = 0; k < count; k++) {
        if (read_step(steps + k, PyList_GetItem(list, k), (size_t)rounds) < 0) return NULL;
    }

    int failure = CERTHETA_OK;
    size_t failed_round = 0;
    call_begin(&call, progress, (size_t)rounds);
    for (; call.round < call.rounds; call.round++) {
        for (Py_ssize_t k = 0; k < count; k++) {
            int status = steps[k].action(steps[k].arguments, &call);
            if (status == CERTHETA_OK) continue;
            failure = status;
            failed_round = call.round;
            if (status != CERTHETA_ERR_ACCURACY) goto end;
        }
    }
end:
    if (call_end(&call) < 0) return NULL;
    if (failure == CERTHETA_OK) Py_RETURN_NONE;
    return Py_BuildValue("(iyn)", failure, certheta_last_error(), (Py_ssize_t)failed_round);
}
