#ifndef MODEL_WORDS_H
#define MODEL_WORDS_H

#include "base/text.h"

/* `words` ends with NULL. */
static inline bool is_among(const char *word, const char *const *words)
{
    while (*words != NULL && !text_equal(word, *words)) {
        words++;
    }
    return *words != NULL;
}

#endif
