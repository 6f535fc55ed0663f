#include "handle.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdint.h>

enum { KEPT = 8 };

struct held {
    /* The calls that use it, and the list below. */
    atomic_int owners;
    void *handle;
    void (*destroy)(void *);
    int parameter;
    long *key;
    /* A source is asked for the addresses that the NaNs had when the handle was made. Those on PARI's stack would soon belong
     * to other inputs, so the handle is made from this copy. Its significands are read only then. */
    mpc_t data[];
};

/* The most recently used comes first. */
static held *kept[KEPT];
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

/* The words of x, with no pointers. */
static GEN flattened(GEN x) {
    long type = typ(x), length = type == t_INT ? lgefint(x) : lg(x);
    GEN words = cgetg(length + 1, t_VECSMALL), pieces = cgetg(length + 1, t_VEC);
    if (is_recursive_t(type)) {
        gel(pieces, 1) = mkvecsmall2(type, length);
        for (long k = 1; k < length; k++) gel(pieces, k + 1) = k < lontyp[type] ? mkvecsmall(x[k]) : flattened(gel(x, k));
        return shallowconcat1(pieces);
    }
    words[1] = evaltyp(type) | length;
    for (long k = 1; k < length; k++) words[k + 1] = x[k];
    return words;
}

void recipe_fill(recipe *r, const char *function, GEN numbers, GEN radii) {
    r->count = to_int(function, lg(numbers) - 1);
    r->data = complexes_of(function, numbers);
    r->height = list_height(function, numbers);
    if (radii) {
        radii = read_radii(function, radii, r->count);
        r->radii = floats_of(read_vector(function, "the vector of radii", radii, r->count));
    }
    r->key = flattened(radii ? mkvec2(numbers, radii) : mkvec(numbers));
}

static int matches(const held *h, const recipe *r) {
    return h && h->destroy == r->destroy && h->parameter == r->parameter && lg(h->key) == lg(r->key) &&
           memcmp(h->key + 1, r->key + 1, (lg(r->key) - 1) * sizeof(long)) == 0;
}

/* Puts h first, and returns what was in place k. The caller has the lock. */
static held *put_first(held *h, int k) {
    held *displaced = kept[k];
    memmove(kept + 1, kept, k * sizeof *kept);
    kept[0] = h;
    return displaced;
}

static held *find(const recipe *r) {
    held *h = NULL;
    pthread_mutex_lock(&lock);
    for (int k = 0; k < KEPT && !h; k++) {
        if (matches(kept[k], r)) h = put_first(kept[k], k), h->owners++;
    }
    pthread_mutex_unlock(&lock);
    return h;
}

int handle_acquire(held **result, const recipe *r, const certheta_options *options) {
    if ((*result = find(r))) return CERTHETA_OK;
    size_t data_size = r->count * sizeof(mpc_t), key_size = lg(r->key) * sizeof(long);
    held *h = *result = calloc(1, sizeof(held) + data_size + key_size);
    if (!h) return CERTHETA_ERR_LIMIT;
    h->owners = 1;
    h->destroy = r->destroy, h->parameter = r->parameter;
    h->key = memcpy(h->data + r->count, r->key, key_size);
    int status = r->create(&h->handle, r, memcpy(h->data, r->data, data_size), options);
    if (status) return status;

    h->owners++;
    pthread_mutex_lock(&lock);
    held *oldest = put_first(h, KEPT - 1);
    pthread_mutex_unlock(&lock);
    handle_release(oldest);
    return CERTHETA_OK;
}

void handle_release(held *h) {
    if (!h || --h->owners) return;
    h->destroy(h->handle);
    free(h);
}

const void *handle_of(const held *h) { return h->handle; }

mpfr_srcptr handle_original(const held *h, const recipe *r, const void *address) {
    if (!h) return address;
    uintptr_t offset = (uintptr_t)address - (uintptr_t)h->data;
    return offset < r->count * sizeof(mpc_t) ? (mpfr_srcptr)r->data + offset / sizeof(mpfr_t) : address;
}

void handles_clear(void) {
    pthread_mutex_lock(&lock);
    for (int k = 0; k < KEPT; k++) handle_release(kept[k]), kept[k] = NULL;
    pthread_mutex_unlock(&lock);
}
