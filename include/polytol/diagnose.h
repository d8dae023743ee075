#ifndef POLYTOL_DIAGNOSE_H
#define POLYTOL_DIAGNOSE_H

#include "polytol/model.h"
#include "polytol/results.h"

#endif
