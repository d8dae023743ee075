#include "support/drawings/callouts.h"

#include "support/drawings/blanks.h"

#define PLANE(at, normal, corners) "{type: plane, at: " at ", normal: " normal ", outline: [" corners "]"
#define BASE "A: " PLANE("[0,0,0]", "[0,0,-1]", "[0,0,0], [90,0,0], [90,60,0], [0,60,0]")
#define SIDE "B: " PLANE("[0,0,0]", "[0,-1,0]", "[0,0,0], [90,0,0], [90,0,20], [0,0,20]")
#define END "C: " PLANE("[0,0,0]", "[-1,0,0]", "[0,0,0], [0,60,0], [0,60,20], [0,0,20]")
#define CORNER                                                                                               \
    BASE "<|, position: #>}, " SIDE "<|, position: {zone: #, datums: [A]}>}, " END                           \
         "<|, position: {zone: #, datums: [A, B]}>}, "
#define TOP PLANE("[20,20,20]", "[0,0,1]", "[5,7,20], [41,4,20], [33,48,20]")
#define STEP PLANE("[70,20,12]", "[0,0,1]", "[52,9,12], [88,3,12], [79,57,12]")
#define RAMP PLANE("[60,20,30]", "[3,0,4]", "[60,0,30], [80,5,15], [72,50,21], [60,41,30]")
#define HOLE(x, y) "{type: hole, at: [" #x "," #y ",0], axis: [0,0,1], length: 12, diameter: 8"
#define JOURNAL(x, length) "{type: shaft, at: [" #x ",0,0], axis: [1,0,0], length: " #length ", diameter: 9"
#define HOLES "f: " HOLE(20, 15) " ~, pattern: {also_at: [[71,19,0], [38,47,0]]}, position: "
#define BALL(datums)                                                                                         \
    "g: {type: sphere, at: [37,-21,44], diameter: 6, position: {zone: #, datums: [" datums "]}}"

/* Each has the features f and g, or a pattern f. */
static const struct {
    const char *features, *more;
} KINDS[] = {
    {CORNER "f: " TOP "}, g: " STEP "<|, parallelism: {zone: #, datums: [A]}>}",
     "dimensions: {d: {from: A, to: f, value: 20 ~}, e: <{from: f, to: g|{from: g, to: f>, value: 8 ~}}"},
    {CORNER "f: " HOLE(30, 20) "}, g: " HOLE(70, 50) "}",
     "dimensions: {x: {from: C, to: f, value: 30 ~}, y: {from: B, to: f, value: 20 ~}, "
     "u: {from: f, to: g, value: <50 ~|40 ~, along: [1,0,0]>}, v: {from: B, to: g, value: 50 ~}}"},
    {CORNER "f: " RAMP ", position: {zone: $, datums: [A, B, C]}}, g: " TOP "}",
     "dimensions: {w: {from: <A|g>, to: f, angle: <(atan(0.75))|(pi - atan(0.75))> +0.000002/-0.000005}}"},
    {CORNER HOLES "[{zone: $, datums: [A, B, C]}, {zone: #, datums: [A<|, B|, B, C>], composite: "
                  "<true|false><|, modifier: mmc>}]}",
     ""},
    {CORNER HOLES "[{zone: #, along: [3,4,0], datums: [A, B, C]<|, modifier: lmc>}, {zone: #, along: "
                  "<[4,-3,0]|[1,0,0]>, datums: [A, B, C]}]}",
     ""},
    {CORNER "f: " RAMP ", profile: {zone: $, datums: [A, B, C], unequal: <0|#>}}, "
            "g: " HOLE(30, 20) ", profile: {zone: $, datums: [A, B, C], unequal: <0|#>}}",
     ""},
    {CORNER "f: " TOP "}, g: " RAMP "}, h: " HOLE(30, 20) "}",
     "groups: {G: {features: [f, g, h], profile: [{zone: $, datums: [A, B, C]}, {zone: #<|, datums: [A]|, "
     "datums: [A, B], composite: true>}]}}"},
    {"e: " TOP "}, f: " STEP "}, " SIDE "}, " END "}, " BALL("<e-f|F>, B, C"),
     "groups: {F: {features: [e, f], profile: #}}"},
    {"e: " JOURNAL(0, 20) ", runout: {zone: #, datums: [e-f]}}, f: " JOURNAL(
         70, 12) ", runout: {zone: #, datums: [e-f]}}, "
                 "g: " JOURNAL(95, 30) ", runout: {zone: #, datums: [e-f]}}",
     ""},
    {BASE "}, e: " HOLE(20, 15) " ~, position: {zone: #, datums: [A]}}, f: " HOLE(
         70, 40) " ~, position: {zone: #, datums: [A]}}, " BALL("A, <e-f|e(M)-f(M)>"),
     ""},
    {"e: " TOP ", position: #, targets: {T: [[9,9,20], [31,40,20]]}}, f: " STEP
     ", position: #, targets: {T: [[75,20,12]]}}, " SIDE
     ", position: #, targets: {U: [[10,0,5], [80,0,9]]}}, " END
     ", position: #, targets: {V: [[0,20,7]]}}, " BALL("T, U, V"),
     ""},
    {BASE "}, e: " HOLE(45, 30) " ~, position: {zone: #, datums: [A]}}, " SIDE "}, "
                                "f: " HOLE(20, 15) ", position: {zone: #, datums: [A, e (M), B]}}, g: " HOLE(
                                    70, 40) ", position: {zone: #, datums: [A, e (M), B]}}",
     "standard: <iso|asme>"},
};

size_t callout_kind_count(void)
{
    return COUNT(KINDS);
}

const char *random_callouts(Arena *arena, size_t kind, Dice *dice)
{
    Text text = {.arena = arena};
    text_add(&text, "polytol: 1\nparts:\n  p:\n    features: {o: {type: frame, at: [9, 4, 2]}, ");
    write_filled(&text, KINDS[kind].features, dice);
    text_add(&text, "}\n    ");
    write_filled(&text, KINDS[kind].more, dice);
    const bool pattern = strstr(KINDS[kind].features, "pattern") != NULL;
    text_add(&text, "\nrequirements:\n");
    for (int i = 0; i < 2; i++) {
        text_add(&text, "  r%d: {type: shift, of: \"p.%s\", from: \"p.%s\", ", i, pattern ? "f[2]" : "g",
                 i == 0    ? "o"
                 : pattern ? "f[1]"
                           : "f");
        write_filled(&text, "along: [<1|-2|3>, <2|-1|5>, <1|-3|4>], at: [<10|55>, <-8|31>, <6|27>]}\n", dice);
    }
    return text_string(&text);
}
