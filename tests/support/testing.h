/* What every test includes: cmocka, an arena to work in, seeded random numbers and scratch files. */
#ifndef SUPPORT_TESTING_H
#define SUPPORT_TESTING_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#undef fail /* the library has its own; tests use fail_msg */
#undef fail_msg
#define fail_msg(...) stop_test(__FILE__, __LINE__, __VA_ARGS__)

#include "base/text.h"
#include "polytol/polytol.h"

/* A test receives an arena under a guard: a failure of the library that it does not catch fails the test. */
#define TEST(name)                                                                                           \
    static void name##_body(Arena *arena);                                                                   \
    static void name(void **state)                                                                           \
    {                                                                                                        \
        (void)state;                                                                                         \
        run_guarded(name##_body);                                                                            \
    }                                                                                                        \
    static void name##_body(__attribute__((unused)) Arena *arena)

#define assert_near(actual, expected, margin)                                                                \
    check_near(actual, expected, margin, #actual, __FILE__, __LINE__)
#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)
#define assert_ok(arena, status) check_ok(arena, status, __FILE__, __LINE__)

void run_guarded(void (*body)(Arena *arena));
_Noreturn void stop_test(const char *file, int line, const char *format, ...) PRINTF_LIKE(3, 4);
void check_near(double actual, double expected, double margin, const char *what, const char *file, int line);
void check_contains(const char *text, const char *part, const char *file, int line);
void check_ok(const Arena *arena, ptol_status status, const char *file, int line);

/* Start from `(Dice){seed}`. */
typedef struct {
    uint64_t state;
} Dice;

double roll_between(Dice *dice, double low, double high);
/* A whole number from `low` to `high`, both included. */
int roll_integer(Dice *dice, int low, int high);

/* A new folder, removed with the arena. */
const char *scratch_folder(Arena *arena);
/* Writes `text` to a file of that name in a new scratch folder, and returns its path. */
const char *scratch_file(Arena *arena, const char *name, const char *text);

#endif
