#include "exchange/table/units.h"

#include <math.h>
#include <string.h>

#include "base/words.h"

typedef struct {
    const char *const *names;
    double factor;
    Quantity quantity;
    bool imperial;
} Unit;

static const Unit UNITS[] = {
    {WORDS("mm", "millimetre", "millimetres", "millimeter", "millimeters", "millimètres"), 1, QUANTITY_LENGTH,
     false},
    {WORDS("µm", "μm", "um", "micron", "microns", "micrometre", "micrometres", "micrometer", "micrometers",
           "micromètres", "mikrometer", "0.001 mm", "0,001 mm", "1/1000 mm"),
     1e-3, QUANTITY_LENGTH, false},
    {WORDS("cm"), 10, QUANTITY_LENGTH, false},
    {WORDS("in", "in.", "\"", "″", "inch", "inches", "zoll", "pouces"), 25.4, QUANTITY_LENGTH, true},
    {WORDS("thou", "thous", "mil", "mils", "0.001 in", ".001 in", "0.001\"", ".001\""), 25.4e-3,
     QUANTITY_LENGTH, true},
    {WORDS("µin", "μin", "uin"), 25.4e-6, QUANTITY_LENGTH, true},
    {WORDS("rad"), 1, QUANTITY_ANGLE, false},
    {WORDS("mrad"), 1e-3, QUANTITY_ANGLE, false},
    {WORDS("µrad", "μrad", "urad"), 1e-6, QUANTITY_ANGLE, false},
    {WORDS("deg", "°", "degrees"), M_PI / 180, QUANTITY_ANGLE, false},
};

static const Unit *unit_called(const char *name)
{
    for (const Unit *unit = UNITS; unit < UNITS + COUNT(UNITS) && name[0] != '\0'; unit++) {
        for (const char *const *own = unit->names; *own != NULL; own++) {
            if (strcasecmp(*own, name) == 0) {
                return unit;
            }
        }
    }
    return NULL;
}

bool unit_is_known(const char *unit)
{
    return unit_called(unit) != NULL;
}

bool unit_is_length(const char *unit)
{
    const Unit *known = unit_called(unit);
    return known != NULL && known->quantity == QUANTITY_LENGTH;
}

bool unit_is_imperial(const char *unit)
{
    const Unit *known = unit_called(unit);
    return known != NULL && known->imperial;
}

void refuse_unit(const Arena *arena, Place place, const char *unit, Quantity quantity)
{
    fail_at(arena, place, "'%.40s' is not a unit that this column can have%s", unit,
            quantity == QUANTITY_LENGTH  ? "; use mm, µm, in or thou"
            : quantity == QUANTITY_ANGLE ? "; use rad, mrad or deg"
                                         : "; remove it");
}

double unit_factor(const Arena *arena, Place place, const char *unit, Quantity quantity, double millimetre)
{
    if (unit[0] == '\0') {
        return 1;
    }
    const Unit *known = unit_called(unit);
    if (known == NULL || (known->quantity != quantity && quantity != QUANTITY_ANY)) {
        refuse_unit(arena, place, unit, quantity);
    }
    return known->factor * (known->quantity == QUANTITY_LENGTH ? millimetre : 1);
}

const char *split_unit_suffix(Arena *arena, const char *header, const char **unit)
{
    static const char JOINERS[] = " _/,";
    const char *start = header + strlen(header);
    while (start > header && strchr(JOINERS, start[-1]) == NULL) {
        start--;
    }
    const char *end = start;
    while (end > header && strchr(JOINERS, end[-1]) != NULL) {
        end--;
    }
    if (end == header || !unit_is_known(start)) {
        return NULL;
    }
    if (end - header > 3 && strchr(JOINERS, end[-3]) != NULL &&
        (strncasecmp(end - 2, "in", 2) == 0 || strncasecmp(end - 2, "en", 2) == 0)) {
        end -= 3;
    }
    *unit = start;
    return text_between(arena, header, end);
}
