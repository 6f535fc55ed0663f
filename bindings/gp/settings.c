#include "settings.h"

typedef struct {
    const char *name;
    int value;
} choice;

static const choice methods[] = {{"auto", CERTHETA_METHOD_AUTO},
                                 {"series", CERTHETA_METHOD_SERIES},
                                 {"duplication", CERTHETA_METHOD_DUPLICATION},
                                 {"newton", CERTHETA_METHOD_NEWTON},
                                 {NULL, 0}};
static const choice roundings[] = {
    {"nearest", MPC_RNDNN}, {"zero", MPC_RNDZZ}, {"up", MPC_RNDUU}, {"down", MPC_RNDDD}, {NULL, 0}};

const char *const radius_names[] = {"", "z_rad", "tau_rad", "input_rad", "lattice_rad", "curve_rad"};

static int is_named(GEN x, const char *name) { return typ(x) == t_STR && strcmp(GSTR(x), name) == 0; }

static radius_option radius_named(GEN x) {
    int k = RADIUS_OPTIONS - 1;
    while (k != NO_RAD && !is_named(x, radius_names[k])) k--;
    return k;
}

static int choose(const char *function, const choice *choices, GEN option, GEN x) {
    for (; choices->name; choices++) {
        if (is_named(x, choices->name)) return choices->value;
    }
    pari_err(e_MISC, "%s: unknown %Ps \"%Ps\"; see ?certheta_options", function, option, x);
    return 0;
}

static long natural(const char *function, GEN option, GEN x) {
    if (typ(x) != t_INT) pari_err_TYPE(function, x);
    if (signe(x) < 0) pari_err_DOMAIN(function, GSTR(option), "<", gen_0, x);
    return itos(x);
}

/* The value of the option at *k, which then moves on to it. */
static GEN value(const char *function, GEN list, long *k) {
    if (*k + 1 == lg(list)) pari_err(e_MISC, "%s: the option \"%Ps\" needs a value after it", function, gel(list, *k));
    return gel(list, ++*k);
}

settings read_settings(const char *function, GEN options) {
    /* The workers of parapply already fill the processors. */
    settings s = {.method = CERTHETA_METHOD_AUTO, .threads = mt_is_thread() ? 1 : 0, .budget = -1};
    GEN list = options ? read_vector(function, "options", options, -1) : cgetg(1, t_VEC);
    for (long k = 1; k < lg(list); k++) {
        GEN option = gel(list, k);
        if (is_named(option, "squares")) {
            s.squares = 1;
        } else if (is_named(option, "wide")) {
            s.wide = 1;
        } else if (is_named(option, "relative")) {
            s.goal = GOAL_RELATIVE;
        } else if (is_named(option, "absolute")) {
            s.goal = GOAL_ABSOLUTE;
            s.goal_parameter = gtos(value(function, list, &k));
        } else if (is_named(option, "rounding")) {
            s.goal = GOAL_ROUNDED;
            s.goal_parameter = choose(function, roundings, option, value(function, list, &k));
        } else if (is_named(option, "method")) {
            s.method = choose(function, methods, option, value(function, list, &k));
        } else if (is_named(option, "threads")) {
            s.threads = to_int(function, natural(function, option, value(function, list, &k)));
        } else if (is_named(option, "budget")) {
            s.budget = natural(function, option, value(function, list, &k));
        } else if (is_named(option, "memory")) {
            s.memory = (size_t)natural(function, option, value(function, list, &k));
        } else if (radius_named(option)) {
            s.radii[radius_named(option)] = value(function, list, &k);
        } else {
            pari_err(e_MISC, "%s: unknown option \"%Ps\"; see ?certheta_options", function, option);
        }
    }
    return s;
}

int apply_settings(const settings *s, certheta_options *options) {
    int status = certheta_options_set_method(options, s->method);
    if (!status) status = certheta_options_set_squares(options, s->squares);
    if (!status) status = certheta_options_set_threads(options, s->threads);
    if (!status) status = certheta_options_set_memory(options, s->memory);
    if (!status && s->budget >= 0) status = certheta_options_set_budget(options, s->budget);
    if (status) return status;
    switch (s->goal) {
        case GOAL_RELATIVE: return certheta_options_set_accuracy(options, CERTHETA_ACCURACY_RELATIVE);
        case GOAL_ABSOLUTE: return certheta_options_set_absolute(options, s->goal_parameter);
        case GOAL_ROUNDED: return certheta_options_set_rounding(options, (mpc_rnd_t)s->goal_parameter, NULL);
        default: return certheta_options_set_accuracy(options, CERTHETA_ACCURACY_DEFAULT);
    }
}
