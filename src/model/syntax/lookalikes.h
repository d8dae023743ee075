/* Text that is one thing to the grammar and may be another to its writer. */
#ifndef MODEL_SYNTAX_LOOKALIKES_H
#define MODEL_SYNTAX_LOOKALIKES_H

#include "model/syntax/reader.h"

#define NUMERALS "0123456789.,"

/* Some ways to write limits are also arithmetic, with quite another value. What is more likely limits is
 * refused, and what may be gets a note. */
double evaluate_unless_limits(Reader *reader, Place place, const char *text);

/* For text that was read as an ISO 286 class. On a drawing 20e7 is a shaft, but a variable may as well be a
 * modulus of 2.1e5. */
void note_class_like_exponent(Reader *reader, const Node *node);

#endif
