#include "analysis/surrogate/inherit.h"

/* The points come from the same seed by the same arithmetic, so they are equal to the bit. */
static bool was_made_at(const Inputs *inputs, const Evaluation *run, Lanes *points, size_t lane)
{
    for (size_t i = 0; i < inputs->list.count; i++) {
        const Input *input = &inputs->list.items[i];
        if (run->variables[input->variable] !=
            inputs->means[input->variable] + input->moments.sigma * points[i][lane]) {
            return false;
        }
    }
    return true;
}

RunSites inherited_sites(const Study *study)
{
    Arena *scratch = arena_new(study->arena);
    const Inputs *inputs = &study->inputs;
    Evaluations runs = runs_of_other_versions(scratch, study->evaluator);
    Population population = population_new(scratch, inputs, ~study->options.seed);
    population_extend(&population, runs.count > 0 ? population.most : 0);
    RunSites sites = {0};
    for (size_t sample = 0; sample < population.weights.count; sample++) {
        for (size_t i = 0; i < runs.count; i++) {
            if (was_made_at(inputs, &runs.items[i], population.batches.items[sample / BATCH],
                            sample % BATCH)) {
                double *point = NEW(study->arena, double, inputs->list.count);
                population_point(&population, sample, point);
                PUSH(study->arena, sites, (RunSite){point, 1});
                runs.items[i] = runs.items[--runs.count];
                break;
            }
        }
    }
    arena_free(scratch);
    return sites;
}
