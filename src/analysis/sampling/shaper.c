#include "analysis/sampling/shaper.h"

#include "analysis/sampling/sparing.h"

struct Shaper {
    const Plan *plan;
    Workshop *workshop;
    const Sparing *sparing;
    bool for_verdicts;
    size_t products;
    size_t halved;                         /* a source, or NO_SOURCE */
    double *normals, *spares, *deviations; /* by deviation */
    LaneColumn *batch;                     /* likewise */
    Mask undefined;                        /* in the batch */
};

Shaper *shaper_new(Arena *arena, const Plan *plan)
{
    const System *system = plan->system;
    const size_t count = system->deviations.count;
    Shaper *shaper = NEW(arena, Shaper, 1);
    *shaper = (Shaper){.plan = plan,
                       .workshop = workshop_new(arena, system),
                       .sparing = sparing_new(arena, &plan->derivation),
                       .products = plan->product_count,
                       .halved = NO_SOURCE,
                       .normals = NEW(arena, double, count),
                       .spares = NEW(arena, double, count),
                       .deviations = NEW(arena, double, count),
                       .batch = NEW(arena, LaneColumn, count)};
    for (size_t i = 0; i < system_basic_count(system); i++) {
        const Deviation *deviation = &system->deviations.items[i];
        for (size_t lane = 0; lane < BATCH; lane++) {
            shaper->batch[i].lanes[lane] = deviation->mean;
        }
    }
    return shaper;
}

static double shaped_value(ShapedInput shaped, double deviation)
{
    return (deviation - shaped.mean) / shaped.scale;
}

static void list_by_deviation(const Shaper *shaper, const double *point, double *normals)
{
    for (size_t k = 0; k < shaper->products; k++) {
        normals[shaper->plan->shaped.items[k].deviation] = point[k];
    }
}

bool shape_sample(Shaper *shaper, double *point)
{
    const ShapedInput *shaped = shaper->plan->shaped.items;
    list_by_deviation(shaper, point, shaper->normals);
    workshop_make_basic(shaper->workshop, shaper->normals, shaper->deviations);
    const bool defined = derive_sample(&shaper->plan->derivation, shaper->deviations);
    for (size_t k = 0; k < shaper->plan->shaped.count; k++) {
        point[shaped[k].input] =
            defined ? shaped_value(shaped[k], shaper->deviations[shaped[k].deviation]) : 0;
    }
    return defined;
}

const double *shaper_deviations(const Shaper *shaper)
{
    return shaper->deviations;
}

bool shaper_nudge(Shaper *shaper, size_t product, double step, double *moved)
{
    const ShapedInput *shaped = shaper->plan->shaped.items;
    double *deviation = &shaper->deviations[shaped[product].deviation];
    const double before = *deviation;
    *deviation += step * shaped[product].scale;
    const bool defined = derive_sample(&shaper->plan->derivation, shaper->deviations);
    *deviation = before;
    for (size_t k = shaper->products; k < shaper->plan->shaped.count; k++) {
        moved[shaped[k].input] = shaped_value(shaped[k], shaper->deviations[shaped[k].deviation]);
    }
    return defined;
}

bool shaper_replace_scrap(Shaper *shaper, double *point, const double *spare)
{
    if (shaper == NULL || shaper->plan->system->inspected.count == 0) {
        return false;
    }
    list_by_deviation(shaper, point, shaper->normals);
    if (spare != NULL) {
        list_by_deviation(shaper, spare, shaper->spares);
    }
    const bool replaced = workshop_replace_scrap(shaper->workshop, shaper->normals,
                                                 spare != NULL ? shaper->spares : NULL, shaper->deviations);
    for (size_t k = 0; k < shaper->products; k++) {
        point[k] = shaper->normals[shaper->plan->shaped.items[k].deviation];
    }
    return replaced;
}

static void make_plain_products(Shaper *shaper, const float *inputs)
{
    for (size_t k = 0; k < shaper->products; k++) {
        const ShapedInput shaped = shaper->plan->shaped.items[k];
        for (size_t lane = 0; lane < BATCH; lane++) {
            shaper->batch[shaped.deviation].lanes[lane] =
                shaped.mean + shaped.scale * inputs[k * BATCH + lane];
        }
    }
}

