#include "model/syntax/dimension.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "model/limits.h"
#include "model/standards.h"
#include "model/syntax/expression.h"

static const char NUMERALS[] = "0123456789.,";
/* Two numbers that differ by less than this share of the larger look like limits; or by the second share, if
 * both have decimals. */
static const double NEAR_NUMBERS = 0.1, NEAR_DECIMALS = 0.5;

/* Spells the signs in one way, and drops the diameter sign and the outer spaces. */
static char *tidy(Arena *arena, const char *text)
{
    static const char *const SPELLINGS[][2] = {{"+/-", "±"}, {"+/−", "±"}, {"+-", "±"},     {"−", "-"},
                                               {"–", "-"},   {"Ø", " "},   {"ø", " "},      {"⌀", " "},
                                               {"∅", " "},   {"\t", " "},  {"\u00A0", " "}, {"\u202F", " "}};
    char *tidied = NEW(arena, char, strlen(text) + 1);
    char *end = tidied;
    while (*text != '\0') {
        size_t i = 0;
        while (i < COUNT(SPELLINGS) && !text_starts_with(text, SPELLINGS[i][0])) {
            i++;
        }
        if (i < COUNT(SPELLINGS)) {
            end = stpcpy(end, SPELLINGS[i][1]);
            text += strlen(SPELLINGS[i][0]);
        } else {
            *end++ = *text++;
        }
    }
    while (end > tidied && end[-1] == ' ') {
        *--end = '\0';
    }
    return tidied + strspn(tidied, " ");
}

static Dimension with_deviations(DimensionForm form, double nominal, double first, double second)
{
    return (Dimension){form, nominal, nominal + fmin(first, second), nominal + fmax(first, second)};
}

static const char *skip_spaces_back(const char *text, const char *end)
{
    while (end > text && end[-1] == ' ') {
        end--;
    }
    return end;
}

/* Whether a value, as opposed to an operator or nothing, ends just before `at`. */
static bool follows_value(const char *text, const char *at)
{
    at = skip_spaces_back(text, at);
    return at > text && strchr("+-*/^(", at[-1]) == NULL;
}

/* The start of one or two letters and a grade that end the text and follow a value, or NULL. */
static const char *find_class(const char *text)
{
    const char *grade = text + strlen(text);
    while (grade > text && isdigit((unsigned char)grade[-1])) {
        grade--;
    }
    const char *letters = grade;
    while (letters > text && isalpha((unsigned char)letters[-1])) {
        letters--;
    }
    if (*grade == '\0' || letters == grade || grade - letters > 2 || !follows_value(text, letters)) {
        return NULL;
    }
    /* Without a space, only a plain number can come first, and 1e3 is a thousand since no grade is 3. */
    const bool after_number = text + strspn(text, NUMERALS) == letters;
    const bool exponent = grade - letters == 1 && tolower(*letters) == 'e' && strtol(grade, NULL, 10) < 4;
    return letters[-1] == ' ' || (after_number && !exponent) ? letters : NULL;
}

static Dimension parse_class(Reader *reader, Place place, const char *text, const char *letters)
{
    const double nominal = evaluate(reader, place, text_between(reader->arena, text, letters));
    const Deviations deviations =
        iso286_deviations(reader->arena, place, nominal / reader->millimetre, letters);
    return with_deviations(isupper((unsigned char)*letters) ? DIMENSION_HOLE_CLASS : DIMENSION_SHAFT_CLASS,
                           nominal, deviations.lower * reader->millimetre,
                           deviations.upper * reader->millimetre);
}

static bool is_zero(const char *start, const char *end)
{
    start += strspn(start, " ");
    return *start == '0' && start + strspn(start, "0., ") >= end;
}

/* The start of the deviation that ends at `end`: a sign after a value, or a zero after a space. A sign that
 * follows a space is preferred, so that `d+1 +0.1` splits as meant. NULL if there is none. */
static const char *find_deviation(const char *text, const char *end)
{
    const char *tight = NULL;
    int depth = 0;
    for (const char *at = end - 1; at > text; at--) {
        depth += (*at == ')') - (*at == '(');
        if (depth != 0 || !follows_value(text, at)) {
            continue;
        }
        const bool sign = *at == '+' || *at == '-';
        const bool exponent = at - text > 1 && tolower(at[-1]) == 'e' && isdigit((unsigned char)at[-2]);
        if (at[-1] == ' ' && (sign || is_zero(at, end))) {
            return at;
        }
        tight = sign && !exponent && tight == NULL ? at : tight;
    }
    return tight;
}

/* The slash that parts two deviations: the one before a sign or a final zero. */
static const char *find_slash(const char *text, const char *end)
{
    int depth = 0;
    for (const char *at = text; at < end; at++) {
        depth += (*at == '(') - (*at == ')');
        const char *next = at + 1 + strspn(at + 1, " ");
        if (depth == 0 && *at == '/' && (*next == '+' || *next == '-' || is_zero(next, end))) {
            return at;
        }
    }
    return NULL;
}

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

/* As 19.9/20.1 and 99-101 are, but not 15/16. `sign` is what parts the two. */
static bool are_two_limits(const char *figures, const char *sign)
{
    const double first = strtod(figures, NULL);
    const double second = strtod(sign + 1, NULL);
    const char *point = strchr(figures, '.');
    const bool decimals = point != NULL && point < sign && strchr(sign, '.') != NULL;
    const bool fraction = point == NULL && *sign == '/' && exp2(round(log2(second))) == second;
    return *sign != '+' && !fraction &&
           fabs(first - second) < (decimals ? NEAR_DECIMALS : NEAR_NUMBERS) * fmax(first, second);
}

