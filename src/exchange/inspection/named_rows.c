/* Tables whose rows each name a feature or a characteristic. Calypso's table file is one. */
#include <string.h>

#include "base/encoding.h"
#include "exchange/inspection/columns.h"
#include "exchange/inspection/formats.h"

/* Where each amount of each aspect stands, or SIZE_MAX. */
typedef struct {
    size_t positions[ASPECT_POSITION][AMOUNT_KINDS];
    const char *units[ASPECT_POSITION][AMOUNT_KINDS];
    size_t count;
} AspectColumns;

static AspectColumns find_aspects(const InspectionTable *table)
{
    Sheet *sheet = table->sheet;
    AspectColumns found = {0};
    memset(found.positions, 0xFF, sizeof found.positions);
    for (size_t i = 0; i < sheet->header.count && table->request->names->has_features; i++) {
        const char *unit = NULL;
        const Measurand own = heading_measurand(table->arena, sheet->headings[i], &unit);
        if (own.aspect >= ASPECT_POSITION || sheet_reads(sheet, i)) {
            continue;
        }
        const char *name = measurand_name(table->arena, own);
        const size_t rival = found.positions[own.aspect][own.kind];
        if (rival != SIZE_MAX) {
            fail_at(table->arena, sheet->header.items[i].place,
                    "'%s' and '%s' are both the column '%s'; remove one", sheet->header.items[rival].text,
                    sheet->header.items[i].text, name);
        }
        found.positions[own.aspect][own.kind] = i;
        found.units[own.aspect][own.kind] = sheet->headings[i].unit = unit;
        sheet->headings[i].read_as = name;
        found.count += own.kind != AS_NOMINAL;
    }
    /* The size of a position's error adds nothing to its components. */
    for (size_t i = 0; i < sheet->header.count; i++) {
        const char *unit = NULL;
        const bool placed = found.positions[ASPECT_X][AS_ACTUAL] != found.positions[ASPECT_X][AS_DEVIATION];
        sheet->headings[i].harmless |=
            placed && heading_measurand(table->arena, sheet->headings[i], &unit).aspect == ASPECT_POSITION;
    }
    return found;
}

/* `above` is the row before: a report names a feature on the first of its axes alone. */
static Characteristic start_row(const InspectionTable *table, size_t row, const Characteristic *above)
{
    const Sheet *sheet = table->sheet;
    const Cell name = sheet_cell(sheet, row, INSPECTED_NAME);
    const Cell feature = sheet_cell(sheet, row, INSPECTED_FEATURE);
    const bool by_feature = sheet_has(sheet, INSPECTED_FEATURE) &&
                            (table->request->names->has_features || !sheet_has(sheet, INSPECTED_NAME));
    Characteristic own = {.serial = inspected_serial(table, row),
                          .name = name.text,
                          .feature = feature.text,
                          .axis = sheet_cell(sheet, row, INSPECTED_AXIS).text,
                          .aspect = ASPECT_UNSAID,
                          .place = by_feature ? feature.place : name.place};
    if (own.name[0] == '\0' && own.feature[0] == '\0') {
        if (above->name == NULL || own.axis[0] == '\0') {
            fail_at(table->arena, own.place, "%s",
                    table->request->names->has_features ? "the feature is missing; name it as 'part.feature'"
                                                        : "the variable is missing; name it as in the model");
        }
        own.name = above->name;
        own.feature = above->feature;
        return own;
    }
    const char *part = sheet_cell(sheet, row, INSPECTED_PART).text;
    if (part[0] != '\0' && own.feature[0] != '\0') {
        const InspectionNames *names = table->request->names;
        const char *whole = text_format(table->arena, "%s.%s", part, own.feature);
        own.feature = names->knows(names, table->arena, whole, &(Expected){0}) ? whole : own.feature;
    }
    return own;
}

static void add_aspects(const InspectionTable *table, size_t row, Characteristic own,
                        const AspectColumns *columns)
{
    for (own.aspect = ASPECT_RX; own.aspect < ASPECT_POSITION; own.aspect++) {
        const size_t *positions = columns->positions[own.aspect];
        if (positions[AS_ACTUAL] == SIZE_MAX && positions[AS_DEVIATION] == SIZE_MAX) {
            continue;
        }
        for (AmountKind kind = AS_ACTUAL; kind < AMOUNT_KINDS; kind++) {
            own.amounts[kind] = inspected_amount(
                table, row, positions[kind], columns->units[own.aspect][kind], (Measurand){own.aspect, kind});
        }
        own.axis = "";
        add_characteristic(table->arena, table->file, own);
    }
}

/* Where the axis is "dx", the value is a deviation. */
static Measurand measurand_of_row(const InspectionTable *table, size_t row, const char *axis)
{
    const Measurand own = measurand_called(table->arena, axis);
    const Measurand typed =
        measurand_called(table->arena, sheet_cell(table->sheet, row, INSPECTED_TYPE).text);
    return own.aspect >= ASPECT_OTHER && typed.aspect < ASPECT_OTHER ? typed : own;
}

static void add_value(const InspectionTable *table, size_t row, Characteristic own)
{
    const Sheet *sheet = table->sheet;
    const Measurand measurand = measurand_of_row(table, row, own.axis);
    own.aspect = measurand.aspect;
    const bool deviates = measurand.kind == AS_DEVIATION && sheet_has(sheet, INSPECTED_ACTUAL);
    for (AmountKind kind = AS_ACTUAL; kind < (deviates ? AS_NOMINAL : AMOUNT_KINDS); kind++) {
        const AmountKind meant = deviates ? AS_DEVIATION : kind;
        own.amounts[meant] = inspected_amount(table, row, sheet->positions[kind], sheet->units[kind],
                                              (Measurand){own.aspect, meant});
    }
    if (measurand.kind != AS_NOMINAL) {
        add_characteristic(table->arena, table->file, own);
    }
}

