/* Long work at a terminal: a progress bar, and Ctrl-C for the result so far. */
#ifndef CLI_TERMINAL_PROGRESS_H
#define CLI_TERMINAL_PROGRESS_H

#include "polytol/polytol.h"

void progress_begin(ptol_context *context);
/* Wipes the bar, and lets Ctrl-C end the process again. */
void progress_end(ptol_context *context);

#endif
