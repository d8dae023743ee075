/* The faces of a broken limit's set that matter are found by trial: a point beyond the tangent plane, and
 * inside the faces so far, either fails or shows another. */
#include "analysis/rare/modes/breaks.h"

enum { MOST_FACES = 64, DRAWS_FOR_A_TRIAL = 16, TRIALS_BETWEEN_LOOKS = 16 };

/* With the direction a and the index b, a normal point u becomes a trial beyond the plane a . u = b when its
 * part along a is redrawn from the normal's tail: u' = u + (t - a . u) a, where t is a normal given t > b. So
 * the trials fall where the region's probability lies, and a face that cuts off little is seldom met. */
Region mode_region(Arena *arena, Modes *modes, const Mode *mode, size_t trials, double deadline)
{
    const Space *space = &modes->space;
    LIST(Affine) faces = {0};
    double *design_point = NEW(arena, double, space->size);
    if (mode->direction.count > 0) {
        PUSH(arena, faces, affine_add(arena, mode->direction, 1, affine_constant(-mode->index)));
        affine_move(mode->direction, mode->index, design_point);
    }
    double *point = NEW(arena, double, space->size);
    /* A jam is a half-space, and a rough mode has no aim to find faces for. */
    size_t draws_left = modes->event != JAMMING && mode->kind != MODE_ROUGH ? DRAWS_FOR_A_TRIAL * trials : 0;
    for (; draws_left > 0 && trials > 0 && faces.count < MOST_FACES; draws_left--) {
        draw_point(&modes->draws, 1, point, space->size);
        const double along = affine_value(mode->direction, point);
        affine_move(mode->direction, normal_within(along, mode->index, INFINITY) - along, point);

        if (!region_holds((Region){faces.items, faces.count}, point) ||
            !judge_take_normals(space->judge, point)) {
            continue;
        }
        if (--trials % TRIALS_BETWEEN_LOOKS == 0 && time_is_up(arena, deadline)) {
            break;
        }
        FailureCut face;
        const Affine *plane = break_face(arena, modes, mode, &face)
                                  ? space_linearise(arena, space, (Cuts){&face, 1, 1}, design_point)
                                  : NULL;
        if (plane != NULL && plane_distance(*plane, point) < -10 * INDEX_PRECISION && plane->count > 0) {
            PUSH(arena, faces, affine_scale(arena, 1 / affine_length(*plane), *plane));
        }
    }
    return (Region){faces.items, faces.count};
}
