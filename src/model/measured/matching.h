/* The steps from an inspection file to assemblies. */
#ifndef MODEL_MEASURED_MATCHING_H
#define MODEL_MEASURED_MATCHING_H

#include "exchange/inspection.h"
#include "model/measured.h"

/* A feature or a variable of the model. */
typedef struct {
    const char *name, *word; /* as typed, and without case or punctuation; NULL if that is another's too */
    size_t index;            /* among the features, or the variables that are not exact */
    const Variable *variable;
    Quantity quantity;
} Target;

/* The user's word that a machine's name is the model's, or "skip". */
typedef struct {
    const char *word, *meaning;
    Place place;
} Alias;

typedef struct {
    InspectionNames names;
    const ptol_model *model;
    LIST(Target) targets, by_word;
    LIST(Alias) aliases;
    const char *part; /* that the file in hand is of, or NULL */
} Glossary;

/* The remarks go in `kept`. */
Glossary glossary_new(Arena *arena, const ptol_model *model, const ptol_diagnose_options *options,
                      Arena *kept, Remarks remarks);

typedef struct {
    const Target *target; /* NULL if it is unknown, or skipped */
    Measurand measurand;
    bool skipped;
} Meaning;

Meaning meaning_of(Arena *arena, const Glossary *glossary, const Characteristic *characteristic);
_Noreturn void refuse_name(Arena *arena, const Glossary *glossary, Cell name);

/* A characteristic whose target is known. */
typedef struct {
    const Characteristic *source;
    const Target *target;
    Measurand measurand;
    size_t part; /* its serial's place in the file */
} Matched;

typedef struct {
    Arena *arena, *scratch; /* for the assemblies and the remarks, and for all else */
    const Glossary *glossary;
    Remarks remarks;
    Names unused; /* characteristics of the file in hand */
    size_t used;
    bool for_the_model;
} Matcher;

/* In the model's unit, or radians. NaN if it is not filled; anything else but a number is refused. Where its
 * name says that the value is a deviation, it is given as one. */
double matched_amount(const Matcher *matcher, const Matched *matched, AmountKind kind, Quantity quantity);
/* The cell of its value. */
Cell matched_cell(const Matched *matched);
_Noreturn void refuse_missing(const Matcher *matcher, const Matched *matched, const char *what);
_Noreturn void refuse_repeat(const Matcher *matcher, const Matched *again, Place place, const Matched *first,
                             const MeasuredAssembly *assembly);
void leave_unused(Matcher *matcher, const Characteristic *characteristic);

/* Each takes all that one part has for one target. */
void take_feature(Matcher *matcher, const Matched *matched, size_t count, MeasuredAssembly *assembly);
void take_variable(Matcher *matcher, const Matched *matched, size_t count, MeasuredAssembly *assembly);

/* Takes the best of those that are whole features. */
void take_fitted(Matcher *matcher, const Matched *matched, size_t count, MeasuredAssembly *assembly);
/* Names the targets of whole features that have none, by their nominal geometry, and warns of bad fits. */
void match_fitted(Matcher *matcher, const InspectionFile *file, Meaning *meanings);

/* Names the targets of characteristics that have none, where their nominal values fit just one feature. */
void match_by_geometry(Matcher *matcher, const InspectionFile *file, Meaning *meanings);
/* The axes of the file in hand: a part's own, or else the model's. */
Placement file_placement(const Glossary *glossary);
/* Where the feature is drawn, in those axes. */
void drawn_place(const Glossary *glossary, const Placement *placement, const Feature *feature,
                 double place[3]);
/* Whether a shift along one of those axes moves the feature. */
bool shift_moves(const Placement *placement, const Feature *feature, size_t axis);

/* `targets` is how many features or variables the model has. */
MeasuredAssemblies pair_lots(Arena *arena, size_t targets, MeasuredLots lots, ptol_pairing pairing,
                             Names *notes);

#endif
