/* The common calls in doubles, without a line of Python. For all else, failures included, a shortcut gives None and the
 * general path takes over. So errors have one source. */

#include "native.h"

#include <float.h>

enum { THETA, LOG_THETA, JACOBI_THETA };
enum { MAX_GENUS = 32, MAX_RANK = 32, MAX_COLUMNS = 4 };
/* Arguments are laid out in blocks of this many points. Fresh memory for all would cost more than sn, cn and dn do. */
enum { BLOCK_POINTS = 1 << 15 };

static int is_small_index(PyObject *object, long *index) {
    int overflow;
    if (!PyLong_CheckExact(object)) return 0;
    *index = PyLong_AsLongAndOverflow(object, &overflow);
    return *index >= 0 && *index <= INT_MAX;
}

/* The object as rows of g complex doubles. Else NULL, with an exception or without. */
static PyArrayObject *read_vectors(PyObject *object, npy_intp g) {
    PyArrayObject *array = plain_doubles(object);
    int rank = array ? PyArray_NDIM(array) : 0;
    if (!(rank == 2 ? PyArray_DIM(array, 1) == g : rank == 1 && g == 1)) Py_CLEAR(array);
    return array;
}

static int has_set_vectors(certheta_function *function, npy_intp g, PyObject *pair) {
    PyArrayObject *array = read_vectors(pair, g);
    int is_real_pair = array && PyArray_DIM(array, 0) == 2;
    double entries[2 * MAX_GENUS];
    for (npy_intp k = 0; is_real_pair && k < 2 * g; k++) {
        const double *parts = (const double *)PyArray_DATA(array) + 2 * k;
        entries[k] = parts[0];
        is_real_pair = parts[1] == 0;
    }
    Py_XDECREF(array);
    return is_real_pair && !certheta_function_set_real_characteristic_d(function, entries, entries + g);
}

static int has_set_characteristic(certheta_function *function, npy_intp g, PyObject *characteristic, long which) {
    long index = CERTHETA_ALL;
    if (characteristic != Py_None && !is_small_index(characteristic, &index)) {
        return which != JACOBI_THETA && has_set_vectors(function, g, characteristic);
    }
    if (which == JACOBI_THETA) return !certheta_function_set_jacobi(function, (int)index, 1);
    return !certheta_function_set_characteristic(function, index);
}

/* Jacobi's functions take an order, and the others a list of directions. */
static int has_set_derivative(certheta_function *function, npy_intp g, PyObject *derivs, long which) {
    long order;
    if (which == JACOBI_THETA) {
        return is_small_index(derivs, &order) && (!order || !certheta_function_set_derivative_d(function, (int)order, NULL));
    }
    if (PyTuple_CheckExact(derivs) && PyTuple_Size(derivs) == 0) return 1;
    PyArrayObject *array = read_vectors(derivs, g);
    int is_set = array && PyArray_DIM(array, 0) <= INT_MAX &&
                 !certheta_function_set_derivative_d(function, (int)PyArray_DIM(array, 0), PyArray_DATA(array));
    Py_XDECREF(array);
    return is_set;
}

/* Takes the references to the arrays, which are NULL after an exception. */
static PyObject *result_of(int status, PyObject *mid, PyObject *rad) {
    if (status == CERTHETA_OK && mid && rad) {
        return Py_BuildValue("(NN)", PyArray_Return((PyArrayObject *)mid), PyArray_Return((PyArrayObject *)rad));
    }
    Py_XDECREF(mid);
    Py_XDECREF(rad);
    return NULL;
}

static PyObject *or_none(PyObject *result) { return result || PyErr_Occurred() ? result : Py_NewRef(Py_None); }

