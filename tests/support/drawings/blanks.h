/* Texts with blanks that are filled at random. # is a narrow width and $ a wide one. ~ is a pair of
 * deviations about zero, and ^ a pair that is well above any of those. <a|b> is one of its choices. */
#ifndef SUPPORT_DRAWINGS_BLANKS_H
#define SUPPORT_DRAWINGS_BLANKS_H

#include "support/testing.h"

void write_filled(Text *text, const char *form, Dice *dice);

#endif
