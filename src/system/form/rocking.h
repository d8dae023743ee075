/* A seat whose load is on the line between two corners may rest on those alone, like a table on an uneven
 * floor. It then rocks about that line, which is play. */
#ifndef SYSTEM_FORM_ROCKING_H
#define SYSTEM_FORM_ROCKING_H

#include "system/assembly.h"
#include "system/form/mesh.h"
#include "system/rests.h"

/* How the seat of `form` can rock in a sample, where `bounds` is its outline. */
Rockings find_rockings(const RestMaker *maker, const JointForm *form, Spots bounds, Vector load);

/* Adds a placement for each way that the assembly's joints can rock. */
void open_rockings(Assembly *assembly);
/* Gives a joint's ways their contacts, on the placements from `*next`. Returns the `relative` motion of its
 * features less the rocking. */
Motion let_rock(const Assembly *assembly, size_t joint, Motion relative, size_t *next);

#endif
