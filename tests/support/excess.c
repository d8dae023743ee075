#include "support/excess.h"

#include <stdio.h>
#include <unistd.h>

#include "support/testing.h"

#define MODEL "check", "m.yaml"
#define STACK "check", "s.csv"
#define MEASURED "diagnose polytopes/flange.yaml --measured", "p.csv"
#define POLYTOPE "poly info", "p.ine"
#define VARIABLE "polytol: 1\nvariables:\n  x: "
#define PARAMETER "polytol: 1\nvariables: {x: 1}\nparameters:\n  p: "
#define FEATURES "polytol: 1\nparts:\n  a:\n    features:\n"
#define FRAMES(count)                                                                                        \
    "{type: frame, at: [1, 0, 0], pattern: {count: " count ", at: [0, 0, 0], axis: [0, 0, 1]}}\n"
#define TEN(text) text text text text text text text text text text

const Excess EXCESSES[] = {
    {"a model's size", MODEL, "polytol: 1\n", NULL, (8 << 20) + 1, "", "larger than 8 MB"},
    {"values in a list", MODEL, "a: [", "1,", 300000, "1]", "over 300000 values"},
    {"values in small lists", MODEL, "a: [", "[[1]],", 100000, "1]", "over 300000 values"},
    {"values in small maps", MODEL, "a:\n", "- a: b\n", 100000, "", "over 300000 values"},
    {"aliases of aliases", MODEL, "a: &a [1, 1]\n", "k#: &a [*a, *a, *a]\n", 40, "", "over 300000 values"},
    {"aliases of a long text", MODEL, "a: &a ", "1+", 500000, "1\nb: [" TEN(TEN("*a, ")) "]",
     "over 300000 values"},
    {"merged keys", MODEL, "a: &a\n", "  k#: 1\n", 40000, "b: {<<: *a}\nc: {<<: *a}", "over 300000 values"},
    {"anchors", MODEL, "", "k#: &a# 1\n", 1001, "", "more than 1000 anchors"},
    {"nested lists", MODEL, "a: ", "[", 1000000, "", "more than 64 deep"},
    {"nested brackets", MODEL, PARAMETER, "(", 1000000, "", "more than 64 deep"},
    {"a tower of powers", MODEL, PARAMETER, "2^", 100000, "2", "more than 64 deep"},
    {"parameters that wait", MODEL, PARAMETER, "p#\n  p#: ", 50000, "1", "more than 64 later ones"},
    {"terms of an expression", MODEL, PARAMETER, "1+", 1000000, "1", "more than 20000 terms"},
    {"a dimension's length", MODEL, VARIABLE, "0 ", 500000, "1/+1", "more than 4000 characters"},
    {"a number in a model", MODEL, PARAMETER "1e10", "", 0, "", "larger than 1e+09"},
    {"an exponent in a model", MODEL, PARAMETER "9^9^9", "", 0, "", "no finite value"},
    {"a pattern's count", MODEL, FEATURES "      f: " FRAMES("1e9"), "", 0, "", "from 1 to 10000"},
    {"features", MODEL, FEATURES, "      f#: " FRAMES("9000"), 100, "", "more than 10000 features"},
    {"an outline's points", MODEL,
     FEATURES "      f: {type: plane, at: [0, 0, 0], normal: [0, 0, 1], outline: [", "[#, 0, 0], ", 1001,
     "]}", "at most 1000"},
    {"gaps", MODEL, VARIABLE "1\ngaps: [", "g#, ", 2001, "]", "at most 2000"},
    {"a stack-up's rows", STACK, "name,nominal,tolerance\n", "r#,1,0.1\n", 100001, "",
     "more than 100000 rows"},
    {"a stack-up's quantities", STACK, "name,nominal,tolerance,quantity\nshim,1,0.1,1e9\n", "", 0, "",
     "more than 100000 dimensions"},
    {"a table's size", MEASURED, "feature\n", NULL, (64 << 20) + 1, "", "larger than 64 MB"},
    {"a table's columns", MEASURED, "feature", ",c#", 1000, "", "more than 1000 cells"},
    {"a table's line", MEASURED, "feature\n", "word", 300000, "", "longer than 1 MB"},
    {"a table's cells", MEASURED, "feature,dx\n", TEN(TEN(",,,,,")) "1\n", 20000, "",
     "more than 10000000 cells"},
    {"a polytope file's size", POLYTOPE, "begin\n", NULL, (256 << 20) + 1, "", "larger than 256 MB"},
    {"a polytope's dimension", POLYTOPE, "begin\n1 1000000000 real\n", "", 0, "end", "from 2 to 501"},
    {"the same for politopix", "poly info", "p.ptop", "501 1 0\n", "", 0, "", "from 1 to 500"},
    {"rows that are only announced", POLYTOPE, "begin\n2000000000 2 real\n1 1\n", "", 0, "end",
     "there are 1"},
    {"words in a line", POLYTOPE, "begin\n1 2 real\n", "1 ", 1000001, "\nend", "more than 1000000 words"},
    {"an exponent in a polytope", POLYTOPE, "begin\n1 2 rational\n1 1e999999999\n", "", 0, "end",
     "within 400"},
    {"a number's digits", POLYTOPE, "begin\n1 2 real\n1 ", "7777777777", 200000, ".5\nend",
     "more than 20000 characters"},
    {"a common denominator", POLYTOPE, "begin\n1 501 rational\n", "1/" TEN(TEN("7")) "# ", 501, "\nend",
     "more than 20000 digits"},
    {0},
};

static void write_piece(FILE *file, const char *piece, size_t number)
{
    for (const char *mark = NULL; (mark = strchr(piece, '#')) != NULL; piece = mark + 1) {
        fprintf(file, "%.*s%zu", (int)(mark - piece), piece, number);
    }
    fputs(piece, file);
}

const char *excess_arguments(Arena *arena, const Excess *excess)
{
    const char *path = scratch_file(arena, excess->file, excess->start);
    if (excess->piece == NULL) {
        assert_int_equal(truncate(path, (off_t)excess->count), 0);
    } else {
        FILE *file = fopen(path, "ae");
        assert_non_null(file);
        for (size_t i = 0; i < excess->count; i++) {
            write_piece(file, excess->piece, i);
        }
        fputs(excess->end, file);
        assert_int_equal(fclose(file), 0);
    }
    return text_format(arena, "%s %s", excess->command, path);
}
