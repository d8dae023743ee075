/* Suggestions for a mistyped command or option. */
#ifndef CLI_TERMINAL_SPELLING_H
#define CLI_TERMINAL_SPELLING_H

#include <stdbool.h>
#include <stddef.h>

/* Whether the first `length` bytes of `typed` are `name` cut short, or with one slip: a letter added, left
 * out, changed, or swapped with the next. */
bool is_slip_for(const char *typed, size_t length, const char *name);

#endif
