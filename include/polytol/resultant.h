#ifndef POLYTOL_RESULTANT_H
#define POLYTOL_RESULTANT_H

#include "polytol/model.h"
#include "polytol/results.h"

#endif
