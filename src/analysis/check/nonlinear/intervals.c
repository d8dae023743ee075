#include "analysis/check/nonlinear/intervals.h"

#include <float.h>
#include <math.h>

/* Twice the largest error that glibc states for any of these functions. */
static const double OUTWARD = 4 * DBL_EPSILON;
/* An operand this far outside a closed domain, relative to its size, is on its edge. */
static const double EDGE_NOISE = 1e-12;

static const Interval EVERYTHING = {-INFINITY, INFINITY}, ZERO = {0, 0}, ONE = {1, 1};

Interval interval_rounded(double low, double high)
{
    low -= OUTWARD * fabs(low);
    high += OUTWARD * fabs(high);
    return (Interval){isnan(low) ? -INFINITY : low, isnan(high) ? INFINITY : high};
}

/* Unlike fmin and fmax, these two are inlined. */
static double least(double a, double b)
{
    return a < b ? a : b;
}

static double most(double a, double b)
{
    return a > b ? a : b;
}

static Interval hull(double a, double b, double c, double d)
{
    return interval_rounded(least(least(a, b), least(c, d)), most(most(a, b), most(c, d)));
}

Interval interval_add(Interval a, Interval b)
{
    return interval_rounded(a.low + b.low, a.high + b.high);
}

/* An infinite end is never reached, so zero times it is zero. */
static double times(double a, double b)
{
    return a == 0 || b == 0 ? 0 : a * b;
}

Interval interval_multiply(Interval a, Interval b)
{
    return hull(times(a.low, b.low), times(a.low, b.high), times(a.high, b.low), times(a.high, b.high));
}

static Interval negated(Interval x)
{
    return (Interval){-x.high, -x.low};
}

static Interval reciprocal(Interval x)
{
    if (x.low < 0 && x.high > 0) {
        return EVERYTHING;
    }
    return interval_rounded(x.high == 0 ? -INFINITY : 1 / x.high, x.low == 0 ? INFINITY : 1 / x.low);
}

static Interval quotient(Interval a, Interval b)
{
    return interval_multiply(a, reciprocal(b));
}

static Interval magnitude(Interval x)
{
    return (Interval){most(0, most(x.low, -x.high)), most(-x.low, x.high)};
}

static Interval square(Interval x)
{
    x = magnitude(x);
    return interval_rounded(x.low * x.low, x.high * x.high);
}

static Interval clipped(Interval x, double low, double high)
{
    return (Interval){least(most(x.low, low), high), most(least(x.high, high), low)};
}

static Interval rising(double (*function)(double), Interval x)
{
    return interval_rounded(function(x.low), function(x.high));
}

/* Whether x may hold phase + k period for a whole k. */
static bool holds_phase(Interval x, double phase, double period)
{
    const Interval turns = interval_multiply(interval_add(x, interval_of(-phase)), interval_of(1 / period));
    return floor(turns.high + OUTWARD) >= ceil(turns.low - OUTWARD);
}

static Interval wave(double (*function)(double), double crest, Interval x)
{
    const double first = function(x.low);
    const double last = function(x.high);
    return interval_rounded(holds_phase(x, crest + M_PI, 2 * M_PI) ? -1 : least(first, last),
                            holds_phase(x, crest, 2 * M_PI) ? 1 : most(first, last));
}

static bool is_whole(Interval x)
{
    return x.low == x.high && x.low == floor(x.low);
}

/* On a base that is not negative, a power is monotonic in each operand. */
static Interval power(Interval base, Interval exponent)
{
    if (!is_whole(exponent)) {
        base = clipped(base, 0, INFINITY);
        return hull(pow(base.low, exponent.low), pow(base.low, exponent.high), pow(base.high, exponent.low),
                    pow(base.high, exponent.high));
    }
    if (exponent.low < 0) {
        return reciprocal(power(base, negated(exponent)));
    }
    base = fmod(exponent.low, 2) == 0 ? magnitude(base) : base;
    return interval_rounded(pow(base.low, exponent.low), pow(base.high, exponent.low));
}

