/* The report of a worst case, which that of an allocation includes. */
#ifndef REPORT_CHECK_H
#define REPORT_CHECK_H

#include "polytol/check.h"
#include "report/format/json.h"

const char *check_text(Arena *arena, const ptol_check_result *result);
/* Fills the object and returns it. */
Json put_check(Json report, const ptol_check_result *result);

#endif
