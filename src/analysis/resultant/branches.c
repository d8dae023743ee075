#include "analysis/resultant/branches.h"

/* The groups of links that hang together without two nodes, which may be the same. Each link is posed as a
 * form in its other nodes and its zones, so that the groups are the blocks of those forms. */
static Bundles bundles_without(Arena *arena, const Network *network, Indices links, size_t cut,
                               size_t other_cut)
{
    Arena *scratch = arena_new(arena);
    const size_t first_node = links.count;
    const size_t first_zone = first_node + network->nodes.count;
    Cone *ties = NEW(scratch, Cone, links.count);
    for (size_t i = 0; i < links.count; i++) {
        const Link *link = &network->links.items[links.items[i]];
        Sum tie = {.arena = scratch};
        sum_add_term(&tie, 1, i);
        for (size_t side = 0; side < 2; side++) {
            if (link->ends[side] != cut && link->ends[side] != other_cut) {
                sum_add_term(&tie, 1, first_node + link->ends[side]);
            }
        }
        for (size_t k = 0; k < link->zone_blocks.count; k++) {
            sum_add_term(&tie, 1, first_zone + link->zone_blocks.items[k]);
        }
        ties[i].rows[0] = sum_finish(&tie);
    }
    const Blocks blocks =
        split_into_blocks(scratch, ties, links.count, (Span){0, first_zone + network->zones.list.count});
    Bundles bundles = {0};
    for (size_t b = 0; b < links.count && b < blocks.list.count && blocks.list.items[b].members.count > 0;
         b++) {
        Indices bundle = {0};
        for (size_t k = 0; k < blocks.list.items[b].members.count; k++) {
            PUSH(arena, bundle, links.items[blocks.list.items[b].members.items[k]]);
        }
        PUSH(arena, bundles, bundle);
    }
    arena_free(scratch);
    return bundles;
}

static bool touches(const Network *network, Indices links, size_t node)
{
    for (size_t i = 0; i < links.count; i++) {
        const size_t *ends = network->links.items[links.items[i]].ends;
        if (ends[0] == node || ends[1] == node) {
            return true;
        }
    }
    return false;
}

Bundles parallel_branches(Arena *arena, const Network *network, Indices links, size_t from, size_t to)
{
    const Bundles bundles = bundles_without(arena, network, links, from, to);
    Bundles branches = {0};
    for (size_t i = 0; i < bundles.count; i++) {
        if (touches(network, bundles.items[i], from) && touches(network, bundles.items[i], to)) {
            PUSH(arena, branches, bundles.items[i]);
        }
    }
    return branches;
}

bool find_waist(Arena *arena, const PolyBudget *budget, const Network *network, Indices branch, size_t from,
                size_t to, Waist *waist)
{
    for (size_t node = 0; node < network->nodes.count; node++) {
        if (node == from || node == to || !touches(network, branch, node)) {
            continue;
        }
        poly_budget_check(arena, budget, 0);
        const Bundles bundles = bundles_without(arena, network, branch, node, node);
        *waist = (Waist){.node = node};
        for (size_t i = 0; i < bundles.count; i++) {
            waist->before = touches(network, bundles.items[i], from) ? bundles.items[i] : waist->before;
            waist->after = touches(network, bundles.items[i], to) ? bundles.items[i] : waist->after;
        }
        if (waist->before.items != waist->after.items) {
            return true;
        }
    }
    return false;
}
