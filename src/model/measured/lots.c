/* Reads each file into a lot of parts. */
#include <stdlib.h>
#include <string.h>

#include "base/encoding.h"
#include "model/measured/matching.h"
#include "model/measured/memory.h"

typedef LIST(Matched) MatchedList;

static const char *serial_of(const Matched *matched)
{
    return matched->source->serial != NULL ? matched->source->serial : "";
}

static int compare_sources(const Matched *a, const Matched *b)
{
    return (a->source > b->source) - (a->source < b->source);
}

static int compare_serials(const void *first, const void *second)
{
    const int order = strcmp(serial_of(first), serial_of(second));
    return order != 0 ? order : compare_sources(first, second);
}

static int compare_parts(const void *first, const void *second)
{
    const Matched *a = first;
    const Matched *b = second;
    if (a->part != b->part) {
        return a->part > b->part ? 1 : -1;
    }
    return a->target != b->target ? (a->target > b->target) - (a->target < b->target) : compare_sources(a, b);
}

static Cell name_of(const Glossary *glossary, const Characteristic *source)
{
    const bool by_feature =
        source->name[0] == '\0' || (glossary->names.has_features && source->feature[0] != '\0');
    return (Cell){by_feature ? source->feature : source->name, source->place};
}

/* A place or size under a name with 'part.' in it was meant for the model, whatever wrote the file. */
static bool is_misspelt(const Glossary *glossary, const Characteristic *source)
{
    const Mechanism *mechanism = glossary->model->mechanism;
    const char *name = name_of(glossary, source).text;
    for (size_t i = 0; mechanism != NULL && source->aspect < ASPECT_POSITION && i < mechanism->parts.count;
         i++) {
        const char *part = mechanism->parts.items[i].name;
        const char *found = strstr(name, part);
        if (found != NULL && found[strlen(part)] == '.') {
            return true;
        }
    }
    return false;
}

/* In the order of the parts' first rows, and within a part by target. */
static MatchedList match_names(Matcher *matcher, const InspectionFile *file)
{
    const size_t count = file->characteristics.count;
    const Characteristic *sources = file->characteristics.items;
    Meaning *meanings = NEW(matcher->scratch, Meaning, count);
    Arena *scratch = arena_new(matcher->scratch);
    for (size_t i = 0; i < count; i++, arena_clear(scratch)) {
        meanings[i] = meaning_of(scratch, matcher->glossary, &sources[i]);
    }
    if (matcher->glossary->names.has_features) {
        match_by_geometry(matcher, file, meanings);
        match_fitted(matcher, file, meanings);
    }
    MatchedList list = {0};
    for (size_t i = 0; i < count; i++) {
        if (meanings[i].target != NULL && meanings[i].measurand.kind != AS_NOMINAL) {
            PUSH(matcher->scratch, list,
                 (Matched){&sources[i], meanings[i].target, meanings[i].measurand, i});
        } else if (meanings[i].target == NULL && !meanings[i].skipped) {
            if (file->for_the_model || is_misspelt(matcher->glossary, &sources[i])) {
                refuse_name(scratch, matcher->glossary, name_of(matcher->glossary, &sources[i]));
            }
            leave_unused(matcher, &sources[i]);
        }
    }
    if (list.count > 0) {
        qsort(list.items, list.count, sizeof(Matched), compare_serials);
        for (size_t i = 1; i < list.count; i++) {
            if (text_equal(serial_of(&list.items[i]), serial_of(&list.items[i - 1]))) {
                list.items[i].part = list.items[i - 1].part;
            }
        }
        qsort(list.items, list.count, sizeof(Matched), compare_parts);
    }
    return list;
}

