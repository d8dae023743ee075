/* The numbers of a characteristic, and the value of a variable. */
#include <string.h>

#include "base/tolerances.h"
#include "model/measured/matching.h"

static Amount amount_of(const Matched *matched, AmountKind kind)
{
    const Amount *amounts = matched->source->amounts;
    if (matched->measurand.kind == AS_DEVIATION && amounts[AS_ACTUAL].cell.text != NULL) {
        return kind == AS_DEVIATION ? amounts[AS_ACTUAL] : (Amount){0};
    }
    return amounts[kind];
}

Cell matched_cell(const Matched *matched)
{
    const Amount actual = amount_of(matched, AS_ACTUAL);
    const Amount deviation = amount_of(matched, AS_DEVIATION);
    return actual.cell.text != NULL && (amount_is_filled(actual) || !amount_is_filled(deviation))
               ? actual.cell
               : deviation.cell;
}

double matched_amount(const Matcher *matcher, const Matched *matched, AmountKind kind, Quantity quantity)
{
    const Amount amount = amount_of(matched, kind);
    const bool beside = amount.cell.text != matched_cell(matched).text;
    if (!amount_is_filled(amount) || (beside && isnan(amount.number))) {
        return NAN;
    }
    if (isnan(amount.number)) {
        fail_at(matcher->scratch, amount.cell.place, "'%.40s' is not a number, which '%s' needs",
                amount.cell.text, matched->target->name);
    }
    return amount.number * unit_factor(matcher->scratch, amount.cell.place, amount.unit, quantity,
                                       matcher->glossary->model->millimetre);
}

void refuse_missing(const Matcher *matcher, const Matched *matched, const char *what)
{
    fail_at(matcher->scratch, matched_cell(matched).place, "the number for '%s' is missing; fill it in",
            what);
}

void refuse_repeat(const Matcher *matcher, const Matched *again, Place place, const Matched *first,
                   const MeasuredAssembly *assembly)
{
    fail_at(
        matcher->scratch, place,
        "'%s' of '%s' is already given on line %zu; keep one, or tell the parts apart by a column 'serial'",
        again->target->name, assembly->name, first->source->place.line);
}

void leave_unused(Matcher *matcher, const Characteristic *characteristic)
{
    enum { MOST_KEPT = 200 };
    const char *name = characteristic->name[0] != '\0' ? characteristic->name : characteristic->feature;
    if (matcher->unused.count < MOST_KEPT) {
        add_note(matcher->scratch, &matcher->unused, "%s%s%s", name,
                 characteristic->axis[0] != '\0' && strlen(characteristic->axis) <= 2 ? "." : "",
                 strlen(characteristic->axis) <= 2 ? characteristic->axis : "");
    }
}

/* A deviation is from the file's nominal value, or else from the model's. */
static double value_of(const Matcher *matcher, const Matched *matched)
{
    const Target *target = matched->target;
    const double actual = matched_amount(matcher, matched, AS_ACTUAL, target->quantity);
    if (!isnan(actual)) {
        return actual;
    }
    const double deviation = matched_amount(matcher, matched, AS_DEVIATION, target->quantity);
    if (isnan(deviation)) {
        const bool in_its_column = matched->source->place.column == matched_cell(matched).place.column;
        refuse_missing(matcher, matched, in_its_column ? target->name : "value");
    }
    const double nominal = matched_amount(matcher, matched, AS_NOMINAL, target->quantity);
    return (isnan(nominal) ? target->variable->limits.nominal : nominal) + deviation;
}

/* Among a mechanism's features, a variable's value stands in the column of sizes. */
static bool gives_value(const Matcher *matcher, const Matched *matched)
{
    const Aspect aspect = matched->measurand.aspect;
    return !matcher->glossary->names.has_features || aspect == ASPECT_DIAMETER || aspect >= ASPECT_OTHER;
}

void take_variable(Matcher *matcher, const Matched *matched, size_t count, MeasuredAssembly *assembly)
{
    for (; count > 1 && !gives_value(matcher, matched); count--) {
        matched++;
    }
    if (!gives_value(matcher, matched)) {
        fail_at(matcher->scratch, matched->source->place,
                "the value of '%s' goes in a column 'diameter' or 'size'; add one", matched->target->name);
    }
    const Target *target = matched->target;
    const double value = value_of(matcher, matched);
    for (size_t i = 1; i < count; i++) {
        if (gives_value(matcher, &matched[i]) && value_of(matcher, &matched[i]) != value) {
            refuse_repeat(matcher, &matched[i], matched_cell(&matched[i]).place, matched, assembly);
        }
    }
    const Dimension limits = target->variable->limits;
    const double middle = dimension_middle(limits);
    if (value_strays(value, (PartColumn){0, limits.nominal, limits.low, limits.high})) {
        add_note(
            matcher->arena, matcher->remarks.warnings,
            "A value of '%s' is far from its nominal %g. Check its unit, and that it is not a deviation.",
            target->name, limits.nominal);
    }
    const Place place = matched_cell(matched).place;
    matcher->used++;
    if (!variable_is_exact(target->variable)) {
        PUSH(matcher->arena, assembly->values, (MeasuredValue){target->index, place, value - middle});
    } else if (fabs(value - middle) > LIMIT_ALLOWANCE * matcher->glossary->model->millimetre) {
        fail_at(matcher->scratch, place,
                "'%s' is exactly %.10g in the model; give it a tolerance there, or leave it out here",
                target->name, middle);
    }
}
