#include "model/syntax/lookalikes.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "model/syntax/expression.h"

/* Limits are seldom further apart than this share of the larger; or than the second, if both have decimals.
 */
static const double NEAR_NUMBERS = 0.1, NEAR_DECIMALS = 0.5;

static const char HOW_TO_WRITE[] =
    "write limits as '20 +0.1/-0.05', '20 +0.1/0' or [19.95, 20.1], and arithmetic in round brackets";

/* The text as figures and signs alone, with decimal points and without its units; or "" if it holds more. */
static const char *figures_of(const Reader *reader, const char *text)
{
    char *figures = NEW(reader->arena, char, strlen(text) + 1);
    for (char *end = figures; *text != '\0';) {
        const size_t spaces = strspn(text, " ");
        const size_t unit = unit_at(text + spaces, reader->millimetre).length;
        if (unit > 0 && end > figures && isdigit((unsigned char)end[-1])) {
            text += spaces + unit;
        } else if (strchr("0123456789.,+-/ ", *text) != NULL) {
            *end++ = (char)(*text == ',' ? '.' : *text);
            text++;
        } else {
            return "";
        }
    }
    return figures;
}

/* The sign after the first number, if the text is figures and signs alone; or NULL. */
static const char *find_sign(const char *text)
{
    const size_t first = strspn(text, NUMERALS);
    const char *sign = text + first + strspn(text + first, " ");
    return first > 0 && *sign != '\0' && sign[strspn(sign, NUMERALS "+-/ ")] == '\0' ? sign : NULL;
}

/* As in 20 -0.1, but not in 20 - 0.1. */
static bool starts_deviation(const char *sign)
{
    return *sign != '/' && sign[-1] == ' ' && sign[1] != ' ';
}

/* As 19.9/20.1 is. */
static bool is_likely_limits(const char *text)
{
    const char *sign = find_sign(text);
    if (sign == NULL) {
        return false;
    }
    const double ratio = strtod(text, NULL) / strtod(sign + 1, NULL);
    const bool near = ratio > 1 - NEAR_NUMBERS && ratio < 1 + NEAR_NUMBERS;
    return starts_deviation(sign) || (near && *sign != '+' && strpbrk(text, ".,") != NULL);
}

/* As 1.8/2.2 and 99-101 may be, but not 15/16. */
static bool may_be_limits(const char *figures)
{
    const char *sign = find_sign(figures);
    if (sign == NULL) {
        return false;
    }
    const double first = strtod(figures, NULL);
    const double second = strtod(sign + 1, NULL);
    const char *point = strchr(figures, '.');
    const bool decimals = point != NULL && point < sign && strchr(sign, '.') != NULL;
    const bool fraction = point == NULL && *sign == '/' && exp2(round(log2(second))) == second;
    const bool near = fabs(first - second) < (decimals ? NEAR_DECIMALS : NEAR_NUMBERS) * fmax(first, second);
    return starts_deviation(sign) || (near && *sign != '+' && !fraction);
}

double evaluate_unless_limits(Reader *reader, Place place, const char *text)
{
    if (is_likely_limits(text)) {
        fail_at(reader->arena, place, "'%s' could be limits or arithmetic; %s", text, HOW_TO_WRITE);
    }
    const double value = evaluate(reader, place, text);
    if (may_be_limits(figures_of(reader, text))) {
        add_note(reader->arena, &reader->notes,
                 "On line %zu, '%s' is taken for arithmetic, which gives %g; %s.", place.line, text, value,
                 HOW_TO_WRITE);
    }
    return value;
}

void note_class_like_exponent(Reader *reader, const Node *node)
{
    const int digits = (int)strspn(node->text, NUMERALS);
    const char *letter = node->text + digits;
    if (digits > 0 && tolower((unsigned char)*letter) == 'e' &&
        letter[1 + strspn(letter + 1, "0123456789")] == '\0') {
        add_note(reader->arena, &reader->notes,
                 "On line %zu, '%s' is taken for a size of ISO 286 class %s; for a power of ten, write "
                 "'%.*se+%s'.",
                 node->place.line, node->text, letter, digits, node->text, letter + 1);
    }
}
