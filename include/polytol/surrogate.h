#ifndef POLYTOL_SURROGATE_H
#define POLYTOL_SURROGATE_H

#include "polytol/model.h"

#endif
