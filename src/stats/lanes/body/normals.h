/* Drawing normal numbers, by operations that IEEE 754 rounds alike everywhere. */
#ifndef STATS_LANES_BODY_NORMALS_H
#define STATS_LANES_BODY_NORMALS_H

#include <Random123/philox.h>

#include "stats/lanes/body/vectors.h"

enum { ROUNDS = 10 };

/* Each word of the state lies in the low half of a pair, where one multiplication gives both halves of the
 * product. The high halves hold rubbish that nothing reads. Even and odd samples make two independent chains.
 */
static ALWAYS_INLINE void philox(Stream stream, uint64_t first_sample, uint32_t block, Words words[4])
{
    Pairs steps;
    for (unsigned lane = 0; lane < LANES / 2; lane++) {
        steps[lane] = 2 * (uint64_t)lane;
    }
    const Pairs zero = {0};
    Pairs state[2][4];
    for (unsigned odd = 0; odd < 2; odd++) {
        state[odd][0] = steps + (first_sample + odd);
        state[odd][1] = zero + (first_sample >> 32U);
        state[odd][2] = zero + block;
        state[odd][3] = zero + stream.stream;
    }
#pragma GCC unroll 10
    for (uint32_t round = 0; round < ROUNDS; round++) {
        const uint32_t keys[] = {(uint32_t)stream.seed + round * PHILOX_W32_0,
                                 (uint32_t)(stream.seed >> 32U) + round * PHILOX_W32_1};
#pragma GCC unroll 2
        for (unsigned odd = 0; odd < 2; odd++) {
            Pairs *word = state[odd];
            const Pairs first = multiply_low_halves(word[0], PHILOX_M4x32_0);
            const Pairs second = multiply_low_halves(word[2], PHILOX_M4x32_1);
            word[0] = (second >> 32U) ^ (Pairs)((Words)word[1] ^ keys[0]);
            word[2] = (first >> 32U) ^ (Pairs)((Words)word[3] ^ keys[1]);
            word[1] = second;
            word[3] = first;
        }
    }
    const unsigned low = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;
#pragma GCC unroll 4
    for (unsigned i = 0; i < 4; i++) {
        words[i] = (Words)((state[low][i] & UINT32_MAX) | (state[1 - low][i] << 32U));
    }
}

/* sqrt(-2 ln u), for u = (31 bits + 1/2) / 2^31.
 * With u = m 2^e and m near 1, ln m = 2 atanh((m - 1) / (m + 1)). */
static ALWAYS_INLINE Floats radius_of(Words word)
{
    const int32_t root_half = 0x3F3504F3;
    const Integers bits =
        (Integers)(__builtin_convertvector((Integers)(word >> 1U), Floats) + 0.5F) - root_half;
    const Floats halvings = __builtin_convertvector(31 - (bits >> 23), Floats);
    const Floats m = (Floats)((bits & 0x7FFFFF) + root_half);
    const Floats s = (m - 1.0F) / (m + 1.0F);
    const Floats s2 = s * s;
    const Floats series = s * ((4.0F + s2 * (4.0F / 3)) + (s2 * s2) * (4.0F / 5 + s2 * (4.0F / 7)));
    return square_roots(halvings * 1.38629436F - series);
}

/* Box-Muller. The angle is a quarter turn times the word's two low bits, plus up to an eighth either way. */
static ALWAYS_INLINE void two_normals(Words for_radius, Words for_angle, Floats *first, Floats *second)
{
    const Floats a = __builtin_convertvector((Integers)for_angle, Floats) * (0.785398163F * 0x1p-31F);
    const Floats a2 = a * a;
    const Floats a4 = a2 * a2;
    const Words sine = (Words)(a * ((1.0F - a2 * (1.0F / 6)) + a4 * (1.0F / 120 - a2 * (1.0F / 5040))));
    const Words cosine =
        (Words)((1.0F - a2 * 0.5F) + a4 * ((1.0F / 24 - a2 * (1.0F / 720)) + a4 * (1.0F / 40320)));
    const Words swap = (sine ^ cosine) & -(for_angle & 1U);
    const Floats radius = radius_of(for_radius);
    *first = radius * (Floats)(cosine ^ swap ^ ((for_angle + 1U) >> 1U << 31U));
    *second = radius * (Floats)(sine ^ swap ^ (for_angle >> 1U << 31U));
}

static void draw(Stream stream, uint64_t batch, size_t count, float *inputs)
{
    for (size_t block = 0; 4 * block < count; block++) {
        Words words[VECTORS][4];
        for (size_t v = 0; v < VECTORS; v++) {
            philox(stream, batch * BATCH + v * LANES, (uint32_t)block, words[v]);
        }
        Floats *normals = (Floats *)(inputs + 4 * block * BATCH);
        for (size_t v = 0; v < VECTORS; v++) {
            two_normals(words[v][0], words[v][1], &normals[v], &normals[VECTORS + v]);
            two_normals(words[v][2], words[v][3], &normals[(size_t)2 * VECTORS + v],
                        &normals[(size_t)3 * VECTORS + v]);
        }
    }
}

#endif