static PyObject *evaluate(PyArrayObject *z, PyArrayObject *tau, const certheta_prepared *prepared,
                          PyObject *characteristic, PyObject *derivs, long which) {
    int rank = PyArray_NDIM(z);
    npy_intp g = 1, shape[MAX_RANK];
    if (rank >= MAX_RANK || PyArray_SIZE(z) == 0) return NULL;
    if (PyArray_NDIM(tau) != 0) {
        if (which == JACOBI_THETA || PyArray_NDIM(tau) != 2 || rank-- == 0) return NULL;
        g = PyArray_DIM(tau, 0);
        if (g > MAX_GENUS || PyArray_DIM(tau, 1) != g || PyArray_DIM(z, rank) != g) return NULL;
    }
    PyObject *mid = NULL, *rad = NULL;
    certheta_function *function;
    int status = certheta_function_new(&function, (int)g);
    if (status == CERTHETA_OK && has_set_characteristic(function, g, characteristic, which) &&
        !certheta_function_set_logarithm(function, which == LOG_THETA) && has_set_derivative(function, g, derivs, which)) {
        for (int k = 0; k < rank; k++) shape[k] = PyArray_DIM(z, k);
        if (characteristic == Py_None) shape[rank++] = (npy_intp)certheta_function_outputs(function);
        mid = PyArray_SimpleNew(rank, shape, NPY_CDOUBLE);
        rad = mid ? PyArray_SimpleNew(rank, shape, NPY_DOUBLE) : NULL;
    }
    if (rad) {
        Call call = {0};
        double *out = PyArray_DATA((PyArrayObject *)mid), *radii = PyArray_DATA((PyArrayObject *)rad);
        const double *points = PyArray_DATA(z), *matrix = PyArray_DATA(tau);
        size_t count = (size_t)(PyArray_SIZE(z) / g);
        call_begin(&call, Py_None, 1);
        status = prepared ? certheta_prepared_evaluate_d(out, radii, NULL, function, points, prepared, count, call.options)
                          : certheta_evaluate_d(out, radii, NULL, function, points, matrix, 1, count, call.options);
        if (call_end(&call) < 0) status = CERTHETA_ERR_CANCELLED;
    }
    certheta_function_free(function);
    return result_of(status, mid, rad);
}

PyObject *theta_shortcut(PyObject *Py_UNUSED(module), PyObject *const *args, Py_ssize_t count) {
    if (count != 6) return PyErr_Format(PyExc_TypeError, "theta_shortcut() takes 6 arguments");
    const certheta_prepared *prepared = args[2] == Py_None ? NULL : prepared_in(args[2]);
    PyArrayObject *tau = plain_doubles(args[1]), *z = tau ? plain_doubles(args[0]) : NULL;
    PyObject *result = z ? evaluate(z, tau, prepared, args[3], args[4], PyLong_AsLong(args[5])) : NULL;
    Py_XDECREF(tau);
    Py_XDECREF(z);
    return or_none(result);
}

/* A complex number of 53 bits that holds its own limbs. */
typedef struct {
    Float parts[2];
    uint64_t limbs[2];
} Complex;

static int has_read_scalar(Complex *x, PyObject *object) {
    PyArrayObject *array = PyList_CheckExact(object) || PyArray_Check(object) ? NULL : plain_doubles(object);
    int is_scalar = array && PyArray_NDIM(array) == 0;
    for (int k = 0; is_scalar && k < 2; k++) set_double(x->parts + k, x->limbs + k, ((double *)PyArray_DATA(array))[k]);
    Py_XDECREF(array);
    return is_scalar;
}

PyObject *form_shortcut(PyObject *Py_UNUSED(module), PyObject *const *args, Py_ssize_t count) {
    if (count != 3) return PyErr_Format(PyExc_TypeError, "form_shortcut() takes 3 arguments");
    int is_modular = args[0] == Py_None, form = (int)PyLong_AsLong(args[2]);
    Complex z, tau, value, radius;
    if (!has_read_scalar(&tau, args[1]) || !(is_modular || has_read_scalar(&z, args[0]))) return or_none(NULL);
    for (int k = 0; k < 2; k++) set_double(value.parts + k, value.limbs + k, 0);
    set_double(radius.parts, radius.limbs, 0);
    radius.parts->precision = RADIUS_BITS;

    Call call = {0};
    call_begin(&call, Py_None, 1);
    certheta_options_set_exponent_range(call.options, DBL_MIN_EXP, DBL_MAX_EXP);
    mpc_ptr out = (mpc_ptr)value.parts;
    int status = is_modular ? certheta_modular(out, radius.parts, (mpc_srcptr)tau.parts, form, call.options)
                            : certheta_weierstrass(out, radius.parts, (mpc_srcptr)z.parts, (mpc_srcptr)tau.parts, form,
                                                   call.options);
    if (call_end(&call) < 0) return NULL;
    PyObject *mid = PyArray_SimpleNew(0, NULL, NPY_CDOUBLE), *rad = mid ? PyArray_SimpleNew(0, NULL, NPY_DOUBLE) : NULL;
    if (rad) {
        for (int k = 0; k < 2; k++) ((double *)PyArray_DATA((PyArrayObject *)mid))[k] = get_double(value.parts + k);
        *(double *)PyArray_DATA((PyArrayObject *)rad) = get_double(radius.parts);
    }
    return or_none(result_of(status, mid, rad));
}

