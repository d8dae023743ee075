/* The run on which the rates with each tolerance halved are built: the parts as drawn, on an uncondensed
 * plan. A subject is assembly, and then each output. */
#ifndef ANALYSIS_SAMPLING_FINDINGS_SURVEY_H
#define ANALYSIS_SAMPLING_FINDINGS_SURVEY_H

#include "analysis/sampling/findings/reweigh.h"
#include "analysis/sampling/runs/run.h"

typedef struct {
    uint64_t failures;
    LIST(uint64_t) listed; /* the first failed samples, from the survey's `listed_from` on */
    Weights weights;
} SubjectSurvey;

typedef struct {
    uint64_t samples, solved;
    SubjectSurvey *subjects;
} Survey;

Survey survey_samples(Arena *arena, const Run *run, const Reweighing *reweighing, uint64_t listed_from);

/* After batch_assemble: the `present` samples that fail the subject. */
static inline Mask subject_failures(Batch *batch, size_t subject, Mask present)
{
    return subject == 0 ? present & ~batch->assembled : batch_break(batch, subject - 1, present);
}

#endif
