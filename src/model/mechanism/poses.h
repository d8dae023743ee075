/* One mechanism at several poses.
 *
 * It is read once for each pose, into the same lists, so that each pose has its own joints, play and
 * requirements. What makes them the same parts is `Part.original`. One part that never moves stands for
 * itself in all, and so joins the poses into one piece. */
#ifndef MODEL_MECHANISM_POSES_H
#define MODEL_MECHANISM_POSES_H

#include "model/mechanism/instances.h"

typedef struct {
    Instances *list; /* one for each pose; a model without `poses` has one */
    size_t count;
    size_t still; /* the position of the part that they share */
} Poses;

Poses read_poses(Reader *reader, Mechanism *mechanism, const Node *document);

/* "reading", for the "pose[2].reading" of a mechanism that has several. */
const char *name_without_pose(const char *name);

/* Makes the part, just read at a later pose, the same one as `original`. Fails if it is not. */
void repeat_part(const Reader *reader, const Mechanism *mechanism, Part *part, size_t original);

#endif