static void account_for_file(Matcher *matcher, const char *path)
{
    const char *unused = text_join(matcher->scratch, matcher->unused.items, matcher->unused.count, "and");
    if (matcher->used == 0) {
        fail_at(matcher->scratch, (Place){.file = path}, "no measurement of this file could be used%s%s%s",
                matcher->unused.count > 0 ? ". It has " : "; add some", unused,
                matcher->unused.count > 0 ? "; say what these are in the model with --name MACHINE=MODEL"
                                          : "");
    }
    if (matcher->unused.count > 0) {
        add_note(matcher->arena, matcher->remarks.warnings,
                 "These characteristics of %s are nothing that the model knows, and are not used: %s. Say "
                 "what one "
                 "is with --name MACHINE=MODEL, or MACHINE=skip.",
                 decode_path(matcher->scratch, path), unused);
    }
}

/* `unnamed` is the name of a part that has no serial number. */
static MeasuredAssemblies take_parts(Matcher *matcher, const InspectionFile *file, const char *unnamed)
{
    const MatchedList list = match_names(matcher, file);
    MeasuredAssemblies parts = {0};
    for (size_t first = 0, end = 0; first < list.count; first = end) {
        const Matched *matched = &list.items[first];
        while (end < list.count && list.items[end].part == matched->part &&
               list.items[end].target == matched->target) {
            end++;
        }
        if (first == 0 || matched[-1].part != matched->part) {
            const char *serial = matched->source->serial;
            PUSH(matcher->arena, parts,
                 (MeasuredAssembly){.name = text_copy(matcher->arena, serial != NULL ? serial : unnamed)});
        }
        MeasuredAssembly *part = &parts.items[parts.count - 1];
        bool has_fitted = false;
        for (size_t i = first; i < end; i++) {
            has_fitted = has_fitted || list.items[i].source->fitted != NULL;
        }
        if (has_fitted && matched->target->variable == NULL) {
            take_fitted(matcher, matched, end - first, part);
        } else {
            (matched->target->variable == NULL ? take_feature : take_variable)(matcher, matched, end - first,
                                                                               part);
        }
    }
    return parts;
}

static const char *stem_of(Arena *arena, const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *name = slash != NULL ? slash + 1 : path;
    const char *point = strchr(name, '#') != NULL ? NULL : strrchr(name, '.');
    return decode_path(arena, point != NULL && point > name ? text_between(arena, name, point) : name);
}

/* Without a name, a file's lot is that of the first part or variable that it gives. */
static const char *lot_name(const Glossary *glossary, MeasuredAssemblies parts)
{
    const Mechanism *mechanism = glossary->model->mechanism;
    size_t least = SIZE_MAX;
    for (const MeasuredAssembly *part = parts.items; part < parts.items + parts.count; part++) {
        for (size_t i = 0; i < (mechanism != NULL ? part->measurements.count : part->values.count); i++) {
            const size_t index =
                mechanism != NULL ? part->measurements.items[i].feature : part->values.items[i].variable;
            least = index < least ? index : least;
        }
    }
    for (size_t i = 0; i < glossary->targets.count; i++) {
        const Target *target = &glossary->targets.items[i];
        if (target->index == least &&
            (mechanism != NULL ? target->variable == NULL : !variable_is_exact(target->variable))) {
            return mechanism != NULL ? mechanism->parts.items[mechanism->features.items[least].part].name
                                     : target->name;
        }
    }
    return "variables";
}

static void add_to_lot(Arena *arena, MeasuredLots *lots, const char *name, MeasuredAssemblies parts)
{
    for (MeasuredLot *lot = lots->items; lots->count > 0 && lot < lots->items + lots->count; lot++) {
        if (text_equal(lot->name, name)) {
            for (size_t i = 0; i < parts.count; i++) {
                PUSH(arena, lot->parts, parts.items[i]);
            }
            return;
        }
    }
    PUSH(arena, *lots, (MeasuredLot){name, parts});
}

