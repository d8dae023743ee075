#include "analysis/sampling/sparse/neighbours.h"

Indices neighbourhood_placements(const Neighbourhood *near)
{
    Cones cones = {0};
    if (near->piece != NULL) {
        PUSH(near->arena, cones, *near->piece);
    }
    for (size_t i = 0; i < near->contacts.count; i++) {
        PUSH(near->arena, cones, near->layout->contacts.cones.items[near->contacts.items[i]]);
    }
    return cones_variables(near->arena, cones.items, cones.count, near->layout->plan->system->placements);
}

void neighbourhood_grow(Neighbourhood *near)
{
    const SparseLayout *layout = near->layout;
    const Indices placements = neighbourhood_placements(near);
    near->moving = (Indices){0};
    for (size_t i = 0; i < placements.count; i++) {
        const Indices users = layout->users[placements.items[i] - layout->plan->system->placements.first];
        if (users.count <= layout->hub_contacts) {
            PUSH(near->arena, near->moving, placements.items[i]);
            for (size_t k = 0; k < users.count; k++) {
                PUSH(near->arena, near->contacts, users.items[k]);
            }
        }
    }
    near->contacts = indices_sorted(near->contacts);
}
