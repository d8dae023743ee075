#include "system/assembly.h"

#include "base/tolerances.h"
#include "solve/lp/interrupt.h"
#include "system/form/contacts.h"
#include "system/surface/fit.h"

/* Parts that have been fastened together are placed as one, by the first of them. */
static size_t body_of(const Assembly *assembly, size_t part)
{
    return assembly->system->fastenings != NULL ? assembly->system->fastenings[part].body : part;
}

static size_t other_part(const Assembly *assembly, size_t joint, size_t part)
{
    return body_of(assembly, joint_part(assembly, joint, 0)) +
           body_of(assembly, joint_part(assembly, joint, 1)) - part;
}

/* Six new variables, about the centre of the joints between two parts, with rotations as lengths there. */
static Motion new_placement(Assembly *assembly, Indices joints, size_t part, size_t parent)
{
    Vector sum = {0};
    double count = 0;
    for (size_t i = 0; i < joints.count; i++) {
        if (other_part(assembly, joints.items[i], part) == parent) {
            sum = vector_add(sum, 1, assembly->laws[joints.items[i]].centre);
            count++;
        }
    }
    const Vector centre = vector_scale(1 / count, sum);
    double extent = 0;
    for (size_t i = 0; i < joints.count; i++) {
        const JointLaw *law = &assembly->laws[joints.items[i]];
        extent = fmax(extent, law->extent + vector_distance(centre, law->centre));
    }
    extent = extent > assembly->mechanism->rounding ? extent : assembly->mechanism->size;

    Motion motion = {0};
    for (int i = 0; i < 6; i++) {
        const Screw twist = i < 3 ? twist_about(centre, vector_scale(1 / extent, vector_unit(i)))
                                  : twist_along(vector_unit(i - 3));
        motion = motion_plus(assembly->arena, motion,
                             affine_variable(assembly->arena, 1, assembly->placements.end++), twist);
    }
    return motion;
}

static void require_one_piece(const Assembly *assembly)
{
    const Mechanism *mechanism = assembly->mechanism;
    const Part *parts = mechanism->parts.items;
    const size_t count = mechanism->parts.count;
    bool *joined = NEW(assembly->arena, bool, count);
    for (size_t i = 0; i < 2 * mechanism->joints.count; i++) {
        joined[joint_part(assembly, i / 2, i % 2)] = true;
    }
    for (size_t i = 0; i < count && count > 1; i++) {
        if (!joined[i]) {
            fail_at(assembly->arena, parts[i].place,
                    "the part '%s' is joined to nothing; add a joint, or remove the part", parts[i].name);
        }
    }
    for (size_t i = 0; i < count && mechanism->steps.count == 0; i++) {
        if (assembly->parts[i].piece != 0) {
            fail_at(assembly->arena, parts[i].place,
                    "no chain of joints leads from the part '%s' to '%s'; add the missing joint",
                    parts[i].name, parts[0].name);
        }
    }
}

/* A piece that no joint ties to the first part, such as a fixture that has let go, stays at nominal. */
static void place_piece(Assembly *assembly, const Indices *joints_of, bool *placed, size_t root)
{
    Indices queue = {0};
    placed[root] = true;
    assembly->parts[root] = (PlacedPart){.depth = root > 0, .piece = root};
    PUSH(assembly->arena, queue, root);
    for (size_t next = 0; next < queue.count; next++) {
        const size_t parent = queue.items[next];
        for (size_t i = 0; i < joints_of[parent].count; i++) {
            const size_t part = other_part(assembly, joints_of[parent].items[i], parent);
            if (!placed[part]) {
                placed[part] = true;
                assembly->parts[part] = (PlacedPart){parent, assembly->parts[parent].depth + 1, root,
                                                     new_placement(assembly, joints_of[part], part, parent)};
                PUSH(assembly->arena, queue, part);
            }
        }
    }
}

/* Each part is placed relative to its parent in a spanning tree. A joint then involves only the parts on its
 * own loop, and the system falls into blocks wherever the mechanism does. */
void place_parts(Assembly *assembly, size_t first)
{
    Arena *arena = assembly->arena;
    const size_t count = assembly->mechanism->parts.count;
    Indices *joints_of = NEW(arena, Indices, count);
    for (size_t i = 0; i < 2 * assembly->joints.count; i++) {
        const size_t joint = assembly->joints.items[i / 2];
        Indices *own = &joints_of[body_of(assembly, joint_part(assembly, joint, i % 2))];
        PUSH(arena, *own, joint);
    }
    assembly->parts = NEW(arena, PlacedPart, count);
    assembly->placements = (Span){first, first};
    bool *placed = NEW(arena, bool, count);
    for (size_t part = 0; part < count; part++) {
        const size_t body = body_of(assembly, part);
        if (body != part) {
            assembly->parts[part] =
                (PlacedPart){body, assembly->parts[body].depth + 1, assembly->parts[body].piece,
                             assembly->system->fastenings[part].offset};
        } else if (!placed[part]) {
            place_piece(assembly, joints_of, placed, part);
        }
    }
    require_one_piece(assembly);
}

