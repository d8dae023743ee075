/* The worst case of every example, in CPU seconds from the file to the verdict. */
#include "support/markdown.h"
#include "support/testing.h"
#include "support/timing.h"

/* Returns whether it is undecided. */
static bool time_example(Arena *arena, const char *path)
{
    ptol_context *context = arena->context;
    ptol_model *model = NULL;
    ptol_check_result *result = NULL;
    const double start = processor_seconds();
    assert_ok(arena, ptol_model_read(context, path, NULL, &model));
    const ptol_status status = ptol_check(context, model, NULL, &result);
    const double seconds = processor_seconds() - start;
    ptol_model_free(model);
    if (status == PTOL_BAD_INPUT && strstr(ptol_context_error(context), "no worst case") != NULL) {
        printf("  %s has no worst case\n", path);
        return false;
    }
    assert_ok(arena, status);
    bool undecided = result->assembly->verdict == PTOL_UNDECIDED;
    for (size_t i = 0; i < result->requirement_count; i++) {
        undecided |= result->requirements[i]->verdict == PTOL_UNDECIDED;
    }
    ptol_check_free(result);
    expect_at_most(text_format(arena, "%s%s", path, undecided ? ", undecided" : ""), seconds, 1, "s");
    return undecided;
}

static void time_examples(Arena *arena)
{
    const Names paths = paths_matching(arena, "polytopes/{*.yaml,motor.csv}");
    double undecided = 0;
    puts("The worst case");
    for (size_t i = 0; i < paths.count; i++) {
        undecided += time_example(arena, paths.items[i]);
    }
    expect_at_most("examples left undecided", undecided, 0, "");
}

int main(void)
{
    run_guarded(time_examples);
    return targets_missed();
}
