/* The steps of read_mechanism. */
#ifndef MODEL_MECHANISM_READING_H
#define MODEL_MECHANISM_READING_H

#include "model/mechanism/mechanism.h"
#include "model/standards.h"

/* What a model hands down to its parts, and a part to its features. */
typedef struct {
    Process process;
    double temperature;
    double expansion; /* NaN if none is given */
    GeneralClass general;
    bool any_shape;
    Standard standard;
} Defaults;

/* Reads all but the pattern and the tolerances. */
void read_feature(Reader *reader, const Mechanism *mechanism, Defaults defaults, Feature *feature);
/* Adds the feature to the mechanism, or the members of its pattern. */
void add_pattern(Reader *reader, Mechanism *mechanism, const Feature *feature);
/* Reads the feature's datum targets, once its shape is known. */
void read_targets(Reader *reader, const Mechanism *mechanism, Feature *feature);
/* Reads the tolerances, groups and dimensions of the part at `node`, once all its features are known. */
void read_callouts(Reader *reader, Mechanism *mechanism, const Part *part, const Node *node,
                   Defaults defaults);
/* Refuse what a drawing may show and a model cannot hold, and say what to write instead. */
void refuse_unoffered_keys(const Reader *reader, const Node *map, const char *what);
void refuse_unoffered_type(const Reader *reader, const Node *type);
/* Whether a zone or a dimension says where the feature is. */
bool is_located(const Feature *feature);
/* Adds the keys of the geometric tolerances, and of form, to those that a feature may have. */
void list_tolerance_keys(Arena *arena, Names *keys);

/* `node` is the tolerance's. */
void add_form_tolerance(Reader *reader, Feature *feature, const Tolerance *tolerance, const Node *node);
/* The key `form`, of a model, a part or a feature. */
bool read_any_shape(const Reader *reader, const Node *map, bool inherited);
/* Reads a feature's `form` and `envelope`. */
void read_form_rules(const Reader *reader, Defaults defaults, Feature *feature);

/* The zone `general`: ISO 2768-1's tolerance on the distance from a parallel datum plane. */
double general_zone(const Reader *reader, const Mechanism *mechanism, const Feature *feature,
                    const Tolerance *tolerance, GeneralClass general);
/* Gives the planes of a part the general tolerances, where no tolerance of their own takes their place. */
void add_general_tolerances(Reader *reader, Mechanism *mechanism, const Part *part, GeneralClass general);

void read_joint(Reader *reader, Mechanism *mechanism, const Node *key, const Node *node);
/* Reads each joint's `after`, once all the joints are known. */
void read_afters(Reader *reader, Mechanism *mechanism);
/* Reads the `steps` of each sub-assembly and then those of the model, and its `play`. */
void read_steps(Reader *reader, Mechanism *mechanism, const Node *document);
void read_load(Reader *reader, Mechanism *mechanism, const Node *key, const Node *node);
void read_requirement(Reader *reader, Mechanism *mechanism, const Node *key, const Node *node);
/* Once all requirements are known: reads the expression of this one, if it is a value. */
void read_value(Reader *reader, Mechanism *mechanism, const Node *key, const Node *node);
void read_mechanism_variables(Reader *reader, Mechanism *mechanism, const Node *document);
void note_unused_variables(Reader *reader, const Mechanism *mechanism);
/* Once the joints and the requirements are read. */
void read_adjustment(Reader *reader, Mechanism *mechanism, const Node *key, const Node *node);
/* Reads the file that `name` gives, from beside the model, into the requirement's half-spaces. */
void read_functional_polytope(const Reader *reader, const Node *name, Requirement *requirement);
/* Reads `min` and `max`, and adds the requirement. */
void add_requirement(Reader *reader, Mechanism *mechanism, Requirement requirement, const Node *limits);

/* Moves the origin to the centre, and makes exact what is parallel, square or coaxial to the typed digits. */
void align_mechanism(Reader *reader, Mechanism *mechanism);
/* Returns how far an aligned joint's features are from meeting, if the joint may take that for rounding. A
 * size without a nominal value takes the one at which it is drawn touching. Refuses a tilt that is not
 * rounding. */
double seat_joint(Arena *arena, Mechanism *mechanism, const Joint *joint);
/* Reads `assembly` and the parts' stiffness, once all else is read and aligned. */
void read_yielding(Reader *reader, Mechanism *mechanism, const Node *document, const Mechanism *earlier);

/* What a misspelt `name` could be: the features that start with `prefix`, without it. A pattern stands once,
 * unless `name` is that of a member. */
Names names_like(Arena *arena, const Mechanism *mechanism, const char *prefix, const char *name);

#endif
