#include "base/digest.h"

#include <string.h>

/* The prime is 2^88 + PRIME_LOW. */
enum { PRIME_LOW = 0x13B, PRIME_SHIFT = 88 - 64 };

Digest digest_bytes(Digest digest, const unsigned char *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        const uint64_t low = digest.low ^ bytes[i];
        const uint64_t carry = ((low >> 32U) * PRIME_LOW + ((low & UINT32_MAX) * PRIME_LOW >> 32U)) >> 32U;
        digest = (Digest){digest.high * PRIME_LOW + carry + (low << PRIME_SHIFT), low * PRIME_LOW};
    }
    return digest;
}

Digest digest_text(Digest digest, const char *text)
{
    return digest_bytes(digest, (const unsigned char *)text, strlen(text) + 1);
}
