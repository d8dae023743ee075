/* Prints the worst case of each requirement of a model. */
#include <stdio.h>

#include <polytol/polytol.h>

int main(int count, char **words)
{
    ptol_context *context = count == 2 ? ptol_context_new() : NULL;
    if (context == NULL) {
        return 2;
    }
    ptol_model *model = NULL;
    ptol_check_result *result = NULL;
    const bool done = ptol_model_read(context, words[1], NULL, &model) == PTOL_OK &&
                      ptol_check(context, model, NULL, &result) == PTOL_OK;
    if (!done) {
        fprintf(stderr, "%s\n", ptol_context_error(context));
    }
    for (size_t i = 0; done && i < result->requirement_count; i++) {
        const ptol_requirement_check *requirement = result->requirements[i];
        printf("%s: %.3f to %.3f\n", requirement->name, requirement->min->value, requirement->max->value);
    }
    ptol_check_free(result);
    ptol_model_free(model);
    ptol_context_free(context);
    return done ? 0 : 2;
}