/* Calypso ends its file with END. A row that the model knows is never one of statistics, but among columns
 * of coordinates its type may say that it is nominal. */
static bool is_no_measurement(const InspectionTable *table, size_t row, bool by_aspects)
{
    const Cells cells = table->sheet->rows.items[row];
    const char *label = cells.items[0].text;
    if (cells.count == 1 && (text_equal(label, "END") || label[0] == '#')) {
        return true;
    }
    const InspectionNames *names = table->request->names;
    const char *name =
        sheet_cell(table->sheet, row,
                   sheet_has(table->sheet, INSPECTED_NAME) ? INSPECTED_NAME : INSPECTED_FEATURE)
            .text;
    Arena *scratch = arena_new(table->arena);
    const bool summary =
        (by_aspects && names_a_summary(scratch, sheet_cell(table->sheet, row, INSPECTED_TYPE).text)) ||
        (!starts_with_number(label) && names_a_summary(scratch, label) &&
         !names->knows(names, scratch, label, &(Expected){0})) ||
        (label[0] == '\0' && names_a_summary(scratch, name) &&
         !names->knows(names, scratch, name, &(Expected){0}));
    arena_free(scratch);
    if (summary) {
        add_note(table->request->remarks_arena, table->request->remarks.notes,
                 "Line %zu of %s is taken for a summary of the measured values, and is left out.",
                 cells.items[0].place.line, decode_path(table->arena, table->sheet->file));
    }
    return summary;
}

/* Headers such as "Part 1" or "S-002", in a table that has no column of values. */
static size_t claim_part_columns(const InspectionTable *table)
{
    Sheet *sheet = table->sheet;
    size_t count = 0;
    for (size_t i = 0; i < sheet->header.count && !sheet_has(sheet, INSPECTED_SERIAL); i++) {
        if (!sheet_reads(sheet, i) && names_a_summary(table->arena, sheet->headings[i].text)) {
            sheet->headings[i].harmless = true;
        } else if (!sheet_reads(sheet, i) && strpbrk(sheet->headings[i].text, "0123456789") != NULL &&
                   sheet_holds_numbers(sheet, i)) {
            sheet->headings[i].read_as = "a part";
            count++;
        }
    }
    return count;
}

static void add_part_columns(const InspectionTable *table, size_t row, Characteristic own)
{
    const Sheet *sheet = table->sheet;
    const Measurand measurand = measurand_of_row(table, row, own.axis);
    own.aspect = measurand.aspect;
    own.amounts[AS_NOMINAL] =
        inspected_amount(table, row, sheet->positions[INSPECTED_NOMINAL], sheet->units[INSPECTED_NOMINAL],
                         (Measurand){own.aspect, AS_NOMINAL});
    for (size_t i = 0; i < sheet->header.count; i++) {
        const Heading heading = sheet->headings[i];
        if (heading.read_as != NULL && text_equal(heading.read_as, "a part")) {
            own.serial = heading.text;
            own.amounts[measurand.kind] =
                inspected_amount(table, row, i, unit_is_known(heading.unit) ? heading.unit : "", measurand);
            add_characteristic(table->arena, table->file, own);
        }
    }
}

bool read_named_rows(const InspectionTable *table)
{
    Sheet *sheet = table->sheet;
    const bool has_values = sheet_has(sheet, INSPECTED_ACTUAL) || sheet_has(sheet, INSPECTED_DEVIATION);
    const bool is_calypso =
        sheet_has(sheet, INSPECTED_SERIAL) && sheet_has(sheet, INSPECTED_ID) &&
        text_equal(sheet_word(table->arena, sheet->headings[sheet->positions[INSPECTED_SERIAL]].text),
                   "partnb");
    const bool has_names = sheet_has(sheet, INSPECTED_NAME) || sheet_has(sheet, INSPECTED_FEATURE);
    if (!has_names &&
        !(sheet_has(sheet, INSPECTED_ID) && has_values && table->request->names->sole_name == NULL) &&
        !is_calypso) {
        return false;
    }
    sheet->positions[INSPECTED_DIAMETER] = sheet->positions[INSPECTED_WIDTH] = SIZE_MAX;
    const AspectColumns aspects = find_aspects(table);
    const bool across = !has_values && aspects.count == 0;
    if (across && claim_part_columns(table) == 0) {
        return false;
    }
    inspected_move(sheet, INSPECTED_ID, is_calypso || !has_names ? INSPECTED_NAME : INSPECTED_SERIAL);
    for (size_t i = 0; i < sheet->header.count && is_calypso; i++) {
        sheet->headings[i].harmless = true;
    }
    settle_serials(table);
    table->file->for_the_model &= !is_calypso && !sheet_has(sheet, INSPECTED_AXIS) &&
                                  (!sheet_has(sheet, INSPECTED_NOMINAL) || aspects.count > 0);
    Characteristic own = {0};
    for (size_t row = 0; row < sheet->rows.count; row++) {
        if (is_no_measurement(table, row, aspects.count > 0)) {
            continue;
        }
        own = start_row(table, row, &own);
        add_aspects(table, row, own, &aspects);
        if (across) {
            add_part_columns(table, row, own);
        } else if (has_values) {
            add_value(table, row, own);
        }
    }
    return true;
}
