/* The values of options. One that cannot be read is a usage error. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "cli/command.h"

bool has_option(const Invocation *invocation, const char *name);

/* Each returns the last value given, or `fallback`. */
const char *option_text(const Invocation *invocation, const char *name, const char *fallback);
double option_number(const Invocation *invocation, const char *name, double fallback);
uint64_t option_count(const Invocation *invocation, const char *name, uint64_t fallback);
/* The position of the value among `choices`, which end with NULL. */
size_t option_choice(const Invocation *invocation, const char *name, const char *const *choices,
                     size_t fallback);

typedef struct {
    const char **items;
    size_t count;
} Texts;

/* Every value of an option that may be repeated. */
Texts option_texts(const Invocation *invocation, const char *name);

typedef struct {
    const char *name;
    const char *value; /* NULL if there is no '=' */
} Assignment;

/* Splits NAME=VALUE. */
Assignment read_assignment(const Invocation *invocation, const char *text);

typedef struct {
    const double *items;
    size_t count;
} Numbers;

/* None, unless the text is there and holds only finite numbers, parted by `separator`. */
Numbers read_numbers(const Invocation *invocation, const char *text, char separator);

#endif
