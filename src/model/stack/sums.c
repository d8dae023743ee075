/* Makes one model of the stack-ups in a file. A name that is in several of them is one dimension. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "model/limits.h"
#include "model/stack/sheet.h"

/* A row of some stack-up, on its way to being a dimension. */
typedef struct Use Use;
struct Use {
    StackRow row;
    const char *word;
    size_t sum, order;
    const Use *first; /* of those that are the same dimension */
    size_t dimension;
    bool renamed;
};

typedef LIST(Use) Uses;

static int compare_uses(const void *first, const void *second)
{
    const Use *a = *(Use *const *)first;
    const Use *b = *(Use *const *)second;
    const int order = strcmp(a->word, b->word);
    return order != 0 ? order : (a->order > b->order) - (a->order < b->order);
}

/* Sheets differ in their capitals, but d is not D. */
static const char *word_of(Arena *arena, const char *name, size_t sums)
{
    char *word = text_copy(arena, name);
    for (char *at = word; sums > 1 && strlen(name) > 2 && *at != '\0'; at++) {
        *at = (char)tolower((unsigned char)*at);
    }
    return word;
}

static bool is_same(double first, double second)
{
    return fabs(first - second) <= SAME_SIZE * (1 + fabs(first));
}

/* 1 if the rows describe one dimension, -1 if one is written with the other sign, and otherwise 0. */
static int likeness(const Variable *first, const Variable *second)
{
    const Process *a = &first->process;
    const Process *b = &second->process;
    if (a->spread != b->spread || !is_same(a->cp, b->cp) || a->drift != b->drift || a->scrap != b->scrap) {
        return 0;
    }
    if (is_same(first->limits.low, second->limits.low) && is_same(first->limits.high, second->limits.high) &&
        is_same(a->shift, b->shift)) {
        return 1;
    }
    const bool skewed = a->spread == SPREAD_RAYLEIGH || a->spread == SPREAD_LOGNORMAL;
    return !skewed && is_same(first->limits.low, -second->limits.high) &&
                   is_same(first->limits.high, -second->limits.low) && is_same(a->shift, -b->shift)
               ? -1
               : 0;
}

/* Two rows of one name in one stack-up are two parts. Then no other stack-up can say which it means. */
static void share_namesakes(Reader *reader, Use **group, size_t count)
{
    bool twice = false;
    bool alike = true;
    for (size_t i = 1; i < count; i++) {
        twice = twice || group[i]->sum == group[i - 1]->sum;
        alike = alike && likeness(&group[0]->row.dimension, &group[i]->row.dimension) != 0;
    }
    const bool shareable = group[0]->row.shareable && group[0]->sum != group[count - 1]->sum;
    if (shareable && (twice || !alike)) {
        add_note(reader->arena, &reader->warnings,
                 "The rows called '%s' are taken for different dimensions, since %s. If they are one, make "
                 "them agree.",
                 group[0]->row.dimension.name,
                 twice ? "one stack-up has several" : "their limits or processes differ");
    }
    const bool shared = shareable && !twice && alike;
    for (size_t i = 0; i < count; i++) {
        group[i]->first = shared ? group[0] : group[i];
        group[i]->row.sensitivity *=
            shared ? likeness(&group[0]->row.dimension, &group[i]->row.dimension) : 1;
        group[i]->renamed = count > 1 && !shared;
    }
}

static void list_dimensions(Reader *reader, Stack *stack, Uses uses)
{
    Arena *arena = reader->arena;
    Use **sorted = NEW(arena, Use *, uses.count);
    for (size_t i = 0; i < uses.count; i++) {
        sorted[i] = &uses.items[i];
    }
    qsort(sorted, uses.count, sizeof *sorted, compare_uses);
    for (size_t first = 0, end = 0; first < uses.count; first = end) {
        while (end < uses.count && strcmp(sorted[end]->word, sorted[first]->word) == 0) {
            end++;
        }
        share_namesakes(reader, sorted + first, end - first);
    }
    for (Use *use = uses.items; use < uses.items + uses.count; use++) {
        StackSum *sum = &stack->sums.items[use->sum];
        Variable dimension = use->row.dimension;
        if (use->renamed) {
            dimension.name = text_format(arena, "%s (%s%sline %zu)", dimension.name,
                                         stack->sums.count > 1 ? sum->limits.name : "",
                                         stack->sums.count > 1 ? ", " : "", dimension.place.line);
        }
        if (use->first == use) {
            use->dimension = stack->dimensions.count;
            PUSH(arena, stack->dimensions, dimension);
        }
        PUSH(arena, sum->terms, (StackTerm){use->first->dimension, use->row.sensitivity});
    }
}

