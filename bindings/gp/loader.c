/* Loads the module that was compiled for the running PARI. Versions of PARI differ in the meaning of their arguments, so
 * this file uses none of its headers, and looks up the few symbols that they all share. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

static const char REMEDY[] = "Install the headers of this PARI (libpari-dev), then build and install certheta again";
static char message[2 * PATH_MAX];

/* The object that holds this address of PARI. A host such as cypari2 has loaded it privately, and the module's symbols
 * are found only once it is global. */
static void *open_pari(const void *address) {
    Dl_info object;
    void *program = dlopen(NULL, RTLD_NOW);
    if (dlsym(program, "paricfg_version_code") || !dladdr(address, &object)) return program;
    void *library = dlopen(object.dli_fname, RTLD_NOW | RTLD_NOLOAD | RTLD_GLOBAL);
    return library ? library : program;
}

/* The module, or NULL after writing the message. */
static void *open_module(const long *version) {
    Dl_info loader;
    char path[PATH_MAX];
    long major = *version >> 16, minor = *version >> 8 & 0xff;
    const char *file = dladdr(REMEDY, &loader) ? loader.dli_fname : "", *slash = strrchr(file, '/');
    snprintf(path, sizeof path, "%.*scertheta-gp-%ld.%ld.so", slash ? (int)(slash + 1 - file) : 0, file, major, minor);

    void *module = dlopen(path, RTLD_NOW);
    if (!module) {
        snprintf(message, sizeof message, "certheta has no module for PARI %ld.%ld. %s. (%s)", major, minor, REMEDY,
                 dlerror());
        return NULL;
    }
    const char *(*mismatch)(const long *) = (const char *(*)(const long *))dlsym(module, "certheta_gp_mismatch");
    const char *difference = mismatch ? mismatch(version) : "version";
    if (!difference) return module;
    snprintf(message, sizeof message, "certheta was built for a PARI with another %s. %s.", difference, REMEDY);
    return NULL;
}

/* Installs one function of the module. It returns a t_STR, which is empty or says why that has failed. */
__attribute__((visibility("default"))) void *certheta_gp_load(const char *name, const char *prototype) {
    char symbol[100];
    void *pari = open_pari(__builtin_return_address(0));
    void *(*to_string)(const char *) = (void *(*)(const char *))dlsym(pari, "strtoGENstr");
    void *(*install)(void *, const char *, const char *) =
        (void *(*)(void *, const char *, const char *))dlsym(pari, "install");
    void *module = open_module(dlsym(pari, "paricfg_version_code"));
    if (!module) return to_string(message);

    snprintf(symbol, sizeof symbol, "gp_%s", name);
    void *function = dlsym(module, symbol);
    if (!function) return to_string(dlerror());
    install(function, name, prototype);
    return to_string("");
}
