/* Reads processes. process_distributions.c says what they amount to. */
#include "model/process.h"

#include <gsl/gsl_sort_double.h>
#include <string.h>

#include "base/encoding.h"
#include "exchange/inspection.h"
#include "model/limits.h"

/* Beyond these, a Weibull distribution's moments overflow or cancel. */
static const double LEAST_WEIBULL_SHAPE = 0.2, MOST_WEIBULL_SHAPE = 1000;

typedef struct {
    Reader *reader;
    const Node *node;
    const char *form;
    double numbers[4];
} Figures;

static const double *read_figures(Figures *figures, const char *form, size_t fewest, size_t most)
{
    figures->form = form;
    expect_list(figures->reader, figures->node, form, fewest, most);
    for (size_t i = 0; i < figures->node->items.count; i++) {
        figures->numbers[i] = read_number(figures->reader, figures->node->items.items[i]);
    }
    return figures->numbers;
}

static void insist(const Figures *figures, bool holds, const char *rule)
{
    if (!holds) {
        fail_at(figures->reader->arena, figures->node->place, "in %s, %s", figures->form, rule);
    }
}

static Distribution read_normal(Figures *figures)
{
    const double *numbers = read_figures(figures, "'normal: [mean, sigma]'", 2, 2);
    insist(figures, numbers[1] >= 0, "sigma cannot be negative");
    return (Distribution){.family = FAMILY_NORMAL, .location = numbers[0], .scale = numbers[1]};
}

static Distribution read_truncated_normal(Figures *figures)
{
    const double *numbers = read_figures(figures, "'truncated_normal: [mean, sigma, low, high]'", 4, 4);
    insist(figures, numbers[1] > 0, "sigma must be above zero");
    insist(figures, numbers[2] < numbers[3], "low must be under high");
    Distribution normal = {.family = FAMILY_NORMAL, .location = numbers[0], .scale = numbers[1]};
    scrap_outside(figures->reader->arena, &(Process){.place = figures->node->place}, numbers[2], numbers[3],
                  &normal);
    return normal;
}

static Distribution read_uniform(Figures *figures)
{
    const double *numbers = read_figures(figures, "'uniform: [low, high]'", 2, 2);
    insist(figures, numbers[0] <= numbers[1], "low cannot be above high; swap them");
    return (Distribution){.family = FAMILY_UNIFORM, .location = numbers[0], .scale = numbers[1] - numbers[0]};
}

static Distribution read_triangular(Figures *figures)
{
    const double *numbers = read_figures(figures, "'triangular: [low, mode, high]'", 3, 3);
    insist(figures, numbers[0] <= numbers[1] && numbers[1] <= numbers[2],
           "the three must come in rising order");
    const double width = numbers[2] - numbers[0];
    return (Distribution){.family = FAMILY_TRIANGULAR,
                          .location = numbers[0],
                          .scale = width,
                          .shape = width > 0 ? (numbers[1] - numbers[0]) / width : 0};
}

static Distribution read_weibull(Figures *figures)
{
    const double *numbers = read_figures(figures, "'weibull: [shape, scale, start]'", 2, 3);
    insist(figures, numbers[0] >= LEAST_WEIBULL_SHAPE && numbers[0] <= MOST_WEIBULL_SHAPE,
           "the shape must be from 0.2 to 1000; are shape and scale swapped?");
    insist(figures, numbers[1] > 0, "the scale must be above zero");
    return (Distribution){
        .family = FAMILY_WEIBULL, .location = numbers[2], .scale = numbers[1], .shape = numbers[0]};
}

static Distribution read_lognormal(Figures *figures)
{
    const double *numbers = read_figures(figures, "'lognormal: [mean, sigma, start]'", 2, 3);
    insist(figures, numbers[0] > numbers[2] && numbers[1] > 0,
           "the mean must be above the start (0) and sigma above zero; both are of the value, not of its "
           "logarithm");
    return lognormal_with((Moments){numbers[0], numbers[1]}, numbers[2]);
}

static Distribution read_rayleigh(Figures *figures)
{
    const double sigma = read_positive(figures->reader, figures->node, "the sigma of 'rayleigh'");
    return (Distribution){.family = FAMILY_WEIBULL, .scale = M_SQRT2 * sigma, .shape = 2};
}

static Distribution read_exponential(Figures *figures)
{
    const double mean = read_positive(figures->reader, figures->node, "the mean of 'exponential'");
    return (Distribution){.family = FAMILY_WEIBULL, .scale = mean, .shape = 1};
}

