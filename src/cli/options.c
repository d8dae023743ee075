#include "cli/options.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *option_text(const Invocation *invocation, const char *name, const char *fallback)
{
    for (size_t i = invocation->given_count; i-- > 0;) {
        if (strcmp(invocation->given[i].name, name) == 0) {
            return invocation->given[i].value;
        }
    }
    return fallback;
}

bool has_option(const Invocation *invocation, const char *name)
{
    return option_text(invocation, name, NULL) != NULL;
}

double option_number(const Invocation *invocation, const char *name, double fallback)
{
    const char *text = option_text(invocation, name, NULL);
    if (text == NULL) {
        return fallback;
    }
    char *end = NULL;
    const double number = strtod(text, &end);
    if (end == text || *end != '\0' || !isfinite(number)) {
        usage_error(invocation, "%s needs a number, such as 0.05 or 1e6, not '%s'", name, text);
    }
    return number;
}

uint64_t option_count(const Invocation *invocation, const char *name, uint64_t fallback)
{
    const char *text = option_text(invocation, name, NULL);
    if (text == NULL) {
        return fallback;
    }
    char *end = NULL;
    errno = 0;
    const uint64_t digits = strtoull(text, &end, 10);
    if (isdigit((unsigned char)text[0]) && *end == '\0' && errno == 0) {
        return digits;
    }
    const double number = option_number(invocation, name, 0);
    if (number < 0 || number > 0x1p53 || number != floor(number)) {
        usage_error(invocation, "%s needs a whole number that is not negative, not '%s'", name, text);
    }
    return (uint64_t)number;
}

size_t option_choice(const Invocation *invocation, const char *name, const char *const *choices,
                     size_t fallback)
{
    const char *text = option_text(invocation, name, NULL);
    if (text == NULL) {
        return fallback;
    }
    char known[256] = "";
    for (size_t i = 0; choices[i] != NULL; i++) {
        if (strcmp(choices[i], text) == 0) {
            return i;
        }
        const size_t used = strlen(known);
        snprintf(known + used, sizeof known - used, "%s%s", i > 0 ? ", " : "", choices[i]);
    }
    usage_error(invocation, "%s cannot be '%s'; choose from %s", name, text, known);
}

Texts option_texts(const Invocation *invocation, const char *name)
{
    Texts texts = {ALLOCATE(invocation, const char *, invocation->given_count), 0};
    for (size_t i = 0; i < invocation->given_count; i++) {
        if (strcmp(invocation->given[i].name, name) == 0) {
            texts.items[texts.count++] = invocation->given[i].value;
        }
    }
    return texts;
}

Assignment read_assignment(const Invocation *invocation, const char *text)
{
    const size_t length = strcspn(text, "=");
    return (Assignment){memcpy(ALLOCATE(invocation, char, length + 1), text, length),
                        text[length] == '=' ? text + length + 1 : NULL};
}

Numbers read_numbers(const Invocation *invocation, const char *text, char separator)
{
    if (text == NULL) {
        return (Numbers){0};
    }
    double *numbers = ALLOCATE(invocation, double, strlen(text) + 1);
    for (size_t i = 0;; i++) {
        char *end = NULL;
        numbers[i] = strtod(text, &end);
        if (end == text || !isfinite(numbers[i]) || (*end != separator && *end != '\0')) {
            return (Numbers){0};
        }
        if (*end == '\0') {
            return (Numbers){numbers, i + 1};
        }
        text = end + 1;
    }
}
