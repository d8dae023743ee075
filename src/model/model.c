#include "model/model.h"

#include <string.h>

#include "base/file.h"
#include "exchange/formats.h"
#include "exchange/table.h"
#include "model/import/import.h"
#include "model/import/record.h"
#include "model/limits.h"
#include "model/mechanism/files.h"
#include "model/mechanism/instances.h"

static void check_version(const Reader *reader, const Node *document)
{
    const Node *version = document->kind == NODE_MAP ? node_find(document, "polytol") : NULL;
    if (version == NULL) {
        fail_at(reader->arena, document->place,
                "this is not a polytol model; a model starts with 'polytol: 1'");
    }
    if (!text_equal(read_text(reader, version), "1")) {
        fail_at(reader->arena, version->place,
                "this polytol reads format 1, not '%s'; is there a newer polytol?", version->text);
    }
}

#define COMMON_KEYS                                                                                          \
    "polytol", "name", "units", "parameters", "requirements", "correlations", INHERITED_PROCESS_KEYS
#define MECHANISM_KEYS                                                                                       \
    "library", "poses", "adjustments", "parts", "joints", "loads", "steps", "play", "general_tolerances",    \
        "temperature", "form", "assembly", "imported", "standard"
#define EQUATIONS_KEYS "variables", "unknowns", "gaps", "definitions", "constraints", "solver"

/* Also refuses the keys of any other kind. */
static ptol_model_kind kind_of(const Reader *reader, const Node *document)
{
    expect_map(reader, document, "the model", WORDS(COMMON_KEYS, MECHANISM_KEYS, EQUATIONS_KEYS, "chain"));
    if (node_find(document, "variables") != NULL && node_find(document, "parts") == NULL) {
        expect_map(reader, document, "a model of equations", WORDS(COMMON_KEYS, EQUATIONS_KEYS));
        return PTOL_MODEL_EQUATIONS;
    }
    if (node_find(document, "chain") != NULL) {
        expect_map(reader, document, "a chain", WORDS(COMMON_KEYS, "chain"));
        return PTOL_MODEL_CHAIN;
    }
    if (node_find(document, "parts") == NULL) {
        fail_at(reader->arena, document->place,
                "the model has no 'parts', 'variables' or 'chain'; add one of them");
    }
    expect_map(reader, document, "a mechanism", WORDS(COMMON_KEYS, MECHANISM_KEYS, "variables"));
    return PTOL_MODEL_MECHANISM;
}

TableOptions table_options(Arena *arena, const char *sheet, const ptol_setting *columns, size_t count)
{
    TableOptions tables = {.sheet = sheet != NULL ? text_copy(arena, sheet) : NULL};
    for (size_t i = 0; i < count; i++) {
        PUSH(arena, tables.renamings,
             (Renaming){text_copy(arena, columns[i].name), text_copy(arena, columns[i].value), false});
    }
    return tables;
}

static Reader reader_for(Arena *arena, const ptol_model_options *options)
{
    Reader reader = {.arena = arena,
                     .millimetre = 1,
                     .tables = table_options(arena, options->sheet, options->columns, options->column_count)};
    reader.tables.show_columns = options->show_columns;
    return reader;
}

/* The document must outlive the model, and the reader's arena be its own. `earlier` is as for read_mechanism.
 */
