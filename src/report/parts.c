/* Assemblies as a measured-parts CSV file. */
#include <csv.h>
#include <string.h>

#include "base/file.h"
#include "report/common.h"

/* A spreadsheet would run a cell that starts like a formula. An apostrophe keeps it text; the reader drops
 * it. */
static void write_name(Text *text, const char *name)
{
    if (name[0] != '\0' && strchr("=+-@'", name[0]) != NULL) {
        name = text_format(text->arena, "'%s", name);
    }
    if (strpbrk(name, ",;\"\t\n") != NULL) {
        const size_t size = csv_write(NULL, 0, name, strlen(name));
        char *quoted = NEW(text->arena, char, size + 1);
        csv_write(quoted, size, name, strlen(name));
        name = quoted;
    }
    text_add(text, "%s,", name);
}

static void write_row(Text *text, const char *assembly, const ptol_measurement *measurement)
{
    write_name(text, assembly);
    write_name(text, measurement->feature);
    for (size_t i = 0; i < 6; i++) {
        text_add(text, "%.15g,", i < 3 ? measurement->shift[i] : measurement->rotation[i - 3]);
    }
    if (measurement->size_name == NULL) {
        text_add(text, ",\n");
    } else {
        text_add(text, text_equal(measurement->size_name, "width") ? ",%.15g\n" : "%.15g,\n",
                 measurement->size);
    }
}

ptol_status ptol_parts_write(ptol_context *context, const ptol_parts *const *assemblies, size_t count,
                             const char *path)
{
    ENTER(context, arena);
    Text text = {.arena = arena};
    text_add(&text, "assembly,feature,dx,dy,dz,rx,ry,rz,diameter,width\n");
    for (size_t i = 0; i < count; i++) {
        for (size_t k = 0; k < assemblies[i]->measurement_count; k++) {
            write_row(&text, assemblies[i]->name, assemblies[i]->measurements[k]);
        }
    }
    file_write_text(arena, path, text_string(&text));
    return LEAVE();
}
