#include "analysis/review/resultant_view.h"

#include "analysis/review/functional.h"
#include "analysis/review/solid.h"
#include "base/parallel.h"

/* Coarser polygons are tried while a projection has more faces than are worth drawing. */
static const size_t FACET_CHOICES[] = {48, 24, 8};
enum { MOST_FACES = 1500 };
static const double VIEW_MARGIN = 0.12;
static const double VIEW_NOISE = 1e-9;

typedef struct {
    const Network *network;
    PolyBudget budget;
    Functional functional;
} Viewer;

/* A set of torsors, seen in a view's coordinates: y = slopes . torsor - offsets. */
typedef struct {
    SupportOracle base;
    SupportOracle *torsors;
    double slopes[3][TORSOR_SIZE], offsets[3];
} Projector;

static double lever_of(const Viewer *viewer, const TorsorComponent *component)
{
    return component->turns ? viewer->network->lever : 1;
}

static SupportKind project(SupportOracle *base, const double *direction, double *found)
{
    const Projector *projector = (const Projector *)base;
    double lifted[TORSOR_SIZE] = {0};
    double length = 0;
    for (size_t j = 0; j < TORSOR_SIZE; j++) {
        for (size_t k = 0; k < base->dimension; k++) {
            lifted[j] += direction[k] * projector->slopes[k][j];
        }
        length = hypot(length, lifted[j]);
    }
    for (size_t j = 0; j < TORSOR_SIZE && length > 0; j++) {
        lifted[j] /= length;
    }
    double torsor[TORSOR_SIZE] = {0};
    const SupportKind kind = projector->torsors->maximise(projector->torsors, lifted, torsor);
    for (size_t k = 0; k < base->dimension; k++) {
        found[k] = kind == SUPPORT_AT_POINT ? -projector->offsets[k] : 0;
        for (size_t j = 0; j < TORSOR_SIZE; j++) {
            found[k] += projector->slopes[k][j] * torsor[j];
        }
    }
    return kind;
}

/* What of the set lies within the view. */
static const Polyhedron *projection(Arena *arena, const Viewer *viewer, const ResultantView *view, Lift lift)
{
    Projector projector = {.base = {view->shown, VIEW_NOISE, project}};
    lift.cones =
        (Cones){COPY(arena, Cone, lift.cones.items, lift.cones.count), lift.cones.count, lift.cones.count};
    for (size_t k = 0; k < view->shown; k++) {
        const TorsorComponent *component = &view->components[k];
        const double half = lever_of(viewer, component) * (component->high - component->low) / 2;
        const double middle = lever_of(viewer, component) * (component->high + component->low) / 2;
        vector_store(vector_scale(1 / half, component->direction),
                     projector.slopes[k] + (component->turns ? 0 : 3));
        projector.offsets[k] = middle / half;
        const Affine form = component_form(arena, component, lift.torsor);
        PUSH(arena, lift.cones,
             (Cone){1, {affine_constant(half), affine_add(arena, form, -1, affine_constant(middle))}});
    }
    projector.torsors = lift_oracle(arena, &lift);
    return polyhedron_from_oracle(arena, &viewer->budget, &projector.base);
}

/* The greatest value of the component if `way` is 1, or the least if it is -1. NaN over an empty set. */
static double extreme_of(const Viewer *viewer, SupportOracle *set, const TorsorComponent *component,
                         double way)
{
    const size_t first = component->turns ? 0 : 3;
    double direction[TORSOR_SIZE] = {0};
    double found[TORSOR_SIZE];
    vector_store(vector_scale(way, component->direction), direction + first);
    const SupportKind kind = set->maximise(set, direction, found);
    if (kind != SUPPORT_AT_POINT) {
        return kind == SUPPORT_UNBOUNDED ? way * INFINITY : NAN;
    }
    return vector_dot(component->direction, (Vector){found[first], found[first + 1], found[first + 2]}) /
           lever_of(viewer, component);
}

/* Finds the component's range, and a view that holds both sets' ends. Returns whether it is worth showing. */
static bool frame(const Viewer *viewer, SupportOracle *resultant, SupportOracle *functional,
                  TorsorComponent *component)
{
    component->min = extreme_of(viewer, resultant, component, -1);
    component->max = extreme_of(viewer, resultant, component, 1);
    const double ends[] = {component->min, component->max, extreme_of(viewer, functional, component, -1),
                           extreme_of(viewer, functional, component, 1)};
    double low = INFINITY;
    double high = -INFINITY;
    for (size_t i = 0; i < COUNT(ends); i++) {
        low = isfinite(ends[i]) ? fmin(low, ends[i]) : low;
        high = isfinite(ends[i]) ? fmax(high, ends[i]) : high;
    }
    component->low = low - (high - low) * (isinf(component->min) ? 1 : VIEW_MARGIN);
    component->high = high + (high - low) * (isinf(component->max) ? 1 : VIEW_MARGIN);
    return (isfinite(component->min) || isfinite(component->max)) &&
           (high - low) * lever_of(viewer, component) > 100 * viewer->network->system->allowance;
}

