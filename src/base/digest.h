/* A 128-bit name for some bytes. It tells apart what differs by accident, and is no guard against forgery. */
#ifndef BASE_DIGEST_H
#define BASE_DIGEST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t high, low;
} Digest;

#define EMPTY_DIGEST ((Digest){0x6C62272E07BB0142U, 0x62B821756295C58DU})

/* FNV-1a. Saved runs are named by it, so it must never change. */
Digest digest_bytes(Digest digest, const unsigned char *bytes, size_t size);
/* With its end, so that two texts are not taken for one. */
Digest digest_text(Digest digest, const char *text);

static inline Digest digest_numbers(Digest digest, const double *numbers, size_t count)
{
    return digest_bytes(digest, (const unsigned char *)numbers, count * sizeof(double));
}

static inline bool digest_equal(Digest first, Digest second)
{
    return first.high == second.high && first.low == second.low;
}

#endif
