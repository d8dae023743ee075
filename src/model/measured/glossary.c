/* What the names in an inspection file stand for. */
#include <stdlib.h>
#include <string.h>

#include "model/limits.h"
#include "model/measured/matching.h"

enum { LONGEST_SPLIT = 200 };

/* Machines allow few signs in a name, so UPPER_HOLE1 is upper.hole[1]. */
static const char *loose(Arena *arena, const char *name)
{
    char *spaced = text_copy(arena, name);
    for (char *at = spaced; (at = strpbrk(at, "()[]")) != NULL;) {
        *at = ' ';
    }
    return sheet_word(arena, spaced);
}

static int compare_names(const void *first, const void *second)
{
    return strcmp(((const Target *)first)->name, ((const Target *)second)->name);
}

static int compare_words(const void *first, const void *second)
{
    return strcmp(((const Target *)first)->word, ((const Target *)second)->word);
}

static int compare_aliases(const void *first, const void *second)
{
    return strcmp(((const Alias *)first)->word, ((const Alias *)second)->word);
}

static void add_variable(Arena *arena, Glossary *glossary, const Variable *variable, Quantity quantity)
{
    const Target *last =
        glossary->targets.count > 0 ? &glossary->targets.items[glossary->targets.count - 1] : NULL;
    const size_t index = last != NULL ? last->index + !variable_is_exact(last->variable) : 0;
    PUSH(arena, glossary->targets,
         (Target){variable->name, loose(arena, variable->name), index, variable, quantity});
}

static void list_targets(Arena *arena, Glossary *glossary)
{
    const ptol_model *model = glossary->model;
    for (size_t i = 0; model->mechanism != NULL && i < count_original_features(model->mechanism); i++) {
        const char *name = model->mechanism->features.items[i].name;
        PUSH(arena, glossary->targets, (Target){name, loose(arena, name), i, NULL, QUANTITY_LENGTH});
    }
    for (size_t i = 0; model->mechanism != NULL && i < model->mechanism->variables.count; i++) {
        const Variable *variable = &model->mechanism->variables.items[i];
        PUSH(arena, glossary->targets,
             (Target){variable->name, loose(arena, variable->name), i, variable, QUANTITY_LENGTH});
    }
    for (size_t i = 0; model->equations != NULL && i < model->equations->variables.count; i++) {
        add_variable(arena, glossary, &model->equations->variables.items[i], QUANTITY_LENGTH);
    }
    for (size_t i = 0; model->stack != NULL && i < model->stack->dimensions.count; i++) {
        add_variable(arena, glossary, &model->stack->dimensions.items[i], QUANTITY_LENGTH);
    }
    for (size_t i = 0; model->chain != NULL && i < 6 * model->chain->elements.count; i++) {
        add_variable(arena, glossary, &model->chain->elements.items[i / 6].components[i % 6],
                     i % 6 < TX ? QUANTITY_ANGLE : QUANTITY_LENGTH);
    }
    const size_t count = glossary->targets.count;
    if (count == 0) {
        fail(arena, PTOL_BAD_INPUT, "%s: the model has no variable to measure", model->name);
    }
    /* Twins such as d and D must be typed exactly. */
    Target *targets = glossary->targets.items;
    qsort(targets, count, sizeof(Target), compare_words);
    for (size_t i = 0; i < count; i++) {
        if ((i == 0 || compare_words(&targets[i - 1], &targets[i]) != 0) &&
            (i + 1 == count || compare_words(&targets[i], &targets[i + 1]) != 0)) {
            PUSH(arena, glossary->by_word, targets[i]);
        }
    }
    qsort(targets, count, sizeof(Target), compare_names);
}

static const Target *target_called(Arena *arena, const Glossary *glossary, const char *name)
{
    const Target *exact = bsearch(&(Target){.name = name}, glossary->targets.items, glossary->targets.count,
                                  sizeof(Target), compare_names);
    if (exact != NULL || glossary->by_word.count == 0) {
        return exact;
    }
    const Target *near = bsearch(&(Target){.word = loose(arena, name)}, glossary->by_word.items,
                                 glossary->by_word.count, sizeof(Target), compare_words);
    return near != NULL ? bsearch(near, glossary->targets.items, glossary->targets.count, sizeof(Target),
                                  compare_names)
                        : NULL;
}

/* The file of one part holds only that part's features, and may leave out its name. */
static const Target *find_target(Arena *arena, const Glossary *glossary, const char *name)
{
    const Target *target = name[0] != '\0' ? target_called(arena, glossary, name) : NULL;
    if (glossary->part == NULL || name[0] == '\0') {
        return target;
    }
    const char *prefix = text_format(arena, "%s.", glossary->part);
    if (target != NULL && (target->variable != NULL || text_starts_with(target->name, prefix))) {
        return target;
    }
    target = target_called(arena, glossary, text_format(arena, "%s%s", prefix, name));
    return target != NULL && (target->variable != NULL || text_starts_with(target->name, prefix)) ? target
                                                                                                  : NULL;
}

