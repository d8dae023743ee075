/* Colour for a terminal. The library's reports are plain text, so it is added as they are printed. */
#ifndef CLI_TERMINAL_COLOUR_H
#define CLI_TERMINAL_COLOUR_H

#include <stdbool.h>

/* Whether the standard output is a terminal that shows colour, and NO_COLOR does not forbid it. */
bool colour_is_welcome(void);

/* Prints a report with its verdicts in colour. */
void print_in_colour(const char *text);

#endif
