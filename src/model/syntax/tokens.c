#include "model/syntax/tokens.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/words.h"
#include "model/limits.h"
#include "model/syntax/expression.h"

/* Diameter signs are passed over too. */
static const char *skip_spaces(const char *text)
{
    static const char *const SPACES[] = {" ", "\t", "\n", "\u00A0", "\u202F", "Ø", "ø", "⌀", "∅"};
    for (size_t i = 0; i < COUNT(SPACES);) {
        const bool found = text_starts_with(text, SPACES[i]);
        text += found ? strlen(SPACES[i]) : 0;
        i = found ? 0 : i + 1;
    }
    return text;
}

/* Each of these returns the end of the token. */

static const char *read_figure(Arena *arena, Token *token)
{
    char *digits = text_between(arena, token->text, token->text + number_length(token->text));
    char *mark = strpbrk(digits, ".,");
    if (mark != NULL && isdigit((unsigned char)mark[1])) {
        *mark = '.';
        token->decimals = true;
    }
    char *end = NULL;
    token->kind = TOKEN_FIGURE;
    token->figure = strtod(digits, &end);
    return token->text + (end > digits ? end - digits : 1);
}

static const char *read_symbol(Token *token)
{
    static const struct {
        const char *symbol;
        TokenKind kind;
    } SYMBOLS[] = {{"±", TOKEN_BOTH_WAYS},  {"+/-", TOKEN_BOTH_WAYS}, {"+/−", TOKEN_BOTH_WAYS},
                   {"+-", TOKEN_BOTH_WAYS}, {"+−", TOKEN_BOTH_WAYS},  {"-+", TOKEN_BOTH_WAYS},
                   {"+", TOKEN_PLUS},       {"-", TOKEN_MINUS},       {"−", TOKEN_MINUS},
                   {"–", TOKEN_MINUS},      {"/", TOKEN_SLASH},       {"*", TOKEN_TIMES},
                   {"(", TOKEN_OPEN},       {")", TOKEN_CLOSE}};
    for (size_t i = 0; i < COUNT(SYMBOLS); i++) {
        if (text_starts_with(token->text, SYMBOLS[i].symbol)) {
            token->kind = SYMBOLS[i].kind;
            return token->text + strlen(SYMBOLS[i].symbol);
        }
    }
    const size_t length = name_length(token->text);
    token->kind = length > 0 ? TOKEN_NAME : TOKEN_OTHER;
    return token->text + (length > 0 ? length : 1);
}

const Token *tokens_of(Arena *arena, const char *text)
{
    LIST(Token) tokens = {0};
    PUSH(arena, tokens, (Token){.kind = TOKEN_EDGE, .text = text});
    int depth = 0;
    size_t terms = 0; /* past their limit the text is refused, whatever follows */
    for (const char *start = skip_spaces(text); *start != '\0' && terms <= MOST_EXPRESSION_STEPS;
         start = skip_spaces(text)) {
        Token token = {.text = start, .spaced = start > text, .bracketed = depth > 0};
        text = isdigit((unsigned char)*start) || *start == '.' ? read_figure(arena, &token)
                                                               : read_symbol(&token);
        depth += (token.kind == TOKEN_OPEN) - (token.kind == TOKEN_CLOSE);
        const Unit unit = unit_at(skip_spaces(text), 1);
        if (unit.length > 0 &&
            (token.kind == TOKEN_FIGURE || token.kind == TOKEN_NAME || token.kind == TOKEN_CLOSE)) {
            text = skip_spaces(text) + unit.length;
            token.microns = unit.fine;
        }
        terms += token.kind == TOKEN_FIGURE || token.kind == TOKEN_NAME;
        PUSH(arena, tokens, token);
    }
    PUSH(arena, tokens, (Token){.kind = TOKEN_EDGE, .text = text});
    return tokens.items + 1;
}