static void make_products(Shaper *shaper, const float *inputs)
{
    const ShapedInput *shaped = shaper->plan->shaped.items;
    for (size_t lane = 0; lane < BATCH; lane++) {
        for (size_t k = 0; k < shaper->products; k++) {
            shaper->normals[shaped[k].deviation] = inputs[k * BATCH + lane];
        }
        workshop_make_basic(shaper->workshop, shaper->normals, shaper->deviations);
        for (size_t k = 0; k < shaper->products; k++) {
            shaper->batch[shaped[k].deviation].lanes[lane] = shaper->deviations[shaped[k].deviation];
        }
    }
}

/* Returns the samples that are out of the screens' reach, or have no value. Their inputs become zero. */
static Mask round_input(ShapedInput shaped, const LaneColumn *deviations, float *restrict inputs)
{
    int outliers = 0;
    for (size_t lane = 0; lane < BATCH; lane++) {
        inputs[lane] = (float)shaped_value(shaped, deviations->lanes[lane]);
        outliers += !(fabsf(inputs[lane]) <= (float)NORMAL_REACH);
    }
    Mask far = 0;
    for (size_t lane = 0; lane < BATCH && outliers > 0; lane++) {
        if (!(fabsf(inputs[lane]) <= (float)NORMAL_REACH)) {
            far |= (Mask)1 << lane;
            inputs[lane] = 0;
        }
    }
    return far;
}

/* The input of a plain product is its normal, which needs no rounding. */
Outliers shape_batch(Shaper *shaper, float *inputs)
{
    const ShapedInput *shaped = shaper->plan->shaped.items;
    if (shaper->plan->plain) {
        make_plain_products(shaper, inputs);
    } else if (shaper->halved == NO_SOURCE) {
        make_products(shaper, inputs);
    }
    if (shaper->for_verdicts && shaper->sparing != NULL) {
        derive_sparingly(shaper->sparing, shaper->batch, shaper->deviations);
    } else {
        shaper->undefined = derive_batch(&shaper->plan->derivation, shaper->batch, shaper->deviations);
    }
    Mask far = 0;
    for (size_t k = shaper->plan->plain ? shaper->products : 0; k < shaper->plan->shaped.count; k++) {
        far |= round_input(shaped[k], &shaper->batch[shaped[k].deviation], inputs + shaped[k].input * BATCH);
    }
    return (Outliers){shaper->undefined, far & ~shaper->undefined};
}

void shaper_recall(const Shaper *shaper, size_t lane, double *point)
{
    const bool defined = !has_lane(shaper->undefined, lane);
    for (size_t k = 0; k < shaper->plan->shaped.count; k++) {
        const ShapedInput shaped = shaper->plan->shaped.items[k];
        point[shaped.input] = defined ? shaped_value(shaped, shaper->batch[shaped.deviation].lanes[lane]) : 0;
    }
}

void shaper_recall_batch(const Shaper *shaper, LaneColumn *restrict columns)
{
    for (size_t k = shaper->plan->plain ? shaper->products : 0; k < shaper->plan->shaped.count; k++) {
        const ShapedInput shaped = shaper->plan->shaped.items[k];
        for (size_t lane = 0; lane < BATCH; lane++) {
            columns[shaped.input].lanes[lane] =
                shaped_value(shaped, shaper->batch[shaped.deviation].lanes[lane]);
        }
    }
}

static void scale_source(Shaper *shaper, size_t source, double factor)
{
    for (size_t k = 0; k < shaper->products && source != NO_SOURCE; k++) {
        const size_t deviation = shaper->plan->shaped.items[k].deviation;
        if (shaper->plan->system->deviations.items[deviation].source == source) {
            for (size_t lane = 0; lane < BATCH; lane++) {
                shaper->batch[deviation].lanes[lane] *= factor;
            }
        }
    }
}

void shaper_halve(Shaper *shaper, size_t source)
{
    if (shaper != NULL && !shaper->plan->plain) {
        scale_source(shaper, shaper->halved, 2);
        scale_source(shaper, source, 0.5);
        shaper->halved = source;
    }
}

void shaper_serve_verdicts(Shaper *shaper, bool only)
{
    if (shaper != NULL) {
        shaper->for_verdicts = only;
    }
}

void shaper_require_yield(const Arena *arena, const Shaper *shaper)
{
    if (shaper != NULL && workshop_has_stalled(shaper->workshop)) {
        fail(arena, PTOL_BAD_INPUT,
             "nearly every part is outside its zones and is scrapped; narrow its scatter, or remove 'scrap'");
    }
}
