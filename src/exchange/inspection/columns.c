#include "exchange/inspection/columns.h"

#include <string.h>

static const Column COLUMNS[INSPECTED_COLUMNS] = {
    [INSPECTED_ACTUAL] = {WORDS("value", "measured", "actual", "meas", "act", "measuredvalue", "actualvalue",
                                "measurement", "reading", "valeur", "mesure", "valeurmesuree", "ist",
                                "istwert", "istmass", "messwert"),
                          HOLDS_SIZES, false},
    [INSPECTED_NOMINAL] = {WORDS("nominal", "nom", "nominalvalue", "target", "theo", "soll", "sollwert",
                                 "sollmass", "nennmass", "nennwert"),
                           HOLDS_SIZES, false},
    [INSPECTED_DEVIATION] = {WORDS("deviation", "dev", "ecart", "abweichung", "abw"), HOLDS_DEVIATIONS,
                             false},
    [INSPECTED_SERIAL] = {WORDS("assembly", "assemblage", "ensemble", "serial", "serialnumber", "serialno",
                                "serialnr", "serialnum", "serial#", "serno", "sernumber", "s/n", "sn", "s/no",
                                "partserial", "partserialnumber", "unitserial", "seriennummer", "seriennr",
                                "serien-nr", "numerodeserie", "n°deserie", "n°serie", "assemblyid",
                                "assemblyno", "baugruppe", "partnb", "sampleid", "sampleno", "samplenumber",
                                "sample#", "sample", "specimen", "workpiece", "werkstuck", "unitno", "unitid",
                                "uut", "unit#", "unitnumber", "werkstucknr", "werkstucknummer", "n°piece"),
                          HOLDS_LABELS, false},
    [INSPECTED_NAME] = {WORDS("variable", "name", "characteristic", "characteristicname", "dimension", "dim",
                              "cote", "merkmal", "caracteristique", "parameter", "label", "bezeichnung",
                              "description"),
                        HOLDS_LABELS, false},
    [INSPECTED_FEATURE] = {WORDS("feature", "element", "featurename", "featureid", "feat", "feature1",
                                 "featurelabel", "objectname", "object", "elemento"),
                           HOLDS_LABELS, false},
    [INSPECTED_AXIS] = {WORDS("axis", "ax", "achse", "axe", "idsymbol", "property", "control"), HOLDS_LABELS,
                        false},
    [INSPECTED_UNIT] = {WORDS("unit", "units", "uom", "unite", "unites", "einheit"), HOLDS_LABELS, false},
    [INSPECTED_ID] = {WORDS("id"), HOLDS_LABELS, false},
    [INSPECTED_PART] = {WORDS("part", "partid", "piece", "partno", "partnumber", "part#", "teil", "teilnr",
                              "teilenummer", "partname", "component"),
                        HOLDS_LABELS, false},
    [INSPECTED_TYPE] = {WORDS("type", "typ"), HOLDS_LABELS, false},
    [INSPECTED_RESULT] = {WORDS("result", "results", "ergebnis", "resultat"), HOLDS_LABELS, false},
    [INSPECTED_DIAMETER] = {WORDS("diameter"), HOLDS_SIZES, false},
    [INSPECTED_WIDTH] = {WORDS("width"), HOLDS_SIZES, false},
    [INSPECTED_ASIDE] = {WORDS("tolerance", "tol", "+tol", "-tol", "tol+", "tol-", "uppertol", "lowertol",
                               "plustol", "minustol", "uppertolerance", "lowertolerance", "upperlimit",
                               "lowerlimit", "usl", "lsl", "otol", "utol", "outtol", "oot", "out", "outoftol",
                               "outoftolerance", "bonus", "date", "time", "datetime", "timestamp", "datum",
                               "zeit", "operator", "inspector", "machine", "comment", "comments", "status",
                               "planid", "#", "no", "nr", "index", "line"),
                         HOLDS_NOTHING, false},
};

/* The heading without its unit, or NULL if it has none. */
static const char *without_unit(Arena *arena, const char *text, const char **unit)
{
    const char *bracket = text + strlen(text);
    while (bracket > text && *bracket != '(' && *bracket != '[') {
        bracket--;
    }
    const char *inside =
        bracket > text ? text_between(arena, bracket + 1, bracket + strcspn(bracket, ")]")) : "";
    if (unit_is_known(inside)) {
        *unit = inside;
        return text_between(arena, text, bracket);
    }
    return split_unit_suffix(arena, text, unit);
}