static StackSheets find_tables(Reader *reader, Tabs tabs)
{
    StackSheets tables = {0};
    for (const Tab *tab = tabs.list.items; tab < tabs.list.items + tabs.list.count; tab++) {
        if (tabs.list.count == 1 || could_be_stack_sheet(reader, *tab)) {
            add_stack_sheets(reader, *tab, &tables);
        } else {
            add_note(reader->arena,
                     strpbrk(tab->text, "0123456789") != NULL ? &reader->warnings : &reader->notes,
                     "The sheet '%s' has no header of a stack-up, and is not read.", tab->name);
        }
    }
    if (tables.count == 0) {
        add_stack_sheets(reader, tabs.list.items[0], &tables);
    }
    if (tabs.hidden.count > 0) {
        add_note(reader->arena, &reader->warnings, "These sheets are hidden, and are not read: %s.",
                 text_join(reader->arena, tabs.hidden.items, tabs.hidden.count, "and"));
    }
    return tables;
}

static bool has_role(const StackSheet *table, RowRole role)
{
    bool found = false;
    for (size_t row = 0; row < table->sheet.rows.count; row++) {
        found = found || table->facts[row].role == role;
    }
    return found;
}

/* Limits above the header are not followed, since a title block holds much else. */
static void warn_of_limits_above(const StackSheet *table)
{
    for (size_t row = 0; row < table->sheet.above.count; row++) {
        const Cells cells = table->sheet.above.items[row];
        const char *text = cells.items[0].text;
        const bool worded = strpbrk(text, "0123456789") != NULL &&
                            holds_any(sheet_word(table->sheet.arena, text),
                                      WORDS("mustbe", "atleast", "atmost", "require", "muss", "mindestens",
                                            "doit", "≥", "≤", ">=", "<="));
        if (worded || (count_numbers(cells) > 0 && names_a_requirement(table->sheet.arena, text))) {
            add_note(table->sheet.arena, &table->reader->warnings,
                     "Line %zu, '%s', stands above the header, and gives no limit. Move it below, or use "
                     "--min and --max.",
                     cells.items[0].place.line, text);
        }
    }
}

static StackSheets find_loops(Reader *reader, StackSheets tables)
{
    StackSheets loops = {0};
    bool inches = true;
    for (size_t i = 0; i < tables.count; i++) {
        StackSheet *table = &tables.items[i];
        settle_stack_sheet(table);
        const StackSheet *before =
            i > 0 && text_equal(table[-1].sheet.file, table->sheet.file) ? table - 1 : NULL;
        if (before != NULL && !has_role(table, ROW_DIMENSION)) {
            add_note(reader->arena, &reader->warnings,
                     "The table from line %zu has no dimension, and is not read.",
                     table->sheet.header.items[0].place.line);
            continue;
        }
        const bool closed =
            before != NULL && (has_role(before, ROW_SUM) || has_role(before, ROW_REQUIREMENT) ||
                               has_role(before, ROW_LOWER_LIMIT));
        if (before != NULL && table->name == NULL && !closed) {
            fail_at(reader->arena, table->sheet.header.items[0].place,
                    "this second header could start another stack-up, or just a new page; put a name above "
                    "it, or remove it");
        }
        inches = inches && table->in_inches;
        split_stack_sheet(table, &loops);
    }
    reader->millimetre = inches ? 1 / MILLIMETRES_PER_INCH : 1;
    return loops;
}