static Distribution read_gumbel(Figures *figures)
{
    const double *numbers = read_figures(figures, "'gumbel: [mean, sigma]'", 2, 2);
    insist(figures, numbers[1] > 0, "sigma must be above zero");
    const Moments standard = distribution_moments(&(Distribution){.family = FAMILY_GUMBEL, .scale = 1});
    const double scale = numbers[1] / standard.sigma;
    return (Distribution){
        .family = FAMILY_GUMBEL, .location = numbers[0] - scale * standard.mean, .scale = scale};
}

typedef LIST(double) Values;

static Values column_values(Reader *reader, Arena *scratch, Tab tab, const char *heading)
{
    Sheet sheet = sheet_parse_column(scratch, tab, heading, reader->tables);
    const Remarks remarks = {&reader->notes, &reader->warnings};
    sheet_keep_parts(reader->arena, &sheet, &(PartColumn){sheet.positions[0], NAN, NAN, NAN}, 1, remarks);
    sheet_account(reader->arena, &sheet, NULL, remarks);
    Values values = {0};
    for (size_t row = 0; row < sheet.rows.count; row++) {
        const Cell cell = sheet_cell(&sheet, row, 0);
        if (cell.text[0] != '\0' &&
            (says_nothing(cell.text) ||
             word_is_among(sheet_word(scratch, cell.text), WORDS("n/a", "na", "#n/a", "nan")))) {
            add_note(reader->arena, remarks.warnings, "Some cells of '%s' in %s say '%s', and are skipped.",
                     heading, decode_path(scratch, tab.file), cell.text);
        } else if (cell.text[0] != '\0') {
            PUSH(reader->arena, values, sheet_number(&sheet, row, 0, QUANTITY_ANY, reader->millimetre));
        }
    }
    return values;
}

static Values reported_values(Reader *reader, Arena *scratch, Tab tab, const char *name)
{
    const InspectionRequest request = {.remarks = {&reader->notes, &reader->warnings},
                                       .remarks_arena = reader->arena};
    const InspectionFile file = read_reported_values(scratch, tab, name, &request);
    Values values = {0};
    for (size_t i = 0; i < file.characteristics.count; i++) {
        const Amount own = file.characteristics.items[i].amounts[AS_ACTUAL];
        PUSH(reader->arena, values,
             own.number * unit_factor(scratch, own.cell.place, own.unit, QUANTITY_ANY, reader->millimetre));
    }
    return values;
}

static Distribution read_measured_values(Figures *figures)
{
    Reader *reader = figures->reader;
    const Node *node = figures->node;
    expect_map(reader, node, "'measured'", WORDS("file", "column"));
    const char *path = read_path(reader, required(reader, node, "file", "'measured'"));
    const char *heading = read_text(reader, required(reader, node, "column", "'measured'"));

    Arena *scratch = arena_new(reader->arena);
    const Tab tab = read_tab(scratch, path, reader->tables.sheet, MOST_MODEL_BYTES);
    const Values read =
        (is_machine_report(tab) ? reported_values : column_values)(reader, scratch, tab, heading);
    double *values = read.items;
    const size_t count = read.count;
    arena_free(scratch);
    if (count < 2) {
        fail_at(reader->arena, node->place, "the column '%s' of %s has fewer than two values; add some",
                heading, path);
    }
    gsl_sort(values, 1, count);
    add_note(reader->arena, &reader->notes,
             "The %zu measured values of '%s' are drawn as they are, so no sample goes beyond %g to %g.",
             count, heading, values[0], values[count - 1]);
    return (Distribution){.family = FAMILY_MEASURED, .scale = 1, .values = values, .count = count};
}

static const Distribution *read_given(Reader *reader, const Node *map)
{
    static const char *const KEYS[] = {DISTRIBUTION_KEYS};
    static Distribution (*const READ[COUNT(KEYS)])(Figures *) = {
        read_normal,    read_truncated_normal, read_uniform,     read_triangular, read_weibull,
        read_lognormal, read_rayleigh,         read_exponential, read_gumbel,     read_measured_values};
    for (size_t i = 0; i < COUNT(KEYS); i++) {
        Figures figures = {.reader = reader, .node = node_find(map, KEYS[i])};
        if (figures.node == NULL) {
            continue;
        }
        for (const char *const *rival = WORDS("cp", "distribution", "shift", DISTRIBUTION_KEYS);
             *rival != NULL; rival++) {
            if (!text_equal(*rival, KEYS[i]) && node_find(map, *rival) != NULL) {
                fail_at(reader->arena, node_find(map, *rival)->place,
                        "'%s' already gives the whole distribution; remove it, or '%s'", KEYS[i], *rival);
            }
        }
        const Distribution given = READ[i](&figures);
        return COPY(reader->arena, Distribution, &given, 1);
    }
    return NULL;
}

