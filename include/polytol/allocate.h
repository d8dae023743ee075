#ifndef POLYTOL_ALLOCATE_H
#define POLYTOL_ALLOCATE_H

#include "polytol/model.h"
#include "polytol/results.h"

#endif
