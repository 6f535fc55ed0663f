/* The `options` argument of the GP functions. */
#ifndef SETTINGS_H
#define SETTINGS_H

#include "numbers.h"

typedef enum { GOAL_DEFAULT, GOAL_RELATIVE, GOAL_ABSOLUTE, GOAL_ROUNDED } goal;

/* The options that give radii to inputs. */
typedef enum { NO_RAD, Z_RAD, TAU_RAD, INPUT_RAD, LATTICE_RAD, CURVE_RAD, RADIUS_OPTIONS } radius_option;
extern const char *const radius_names[RADIUS_OPTIONS];

typedef struct {
    int method, squares, threads;
    goal goal;
    /* The bits of GOAL_ABSOLUTE, or the mode of GOAL_ROUNDED. */
    long goal_parameter;
    /* Negative for the default. */
    long budget;
    size_t memory;
    /* Balls that are wider than asked are no error. */
    int wide;
    /* The caller's radii, or NULL. */
    GEN radii[RADIUS_OPTIONS];
} settings;

/* `options` is NULL, a name, or a vector of names, each followed by its value if it has one. */
settings read_settings(const char *function, GEN options);
/* Sets all but the radii, and returns a status. It calls nothing of PARI. */
int apply_settings(const settings *s, certheta_options *options);

#endif
