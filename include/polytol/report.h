#ifndef POLYTOL_REPORT_H
#define POLYTOL_REPORT_H

#include "polytol/model.h"

#endif