/* What its bracket holds is no unit if it is part of the name. */
static const char *unit_apart(Heading heading)
{
    return heading.unit != NULL && (unit_is_known(heading.unit) || strstr(heading.text, heading.unit) == NULL)
               ? heading.unit
               : "";
}

bool heading_is_named(Arena *arena, const InspectionNames *names, Heading heading, Named *named)
{
    *named = (Named){heading.text, unit_apart(heading), {NAN, NAN, NAN}};
    if (heading.text[0] == '\0' || names->knows(names, arena, heading.text, &named->expected)) {
        return heading.text[0] != '\0';
    }
    const char *stem = without_unit(arena, heading.text, &named->unit);
    named->name = stem != NULL ? stem : heading.text;
    return stem != NULL && names->knows(names, arena, stem, &named->expected);
}

Measurand heading_measurand(Arena *arena, Heading heading, const char **unit)
{
    *unit = unit_apart(heading);
    const char *stem = without_unit(arena, heading.text, unit);
    Measurand measurand = measurand_called(arena, stem != NULL ? stem : heading.text);
    if (measurand.aspect == ASPECT_OTHER && heading.unit != NULL && strpbrk(heading.text, "([") != NULL) {
        measurand = measurand_called(arena, sheet_word(arena, heading.text));
        *unit = heading.unit; /* which will be refused */
    }
    measurand.aspect = measurand.aspect == ASPECT_UNSAID ? ASPECT_OTHER : measurand.aspect;
    return measurand;
}

typedef struct {
    Vocabulary vocabulary;
    const InspectionNames *names;
} Headers;

static bool knows_header(const Vocabulary *vocabulary, Arena *arena, const char *header)
{
    const InspectionNames *names = ((const Headers *)vocabulary)->names;
    const Heading heading = {.text = header};
    Named named;
    const char *unit = NULL;
    if (names->has_features && heading_measurand(arena, heading, &unit).aspect < ASPECT_POSITION) {
        return true;
    }
    return heading_is_named(arena, names, heading, &named);
}

Sheets parse_inspection_tables(Arena *arena, Tab tab, const InspectionRequest *request)
{
    const Headers headers = {{knows_header}, request->names};
    return sheets_parse(arena, tab,
                        &(TableForm){COLUMNS, COUNT(COLUMNS), request->options, &headers.vocabulary});
}

void inspected_move(Sheet *sheet, size_t from, size_t to)
{
    if (!sheet_has(sheet, to)) {
        sheet->positions[to] = sheet->positions[from];
        sheet->units[to] = sheet->units[from];
    }
    sheet->positions[from] = SIZE_MAX;
}

Amount inspected_amount(const InspectionTable *table, size_t row, size_t position, const char *unit,
                        Measurand measurand)
{
    const Sheet *sheet = table->sheet;
    if (position == SIZE_MAX) {
        return (Amount){0};
    }
    Amount amount = {.cell = row_cell(sheet->rows.items[row], position)};
    amount.number = cell_number(sheet, amount.cell, &amount.unit);
    const bool angle = measurand.aspect < ASPECT_X;
    const char *of_row = sheet_cell(sheet, row, INSPECTED_UNIT).text;
    const char *const units[] = {unit,
                                 (angle && unit_is_length(of_row)) || says_nothing(of_row) ? "" : of_row,
                                 angle                            ? ""
                                 : measurand.kind == AS_DEVIATION ? sheet->unit_of_deviations
                                                                  : sheet->unit_of_sizes};
    for (size_t i = 0; i < COUNT(units) && amount.unit[0] == '\0'; i++) {
        amount.unit = units[i];
    }
    return amount;
}

const char *inspected_serial(const InspectionTable *table, size_t row)
{
    const Cell cell = sheet_cell(table->sheet, row, INSPECTED_SERIAL);
    if (!sheet_has(table->sheet, INSPECTED_SERIAL)) {
        return table->serial;
    }
    if (cell.text[0] == '\0' || strpbrk(cell.text, "\t\n\033") != NULL) {
        fail_at(table->arena, cell.place, "the assembly needs a name, of one line, on every row");
    }
    return cell.text;
}
