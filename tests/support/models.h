/* Models and their analyses, through the public API. Each fails the test on an error, and its result lives as
 * long as the arena. */
#ifndef SUPPORT_MODELS_H
#define SUPPORT_MODELS_H

#include "support/testing.h"

/* `settings` are NAME=VALUE pairs parted by spaces. */
const ptol_model *example_model(Arena *arena, const char *file_in_polytopes, const char *settings);
const ptol_model *model_of(Arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);

const ptol_check_result *checked(Arena *arena, const ptol_model *model);
const ptol_simulation *simulated(Arena *arena, const ptol_model *model, uint64_t samples);
const ptol_simulation *simulated_with(Arena *arena, const ptol_model *model, ptol_simulate_options options);

/* The message with which reading or checking a model must fail, as bad input. The file is called m.yaml. */
const char *refusal_of(Arena *arena, const char *text);

/* The text with the first `old` replaced. Fails the test if there is none. */
const char *edited(Arena *arena, const char *text, const char *old, const char *replacement);
const char *example_text(Arena *arena, const char *file_in_polytopes);

/* Allows 4.5 standard errors. */
#define assert_rate(rate, exact, samples)                                                                    \
    assert_near((rate)->failure, exact, 4.5 * sqrt((exact) * (1 - (exact)) / (double)(samples)))

#endif
