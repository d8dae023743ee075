#include "report/common.h"

#include <csv.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { LINE_WIDTH = 100, MOST_DIGITS = 10 };
static const double DUST = 1e-10;
/* Beyond this, not all the digits of a whole number mean anything. */
static const double LARGEST_COUNT = 1e15;
/* A contact that bears this little beside the first only steadies the solver's tangents. */
static const double LEAST_SHOWN_SHARE = 1e-3;

const char *show_number(Arena *arena, double number)
{
    if (!isfinite(number)) {
        return isnan(number) ? "-" : "unbounded";
    }
    return text_format(arena, "%.5g", fabs(number) < DUST ? 0 : number);
}

const char *show_end(Arena *arena, double end, double width)
{
    const double digits = 3 + ceil(log10(fabs(end) / (width / 2)));
    return digits > 5 && isfinite(end) && fabs(end) >= DUST
               ? text_format(arena, "%.*g", (int)fmin(digits, MOST_DIGITS), end)
               : show_number(arena, end);
}

/* A limit that was typed is shown whole. */
static const char *show_limit(Arena *arena, double limit)
{
    const char *typed = text_format(arena, "%.*g", MOST_DIGITS, limit);
    const bool whole = text_equal(typed, text_format(arena, "%.*g", MOST_DIGITS + 4, limit));
    return whole && fabs(limit) >= DUST ? typed : show_number(arena, limit);
}

const char *show_count(Arena *arena, uint64_t count)
{
    return count < 1000 ? text_format(arena, "%" PRIu64, count)
                        : text_format(arena, "%s,%03" PRIu64, show_count(arena, count / 1000), count % 1000);
}

const char *with_unit(Arena *arena, const char *number, const char *unit)
{
    return unit[0] != '\0' ? text_format(arena, "%s %s", number, unit) : number;
}

const char *show_amount(Arena *arena, double number, const char *unit)
{
    return with_unit(arena, show_number(arena, number), unit);
}

const char *show_share(Arena *arena, double number)
{
    if (!isfinite(number)) {
        return show_number(arena, number);
    }
    return number >= 100 && number < LARGEST_COUNT ? show_count(arena, (uint64_t)round(number))
                                                   : text_format(arena, "%.3g", number);
}

const char *show_percent(Arena *arena, double share)
{
    return isfinite(share) ? text_format(arena, "%.1f%%", round(1000 * share) / 10 + 0.0) : "-";
}

const char *show_capability(Arena *arena, double index)
{
    return isfinite(index) ? text_format(arena, "%.2f", index) : "-";
}

const char *show_tolerance(Arena *arena, const char *name, const char *tolerance)
{
    return tolerance[0] != '\0' ? text_format(arena, "%s %s", name, tolerance) : name;
}

const char *show_limits(Arena *arena, double lower, double upper)
{
    if (isinf(lower)) {
        return isinf(upper) ? "none" : text_format(arena, "at most %s", show_limit(arena, upper));
    }
    return isinf(upper) ? text_format(arena, "at least %s", show_limit(arena, lower))
                        : text_format(arena, "%s to %s", show_limit(arena, lower), show_limit(arena, upper));
}

const char *verdict_word(ptol_verdict verdict)
{
    return verdict == PTOL_PASS ? "pass" : verdict == PTOL_FAIL ? "fail" : "undecided";
}

void write_paragraph(Text *text, const char *first_indent, const char *paragraph)
{
    const size_t indent = strlen(first_indent);
    size_t column = indent;
    text_add(text, "%s", first_indent);
    while (*paragraph != '\0') {
        const size_t length = strcspn(paragraph, " ");
        if (column > indent && column + 1 + length > LINE_WIDTH) {
            text_add(text, "\n%*s", (int)indent, "");
            column = indent;
        }
        text_add(text, "%s%.*s", column > indent ? " " : "", (int)length, paragraph);
        column += length + (column > indent);
        paragraph += length + strspn(paragraph + length, " ");
    }
    text_add(text, "\n");
}

void write_notes(Text *text, const ptol_summary *summary)
{
    for (size_t i = 0; i < summary->note_count; i++) {
        text_add(text, "%s", i == 0 ? "\nNotes\n" : "");
        write_paragraph(text, "  - ", summary->notes[i]);
    }
}

