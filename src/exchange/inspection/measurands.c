/* The names of what is measured, in English, French and German. */
#include <string.h>

#include "exchange/inspection.h"

static const char *const *const ASPECTS[] = {
    [ASPECT_RX] = WORDS("rx", "rotx", "rotationx"),
    [ASPECT_RY] = WORDS("ry", "roty", "rotationy"),
    [ASPECT_RZ] = WORDS("rz", "rotz", "rotationz"),
    [ASPECT_X] = WORDS("x"),
    [ASPECT_Y] = WORDS("y"),
    [ASPECT_Z] = WORDS("z"),
    [ASPECT_DIAMETER] =
        WORDS("diameter", "dia", "diam", "d", "df", "size", "o", "⌀", "diametre", "durchmesser", "diametro"),
    [ASPECT_WIDTH] = WORDS("width", "largeur", "breite"),
    [ASPECT_RADIUS] = WORDS("radius", "r", "rayon"),
    [ASPECT_POSITION] = WORDS("position", "trueposition", "tp", "truepos", "pos", "localisation")};

static const char *const *const QUALIFIERS[AMOUNT_KINDS] = {
    [AS_ACTUAL] =
        WORDS("", "actual", "act", "meas", "measured", "value", "coordinate", "coord", "position", "pos",
              "location", "loc", "centre", "center", "axis", "ist", "istwert", "wert", "mesure"),
    [AS_NOMINAL] = WORDS("nominal", "nom", "theo", "theoretical", "target", "soll", "sollwert"),
    [AS_DEVIATION] = WORDS("dev", "deviation", "delta", "Δ", "∆", "error", "err", "offset", "shift", "diff",
                           "abw", "abweichung", "ecart", "scostamento", "desviacion")};

/* The qualifier stands before the aspect, or after it. */
static bool qualifies(Arena *arena, const char *word, const char *aspect, AmountKind *kind)
{
    const size_t length = strlen(word);
    const size_t own = strlen(aspect);
    const char *rests[] = {text_starts_with(word, aspect) ? word + own : NULL,
                           length > own && text_equal(word + length - own, aspect)
                               ? text_between(arena, word, word + length - own)
                               : NULL};
    for (size_t i = 0; i < COUNT(rests); i++) {
        for (*kind = AS_ACTUAL; rests[i] != NULL && *kind < AMOUNT_KINDS; (*kind)++) {
            if (word_is_among(rests[i], QUALIFIERS[*kind])) {
                return true;
            }
        }
    }
    return false;
}

Measurand measurand_called(Arena *arena, const char *text)
{
    char *spaced = text_copy(arena, text);
    for (char *at = spaced; (at = strpbrk(at, "()[]-")) != NULL;) {
        *at = ' ';
    }
    const char *word = sheet_word(arena, spaced);
    if (word[0] == '\0') {
        return (Measurand){ASPECT_UNSAID, AS_ACTUAL};
    }
    if (strlen(word) == 2 && strchr("dt", word[0]) != NULL && strchr("xyz", word[1]) != NULL) {
        return (Measurand){(Aspect)(ASPECT_X + (word[1] - 'x')), AS_DEVIATION};
    }
    for (Aspect aspect = ASPECT_RX; aspect < COUNT(ASPECTS); aspect++) {
        for (const char *const *name = ASPECTS[aspect]; *name != NULL; name++) {
            AmountKind kind = AS_ACTUAL;
            if (qualifies(arena, word, *name, &kind)) {
                return (Measurand){aspect, kind};
            }
        }
    }
    return (Measurand){ASPECT_OTHER, AS_ACTUAL};
}

const char *measurand_name(Arena *arena, Measurand measurand)
{
    const char *name = measurand.aspect < COUNT(ASPECTS) ? ASPECTS[measurand.aspect][0] : "value";
    const bool coordinate = measurand.aspect >= ASPECT_X && measurand.aspect <= ASPECT_Z;
    return text_format(arena, "%s%s",
                       measurand.kind == AS_NOMINAL  ? "nominal "
                       : measurand.kind == AS_ACTUAL ? ""
                       : coordinate                  ? "d"
                                                     : "deviation of ",
                       name);
}
