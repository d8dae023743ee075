/* The values of a model's variables as a CSV file. */
#include <csv.h>
#include <string.h>

#include "base/file.h"
#include "report/common.h"

/* An apostrophe keeps a spreadsheet from running a name as a formula. */
static const char *cell_for(Arena *arena, const char *name)
{
    name = text_format(arena, "%s%s", strspn(name, "=+-@'") > 0 ? "'" : "", name);
    const size_t size = csv_write(NULL, 0, name, strlen(name));
    char *quoted = NEW(arena, char, size + 1);
    csv_write(quoted, size, name, strlen(name));
    return strpbrk(name, ",;\"\t") != NULL ? quoted : name;
}

ptol_status ptol_variables_write(ptol_context *context, const ptol_parts *const *assemblies, size_t count,
                                 const char *path)
{
    ENTER(context, arena);
    Text text = {.arena = arena};
    text_add(&text, "assembly,variable,value\n");
    for (size_t i = 0; i < count; i++) {
        Arena *scratch = arena_new(arena);
        const char *assembly = cell_for(scratch, assemblies[i]->name);
        for (size_t k = 0; k < assemblies[i]->variable_count; k++) {
            const ptol_variable *variable = assemblies[i]->variables[k];
            text_add(&text, "%s,%s,%.15g\n", assembly, cell_for(scratch, variable->name), variable->value);
        }
        arena_free(scratch);
    }
    file_write_text(arena, path, text_string(&text));
    return LEAVE();
}