static ptol_model *model_from_document(Reader reader, const Node *document, const ptol_model_options *options,
                                       const Mechanism *earlier)
{
    Arena *arena = reader.arena;
    check_version(&reader, document);
    if (options->stack_min != NULL || options->stack_max != NULL) {
        fail_at(arena, (Place){document->place.file, 0, 0},
                "--min and --max are for a CSV stack-up; here, give each requirement its 'min' and 'max'");
    }
    const ptol_model_kind kind = kind_of(&reader, document);

    ptol_model *model = NEW_HANDLE(arena, ptol_model);
    const Node *name = node_find(document, "name");
    const Node *units = node_find(document, "units");
    const bool inches = units != NULL && read_choice(&reader, units, "unit", WORDS("mm", "in")) == 1;
    model->name = name != NULL ? read_name(&reader, name, "") : decode_path(arena, document->place.file);
    model->unit = inches ? "in" : "mm";
    model->millimetre = reader.millimetre = inches ? 1 / MILLIMETRES_PER_INCH : 1;
    model->document = document;
    model->kind = kind;
    model->typed_units = options->typed_units;

    read_parameters(&reader, optional_section(&reader, document, "parameters"), options->settings,
                    options->setting_count);
    const Process process = read_inherited_process(&reader, document, USUAL_PROCESS);
    if (kind == PTOL_MODEL_MECHANISM) {
        read_import_record(&reader, document);
        model->mechanism = read_mechanism(&reader, document, earlier);
    } else if (kind == PTOL_MODEL_CHAIN) {
        model->chain = read_chain(&reader, document, process, model->unit);
    } else {
        model->equations = read_equations(&reader, document, process);
    }
    model->correlations = read_correlations(&reader, node_find(document, "correlations"));
    if (kind == PTOL_MODEL_MECHANISM) {
        read_used_correlations(&reader, model->mechanism, &model->correlations);
    }
    if (model->equations == NULL || model->equations->solver == NULL) {
        expect_renamings_used(arena, document->place.file, &reader.tables);
    }
    model->tables = reader.tables;
    model->notes = reader.notes;
    model->warnings = reader.warnings;
    model->parameters = reader.parameters.items;
    model->parameter_count = reader.parameters.count;
    return model;
}

/* Rereading the file for each trial would cost more than the analysis, so the rows are copied. */
static void set_stack(Arena *arena, ptol_model *model, const Stack *stack, const char *const *names,
                      const double *values, size_t count)
{
    model->stack = stack_with_tolerances(arena, stack, names, values, count);
    model->parameters = stack_parameters(arena, model->stack);
    model->parameter_count = stack->dimensions.count;
}

static ptol_model *model_from_sheet(Arena *arena, const char *file, Tabs tabs,
                                    const ptol_model_options *options)
{
    Reader reader = reader_for(arena, options);
    const Stack *stack = read_stack(&reader, file, tabs, options->stack_min, options->stack_max);
    const char **names = NEW(arena, const char *, options->setting_count);
    double *values = NEW(arena, double, options->setting_count);
    for (size_t i = 0; i < options->setting_count; i++) {
        const ptol_setting setting = options->settings[i];
        names[i] = setting.name;
        values[i] = evaluate(&reader, setting_place(arena, setting), setting.value);
    }
    ptol_model *model = NEW_HANDLE(arena, ptol_model);
    *model = (ptol_model){.name = decode_path(arena, stack->title),
                          .unit = stack->sums.items[0].limits.unit,
                          .tables = {.sheet = tabs.list.items[0].name == NULL ? reader.tables.sheet : NULL,
                                     .show_columns = options->show_columns},
                          .millimetre = reader.millimetre,
                          .notes = reader.notes,
                          .warnings = reader.warnings,
                          .kind = PTOL_MODEL_STACK};
    set_stack(arena, model, stack, names, values, options->setting_count);
    return model;
}

/* By the file's ending, or failing that by its text. */
static bool is_sheet(const char *name, const char *text)
{
    if (path_has_ending(name, ".csv") || path_has_ending(name, ".tsv")) {
        return true;
    }
    return !path_has_ending(name, ".yaml") && !path_has_ending(name, ".yml") &&
           strstr(text, "polytol") == NULL && strpbrk(text, ",;\t") != NULL && strstr(text, ":\n") == NULL;
}

const ptol_model *model_with_values(Arena *arena, const ptol_model *model, const char *const *names,
                                    const double *values, size_t count)
{
    if (model->stack != NULL) {
        ptol_model *copy = COPY(arena, ptol_model, model, 1);
        set_stack(arena, copy, model->stack, names, values, count);
        return copy;
    }
    Settings settings = settings_of(arena, model->parameters, model->parameter_count);
    for (size_t i = 0; i < count; i++) {
        PUSH(arena, settings, (ptol_setting){names[i], text_format(arena, "%.17g", values[i])});
    }
    ptol_model_options options = ptol_model_defaults();
    options.typed_units = model->typed_units;
    options.settings = settings.items;
    options.setting_count = settings.count;
    Reader reader = reader_for(arena, &options);
    reader.tables = (TableOptions){model->tables.sheet, LIST_COPY(arena, model->tables.renamings), false};
    return model_from_document(reader, model->document, &options, model->mechanism);
}

