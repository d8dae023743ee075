/* What the readers share: a file as lines of words, and words as rows of numbers. */
#ifndef POLYTOPE_FORMATS_WORDS_H
#define POLYTOPE_FORMATS_WORDS_H

#include "polytope/polyhedron.h"

/* Follows a comment sign in what we write from floating point, and precedes the noise. */
#define ROUNDED_MARK "rounded by polytol; relative noise"

typedef struct {
    const char *text;
    size_t line, column;
} Word;

typedef LIST(Word) WordList;

typedef struct {
    Arena *arena;
    const char *path;
    char *rest;
    size_t line;
    WordList words;      /* of the current line */
    double stated_noise; /* after ROUNDED_MARK, or 0 */
} WordReader;

WordReader word_reader(Arena *arena, const char *path);
/* Moves to the next line that has words. At the end it returns false and leaves none. */
bool next_line(WordReader *reader);
Place word_place(const WordReader *reader, Word word);
Place line_place(const WordReader *reader);

bool word_is(Word word, const char *keyword);
bool word_starts_number(Word word);
/* A whole number from `least` to `most`. `what` names it in the message. */
size_t word_count(const WordReader *reader, Word word, const char *what, size_t least, size_t most);

/* Adds the row that the next `rows->width` words spell: integers, fractions or decimals. */
Row words_add_row(const WordReader *reader, const Word *words, Rows *rows);
/* The noise that the file states, or that the digits of these numbers suggest. */
double words_noise(const WordReader *reader, const WordList *numbers);
/* "PATH:LINE" */
const char *word_origin(const WordReader *reader, Word word);

#endif
