#include "support/drawings/blanks.h"

#include "support/drawings/drawing.h"

static const char *chosen(Arena *arena, const char *choices, Dice *dice)
{
    Names all = {0};
    for (const char *start = choices; *start != '>'; start += strcspn(start + 1, "|>") + 1) {
        PUSH(arena, all, text_between(arena, start + 1, start + 1 + strcspn(start + 1, "|>")));
    }
    return all.count > 0 ? all.items[roll_integer(dice, 0, (int)all.count - 1)] : "";
}

void write_filled(Text *text, const char *form, Dice *dice)
{
    for (; *form != '\0'; form++) {
        if (*form == '#' || *form == '$') {
            text_add(text, "%.6f", DRAWING_UNIT * (roll_integer(dice, 1, 3) + (*form == '$' ? 3 : 0)));
        } else if (*form == '~' || *form == '^') {
            const double low = DRAWING_UNIT * (roll_integer(dice, -3, 0) + (*form == '^' ? 12 : 0));
            text_add(text, "%+.6f/%+.6f", low, low + DRAWING_UNIT * roll_integer(dice, 3, 5));
        } else if (*form == '<') {
            write_filled(text, chosen(text->arena, form, dice), dice);
            form = strchr(form, '>');
        } else {
            text_add(text, "%c", *form);
        }
    }
}