/* FNV-1a. Checkpoints store it, so it must not change. */
static uint64_t digest_more(uint64_t digest, const char *text)
{
    for (const char *letter = text != NULL ? text : ""; *letter != '\0'; letter++) {
        digest = (digest ^ (unsigned char)*letter) * 0x100000001B3U;
    }
    return digest * 0x100000001B3U;
}

static uint64_t digest_of(const char *text, const ptol_model_options *options)
{
    uint64_t digest = digest_more(0xCBF29CE484222325U, text);
    for (size_t i = 0; i < options->setting_count; i++) {
        digest = digest_more(digest_more(digest, options->settings[i].name), options->settings[i].value);
    }
    for (size_t i = 0; i < options->column_count; i++) {
        digest = digest_more(digest_more(digest, options->columns[i].name), options->columns[i].value);
    }
    return digest_more(digest_more(digest, options->stack_min), options->stack_max);
}

/* `own` is the model's arena. */
static ptol_model *model_from_tabs(Arena *own, const char *name, Tabs tabs, ptol_model_options options)
{
    const char *file = text_copy(own, name);
    const char *text = tabs.list.items[0].text;
    for (Tab *tab = tabs.list.items; tab < tabs.list.items + tabs.list.count; tab++) {
        tab->file = text_copy(own, tab->file); /* the places of the rows keep it */
    }
    Names used = {0};
    ptol_model *model =
        tabs.list.items[0].name != NULL || is_sheet(name, text)
            ? model_from_sheet(own, file, tabs, &options)
            : model_from_document(reader_for(own, &options),
                                  with_used_files(own, yaml_read(own, file, text), &used), &options, NULL);
    model->digest = digest_of(text, &options);
    for (size_t i = 1; i < tabs.list.count; i++) {
        model->digest = digest_more(model->digest, tabs.list.items[i].text);
    }
    for (size_t i = 0; i < used.count; i++) {
        model->digest = digest_more(model->digest, used.items[i]);
    }
    handle_release(model);
    return model;
}

static Tabs model_tabs(Arena *arena, const char *path, const ptol_model_options *options)
{
    ptol_import_options cad = ptol_import_defaults();
    copy_options(arena, &cad, options->cad);
    if (is_cad_path(path)) {
        const Tab imported = {NULL, path, imported_text(arena, path, &cad)};
        return (Tabs){.list = {COPY(arena, Tab, &imported, 1), 1, 1}};
    }
    if (cad.rules != NULL || cad.general_tolerances != NULL || cad.fit != NULL || cad.position != NULL ||
        cad.profile != NULL) {
        fail_at(arena, (Place){.file = path},
                "--general, --fit, --position, --profile and --rules are for a CAD file; give them to "
                "'polytol import', or edit the model");
    }
    return read_tabs(arena, path, options->sheet, MOST_MODEL_BYTES);
}

ptol_status ptol_model_read(ptol_context *context, const char *path, const ptol_model_options *options,
                            ptol_model **model)
{
    ENTER(context, arena);
    ptol_model_options chosen = ptol_model_defaults();
    copy_options(arena, &chosen, options);
    *model = model_from_tabs(arena_new(arena), path, model_tabs(arena, path, &chosen), chosen);
    return LEAVE();
}

ptol_status ptol_model_parse(ptol_context *context, const char *name, const char *text,
                             const ptol_model_options *options, ptol_model **model)
{
    ENTER(context, arena);
    expect_file_size(arena, name, strlen(text), MOST_MODEL_BYTES);
    ptol_model_options chosen = ptol_model_defaults();
    copy_options(arena, &chosen, options);
    Tabs tabs = {0};
    PUSH(arena, tabs.list, (Tab){NULL, name, decode_text(arena, name, text, strlen(text))});
    *model = model_from_tabs(arena_new(arena), name, tabs, chosen);
    return LEAVE();
}

void ptol_model_free(ptol_model *model)
{
    handle_free(model);
}