/* An unknown column of numbers may be a misspelling of a variable that is left out. */
static void note_left_out(Matcher *matcher, MeasuredAssemblies assemblies, Cells unknown)
{
    const Glossary *glossary = matcher->glossary;
    size_t *counts = NEW(matcher->scratch, size_t, glossary->targets.count);
    for (size_t i = 0; i < assemblies.count; i++) {
        for (size_t k = 0; k < assemblies.items[i].values.count; k++) {
            counts[assemblies.items[i].values.items[k].variable]++;
        }
    }
    const char **names = NEW(matcher->scratch, const char *, glossary->targets.count);
    for (size_t i = 0; i < glossary->targets.count; i++) {
        const Target *target = &glossary->targets.items[i];
        if (target->variable != NULL && !variable_is_exact(target->variable) &&
            counts[target->index] < assemblies.count) {
            names[target->index] = target->name;
        }
    }
    size_t count = 0;
    for (size_t i = 0; i < glossary->targets.count; i++) {
        names[count] = names[i];
        count += names[i] != NULL;
    }
    if (count > 0 && unknown.count > 0) {
        refuse_name(matcher->scratch, glossary, unknown.items[0]);
    }
    if (count > 0) {
        add_note(matcher->arena, matcher->remarks.notes,
                 "These are taken at the middle of their limits where the file gives no value: %s.",
                 text_join(matcher->scratch, names, count, "and"));
    }
}

TableOptions measured_tables(Arena *arena, const ptol_model *model, const ptol_diagnose_options *options)
{
    TableOptions tables = table_options(arena, model->tables.sheet, options->columns, options->column_count);
    tables.show_columns = model->tables.show_columns;
    return tables;
}

Measured read_measured_with(Arena *arena, const ptol_model *model, const char *path,
                            const InspectionFile *given, const ptol_diagnose_options *options,
                            TableOptions tables, Remarks remarks)
{
    Arena *scratch = arena_new(arena); /* kept, for the places of the measurements name its files */
    LIST(ptol_measured_file) files = {0};
    for (size_t i = 0; i <= options->file_count; i++) {
        if (i > 0 || path != NULL) {
            PUSH(scratch, files, i > 0 ? options->files[i - 1] : (ptol_measured_file){NULL, path});
        }
    }
    if (files.count == 0) {
        fail(arena, PTOL_BAD_INPUT, "no file of measured parts is named");
    }
    Glossary glossary = glossary_new(scratch, model, options, arena, remarks);
    const InspectionRequest request = {&glossary.names, tables, remarks, arena};
    Measured measured = {0};
    Cells unknown = {0};
    Matcher matcher = {.arena = arena, .scratch = scratch, .glossary = &glossary, .remarks = remarks};
    for (const ptol_measured_file *own = files.items; own < files.items + files.count; own++) {
        if (own->part != NULL && model->mechanism != NULL) {
            select_parts(scratch, model->mechanism, (Place){.file = own->path}, own->part);
        }
        glossary.part = glossary.names.sole_name = own->part;
        const InspectionFile file =
            given != NULL && own == files.items ? *given : read_inspection(scratch, own->path, &request);
        matcher = (Matcher){arena, scratch, &glossary, remarks, .for_the_model = file.for_the_model};
        const MeasuredAssemblies parts =
            take_parts(&matcher, &file, files.count > 1 ? stem_of(scratch, own->path) : "measured");
        account_for_file(&matcher, own->path);
        add_to_lot(arena, &measured.lots,
                   own->part != NULL ? text_copy(arena, own->part) : lot_name(&glossary, parts), parts);
        unknown = file.unknown.count > 0 ? file.unknown : unknown;
    }
    expect_renamings_used(arena, files.items[0].path, &request.options);
    measured.assemblies = files.count > 1 ? pair_lots(arena, glossary.targets.count, measured.lots,
                                                      options->pairing, remarks.notes)
                                          : measured.lots.items[0].parts;
    note_left_out(&matcher, measured.assemblies, unknown);
    return measured;
}

Measured read_measured(Arena *arena, const ptol_model *model, const char *path,
                       const ptol_diagnose_options *options, Remarks remarks)
{
    return read_measured_with(arena, model, path, NULL, options, measured_tables(arena, model, options),
                              remarks);
}
