/* Puts the zones of a part's callouts on its surfaces, and says why where it cannot. */
#ifndef MODEL_IMPORT_CALLOUTS_H
#define MODEL_IMPORT_CALLOUTS_H

#include "model/import/draft.h"

/* The datums, and then the geometric tolerances. */
void place_tolerances(Draft *draft, Drawing *drawing);
/* A tolerance on the whole part goes to the surfaces that matter, so it comes once they are known. */
void place_all_over(Draft *draft, Drawing *drawing);

bool are_same_surfaces(Positions first, Positions second);
bool is_form(const DraftZone *zone);
bool is_placing(const DraftZone *zone); /* a location or a profile */
const char *characteristic_key(CadCharacteristic characteristic);
/* As in "position #45". */
const char *tolerance_title(Arena *arena, const CadTolerance *tolerance);

#endif
