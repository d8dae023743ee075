/* The words by which a stack-up says plus or minus, and yes or no. */
#include <string.h>

#include "model/stack/sheet.h"

int direction_of(Arena *arena, const char *text)
{
    static const char *const SPELLINGS[][2] = {{"+", "-"},
                                               {"1", "-1"},
                                               {"+1", "-1"},
                                               {"plus", "minus"},
                                               {"plus", "moins"},
                                               {"positive", "negative"},
                                               {"pos", "neg"},
                                               {"positif", "negatif"},
                                               {"add", "subtract"},
                                               {"add", "sub"},
                                               {"increasing", "decreasing"},
                                               {"augmentant", "diminuant"},
                                               {"positiv", "negativ"},
                                               {"vergrossernd", "verkleinernd"},
                                               {"rechts", "links"},
                                               {"right", "left"},
                                               {"forward", "reverse"},
                                               {"forward", "backward"},
                                               {"increase", "decrease"},
                                               {">", "<"},
                                               {"->", "<-"},
                                               {"→", "←"},
                                               {"up", "down"},
                                               {"↑", "↓"}};
    const char *word = strchr(text, '.') == NULL ? sheet_word(arena, text) : text;
    for (size_t i = 0; i < 2 * COUNT(SPELLINGS); i++) {
        if (text_equal(word, SPELLINGS[i / 2][i % 2])) {
            return i % 2 == 0 ? 1 : -1;
        }
    }
    return 0;
}

bool read_stack_answer(const StackSheet *table, size_t row, StackColumn column)
{
    const Cell cell = sheet_cell(&table->sheet, row, column);
    const char *word = sheet_word(table->sheet.arena, cell.text);
    const bool yes = word_is_among(word, WORDS("yes", "y", "true", "oui", "vrai", "ja", "wahr", "1", "x"));
    if (!yes && !word_is_among(word, WORDS("no", "n", "false", "non", "faux", "nein", "falsch", "0"))) {
        fail_at(table->sheet.arena, cell.place, "'%s' needs yes or no, not '%.40s'",
                table->sheet.columns[column].names[0], cell.text);
    }
    return yes;
}
