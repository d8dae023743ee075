/* The steps that compile an Elasticity. While the joints are eliminated, the parts' modes ride along as
 * variables above all others, and move the features just as deviations do. They are taken out at the end. */
#ifndef SYSTEM_ELASTIC_STRAINS_H
#define SYSTEM_ELASTIC_STRAINS_H

#include "model/stiffness/flexibility.h"
#include "system/assembly.h"

/* Once the parts are placed: numbers the modes, and gives each feature its strain. */
void strain_features(Assembly *assembly);
/* A form over one part's own modes, in the assembly's variables. */
Affine strain_in_assembly(const Assembly *assembly, size_t part, Affine form);
/* NULL if the feature's part is rigid. */
const FeatureStrain *feature_strain(const Assembly *assembly, size_t feature);

/* Takes the modes out of a form, and returns them. */
Affine split_strain(const Assembly *assembly, Affine *form);
/* Takes them out of the system's contacts and outputs. `held` are forms of the modes that the joints keep at
 * zero. */
const Elasticity *split_elasticity(const Assembly *assembly, const Affine *held, size_t held_count);

#endif