Process read_inherited_process(Reader *reader, const Node *map, Process inherited)
{
    const Node *cp = node_find(map, "cp");
    const Node *spread = node_find(map, "distribution");
    const Node *scrap = node_find(map, "scrap");
    Process process = inherited;
    process.place = map->place;
    if (cp != NULL) {
        process.cp = read_positive(reader, cp, "'cp'");
    }
    if (spread != NULL && (text_equal(spread->text, "weibull") || text_equal(spread->text, "measured"))) {
        fail_at(reader->arena, spread->place,
                "limits are not enough to fix this distribution; write 'weibull: [shape, scale]' or "
                "'measured: {file: ..., column: ...}' beside them");
    }
    if (spread != NULL && (text_equal(spread->text, "exponential") || text_equal(spread->text, "gumbel"))) {
        fail_at(
            reader->arena, spread->place,
            "limits are not enough to fix this distribution; write 'exponential: mean' or 'gumbel: [mean, "
            "sigma]' beside them");
    }
    if (spread != NULL) {
        process.spread = (Spread)read_choice(
            reader, spread, "distribution",
            WORDS("normal", "truncated_normal", "uniform", "triangular", "rayleigh", "lognormal"));
    }
    if (scrap != NULL) {
        process.scrap = read_choice(reader, scrap, "answer", WORDS("false", "true", "no", "yes")) % 2 == 1;
    }
    return process;
}

Process read_process(Reader *reader, const Node *map, Process inherited)
{
    Process process = read_inherited_process(reader, map, inherited);
    const Node *cp = node_find(map, "cp");
    const Node *drift = node_find(map, "drift");
    process.given = read_given(reader, map);
    process.stated = process.given != NULL || node_find(map, "distribution") != NULL || cp != NULL;
    process.shift = read_optional(reader, map, "shift", 0);
    if (cp != NULL && !spread_takes_cp(process.spread)) {
        fail_at(reader->arena, cp->place,
                "a uniform or triangular distribution fills its limits; remove 'cp'");
    }
    if (drift != NULL) {
        process.drift = read_not_negative(reader, drift, "'drift'");
        if (process.drift > 1) {
            fail_at(reader->arena, drift->place,
                    "'drift' is a share of half the tolerance, from 0 to 1, not %g", process.drift);
        }
    }
    return process;
}

static Dimension limits_of(const Distribution *given)
{
    const bool bounded = given->family == FAMILY_UNIFORM || given->family == FAMILY_TRIANGULAR;
    if (bounded || given->truncated) {
        const double low = bounded ? given->location : given->low;
        const double high = bounded ? given->location + given->scale : given->high;
        return (Dimension){DIMENSION_TWO_LIMITS, (low + high) / 2, low, high};
    }
    const Moments moments = distribution_moments(given);
    return (Dimension){moments.sigma > 0 ? DIMENSION_PLAIN : DIMENSION_LIMITED, moments.mean, moments.mean,
                       moments.mean};
}

Dimension read_made_dimension(Reader *reader, const Node *node, Process *process)
{
    process->place = node->place;
    if (node->kind != NODE_MAP) {
        return read_dimension(reader, node);
    }
    expect_map(reader, node, "a dimension",
               WORDS("limits", "shift", "drift", INHERITED_PROCESS_KEYS, DISTRIBUTION_KEYS));
    *process = read_process(reader, node, *process);
    if (process->given != NULL && node_find(node, "limits") == NULL && node_find(node, "scrap") == NULL) {
        return limits_of(process->given);
    }
    const Node *limits = required(reader, node, "limits", "this dimension");
    const Dimension dimension = read_dimension(reader, limits);
    if (dimension.form == DIMENSION_PLAIN) {
        fail_at(reader->arena, limits->place, "'limits' needs a tolerance, as in '20 ±0.1' or [19.9, 20.1]");
    }
    return dimension;
}

Correlations read_correlations(Reader *reader, const Node *list)
{
    Correlations correlations = {0};
    if (list != NULL) {
        expect_list(reader, list, "'correlations'", 0, MOST_NODES);
    }
    for (size_t i = 0; list != NULL && i < list->items.count; i++) {
        const Node *node = list->items.items[i];
        expect_map(reader, node, "a correlation", WORDS("between", "coefficient"));
        const Node *names = required(reader, node, "between", "this correlation");
        const Node *number = required(reader, node, "coefficient", "this correlation");
        expect_list(reader, names, "'between'", 1, MOST_CORRELATED);
        for (size_t k = 0; k < names->items.count; k++) {
            read_text(reader, names->items.items[k]);
        }
        const double coefficient = read_number(reader, number);
        if (fabs(coefficient) > 1) {
            fail_at(reader->arena, number->place, "a correlation is from -1 to 1, not %g", coefficient);
        }
        PUSH(reader->arena, correlations, (Correlation){node->place, names, coefficient});
    }
    return correlations;
}
