/* What the module was compiled for, beyond the version in its name. */
#include <pari/pari.h>

/* NULL if the running PARI, whose paricfg_version_code is at `running`, is built like the headers and is the one that the
 * module calls. Otherwise, what differs. It touches none of PARI's state. */
__attribute__((visibility("default"))) const char *certheta_gp_mismatch(const long *running) {
    /* This is the version of GMP, or empty. */
    int is_other_kernel = pari_kernel_version()[0] != 0;
#ifdef PARI_KERNEL_GMP
    is_other_kernel = !is_other_kernel;
#endif
    if (running != &paricfg_version_code) return "copy of libpari";
    if (paricfg_version_code >> PARI_VERSION_SHIFT != PARI_VERSION_CODE >> PARI_VERSION_SHIFT) return "version";
    if (strcmp(paricfg_mt_engine, PARI_MT_ENGINE) != 0) return "threading engine";
    return is_other_kernel ? "integer kernel" : NULL;
}
