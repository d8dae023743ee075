/* Arrays of GMP numbers, which start at zero and live as long as their arena. */
#ifndef BASE_BIG_NUMBERS_H
#define BASE_BIG_NUMBERS_H

#include <gmp.h>

#include "base/arena.h"

mpz_ptr big_integers_new(Arena *arena, size_t count);
mpq_ptr big_rationals_new(Arena *arena, size_t count);

#endif
