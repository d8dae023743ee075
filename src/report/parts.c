/* Assemblies as a measured-parts CSV file. */
#include "base/file.h"
#include "report/common.h"

static void write_row(Text *text, const char *assembly, const ptol_measurement *measurement)
{
    Arena *scratch = arena_new(text->arena);
    text_add(text, "%s,%s,", name_for_csv(scratch, assembly), name_for_csv(scratch, measurement->feature));
    arena_free(scratch);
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
