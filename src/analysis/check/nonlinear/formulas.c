#include "analysis/check/nonlinear/formulas.h"

#include <string.h>

/* Of the operations that only add and take away: the factor of the right operand. Else zero. */
static double sign_of(Operation operation)
{
    return operation == OPERATION_ADD                                         ? 1
           : operation == OPERATION_SUBTRACT || operation == OPERATION_NEGATE ? -1
                                                                              : 0;
}

Interval formula_enclose(const Formula *formula, const Interval *names, Interval *steps)
{
    for (size_t i = 0; i < formula->steps.count; i++) {
        const Step *step = &formula->steps.items[i];
        if (step->operation <= OPERATION_NAME) {
            steps[i] = step->operation == OPERATION_NAME ? names[step->left] : interval_of(step->number);
            continue;
        }
        const Interval right = steps[step->right];
        const double sign = sign_of(step->operation);
        const Interval signed_right = sign < 0 ? (Interval){-right.high, -right.low} : right;
        steps[i] = step->operation == OPERATION_NEGATE ? signed_right
                   : sign != 0                         ? interval_add(steps[step->left], signed_right)
                               : interval_apply(step->operation, steps[step->left], right);
    }
    return steps[formula->steps.count - 1];
}

bool formula_is_defined(const Formula *formula, const Interval *steps)
{
    for (size_t i = 0; i < formula->steps.count; i++) {
        const Step *step = &formula->steps.items[i];
        if (step->operation > OPERATION_NAME &&
            !interval_is_defined(step->operation, steps[step->left], steps[step->right])) {
            return false;
        }
    }
    return true;
}

/* The chain rule, backwards from `result`: room[i] holds the slope of the result by step i. */
void formula_add_slopes(const Formula *formula, const Interval *steps, size_t result, Interval *room,
                        Interval *by_name)
{
    memset(room, 0, result * sizeof *room);
    room[result] = interval_of(1);
    for (size_t i = result + 1; i-- > 0;) {
        const Step *step = &formula->steps.items[i];
        if (step->operation == OPERATION_NAME) {
            by_name[step->left] = interval_add(by_name[step->left], room[i]);
        } else if (step->operation != OPERATION_NUMBER && (room[i].low != 0 || room[i].high != 0)) {
            const double sign = sign_of(step->operation);
            const Slopes slopes =
                sign != 0 ? (Slopes){interval_of(step->operation != OPERATION_NEGATE), interval_of(sign)}
                          : interval_slopes(step->operation, steps[step->left], steps[step->right], steps[i]);
            room[step->left] = interval_add(room[step->left], interval_multiply(room[i], slopes.left));
            room[step->right] = interval_add(room[step->right], interval_multiply(room[i], slopes.right));
        }
    }
}