/* The argument that has the shape of the result, if each of the others has it too or is a scalar. */
static PyArrayObject *widest(PyArrayObject *const *columns, int count) {
    PyArrayObject *found = columns[0];
    for (int k = 1; k < count; k++) {
        if (PyArray_NDIM(found) == 0) found = columns[k];
        else if (PyArray_NDIM(columns[k]) != 0 && !PyArray_SAMESHAPE(found, columns[k])) return NULL;
    }
    return PyArray_NDIM(found) < MAX_RANK && PyArray_SIZE(found) > 0 ? found : NULL;
}

/* Like plain_doubles(), but a contiguous array of real doubles stays as it is. */
static PyArrayObject *read_column(PyObject *object) {
    PyArrayObject *array = (PyArrayObject *)object;
    int is_real = PyArray_CheckExact(object) && PyArray_TYPE(array) == NPY_DOUBLE && PyArray_ISCARRAY_RO(array);
    return is_real ? (PyArrayObject *)Py_NewRef(object) : plain_doubles(object);
}

typedef struct {
    const double *data;
    /* The doubles from one point to the next, which is 0 for a scalar. */
    size_t stride;
    int is_real;
} Column;

/* The arguments of the points from `first` on, one point after the other. */
static void interleave(double *arguments, const Column *columns, size_t count, size_t first, size_t points) {
    for (size_t k = 0; k < count; k++) {
        const double *from = columns[k].data + first * columns[k].stride;
        for (size_t j = 0; j < points; j++, from += columns[k].stride) {
            arguments[2 * (j * count + k)] = from[0];
            arguments[2 * (j * count + k) + 1] = columns[k].is_real ? 0 : from[1];
        }
    }
}

static PyObject *evaluate_columns(const certheta_lattice *lattice, int function, PyArrayObject *const *arrays, int count) {
    PyArrayObject *model = widest(arrays, count);
    if (!model) return NULL;
    Column columns[MAX_COLUMNS];
    for (int k = 0; k < count; k++) {
        int is_real = PyArray_TYPE(arrays[k]) == NPY_DOUBLE;
        columns[k] = (Column){PyArray_DATA(arrays[k]), PyArray_NDIM(arrays[k]) ? (size_t)(2 - is_real) : 0, is_real};
    }
    int rank = PyArray_NDIM(model), status = CERTHETA_ERR_LIMIT;
    size_t points = (size_t)PyArray_SIZE(model), block = points < BLOCK_POINTS ? points : BLOCK_POINTS;
    size_t outputs = !lattice && function == CERTHETA_ELLIPTIC_SN_CN_DN ? 3 : 1;
    npy_intp shape[MAX_RANK];
    for (int k = 0; k < rank; k++) shape[k] = PyArray_DIM(model, k);
    if (outputs > 1) shape[rank++] = (npy_intp)outputs;
    PyObject *mid = PyArray_SimpleNew(rank, shape, NPY_CDOUBLE), *rad = mid ? PyArray_SimpleNew(rank, shape, NPY_DOUBLE) : NULL;
    double *arguments = rad ? malloc(block * (size_t)count * 2 * sizeof(double)) : NULL;
    if (arguments) {
        Call call = {0};
        double *out = PyArray_DATA((PyArrayObject *)mid), *radii = PyArray_DATA((PyArrayObject *)rad);
        call_begin(&call, Py_None, 1);
        status = CERTHETA_OK;
        for (size_t first = 0; status == CERTHETA_OK && first < points; first += block) {
            size_t n = points - first < block ? points - first : block, at = first * outputs;
            interleave(arguments, columns, (size_t)count, first, n);
            status = lattice ? certheta_lattice_evaluate_d(out + 2 * at, radii + at, lattice, function, arguments, n, call.options)
                             : certheta_elliptic_d(out + 2 * at, radii + at, function, arguments, n, call.options);
        }
        if (call_end(&call) < 0) status = CERTHETA_ERR_CANCELLED;
    }
    free(arguments);
    return result_of(status, mid, rad);
}

PyObject *elliptic_shortcut(PyObject *Py_UNUSED(module), PyObject *const *args, Py_ssize_t count) {
    if (count < 3 || count > 2 + MAX_COLUMNS) return PyErr_Format(PyExc_TypeError, "elliptic_shortcut() takes 3 to 6 arguments");
    const certheta_lattice *lattice = args[0] == Py_None ? NULL : lattice_in(args[0]);
    PyArrayObject *columns[MAX_COLUMNS];
    int read = 0;
    while (read < count - 2 && (columns[read] = read_column(args[2 + read]))) read++;
    PyObject *result = read == count - 2 ? evaluate_columns(lattice, (int)PyLong_AsLong(args[1]), columns, read) : NULL;
    for (int k = 0; k < read; k++) Py_DECREF(columns[k]);
    return or_none(result);
}
