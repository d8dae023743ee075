/* The ending of a path picks the format. */
#include "polytope/formats.h"

#include <string.h>
#include <strings.h>

#include "base/file.h"
#include "polytope/formats/each.h"

bool path_ends_with(const char *path, const char *ending)
{
    const size_t length = strlen(path);
    return length >= strlen(ending) && strcasecmp(path + length - strlen(ending), ending) == 0;
}

PolyListing poly_listing_read(Arena *arena, const char *path, ptol_arithmetic arithmetic)
{
    WordReader reader = word_reader(arena, path);
    return path_ends_with(path, ".ptop") ? ptop_file_read(&reader, arithmetic)
                                         : cdd_file_read(&reader, arithmetic);
}

Rows *half_spaces_to_write(Arena *arena, const Polyhedron *polyhedron)
{
    Rows *rows = rows_copy(arena, polyhedron->facets, polyhedron->info.exact);
    if (rows->count + polyhedron->equations->count == 0) {
        const Row constant = rows_add_unit(rows, 0);
        if (polyhedron->info.empty) {
            row_negate(constant);
        }
    }
    return rows;
}

void polyhedron_write(Arena *arena, const Polyhedron *polyhedron, const char *path)
{
    Text text = {.arena = arena_new(arena)};
    if (path_ends_with(path, ".ine")) {
        cdd_file_write(&text, polyhedron, PTOL_HALF_SPACES);
    } else if (path_ends_with(path, ".ext")) {
        cdd_file_write(&text, polyhedron, PTOL_GENERATORS);
    } else if (path_ends_with(path, ".ptop")) {
        ptop_file_write(&text, polyhedron);
    } else if (path_ends_with(path, ".off")) {
        off_file_write(&text, polyhedron);
    } else {
        fail_at(arena, (Place){.file = path},
                "the ending picks the format, and must be .ine, .ext, .ptop or .off");
    }
    file_write_text(text.arena, path, text_string(&text));
    arena_free(text.arena);
}