/* Small displacements add. Both ends climb the tree to their common ancestor, and the steps above it
 * cancel. */
Motion motion_between(Arena *arena, const PlacedPart *parts, size_t of, size_t from)
{
    Motion motion;
    for (size_t i = 0; i < 6; i++) {
        Sum sum = {.arena = arena};
        for (size_t ends[] = {of, from}; ends[0] != ends[1];) {
            const size_t deeper = ends[0] == 0 || parts[ends[1]].depth > parts[ends[0]].depth;
            sum_add(&sum, deeper == 0 ? 1 : -1, parts[ends[deeper]].step.components[i]);
            ends[deeper] = parts[ends[deeper]].parent;
        }
        motion.components[i] = sum_finish(&sum);
    }
    return motion;
}

static Motion own_motion(const Assembly *assembly, size_t feature)
{
    const Motion made = assembly->system->features[feature].motion;
    return assembly->strains != NULL ? motion_add(assembly->arena, made, 1, assembly->strains[feature])
                                     : made;
}

/* (part of `of` - part of `from`) + (`of` on its part) - (`from` on its part) */
Motion relative_motion(const Assembly *assembly, size_t of, size_t from)
{
    Arena *arena = assembly->arena;
    const Feature *features = assembly->mechanism->features.items;
    const Motion parts = motion_between(arena, assembly->parts, features[of].part, features[from].part);
    return motion_add(arena, parts, 1,
                      motion_add(arena, own_motion(assembly, of), -1, own_motion(assembly, from)));
}

Motion motion_on_part(const Assembly *assembly, size_t feature, size_t part)
{
    Arena *arena = assembly->arena;
    const Feature *own = &assembly->mechanism->features.items[feature];
    const Motion parts = motion_between(arena, assembly->parts, own->part, part);
    return motion_plus(arena, motion_add(arena, parts, 1, own_motion(assembly, feature)), affine_constant(1),
                       twist_along(thermal_growth(arena, assembly->mechanism, feature, own->at)));
}

/* A requirement's joint has no name, and feels form errors in its contacts. */
static JointForm form_of(const Assembly *assembly, const Joint *joint)
{
    return joint->name != NULL ? assembly->system->joint_forms[joint - assembly->mechanism->joints.items]
                               : (JointForm){.in_contacts = assembly->system->has_form};
}

Affine apply_law(const Assembly *assembly, const Joint *joint, Motion relative, Affine row)
{
    const System *system = assembly->system;
    const JointForm form = form_of(assembly, joint);
    Affine values[LAW_VARIABLES] = {{0}};
    for (size_t i = 0; i < LAW_FIRST_SIZE; i++) {
        values[i] = affine_add(assembly->arena, relative.components[i], -1, form.shift.components[i]);
    }
    for (size_t side = 0; side < 2; side++) {
        values[LAW_FIRST_SIZE + side] =
            affine_add(assembly->arena, system->features[joint->features[side]].size, 1, form.growths[side]);
    }
    const size_t derived = affine_within(row, (Span){LAW_LOOSENESS, LAW_VARIABLES}).count;
    for (size_t i = LAW_LOOSENESS; derived > 0 && i < LAW_VARIABLES; i++) {
        values[i] = system->laws[joint - assembly->mechanism->joints.items].derived[i - LAW_LOOSENESS];
    }
    const Affine applied = affine_substitute(assembly->arena, row, (Span){0, LAW_VARIABLES}, values);
    return affine_prune(assembly->arena, applied, COEFFICIENT_NOISE);
}

JointLaw applied_law(const Assembly *assembly, const Joint *joint, Motion relative, const JointLaw *law)
{
    heed_when_long(assembly->arena, assembly->system->contacts.count);
    JointLaw applied = {.contacts = cones_copy(assembly->arena, law->contacts), .origins = law->origins};
    for (size_t i = 0; i < law->equations.count; i++) {
        PUSH(assembly->arena, applied.equations,
             apply_law(assembly, joint, relative, law->equations.items[i]));
    }
    for (size_t i = 0; i < applied.contacts.count; i++) {
        Cone *contact = &applied.contacts.items[i];
        for (size_t row = 0; row <= contact->rank; row++) {
            contact->rows[row] = apply_law(assembly, joint, relative, contact->rows[row]);
        }
    }
    return form_of(assembly, joint).in_contacts
               ? law_with_form(assembly->arena, assembly->system, joint, applied)
               : applied;
}
