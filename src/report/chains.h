/* The parts of a worst-case report that only chains and stack-ups have. */
#ifndef REPORT_CHAINS_H
#define REPORT_CHAINS_H

#include "polytol/check.h"
#include "report/common.h"

/* Of a ptol_stack_method, by its name. */
const char *method_title(const char *name);

void write_stack(Text *text, const ptol_requirement_check *requirement);
void write_chain_torsor(Text *text, const ptol_chain_torsor *torsor);

void put_stack(Json requirement, const ptol_stack *stack);
void put_chain_torsor(Json list, const ptol_chain_torsor *torsor);

#endif
