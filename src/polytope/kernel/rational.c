#include "polytope/kernel/rational.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void decimal_write(char text[DECIMAL_SIZE], double number)
{
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(text, DECIMAL_SIZE, "%.*g", digits, number + 0.0);
        if (strtod(text, NULL) == number) {
            return;
        }
    }
}

void big_rational_from_decimal(mpq_ptr rational, const char *text, size_t length)
{
    mpz_ptr numerator = mpq_numref(rational);
    mpz_ptr denominator = mpq_denref(rational);
    long exponent = 0;
    bool past_point = false;
    mpz_set_ui(numerator, 0);
    for (size_t i = 0; i < length; i++) {
        if (isdigit((unsigned char)text[i])) {
            mpz_mul_ui(numerator, numerator, 10);
            mpz_add_ui(numerator, numerator, (unsigned long)(text[i] - '0'));
            exponent -= past_point;
        } else if (text[i] == '.') {
            past_point = true;
        } else if (isalpha((unsigned char)text[i]) && mpz_sgn(numerator) != 0) {
            exponent += strtol(text + i + 1, NULL, 10);
            break;
        } else if (i > 0) {
            break;
        }
    }
    if (text[0] == '-') {
        mpz_neg(numerator, numerator);
    }
    mpz_ui_pow_ui(denominator, 10, (unsigned long)labs(exponent));
    if (exponent > 0) {
        mpz_mul(numerator, numerator, denominator);
        mpz_set_ui(denominator, 1);
    }
    mpq_canonicalize(rational);
}

void big_rational_from_double(mpq_ptr rational, double number)
{
    char text[DECIMAL_SIZE];
    decimal_write(text, number);
    big_rational_from_decimal(rational, text, strlen(text));
}

double big_rational_to_double(mpq_srcptr rational)
{
    const double truncated = mpq_get_d(rational);
    if (!isfinite(truncated)) {
        return truncated;
    }
    mpq_t rest;
    mpq_init(rest);
    mpq_set_d(rest, truncated);
    mpq_sub(rest, rational, rest);
    const double nearest = truncated + mpq_get_d(rest);
    mpq_clear(rest);
    return nearest;
}