static bool meets_the_cut(Interval y, Interval x)
{
    return x.low <= 0 && y.low <= 0 && y.high >= 0;
}

static Interval angle(Interval y, Interval x)
{
    return meets_the_cut(y, x)
               ? interval_rounded(-M_PI, M_PI)
               : hull(atan2(y.low, x.low), atan2(y.low, x.high), atan2(y.high, x.low), atan2(y.high, x.high));
}

static Interval apply_to_two(Operation operation, Interval left, Interval right)
{
    switch (operation) {
    case OPERATION_MULTIPLY:
        return interval_multiply(left, right);
    case OPERATION_DIVIDE:
        return quotient(left, right);
    case OPERATION_POWER:
        return power(left, right);
    case OPERATION_ATAN2:
        return angle(left, right);
    case OPERATION_HYPOT:
        return interval_rounded(hypot(magnitude(left).low, magnitude(right).low),
                                hypot(magnitude(left).high, magnitude(right).high));
    case OPERATION_ABOVE:
        return (Interval){left.low > right.high, left.high > right.low};
    default: /* all that are left never fall, and do not round */
        return (Interval){operation_apply(operation, left.low, right.low),
                          operation_apply(operation, left.high, right.high)};
    }
}

Interval interval_apply(Operation operation, Interval left, Interval right)
{
    switch (operation) {
    case OPERATION_SQRT:
        return rising(sqrt, clipped(left, 0, INFINITY));
    case OPERATION_ABS:
        return magnitude(left);
    case OPERATION_EXP:
        return rising(exp, left);
    case OPERATION_LOG:
        return rising(log, clipped(left, 0, INFINITY));
    case OPERATION_LOG10:
        return rising(log10, clipped(left, 0, INFINITY));
    case OPERATION_SIN:
        return wave(sin, M_PI_2, left);
    case OPERATION_COS:
        return wave(cos, 0, left);
    case OPERATION_TAN:
        return holds_phase(left, M_PI_2, M_PI) ? EVERYTHING : rising(tan, left);
    case OPERATION_ASIN:
        return rising(asin, clipped(left, -1, 1));
    case OPERATION_ACOS:
        return interval_rounded(acos(clipped(left, -1, 1).high), acos(clipped(left, -1, 1).low));
    case OPERATION_ATAN:
        return rising(atan, left);
    case OPERATION_SINH:
        return rising(sinh, left);
    case OPERATION_COSH:
        return rising(cosh, magnitude(left));
    case OPERATION_TANH:
        return rising(tanh, left);
    default:
        return apply_to_two(operation, left, right);
    }
}

/* Beyond its domain, a function is taken to stay as it is at the edge. */
static Interval flat_beyond(Interval slope, Interval x, double low, double high)
{
    return x.low < low || x.high > high ? (Interval){least(slope.low, 0), most(slope.high, 0)} : slope;
}

static Interval arcsine_slope(Interval x)
{
    const Interval cosine = interval_apply(OPERATION_SQRT, interval_add(ONE, negated(square(x))), ZERO);
    return flat_beyond(clipped(reciprocal(cosine), 1, INFINITY), x, -1, 1);
}

static Interval slope_of_one(Operation operation, Interval x, Interval value)
{
    switch (operation) {
    case OPERATION_SQRT:
        return flat_beyond(clipped(quotient(interval_of(0.5), value), 0, INFINITY), x, 0, INFINITY);
    case OPERATION_ABS:
        return (Interval){x.low >= 0 ? 1 : -1, x.high > 0 || x.low >= 0 ? 1 : -1};
    case OPERATION_EXP:
        return value;
    case OPERATION_LOG:
        return reciprocal(x);
    case OPERATION_LOG10:
        return quotient(interval_of(M_LOG10E), x);
    case OPERATION_SIN:
        return wave(cos, 0, x);
    case OPERATION_COS:
        return negated(wave(sin, M_PI_2, x));
    case OPERATION_TAN:
        return isinf(value.high) ? EVERYTHING : interval_add(ONE, square(value));
    case OPERATION_ASIN:
        return arcsine_slope(x);
    case OPERATION_ACOS:
        return negated(arcsine_slope(x));
    case OPERATION_ATAN:
        return reciprocal(interval_add(ONE, square(x)));
    case OPERATION_SINH:
        return rising(cosh, magnitude(x));
    case OPERATION_COSH:
        return rising(sinh, x);
    case OPERATION_TANH:
        return reciprocal(square(rising(cosh, magnitude(x))));
    default: /* floor, ceil and round */
        return value.low == value.high ? ZERO : (Interval){0, INFINITY};
    }
}

