#include "system/elastic/strains.h"

#include "system/surface/fit.h"

const FeatureStrain *feature_strain(const Assembly *assembly, size_t feature)
{
    const Mechanism *mechanism = assembly->mechanism;
    const Part *part = &mechanism->parts.items[mechanism->features.items[feature].part];
    return assembly->strains != NULL && part->flexibility != NULL
               ? &part->flexibility->features[feature - part->features.first]
               : NULL;
}

/* A part's own modes p store |p|^2 / 2. With p = sqrt(stiffness) q, the modes q are lengths, and store
 * stiffness |q|^2 / 2. */
Affine strain_in_assembly(const Assembly *assembly, size_t part, Affine form)
{
    Term *terms = NEW(assembly->arena, Term, form.count);
    for (size_t i = 0; i < form.count; i++) {
        terms[i] = (Term){assembly->first_modes[part] + form.terms[i].variable,
                          form.terms[i].factor * sqrt(assembly->stiffness)};
    }
    return (Affine){0, terms, form.count};
}

static void require_enough_nodes(const Assembly *assembly, size_t index, const FeatureStrain *strain)
{
    const Mechanism *mechanism = assembly->mechanism;
    const Footprint footprint =
        features_footprint(assembly->arena, mechanism, (FeatureRange){index, 1}, OF_DERIVED, 0);
    for (size_t i = 0; i < strain->unseen_count * footprint.rows.count; i++) {
        const Screw turn = twist_about(strain->centre, strain->unseen[i % strain->unseen_count]);
        if (fabs(screw_dot(footprint.rows.items[i / strain->unseen_count], turn)) >
            10 * mechanism->rounding) {
            fail_at(assembly->arena, mechanism->features.items[index].place,
                    "the nodes of '%s' are too few to show how it tilts; name more in its 'nodes', or say "
                    "'nodes: none' to have it follow the part as a whole",
                    mechanism->features.items[index].name);
        }
    }
}

static Motion strained_motion(const Assembly *assembly, size_t part, const FeatureStrain *strain)
{
    Motion motion = {0};
    for (int axis = 0; axis < 3; axis++) {
        motion = motion_plus(assembly->arena, motion, strain_in_assembly(assembly, part, strain->turn[axis]),
                             twist_about(strain->centre, vector_unit(axis)));
        motion = motion_plus(assembly->arena, motion, strain_in_assembly(assembly, part, strain->shift[axis]),
                             twist_along(vector_unit(axis)));
    }
    return motion;
}

void strain_features(Assembly *assembly)
{
    const Mechanism *mechanism = assembly->mechanism;
    assembly->modes.first = assembly->modes.end = assembly->placements.end + MOST_OWN_VARIABLES;
    assembly->first_modes = NEW(assembly->arena, size_t, mechanism->parts.count);
    double compliance = 0;
    for (size_t i = 0; i < mechanism->parts.count; i++) {
        const Flexibility *flexibility = mechanism->parts.items[i].flexibility;
        assembly->first_modes[i] = assembly->modes.end;
        if (flexibility != NULL) {
            assembly->modes.end += flexibility->mode_count;
            compliance = fmax(compliance, flexibility->compliance);
        }
    }
    assembly->stiffness = compliance > 0 ? 1 / compliance : 0;
    if (assembly->modes.end == assembly->modes.first) {
        return;
    }
    assembly->strains = NEW(assembly->arena, Motion, mechanism->features.count);
    for (size_t i = 0; i < mechanism->features.count; i++) {
        const FeatureStrain *strain = feature_strain(assembly, i);
        if (strain != NULL) {
            require_enough_nodes(assembly, i, strain);
            assembly->strains[i] = strained_motion(assembly, mechanism->features.items[i].part, strain);
        }
    }
}

Affine split_strain(const Assembly *assembly, Affine *form)
{
    const Affine strain = affine_within(*form, assembly->modes);
    form->count -= strain.count;
    return strain;
}
