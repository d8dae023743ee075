#include "analysis/resultant/network.h"

/* How the constraints use one deviation. */
typedef struct {
    double reach; /* of the interval about zero that holds it, or infinity */
    bool wanted_high, wanted_low;
} Leaning;

Indices network_all_links(Arena *arena, const Network *network)
{
    Indices links = {0};
    for (size_t i = 0; i < network->links.count; i++) {
        PUSH(arena, links, i);
    }
    return links;
}

/* All that a link holds, as cones. Its equations and its motion are offsets: they have no better side. */
static Cones link_rows(Arena *arena, const Link *link)
{
    Cones rows = cones_copy(arena, link->contacts);
    for (size_t i = 0; i < TORSOR_SIZE + link->equations.count; i++) {
        const Affine row =
            i < TORSOR_SIZE ? link->motion.components[i] : link->equations.items[i - TORSOR_SIZE];
        PUSH(arena, rows, (Cone){1, {affine_constant(0), row}});
    }
    return rows;
}

static void note_leanings(Leaning *leanings, Span deviations, const Cone *cone)
{
    for (size_t row = 0; row <= cone->rank; row++) {
        const Affine part = affine_within(cone->rows[row], deviations);
        for (size_t k = 0; k < part.count; k++) {
            const Term term = part.terms[k];
            leanings[term.variable].wanted_high |= row > 0 || term.factor > 0;
            leanings[term.variable].wanted_low |= row > 0 || term.factor < 0;
        }
    }
}

static const Leaning *find_leanings(Arena *arena, const Network *network)
{
    const System *system = network->system;
    Leaning *leanings = NEW(arena, Leaning, system->deviations.count);
    for (size_t i = 0; i < system->deviations.count; i++) {
        leanings[i].reach = INFINITY;
    }
    for (size_t i = 0; i < system->zones.count; i++) {
        const Cone *zone = &system->zones.items[i];
        const Affine offset = zone->rows[1];
        if (zone->rank == 1 && zone->rows[0].count == 0 && offset.count == 1 && offset.constant == 0) {
            double *reach = &leanings[offset.terms[0].variable].reach;
            *reach = fmin(*reach, zone->rows[0].constant / fabs(offset.terms[0].factor));
        } else {
            note_leanings(leanings, system_deviations(system), zone);
        }
    }
    for (size_t i = 0; i < network->links.count; i++) {
        const Cones rows = link_rows(arena, &network->links.items[i]);
        for (size_t k = 0; k < rows.count; k++) {
            note_leanings(leanings, system_deviations(system), &rows.items[k]);
        }
    }
    return leanings;
}

/* A size that only ever adds to slacks, as play or as bonus, allows at one of its limits all that it allows
 * anywhere. Fixing it there loses nothing, and uncouples the links that share it. Returns the zones. */
static Cones settle_sizes(Arena *arena, Network *network, const Leaning *leanings)
{
    const Span deviations = system_deviations(network->system);
    Affine *values = NEW(arena, Affine, deviations.end);
    for (size_t i = 0; i < deviations.end; i++) {
        const Leaning *size = &leanings[i];
        values[i] = isfinite(size->reach) && size->wanted_high != size->wanted_low
                        ? affine_constant(size->wanted_high ? size->reach : -size->reach)
                        : affine_variable(arena, 1, i);
    }
    for (size_t i = 0; i < network->links.count; i++) {
        Link *link = &network->links.items[i];
        link->contacts = cones_substitute(arena, link->contacts, deviations, values);
    }
    return cones_substitute(arena, network->system->zones, deviations, values);
}

static void measure_circles(Network *network, const Leaning *leanings, Cones cones)
{
    for (size_t i = 0; i < cones.count; i++) {
        if (cones.items[i].rank < 2) {
            continue;
        }
        const Affine sizes = affine_within(cones.items[i].rows[0], system_deviations(network->system));
        double radius = cones.items[i].rows[0].constant;
        for (size_t k = 0; k < sizes.count; k++) {
            const double reach = leanings[sizes.terms[k].variable].reach;
            radius += isfinite(reach) ? fabs(sizes.terms[k].factor) * reach : 0;
        }
        network->largest_circle = fmax(network->largest_circle, radius);
        network->has_spheres |= cones.items[i].rank == 3;
    }
}

static Cones settle_parts(Arena *arena, Network *network, const double *parts)
{
    const Span deviations = system_deviations(network->system);
    Affine *values = NEW(arena, Affine, deviations.end);
    for (size_t i = 0; i < deviations.end; i++) {
        values[i].constant = parts[i];
    }
    for (Link *link = network->links.items; link < network->links.items + network->links.count; link++) {
        link->contacts = cones_substitute(arena, link->contacts, deviations, values);
        for (size_t i = 0; i < link->equations.count; i++) {
            link->equations.items[i] = affine_substitute(arena, link->equations.items[i], deviations, values);
        }
        for (size_t i = 0; i < TORSOR_SIZE; i++) {
            link->motion.components[i] =
                affine_substitute(arena, link->motion.components[i], deviations, values);
        }
    }
    return (Cones){0};
}

void require_one_pose(const Arena *arena, const ptol_model *model)
{
    if (model->mechanism != NULL && model->mechanism->pose_count > 1) {
        fail(arena, PTOL_BAD_INPUT, "a resultant is of one pose; choose it with --set");
    }
}

Network *network_new(Arena *arena, const System *system, size_t output)
{
    return network_of_parts(arena, system, output, NULL);
}

Network *network_of_parts(Arena *arena, const System *system, size_t output, const double *parts)
{
    require_one_pose(arena, system->model);
    Network *network = NEW(arena, Network, 1);
    *network = (Network){.system = system, .output = output, .variable_count = system->deviations.count};
    (system->model->kind == PTOL_MODEL_CHAIN ? network_link_chain : network_link_mechanism)(arena, network);

    const Leaning *leanings = find_leanings(arena, network);
    const Cones zones =
        parts != NULL ? settle_parts(arena, network, parts) : settle_sizes(arena, network, leanings);
    network->zones = split_into_blocks(arena, zones.items, zones.count, system_deviations(system));
    for (size_t i = 0; i < network->links.count; i++) {
        Link *link = &network->links.items[i];
        const Cones rows = link_rows(arena, link);
        link->zone_blocks = blocks_touched(arena, &network->zones, rows.items, rows.count);
        measure_circles(network, leanings, link->contacts);
        for (size_t k = 0; k < link->zone_blocks.count; k++) {
            measure_circles(network, leanings, network->zones.list.items[link->zone_blocks.items[k]].cones);
        }
    }
    return network;
}
