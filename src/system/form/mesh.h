/* The points at which a sampled shape is felt. */
#ifndef SYSTEM_FORM_MESH_H
#define SYSTEM_FORM_MESH_H

#include "system/form/form.h"
#include "system/joints/law.h"

/* An element of one surface, with the contact there, if any. */
typedef struct {
    Element element;
    Cone contact;
} Spot;

typedef LIST(Spot) Spots;

/* Where a law's contacts are, on the first of its features. */
Spots spots_of_law(Arena *arena, const JointLaw *law);
/* The elements of one feature's surface, with an outline in order round its hull. */
Spots spots_of_feature(Arena *arena, const Mechanism *mechanism, size_t feature);

/* Spots over all that `bounds` enclose, close enough for the modes of both surfaces. Either form may be NULL.
 */
Spots mesh_spots(Arena *arena, Spots bounds, const Feature *const features[2], const Form *const forms[2]);

/* The same for one feature alone, and where a load on all of it acts. */
Spots mesh_of_feature(Arena *arena, Spots bounds, const Feature *feature, const Form *form);
Vector centre_of_feature(Arena *arena, Spots bounds, const Feature *feature);

/* Where a load on a flat region acts, and its area. */
Vector spots_centre(Arena *arena, Spots bounds, const Feature *const features[2]);
double spots_area(Spots bounds);
/* Whether they are separate points, and not the corners of a region. */
bool touch_at_points(const Feature *const features[2]);

/* modes.c: sets the axes of a form from the spots of its feature. */
void find_form_axes(Form *form, Spots bounds);

Elements elements_at(Arena *arena, Spots spots);
/* The same place, as the surface that faces it sees it. */
Element element_facing(Element element);
Elements elements_facing(Arena *arena, Elements elements);

#endif
