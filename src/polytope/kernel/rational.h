/* The passage of rationals from and to doubles and text. */
#ifndef POLYTOPE_KERNEL_RATIONAL_H
#define POLYTOPE_KERNEL_RATIONAL_H

#include "base/big_numbers.h"

enum { DECIMAL_SIZE = 32 };

/* Writes the shortest decimal that reads back as `number`. */
void decimal_write(char text[DECIMAL_SIZE], double number);

/* `text` is a well-formed decimal, with an optional sign, point and exponent, of `length` characters. */
void big_rational_from_decimal(mpq_ptr rational, const char *text, size_t length);

/* The value of the shortest decimal, so that 0.1 is a tenth. */
void big_rational_from_double(mpq_ptr rational, double number);

/* The nearest double, where GMP's own conversion truncates. */
double big_rational_to_double(mpq_srcptr rational);

#endif
