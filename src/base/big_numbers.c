#include "base/big_numbers.h"

typedef struct {
    size_t count;
    mpz_t items[];
} IntegerArray;

static void release_integers(void *memory)
{
    IntegerArray *array = memory;
    for (size_t i = 0; i < array->count; i++) {
        mpz_clear(array->items[i]);
    }
}

mpz_ptr big_integers_new(Arena *arena, size_t count)
{
    IntegerArray *array = arena_allocate(arena, 1, sizeof *array + count * sizeof(mpz_t), release_integers);
    for (; array->count < count; array->count++) {
        mpz_init(array->items[array->count]);
    }
    return array->items[0];
}

typedef struct {
    size_t count;
    mpq_t items[];
} RationalArray;

static void release_rationals(void *memory)
{
    RationalArray *array = memory;
    for (size_t i = 0; i < array->count; i++) {
        mpq_clear(array->items[i]);
    }
}

mpq_ptr big_rationals_new(Arena *arena, size_t count)
{
    RationalArray *array =
        arena_allocate(arena, 1, sizeof(RationalArray) + count * sizeof(mpq_t), release_rationals);
    for (; array->count < count; array->count++) {
        mpq_init(array->items[array->count]);
    }
    return array->items[0];
}
