/* The values of a model's variables as a CSV file. */
#include "base/file.h"
#include "report/common.h"

ptol_status ptol_variables_write(ptol_context *context, const ptol_parts *const *assemblies, size_t count,
                                 const char *path)
{
    ENTER(context, arena);
    Text text = {.arena = arena};
    text_add(&text, "assembly,variable,value\n");
    for (size_t i = 0; i < count; i++) {
        Arena *scratch = arena_new(arena);
        const char *assembly = name_for_csv(scratch, assemblies[i]->name);
        for (size_t k = 0; k < assemblies[i]->variable_count; k++) {
            const ptol_variable *variable = assemblies[i]->variables[k];
            text_add(&text, "%s,%s,%.15g\n", assembly, name_for_csv(scratch, variable->name),
                     variable->value);
        }
        arena_free(scratch);
    }
    file_write_text(arena, path, text_string(&text));
    return LEAVE();
}