static void choose_components(Arena *arena, const Viewer *viewer, const Lift *lift, ResultantView *view)
{
    SupportOracle *resultant = lift_oracle(arena, lift);
    SupportOracle *functional = lift_oracle(arena, &viewer->functional.lift);
    TorsorComponent hidden[TORSOR_SIZE];
    size_t hidden_count = 0;
    for (size_t i = 0; i < TORSOR_SIZE; i++) {
        TorsorComponent component = viewer->functional.components[i];
        poly_budget_check(arena, &viewer->budget, 0);
        if (frame(viewer, resultant, functional, &component) && view->shown < 3) {
            view->components[view->shown++] = component;
        } else {
            hidden[hidden_count++] = component;
            view->partial |= component.limited && component.min != component.max;
        }
    }
    for (size_t i = 0; i < hidden_count; i++) {
        view->components[view->shown + i] = hidden[i];
    }
}

static void add_solids(Arena *arena, Arena *scratch, const Viewer *viewer, const Lift *lift,
                       ResultantView *view)
{
    const Polyhedron *resultant = projection(scratch, viewer, view, *lift);
    view->resultant = solid_of(arena, resultant, FACES_ALL, NULL);
    Lift everything = viewer->functional.lift;
    if (everything.cones.count == 0) {
        return;
    }
    everything.cones = (Cones){0};
    const Polyhedron *functional = projection(scratch, viewer, view, viewer->functional.lift);
    view->functional = solid_of(arena, functional, FACES_OFF, projection(scratch, viewer, view, everything));
    view->crosses = solid_leaves(&view->resultant, functional);
    if (view->crosses) {
        view->conforming =
            solid_of(arena, polyhedron_intersect(scratch, &viewer->budget, resultant, functional), FACES_ON,
                     resultant);
    }
}

static ptol_status try_view(Arena *arena, const System *system, size_t output, PolyBudget budget,
                            ResultantView *view)
{
    ENTER(arena->context, scratch);
    const Network *network = network_new(scratch, system, output);
    const Viewer viewer = {network, budget, functional_of(scratch, network)};
    Indices links = {0};
    for (size_t i = 0; i < network->links.count; i++) {
        PUSH(scratch, links, i);
    }
    const Lift lift = lift_links(scratch, network, links, network->from, network->of, view->facets);
    *view = (ResultantView){.of = text_copy(arena, network->of_name),
                            .from = text_copy(arena, network->from_name),
                            .point = vector_add(system->origin, 1, network->at),
                            .facets = network->largest_circle > 0 ? view->facets : 0};
    choose_components(scratch, &viewer, &lift, view);
    if (view->shown >= 2) {
        add_solids(arena, scratch, &viewer, &lift, view);
    }
    return LEAVE();
}

const ResultantView *view_resultant(Arena *arena, const System *system, size_t output, double seconds,
                                    const char **cause)
{
    const double deadline = clock_seconds() + seconds;
    *cause = "it would take longer than the time allowed";
    for (size_t i = 0; i < COUNT(FACET_CHOICES) && seconds > 0 && clock_seconds() < deadline; i++) {
        /* The coarser choices keep half of the time that is left. */
        const double allowed = (deadline - clock_seconds()) / (i + 1 < COUNT(FACET_CHOICES) ? 2 : 1);
        const PolyBudget budget = {arena->context, MOST_FACES, 1, allowed, clock_seconds() + allowed};
        ResultantView view = {.facets = FACET_CHOICES[i]};
        const ptol_status status = try_view(arena, system, output, budget, &view);
        if (status == PTOL_OK) {
            *cause = isnan(view.components[0].min) ? "no parts within tolerance assemble"
                                                   : "fewer than two of its components vary within bounds";
            return view.shown >= 2 && !isnan(view.components[0].min) ? COPY(arena, ResultantView, &view, 1)
                                                                     : NULL;
        }
        if (status == PTOL_NO_MEMORY) {
            fail_without_memory(arena);
        }
        *cause = clock_seconds() > budget.deadline ? "it would take longer than the time allowed"
                 : status == PTOL_LIMIT ? "it has too many faces to draw, or rounding hides its shape"
                                        : text_copy(arena, ptol_context_error(arena->context));
    }
    return NULL;
}