const char *show_vector(Arena *arena, const double vector[3], double step)
{
    return text_format(arena, "[%.10g, %.10g, %.10g]", round(vector[0] / step) * step + 0.0,
                       round(vector[1] / step) * step + 0.0, round(vector[2] / step) * step + 0.0);
}

void write_contacts(Text *text, const ptol_contact *const *contacts, size_t count)
{
    Table table = {.arena = text->arena, .alignment = "lllr"};
    for (size_t i = 0; i < count; i++) {
        const double *direction = contacts[i]->direction;
        if (i == 0) {
            table_row(&table, "Contact\tAt\tPushing along\tShare");
        }
        if (i > 0 && contacts[i]->share < LEAST_SHOWN_SHARE * contacts[0]->share) {
            continue;
        }
        table_row(&table, "%s\t%s\t%s\t%.1f%%", contacts[i]->joint,
                  show_vector(text->arena, contacts[i]->point, 1e-2),
                  direction[0] == 0 && direction[1] == 0 && direction[2] == 0
                      ? "all round"
                      : show_vector(text->arena, direction, 1e-3),
                  100 * contacts[i]->share);
    }
    table_write(&table, text, 2);
}

void write_constraints(Text *text, const ptol_contact *const *contacts, size_t count)
{
    Table table = {.arena = text->arena, .alignment = "lr"};
    for (size_t i = 0; i < count; i++) {
        if (i == 0) {
            table_row(&table, "Constraint\tShare");
        }
        table_row(&table, "%s\t%s", contacts[i]->joint, show_percent(text->arena, contacts[i]->share));
    }
    table_write(&table, text, 2);
}

const char *name_for_csv(Arena *arena, const char *name)
{
    name = text_format(arena, "%s%s", strspn(name, "=+-@'") > 0 ? "'" : "", name);
    if (strpbrk(name, ",;\"\t\n") == NULL) {
        return name;
    }
    const size_t size = csv_write(NULL, 0, name, strlen(name));
    char *quoted = NEW(arena, char, size + 1);
    csv_write(quoted, size, name, strlen(name));
    return quoted;
}

void put_summary(Json report, const ptol_summary *summary)
{
    put_text(report, "name", summary->name);
    static const char *const KINDS[] = {"mechanism", "equations", "chain", "stack"};
    put_text(report, "kind", KINDS[summary->kind]);
    put_text(report, "unit", summary->unit);
    put_count(report, "mobility", summary->mobility);
    put_count(report, "hyperstatic_degree", summary->hyperstatic_degree);
    put_texts(report, "notes", summary->notes, summary->note_count);
}

void put_limits(Json parent, double lower, double upper)
{
    const Json limits = put_object(parent, "limits");
    put_number(limits, "min", lower);
    put_number(limits, "max", upper);
}

Json put_contact(Json list, const ptol_contact *contact)
{
    const Json object = put_object(list, NULL);
    put_text(object, "joint", contact->joint);
    put_numbers(object, "point", contact->point, 3);
    put_numbers(object, "direction", contact->direction, 3);
    put_number(object, "share", contact->share);
    return object;
}

void put_contacts(Json parent, const char *key, const ptol_contact *const *contacts, size_t count)
{
    const Json list = put_array(parent, key);
    for (size_t i = 0; i < count; i++) {
        put_contact(list, contacts[i]);
    }
}

void put_parts(Json parent, const char *key, const ptol_parts *parts)
{
    const Json features = put_object(parent, key);
    for (size_t i = 0; i < parts->variable_count; i++) {
        put_number(features, parts->variables[i]->name, parts->variables[i]->value);
    }
    for (size_t i = 0; i < parts->measurement_count; i++) {
        const ptol_measurement *measurement = parts->measurements[i];
        const Json feature = put_object(features, measurement->feature);
        put_numbers(feature, "shift", measurement->shift, 3);
        put_numbers(feature, "rotation", measurement->rotation, 3);
        if (measurement->size_name != NULL) {
            put_number(feature, measurement->size_name, measurement->size);
        }
    }
}
