/* The verdict on one measured assembly, which the selection and the reports share. */
#ifndef ANALYSIS_DIAGNOSE_CONFORMITY_H
#define ANALYSIS_DIAGNOSE_CONFORMITY_H

#include "polytol/diagnose.h"

/* It fits, and meets every requirement. */
static inline bool assembly_conforms(const ptol_diagnosed_assembly *assembly)
{
    bool met = assembly->fits;
    for (size_t i = 0; i < assembly->range_count; i++) {
        met = met && assembly->ranges[i]->verdict == PTOL_PASS;
    }
    return met;
}

#endif