/* Some ways to write limits are also arithmetic, with quite another value. They are refused, not guessed. */
static void refuse_limits_as_arithmetic(const Reader *reader, Place place, const char *text)
{
    const char *figures = figures_of(reader, text);
    const size_t first = strspn(figures, NUMERALS);
    const char *sign = figures + first + strspn(figures + first, " ");
    const bool two_numbers = first > 0 && *sign != '\0';
    const bool spaced_deviation = two_numbers && *sign != '/' && sign[-1] == ' ' && sign[1] != ' ';
    const bool lone_deviations = find_slash(figures, figures + strlen(figures)) != NULL;
    if (spaced_deviation || lone_deviations || (two_numbers && are_two_limits(figures, sign))) {
        fail_at(reader->arena, place,
                "'%s' could be limits or arithmetic; write limits as '20 +0.1/-0.05', '20 +0.1/0' or "
                "[19.95, 20.1], and arithmetic in round brackets",
                text);
    }
}

/* The unit that ends a tidy text. */
static Unit final_unit(const Reader *reader, const char *text)
{
    const char *end = text + strlen(text);
    const char *start = end;
    while (start > text && strchr("0123456789.) ", start[-1]) == NULL) {
        start--;
    }
    const Unit unit = unit_at(start, reader->millimetre);
    return follows_value(text, start) && start + unit.length == end ? unit : (Unit){0};
}

static bool lacks_unit(const char *text)
{
    return text[strspn(text, "0123456789.,+-/() ")] == '\0' && strpbrk(text, "123456789") != NULL;
}

/* A unit belongs to one number, so 30 ±1 deg would be 30 radians. Only in 20 ±5 µm is that what is meant. */
static void refuse_partial_unit(const Reader *reader, Place place, const char *nominal, const char *first,
                                const char *second)
{
    const char *const *numbers = WORDS(nominal, first, second);
    for (size_t i = 0; numbers[i] != NULL; i++) {
        const char *number = tidy(reader->arena, numbers[i]);
        const Unit unit = final_unit(reader, number);
        if (unit.foreign &&
            (lacks_unit(first) || lacks_unit(second) || (lacks_unit(nominal) && !unit.fine))) {
            fail_at(reader->arena, place,
                    "the unit in '%s' could be that of one number or of all; write a unit after each, as in "
                    "'30 deg ±1 deg'",
                    number);
        }
    }
}

/* `sign` is the ± in the text. */
static Dimension parse_both_ways(Reader *reader, Place place, const char *text, const char *sign)
{
    const char *size = sign > text ? text_between(reader->arena, text, sign) : "0";
    const char *tolerance = sign + strlen("±");
    const double nominal = evaluate(reader, place, size);
    const double half = evaluate(reader, place, tolerance);
    refuse_partial_unit(reader, place, size, tolerance, tolerance);
    if (half < 0) {
        fail_at(reader->arena, place, "the tolerance in '%s' cannot be negative, but is %g", text, half);
    }
    return with_deviations(DIMENSION_LIMITED, nominal, -half, half);
}

/* The first deviation runs from `start` to `slash`. */
static Dimension parse_deviations(Reader *reader, Place place, const char *text, const char *start,
                                  const char *slash)
{
    const char *size = text_between(reader->arena, text, start);
    const char *first = text_between(reader->arena, start, slash);
    const double nominal = evaluate(reader, place, size);
    const double one = evaluate(reader, place, first);
    const double other = evaluate(reader, place, slash + 1);
    refuse_partial_unit(reader, place, size, first, slash + 1);
    return with_deviations(DIMENSION_LIMITED, nominal, one, other);
}

Dimension dimension_parse(Reader *reader, Place place, const char *text)
{
    if (strlen(text) > MOST_DIMENSION_BYTES) {
        fail_at(reader->arena, place,
                "a dimension has more than %d characters, the limit; make a part of it a parameter",
                MOST_DIMENSION_BYTES);
    }
    text = tidy(reader->arena, text);
    const char *both = strstr(text, "±");
    if (both != NULL) {
        return parse_both_ways(reader, place, text, both);
    }
    const char *letters = find_class(text);
    if (letters != NULL) {
        return parse_class(reader, place, text, letters);
    }
    const char *slash = find_slash(text, text + strlen(text));
    const char *first = slash != NULL ? find_deviation(text, slash) : NULL;
    if (first != NULL) {
        return parse_deviations(reader, place, text, first, slash);
    }
    refuse_limits_as_arithmetic(reader, place, text);
    return with_deviations(DIMENSION_PLAIN, evaluate(reader, place, text), 0, 0);
}

Dimension read_dimension(Reader *reader, const Node *node)
{
    if (node->kind != NODE_LIST) {
        return dimension_parse(reader, node->place, read_text(reader, node));
    }
    expect_list(reader, node, "a pair of limits [low, high]", 2, 2);
    const double low = read_number(reader, node->items.items[0]);
    const double high = read_number(reader, node->items.items[1]);
    refuse_partial_unit(reader, node->place, "", node->items.items[0]->text, node->items.items[1]->text);
    if (low > high) {
        fail_at(reader->arena, node->place, "the low limit %g is above the high limit %g; swap them", low,
                high);
    }
    return (Dimension){DIMENSION_LIMITED, (low + high) / 2, low, high};
}