static Slopes power_slopes(Interval base, Interval exponent, Interval value)
{
    const Interval growth = interval_multiply(value, interval_apply(OPERATION_LOG, base, ZERO));
    if (is_whole(exponent)) {
        const bool pole = exponent.low < 0 && base.low <= 0 && base.high >= 0;
        return (Slopes){pole ? EVERYTHING
                             : interval_multiply(exponent, power(base, interval_of(exponent.low - 1))),
                        growth};
    }
    const Interval along = interval_multiply(exponent, power(base, interval_add(exponent, negated(ONE))));
    return (Slopes){flat_beyond(along, base, 0, INFINITY), growth};
}

static Slopes choice_slopes(bool always_left, bool always_right)
{
    return always_left ? (Slopes){ONE, ZERO} : always_right ? (Slopes){ZERO, ONE} : (Slopes){{0, 1}, {0, 1}};
}

/* For any two points of the box, f(a', b') - f(a, b) lies in left (a' - a) + right (b' - b). Where f is
 * smooth these are the ranges of its derivatives. A corner takes the slopes of both its sides, and a jump
 * makes one end infinite. */
Slopes interval_slopes(Operation operation, Interval left, Interval right, Interval value)
{
    switch (operation) {
    case OPERATION_MULTIPLY:
        return (Slopes){right, left};
    case OPERATION_DIVIDE:
        return (Slopes){reciprocal(right), right.low <= 0 && right.high >= 0
                                               ? EVERYTHING
                                               : negated(quotient(left, square(right)))};
    case OPERATION_POWER:
        return power_slopes(left, right, value);
    case OPERATION_ATAN2: {
        const Interval squares = interval_add(square(left), square(right));
        return meets_the_cut(left, right)
                   ? (Slopes){EVERYTHING, EVERYTHING}
                   : (Slopes){quotient(right, squares), negated(quotient(left, squares))};
    }
    case OPERATION_HYPOT:
        return (Slopes){clipped(quotient(left, value), -1, 1), clipped(quotient(right, value), -1, 1)};
    case OPERATION_MIN:
        return choice_slopes(left.high <= right.low, right.high <= left.low);
    case OPERATION_MAX:
        return choice_slopes(left.low >= right.high, right.low >= left.high);
    case OPERATION_ABOVE:
        return value.low == value.high ? (Slopes){ZERO, ZERO} : (Slopes){{0, INFINITY}, {-INFINITY, 0}};
    default:
        return (Slopes){slope_of_one(operation, left, value), ZERO};
    }
}

bool interval_is_defined(Operation operation, Interval left, Interval right)
{
    const double noise = EDGE_NOISE * magnitude(left).high;
    switch (operation) {
    case OPERATION_SQRT:
        return left.low >= -noise;
    case OPERATION_LOG:
    case OPERATION_LOG10:
        return left.low > noise;
    case OPERATION_ASIN:
    case OPERATION_ACOS:
        return magnitude(left).high <= 1 + EDGE_NOISE;
    case OPERATION_TAN:
        return !holds_phase(left, M_PI_2, M_PI);
    case OPERATION_DIVIDE:
        return magnitude(right).low > EDGE_NOISE * magnitude(right).high;
    case OPERATION_POWER:
        return is_whole(right) ? right.low >= 0 || magnitude(left).low > noise
                               : left.low > (right.low > 0 ? -noise : noise);
    default:
        return true;
    }
}
