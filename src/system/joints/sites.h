/* Where two features meet. Each kind of pair comes down to a few sites, which every kind of contact then
 * treats alike. */
#ifndef SYSTEM_JOINTS_SITES_H
#define SYSTEM_JOINTS_SITES_H

#include "model/mechanism/mechanism.h"
#include "solve/cone.h"

/* With the guest displaced by v from the host at `point`, nothing penetrates while
 *     lateral * |v across| <= gap + play + normal . v + by_size . (the two sizes, from their middles).
 * On a `rim`, the left side is instead the most that a tilt lowers the edge of a disc of that radius. */
typedef struct {
    Vector point, normal;
    size_t rank;
    Vector across[MOST_RANK];
    double lateral, rim;
    double gap;  /* between surfaces that face each other, as drawn */
    double play; /* from the middles of the sizes, and their thermal growth */
    double by_size[2];
    double reach; /* from the point to the surfaces */
} Site;

typedef struct {
    const Feature *host, *guest; /* the outer or larger feature is the host */
    bool swapped;                /* the host was given second */
    LIST(Site) sites;
    bool approximate;
} Meeting;

/* Fails at `place`, as `what`, unless the features mate. */
Meeting features_meet(Arena *arena, const Mechanism *mechanism, const size_t features[2], Place place,
                      const char *what);

/* How far warmth moves the feature where it is nearest to `point`. */
Vector thermal_growth(const Mechanism *mechanism, const Feature *feature, Vector point);
/* The middle of its size limits, grown by warmth. */
double warm_size(const Mechanism *mechanism, const Feature *feature);

#endif
