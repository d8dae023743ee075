#include "support/models.h"

#include "base/file.h"

typedef struct {
    ptol_model *model;
    ptol_check_result *check;
    ptol_simulation *simulation;
} Held;

static void release(void *memory)
{
    const Held *held = memory;
    ptol_model_free(held->model);
    ptol_check_free(held->check);
    ptol_simulation_free(held->simulation);
}

const ptol_model *example_model(Arena *arena, const char *file_in_polytopes, const char *settings)
{
    LIST(ptol_setting) list = {0};
    for (char *rest = text_copy(arena, settings); rest != NULL && *rest != '\0';) {
        const char *name = strsep(&rest, "=");
        PUSH(arena, list, (ptol_setting){name, strsep(&rest, " ")});
    }
    ptol_model_options options = ptol_model_defaults();
    options.settings = list.items;
    options.setting_count = list.count;
    Held *held = NEW_RESOURCE(arena, Held, release);
    assert_ok(arena, ptol_model_read(arena->context, text_format(arena, "polytopes/%s", file_in_polytopes),
                                     &options, &held->model));
    return held->model;
}

const ptol_model *model_of(Arena *arena, const char *format, ...)
{
    Text text = {.arena = arena};
    va_list arguments;
    va_start(arguments, format);
    text_add_list(&text, format, arguments);
    va_end(arguments);
    Held *held = NEW_RESOURCE(arena, Held, release);
    if (ptol_model_parse(arena->context, "m.yaml", text_string(&text), NULL, &held->model) != PTOL_OK) {
        fail_msg("%s\n%s", text_string(&text), ptol_context_error(arena->context));
    }
    return held->model;
}

const ptol_check_result *checked(Arena *arena, const ptol_model *model)
{
    Held *held = NEW_RESOURCE(arena, Held, release);
    assert_ok(arena, ptol_check(arena->context, model, NULL, &held->check));
    return held->check;
}

const ptol_simulation *simulated_with(Arena *arena, const ptol_model *model, ptol_simulate_options options)
{
    Held *held = NEW_RESOURCE(arena, Held, release);
    assert_ok(arena, ptol_simulate(arena->context, model, &options, &held->simulation));
    return held->simulation;
}

const ptol_simulation *simulated(Arena *arena, const ptol_model *model, uint64_t samples)
{
    ptol_simulate_options options = ptol_simulate_defaults();
    options.samples = samples;
    return simulated_with(arena, model, options);
}

const char *refusal_of(Arena *arena, const char *text)
{
    Held *held = NEW_RESOURCE(arena, Held, release);
    ptol_status status = ptol_model_parse(arena->context, "m.yaml", text, NULL, &held->model);
    if (status == PTOL_OK) {
        status = ptol_check(arena->context, held->model, NULL, &held->check);
    }
    if (status != PTOL_BAD_INPUT) {
        fail_msg("status %d, not a refusal, for:\n%s", (int)status, text);
    }
    return text_copy(arena, ptol_context_error(arena->context));
}

const char *edited(Arena *arena, const char *text, const char *old, const char *replacement)
{
    assert_contains(text, old);
    const char *at = strstr(text, old);
    return text_format(arena, "%.*s%s%s", (int)(at - text), text, replacement, at + strlen(old));
}

const char *example_text(Arena *arena, const char *file_in_polytopes)
{
    return file_read_text(arena, text_format(arena, "polytopes/%s", file_in_polytopes), SIZE_MAX);
}
