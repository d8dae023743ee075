/* Nodes as a spreadsheet saves them. */
#include <string.h>

#include "exchange/stiffness/mesh.h"
#include "exchange/table/coordinates.h"

enum { COLUMN_NUMBER = COORDINATE_COLUMNS };

static const Column COLUMNS[] = {
    {COORDINATE_NAMES("x"), HOLDS_SIZES, true},
    {COORDINATE_NAMES("y"), HOLDS_SIZES, true},
    {COORDINATE_NAMES("z"), HOLDS_SIZES, true},
    {WORDS("node", "nodenumber", "nodeid", "nodeno", "nodelabel", "nid", "grid", "noeud", "knoten",
           "knotennummer", "knotennr", "number", "id", "no", "nr", "#"),
     HOLDS_LABELS, true}};

static const char *const *implied_header(Arena *arena, CellRows rows)
{
    static const char *const HEADER[] = {"node", "x", "y", "z", NULL};
    if (rows.items[0].count != word_count(HEADER)) {
        fail_at(arena, rows.items[0].items[0].place,
                "expected a node's number, x, y and z, not %zu values; name the columns in a first line",
                rows.items[0].count);
    }
    return HEADER;
}

/* Its numbers may be Fortran's, and cards may follow. */
static bool starts_as_deck(const char *text)
{
    const size_t length = strcspn(text, "\n");
    return starts_with_number(text) && strspn(text, "0123456789+-.,eEdD ") == length;
}

static MeshNode read_node(const CoordinateTable *table, size_t row, double millimetre)
{
    const Place place = sheet_cell(&table->sheet, row, COLUMN_NUMBER).place;
    const double number = sheet_number(&table->sheet, row, COLUMN_NUMBER, QUANTITY_PLAIN, millimetre);
    if (number < 1 || number > LARGEST_NODE_NUMBER || number != floor(number)) {
        fail_at(table->sheet.arena, place, "a node's number is a whole number from 1 to %d, not %g",
                LARGEST_NODE_NUMBER, number);
    }
    return (MeshNode){(size_t)number, place.line, coordinates_at(table, row, millimetre)};
}

Mesh parse_node_table(Arena *arena, Tab tab, double millimetre, TableOptions options, Remarks remarks)
{
    Mesh mesh = {.file = text_copy(arena, tab.file)};
    if (starts_as_deck(tab.text)) {
        return parse_mesh(arena, mesh.file, tab.text);
    }
    const CoordinateForm form = {
        {COLUMNS, COUNT(COLUMNS), options, NULL}, implied_header, "These columns of the nodes are not read"};
    sheet_expect_rows(arena, tab.file, tab.text, MOST_MESH_NODES);
    Arena *scratch = arena_new(arena);
    CoordinateTable table = coordinates_open(scratch, tab, &form, arena, remarks);
    do {
        for (size_t row = 0; row < table.sheet.rows.count; row++) {
            PUSH(arena, mesh.nodes, read_node(&table, row, millimetre));
        }
    } while (coordinates_advance(&table));
    arena_free(scratch);
    if (mesh.nodes.count == 0) {
        fail_at(arena, (Place){.file = mesh.file}, "the table has no nodes under its header");
    }
    mesh_sort(arena, &mesh);
    return mesh;
}