static const char *name_of_sum(Arena *arena, const Stack *stack, const StackSheet *loop, size_t loops)
{
    char *name = loops == 1           ? text_copy(arena, "stack")
                 : loop->name != NULL ? text_copy(arena, loop->name)
                                      : text_format(arena, "stack %zu", stack->sums.count + 1);
    for (char *at = name; *at != '\0'; at++) {
        *at = (char)((unsigned char)*at < ' ' ? ' ' : *at);
    }
    for (size_t i = 0; i < stack->sums.count; i++) {
        if (text_equal(stack->sums.items[i].limits.name, name)) {
            return text_format(arena, "%s (%zu)", name, stack->sums.count + 1);
        }
    }
    return name;
}

/* For one stack-up they replace its own. Among several, they are for those that have none. */
static void apply_options(Reader *reader, Stack *stack, const char *min, const char *max)
{
    const double low = min != NULL ? evaluate(reader, (Place){.file = "--min"}, min) : -INFINITY;
    const double high = max != NULL ? evaluate(reader, (Place){.file = "--max"}, max) : INFINITY;
    if (low > high) {
        fail(reader->arena, PTOL_BAD_INPUT, "--min, %g, is above --max, %g; swap them", low, high);
    }
    size_t applied = 0;
    for (StackSum *sum = stack->sums.items; sum < stack->sums.items + stack->sums.count; sum++) {
        Limits *limits = &sum->limits;
        const bool has_own = isfinite(limits->min) || isfinite(limits->max);
        if (stack->sums.count == 1 || !has_own) {
            if ((min != NULL && isfinite(limits->min) && !is_same(low, limits->min)) ||
                (max != NULL && isfinite(limits->max) && !is_same(high, limits->max))) {
                add_note(reader->arena, &reader->notes,
                         "--min and --max replace the limits that the file gives.");
            }
            limits->min = min != NULL ? low : limits->min;
            limits->max = max != NULL ? high : limits->max;
            applied++;
        }
        if (limits->min > limits->max) {
            fail_at(reader->arena, limits->place,
                    "the lower limit of '%s', %g, is above its upper one, %g; swap them", limits->name,
                    limits->min, limits->max);
        }
    }
    if (applied == 0 && (min != NULL || max != NULL)) {
        fail_at(reader->arena, (Place){.file = stack->file},
                "each stack-up has its own limits, so --min and --max are for none; leave them out, or pick "
                "one with --sheet");
    }
}

const Stack *read_stack(Reader *reader, const char *file, Tabs tabs, const char *min, const char *max)
{
    Arena *arena = reader->arena;
    const StackSheets tables = find_tables(reader, tabs);
    const StackSheets loops = find_loops(reader, tables);
    expect_renamings_used(arena, file, &reader->tables);
    const char *title = tables.count == 1 ? tables.items[0].sheet.title : NULL;
    Stack *stack = KEEP(arena, Stack, .title = title != NULL ? title : file, .file = file);
    Uses uses = {0};
    for (size_t i = 0; i < loops.count; i++) {
        const StackSheet *loop = &loops.items[i];
        Limits limits = {.name = name_of_sum(arena, stack, loop, loops.count),
                         .unit = reader->millimetre == 1 ? "mm" : "in",
                         .place = {.file = loop->sheet.file},
                         .min = -INFINITY,
                         .max = INFINITY};
        const StackRows rows = read_stack_rows(loop, &limits);
        if (rows.count == 0) {
            fail_at(arena, limits.place, "the stack-up has no dimension; add a row for each");
        }
        if (uses.count + rows.count > MOST_STACK_ROWS) {
            fail_at(arena, limits.place, "the stack-ups have more than %d dimensions, the limit",
                    MOST_STACK_ROWS);
        }
        if (min == NULL && max == NULL) {
            warn_of_limits_above(loop);
        }
        for (size_t k = 0; k < rows.count; k++) {
            const Use use = {.row = rows.items[k],
                             .word = word_of(arena, rows.items[k].dimension.name, loops.count),
                             .sum = i,
                             .order = uses.count};
            PUSH(arena, uses, use);
        }
        PUSH(arena, stack->sums, (StackSum){.limits = limits});
    }
    list_dimensions(reader, stack, uses);
    apply_options(reader, stack, min, max);
    return stack;
}