static const Alias *alias_of(Arena *arena, const Glossary *glossary, const char *name)
{
    return glossary->aliases.count == 0 || name[0] == '\0'
               ? NULL
               : bsearch(&(Alias){.word = loose(arena, name)}, glossary->aliases.items,
                         glossary->aliases.count, sizeof(Alias), compare_aliases);
}

static const Measurand UNSAID = {ASPECT_UNSAID, AS_ACTUAL};

static Meaning whole_meaning(Arena *arena, const Glossary *glossary, const char *name)
{
    const Alias *alias = alias_of(arena, glossary, name);
    if (alias != NULL && text_equal(alias->meaning, "skip")) {
        return (Meaning){NULL, UNSAID, true};
    }
    return (Meaning){find_target(arena, glossary, alias != NULL ? alias->meaning : name), UNSAID, false};
}

static bool is_settled(Meaning meaning)
{
    return meaning.target != NULL || meaning.skipped;
}

/* A feature and what is measured of it, either way round: "hole[1].X" or "Diameter_Circle1". */
static Meaning split_meaning(Arena *arena, const Glossary *glossary, const char *name)
{
    for (const char *at = name;
         glossary->names.has_features && at - name < LONGEST_SPLIT && (at = strpbrk(at, " ._-:")) != NULL;
         at++) {
        const char *halves[] = {text_between(arena, name, at), at + 1};
        for (size_t i = 0; i < 2; i++) {
            Meaning meaning = whole_meaning(arena, glossary, halves[i]);
            meaning.measurand = is_settled(meaning) ? measurand_called(arena, halves[1 - i]) : UNSAID;
            if (meaning.measurand.aspect < ASPECT_OTHER) {
                return meaning;
            }
        }
    }
    return (Meaning){NULL, UNSAID, false};
}

static Meaning name_meaning(Arena *arena, const Glossary *glossary, const char *name)
{
    const Meaning whole = whole_meaning(arena, glossary, name);
    const Alias *alias = is_settled(whole) ? NULL : alias_of(arena, glossary, name);
    return is_settled(whole) ? whole : split_meaning(arena, glossary, alias != NULL ? alias->meaning : name);
}

/* Beside its feature, a characteristic may be called "X position". One called "Depth" is never its size. */
static Measurand measurand_in_name(Arena *arena, const char *name)
{
    const Measurand own = measurand_called(arena, name);
    const bool other =
        holds_any(sheet_word(arena, name), WORDS("depth", "length", "height", "distance", "tiefe", "lange",
                                                 "hohe", "abstand", "profondeur", "longueur"));
    return own.aspect < ASPECT_OTHER || other ? own : UNSAID;
}

Meaning meaning_of(Arena *arena, const Glossary *glossary, const Characteristic *characteristic)
{
    const char *name = characteristic->name;
    const char *feature = characteristic->feature;
    const char *axis = characteristic->axis;
    const bool features_first = glossary->names.has_features;
    const char *const names[] = {
        axis[0] != '\0' && name[0] != '\0' ? text_format(arena, "%s.%s", name, axis) : "",
        axis[0] != '\0' && feature[0] != '\0' ? text_format(arena, "%s.%s", feature, axis) : "", name,
        feature};
    Meaning meaning = {NULL, UNSAID, false};
    /* What the user has listed comes first, and then the model's own names. */
    for (size_t i = 0; i < COUNT(names) && !is_settled(meaning); i++) {
        if (alias_of(arena, glossary, names[i]) != NULL || (i < 2 && !features_first)) {
            meaning = name_meaning(arena, glossary, names[i]);
        }
    }
    for (size_t i = 0; i < 2 && !is_settled(meaning); i++) {
        meaning = name_meaning(arena, glossary, (i == 0) == features_first ? feature : name);
    }
    if (meaning.measurand.aspect == ASPECT_UNSAID) {
        meaning.measurand.aspect = characteristic->aspect;
    }
    if (meaning.measurand.aspect == ASPECT_UNSAID && meaning.target != NULL &&
        meaning.target->variable == NULL && !is_settled(whole_meaning(arena, glossary, name))) {
        meaning.measurand = measurand_in_name(arena, name);
    }
    return meaning;
}

static bool knows_name(const InspectionNames *names, Arena *arena, const char *name, Expected *expected)
{
    const Meaning meaning = name_meaning(arena, (const Glossary *)names, name);
    if (meaning.target != NULL && meaning.target->variable != NULL) {
        const Dimension limits = meaning.target->variable->limits;
        *expected = (Expected){limits.nominal, limits.low, limits.high};
    }
    return is_settled(meaning);
}

