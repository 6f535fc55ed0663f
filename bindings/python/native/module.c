/* The table of the module. certheta/_native.pyi describes its functions. */

#define IMPORTS_NUMPY
#include "native.h"

static PyObject *version(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(unused)) {
    return PyUnicode_FromString(certheta_version());
}

static PyObject *free_caches(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(unused)) {
    certheta_free_caches();
    Py_RETURN_NONE;
}

static PyMethodDef METHODS[] = {
    {"zeros", floats_zeros, METH_VARARGS, NULL},
    {"from_doubles", floats_from_doubles, METH_O, NULL},
    {"from_parts", floats_from_parts, METH_O, NULL},
    {"to_doubles", floats_to_doubles, METH_O, NULL},
    {"to_parts", floats_to_parts, METH_O, NULL},
    {"handle", handle_new, METH_NOARGS, NULL},
    {"outputs", function_outputs, METH_O, NULL},
    {"curve_shape", curve_shape, METH_O, NULL},
    {"run", run_steps, METH_VARARGS, NULL},
    {"as_doubles", as_doubles, METH_O, NULL},
    {"theta_shortcut", (PyCFunction)(void (*)(void))theta_shortcut, METH_FASTCALL, NULL},
    {"form_shortcut", (PyCFunction)(void (*)(void))form_shortcut, METH_FASTCALL, NULL},
    {"elliptic_shortcut", (PyCFunction)(void (*)(void))elliptic_shortcut, METH_FASTCALL, NULL},
    {"version", version, METH_NOARGS, NULL},
    {"free_caches", free_caches, METH_NOARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef MODULE = {PyModuleDef_HEAD_INIT, .m_name = "certheta._native", .m_methods = METHODS};

PyMODINIT_FUNC PyInit__native(void) {
    import_array();
    return floats_init() < 0 ? NULL : PyModule_Create(&MODULE);
}
