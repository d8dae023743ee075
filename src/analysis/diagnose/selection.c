/* Selective assembly: the most assemblies that can be built at once, when each part is used only once. With
 * two lots this is a bipartite matching, which augmenting paths make the largest. With more it is NP-hard, so
 * the parts with the fewest partners choose first. */
#include <stdlib.h>

#include "analysis/diagnose/conformity.h"
#include "analysis/diagnose/diagnosis.h"

typedef struct {
    size_t assembly, rivals;
    const size_t *members;
} Candidate;

typedef LIST(Candidate) Candidates;

typedef struct {
    LIST(const Candidate *) candidates;
    const Candidate *chosen;
    size_t seen; /* in the search for this part's partner, counted from 1 */
} Slot;

static int compare_rivals(const void *first, const void *second)
{
    const Candidate *a = first;
    const Candidate *b = second;
    if (a->rivals != b->rivals) {
        return a->rivals > b->rivals ? 1 : -1;
    }
    return (a->assembly > b->assembly) - (a->assembly < b->assembly);
}

/* Looks for a path from a free part of the first lot to a free one of the second, whose pairs are in turn
 * not chosen and chosen. Swapping them gains one assembly, and a matching without such a path is the
 * largest (Berge). Its depth is at most the size of the smaller lot. */
static bool augment(Slot **slots, size_t part, size_t search)
{
    Slot *own = &slots[0][part];
    for (size_t i = 0; i < own->candidates.count; i++) {
        const Candidate *candidate = own->candidates.items[i];
        Slot *partner = &slots[1][candidate->members[1]];
        if (partner->seen != search) {
            partner->seen = search;
            if (partner->chosen == NULL || augment(slots, partner->chosen->members[0], search)) {
                own->chosen = partner->chosen = candidate;
                return true;
            }
        }
    }
    return false;
}

static void choose_greedily(Slot **slots, Candidates candidates, size_t lots)
{
    for (const Candidate *candidate = candidates.items; candidate < candidates.items + candidates.count;
         candidate++) {
        bool is_free = true;
        for (size_t lot = 0; lot < lots; lot++) {
            is_free = is_free && slots[lot][candidate->members[lot]].chosen == NULL;
        }
        for (size_t lot = 0; lot < lots && is_free; lot++) {
            slots[lot][candidate->members[lot]].chosen = candidate;
        }
    }
}

const ptol_selection *select_assemblies(Arena *arena, const Measured *measured,
                                        const ptol_diagnosed_assembly *const *assemblies)
{
    Arena *scratch = arena_new(arena);
    const MeasuredLots lots = measured->lots;
    Slot **slots = NEW(scratch, Slot *, lots.count);
    size_t fewest = SIZE_MAX;
    for (size_t lot = 0; lot < lots.count; lot++) {
        slots[lot] = NEW(scratch, Slot, lots.items[lot].parts.count);
        fewest = lots.items[lot].parts.count < fewest ? lots.items[lot].parts.count : fewest;
    }
    Candidates candidates = {NEW(scratch, Candidate, measured->assemblies.count), 0, 0};
    for (size_t i = 0; i < measured->assemblies.count; i++) {
        if (assembly_conforms(assemblies[i])) {
            candidates.items[candidates.count++] = (Candidate){i, 0, measured->assemblies.items[i].members};
        }
    }
    for (size_t i = 0; i < candidates.count * lots.count; i++) {
        const Candidate *candidate = &candidates.items[i / lots.count];
        PUSH(scratch, slots[i % lots.count][candidate->members[i % lots.count]].candidates, candidate);
    }
    Candidates ranked = LIST_COPY(scratch, candidates);
    for (size_t i = 0; i < ranked.count * lots.count; i++) {
        Candidate *candidate = &ranked.items[i / lots.count];
        candidate->rivals += slots[i % lots.count][candidate->members[i % lots.count]].candidates.count;
    }
    qsort(ranked.items, ranked.count, sizeof(Candidate), compare_rivals);
    choose_greedily(slots, ranked, lots.count);
    LIST(const ptol_diagnosed_assembly *) chosen = {0};
    for (size_t part = 0; part < lots.items[0].parts.count && lots.count == 2; part++) {
        if (slots[0][part].chosen == NULL) {
            augment(slots, part, part + 1);
        }
    }
    for (size_t part = 0; part < lots.items[0].parts.count; part++) {
        if (slots[0][part].chosen != NULL) {
            PUSH(arena, chosen, assemblies[slots[0][part].chosen->assembly]);
        }
    }
    Names left = {0};
    for (size_t lot = 0; lot < lots.count; lot++) {
        for (size_t part = 0; part < lots.items[lot].parts.count; part++) {
            if (slots[lot][part].chosen == NULL) {
                PUSH(arena, left,
                     text_format(arena, "%s %s", lots.items[lot].name,
                                 lots.items[lot].parts.items[part].name));
            }
        }
    }
    const bool is_largest = lots.count == 2 || chosen.count == fewest || candidates.count == 0;
    arena_free(scratch);
    return KEEP(arena, ptol_selection, chosen.count, chosen.items, left.count, left.items, is_largest);
}