void refuse_name(Arena *arena, const Glossary *glossary, Cell name)
{
    const Mechanism *mechanism = glossary->model->mechanism;
    if (mechanism != NULL) {
        const char *prefix = glossary->part != NULL ? text_format(arena, "%s.", glossary->part) : "";
        const bool bare = !text_starts_with(name.text, prefix) && strchr(name.text, '.') == NULL;
        if (strchr(name.text, '.') != NULL) {
            find_feature(arena, mechanism, name.place, name.text);
        }
        fail_at(arena, name.place, "unknown feature '%s'%s%s; name it %s, or map it with --name '%s=FEATURE'",
                name.text, glossary->part != NULL ? " of " : "", glossary->part != NULL ? glossary->part : "",
                bare ? "as in the model" : "with its part, as in 'part.feature'", name.text);
    }
    const char *unit = NULL;
    const char *stem = split_unit_suffix(arena, name.text, &unit);
    if (stem != NULL && find_target(arena, glossary, stem) != NULL) {
        fail_at(arena, name.place,
                "unknown variable '%s'; call it '%s', and write %s after its value, or in a column 'unit'",
                name.text, stem, unit);
    }
    Names known = {0};
    const char *component = strrchr(name.text, '.');
    for (size_t i = 0; i < glossary->targets.count; i++) {
        const Target *target = &glossary->targets.items[i];
        /* The hint for a length is never an angle. */
        const bool other_quantity =
            glossary->model->chain != NULL && component != NULL &&
            (strchr("rR", component[1]) != NULL) != (target->quantity == QUANTITY_ANGLE);
        if (!variable_is_exact(target->variable) && !other_quantity) {
            PUSH(arena, known, target->name);
        }
    }
    fail_at(arena, name.place, "unknown variable '%s'; %s", name.text,
            text_suggest(arena, name.text, known.items, known.count));
}

static void read_aliases(Arena *arena, Glossary *glossary, const char *path, Arena *kept, Remarks remarks)
{
    const Column columns[] = {{WORDS("machine", "from", "cmm", "file", "inspection"), HOLDS_LABELS, true},
                              {WORDS("model", "to"), HOLDS_LABELS, true}};
    const Sheet sheet = sheet_parse(arena, read_tab(arena, path, NULL, MOST_MODEL_BYTES),
                                    &(TableForm){.columns = columns, .column_count = COUNT(columns)});
    sheet_account(kept, &sheet, "These columns of the names are not read", remarks);
    for (size_t row = 0; row < sheet.rows.count; row++) {
        const Cell meaning = sheet_cell(&sheet, row, 1);
        PUSH(arena, glossary->aliases,
             (Alias){loose(arena, sheet_cell(&sheet, row, 0).text), meaning.text, meaning.place});
    }
}

Glossary glossary_new(Arena *arena, const ptol_model *model, const ptol_diagnose_options *options,
                      Arena *kept, Remarks remarks)
{
    Glossary glossary = {.names = {.has_features = model->mechanism != NULL, .knows = knows_name},
                         .model = model};
    list_targets(arena, &glossary);
    if (options->names_path != NULL) {
        read_aliases(arena, &glossary, options->names_path, kept, remarks);
    }
    for (size_t i = 0; i < options->name_count; i++) {
        const ptol_setting name = options->names[i];
        PUSH(arena, glossary.aliases,
             (Alias){
                 loose(arena, name.name), name.value, {.file = text_format(arena, "--name %s", name.name)}});
    }
    Glossary plain = glossary;
    plain.aliases.count = 0;
    if (glossary.aliases.count > 0) {
        qsort(glossary.aliases.items, glossary.aliases.count, sizeof(Alias), compare_aliases);
    }
    for (size_t i = 0; i < glossary.aliases.count; i++) {
        const Alias *alias = &glossary.aliases.items[i];
        if (i > 0 && compare_aliases(alias - 1, alias) == 0 &&
            !text_equal(alias[-1].meaning, alias->meaning)) {
            fail_at(arena, alias->place, "this name stands for both '%s' and '%s'; keep one",
                    alias[-1].meaning, alias->meaning);
        }
        bool known = text_equal(alias->meaning, "skip");
        for (size_t k = 0; k <= options->file_count && !known; k++) {
            plain.part = k < options->file_count ? options->files[k].part : NULL;
            known = is_settled(name_meaning(arena, &plain, alias->meaning));
        }
        if (!known) {
            refuse_name(arena, &plain, (Cell){alias->meaning, alias->place});
        }
    }
    return glossary;
}
