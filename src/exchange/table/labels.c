/* The words that label a row of limits or of statistics. */
#include <string.h>

#include "exchange/table/steps.h"

static const char *const *const LABELS[] = {
    WORDS("total", "sum", "count", "somme", "summe", "anzahl", "yield", "outofspec", "outoftol",
          "outoftolerance"),
    WORDS("mean", "meanvalue", "average", "avg", "xbar", "x̄", "median", "moyenne", "moy", "mediane", "mittel",
          "mittelw", "mittelwert", "media", "promedio"),
    WORDS("min", "minimum", "minvalue", "mini", "max", "maximum", "maxvalue", "maxi", "range", "etendue",
          "spannweite"),
    WORDS("sigma", "σ", "stdev", "stddev", "std", "standarddeviation", "variance", "ecarttype",
          "standardabweichung", "stdabw"),
    WORDS("cp", "cpk", "pp", "ppk", "cm", "cmk"),
    WORDS("nominal", "nominalvalue", "designvalue", "target", "targetvalue", "soll", "sollwert", "sollmass",
          "nennmass", "nennwert"),
    WORDS("usl", "lsl", "ucl", "lcl", "utl", "ltl", "otg", "utg", "ogw", "ugw", "osg", "usg"),
    WORDS("tolerance", "tol", "+tol", "-tol", "tol+", "tol-", "toleranz")};

static bool names_a_limit(const char *word)
{
    return holds_any(word, WORDS("upper", "lower", "high", "low", "max", "min", "plus", "spec", "ober",
                                 "unter", "superieur", "inferieur")) &&
           holds_any(word, WORDS("limit", "tol", "spec", "grenz", "abmass")) &&
           strpbrk(word, "0123456789") == NULL && strstr(word, "specimen") == NULL;
}

/* "+3 sigma" or "Average 1-5". Few words may have figures beside them, since "PP-12" may be a part. */
static bool names_a_numbered_statistic(Arena *arena, const char *word)
{
    static const char FIGURES[] = "0123456789+-±/*";
    const char *start = word + strspn(word, FIGURES);
    const char *stem = text_between(arena, start, start + strcspn(start, "0123456789+-/"));
    return word_is_among(stem, WORDS("sigma", "σ", "mean", "average", "avg", "xbar", "moyenne", "mittelwert",
                                     "total")) ||
           (text_equal(start, "s") && (word[0] == '+' || word[0] == '-'));
}

bool names_a_summary(Arena *arena, const char *label)
{
    if (label[strspn(label, "0123456789+-.,eE ")] == '\0') {
        return false;
    }
    const char *word = sheet_word(arena, label);
    word = without_hyphens(arena, text_between(arena, word, word + strcspn(word, ":=")));
    for (size_t i = 0; i < COUNT(LABELS); i++) {
        if (word_is_among(word, LABELS[i])) {
            return true;
        }
    }
    return names_a_limit(word) || names_a_numbered_statistic(arena, word);
}
