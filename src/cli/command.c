#include "cli/command.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cli/terminal/colour.h"
#include "cli/terminal/spelling.h"

enum { HELP_COLUMN = 26 };

static const Option COMMON_OPTIONS[] = {
    {"--json", NULL, "print the result as JSON"},
    {"--help", NULL, "print this help"},
    {0},
};

/* Whether reports are for a person at a terminal. The one command line of the process settles it. */
static bool in_colour;

ExitStatus flush_output(ExitStatus status)
{
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fprintf(stderr, "polytol: cannot write the output: %s\n", strerror(errno));
        return EXIT_BAD_INPUT;
    }
    return status;
}

static _Noreturn void finish(ExitStatus status)
{
    _Exit((int)flush_output(status));
}

void out_of_memory(void)
{
    fputs("polytol: out of memory\n", stderr);
    finish(EXIT_UNDECIDED);
}

void usage_error(const Invocation *invocation, const char *format, ...)
{
    fprintf(stderr, "polytol %s: ", invocation->command->name);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fprintf(stderr, "\nTry 'polytol %s --help'.\n", invocation->command->name);
    finish(EXIT_BAD_INPUT);
}

void require(const Invocation *invocation, ptol_status status)
{
    if (status != PTOL_OK) {
        fprintf(stderr, "%s\n", ptol_context_error(invocation->context));
        finish(status == PTOL_LIMIT || status == PTOL_NO_MEMORY ? EXIT_UNDECIDED : EXIT_BAD_INPUT);
    }
}

void print_report(char *text)
{
    if (in_colour) {
        print_in_colour(text);
    } else {
        fputs(text, stdout);
    }
    ptol_text_free(text);
}

static void print_options(const Option *options)
{
    for (const Option *option = options; option->name != NULL; option++) {
        const int width = option->value != NULL ? printf("  %s %s", option->name, option->value)
                                                : printf("  %s", option->name);
        printf("%*s%s\n", width < HELP_COLUMN - 2 ? HELP_COLUMN - width : 2, "", option->help);
    }
}

void print_help(const Command *command)
{
    printf("Usage: polytol %s %s [OPTION...]\n%s\n\nOptions:\n", command->name, command->operands,
           command->summary);
    print_options(command->options);
    print_options(COMMON_OPTIONS);
    printf("\n%s", command->details);
}

static bool is_spelt_as(const char *typed, size_t length, const char *name)
{
    return strlen(name) == length && strncmp(name, typed, length) == 0;
}

/* By the part of `word` before any '='. */
static const Option *find_option(const Command *command, const char *word,
                                 bool (*matches)(const char *typed, size_t length, const char *name))
{
    const Option *const lists[] = {command->options, COMMON_OPTIONS};
    for (size_t i = 0; i < 2; i++) {
        for (const Option *option = lists[i]; option->name != NULL; option++) {
            if (matches(word, strcspn(word, "="), option->name)) {
                return option;
            }
        }
    }
    return NULL;
}

/* Reads one option and returns how many words it took. Names are matched whole, unlike getopt's, so that a
 * new option never changes what an existing command line means. */
static int read_option(Invocation *invocation, const char *word, const char *next)
{
    const size_t length = strcspn(word, "=");
    const Option *option = find_option(invocation->command, word, is_spelt_as);
    if (option == NULL) {
        const Option *meant = find_option(invocation->command, word, is_slip_for);
        if (meant != NULL) {
            usage_error(invocation, "unknown option '%.*s'; did you mean '%s'?", (int)length, word,
                        meant->name);
        }
        usage_error(invocation, "unknown option '%.*s'", (int)length, word);
    }
    const bool attached = word[length] == '=';
    if (option->value == NULL && attached) {
        usage_error(invocation, "%s takes no value", option->name);
    }
    if (option->value != NULL && !attached &&
        (next == NULL || find_option(invocation->command, next, is_spelt_as) != NULL)) {
        usage_error(invocation, "%s needs a value: %s %s", option->name, option->name, option->value);
    }
    const char *value = attached ? word + length + 1 : next;
    invocation->given[invocation->given_count++] = (GivenOption){option->name, option->value ? value : ""};
    return option->value != NULL && !attached ? 2 : 1;
}

Invocation invocation_parse(const Command *command, ptol_context *context, int count, char **words)
{
    Invocation invocation = {.command = command,
                             .context = context,
                             .operands = calloc((size_t)count + 1, sizeof(const char *)),
                             .given = calloc((size_t)count + 1, sizeof(GivenOption))};
    if (context == NULL || invocation.operands == NULL || invocation.given == NULL) {
        out_of_memory();
    }
    bool options_ended = false;
    for (int i = 0; i < count;) {
        if (options_ended || words[i][0] != '-' || words[i][1] == '\0') {
            invocation.operands[invocation.operand_count++] = words[i++];
        } else if (strcmp(words[i], "--") == 0) {
            options_ended = true;
            i++;
        } else if (strcmp(words[i], "--help") == 0 || strcmp(words[i], "-h") == 0) {
            print_help(command);
            finish(EXIT_DONE);
        } else {
            i += read_option(&invocation, words[i], i + 1 < count ? words[i + 1] : NULL);
        }
    }
    in_colour =
        colour_is_welcome() && !has_option(&invocation, "--json") && !has_option(&invocation, "--csv");
    return invocation;
}

void invocation_free(Invocation *invocation)
{
    free(invocation->operands);
    free(invocation->given);
}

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

ptol_format output_format(const Invocation *invocation)
{
    return has_option(invocation, "--json") ? PTOL_FORMAT_JSON : PTOL_FORMAT_TEXT;
}
