#include "support/drawings/fits.h"

#include "support/drawings/blanks.h"

/* These end a feature. */
#define PLACED "<|, position: #>}"
#define ROUND(type, at, length, size)                                                                        \
    "{type: " type ", at: [" at "], axis: [0,0,1], length: " length ", diameter: " size PLACED
#define HOLE(at, length, size) ROUND("hole", at, length, "10 " size)
#define PIN(at, length, size) ROUND("shaft", at, length, "10 " size)
#define BALL(at, size) "{type: sphere, at: [" at "], diameter: " size " ~" PLACED
#define FACE(at, normal, shape) "{type: plane, at: [" at "], normal: [" normal "], " shape ", position: $}"
#define FLOOR "face: " FACE("0,0,0", "0,0,1", "radius: 60")
#define FOOT "face: " FACE("0,0,0", "0,0,-1", "<radius: 14|outline: [[-24,-10,0], [24,-10,0], [7,20,0]]>")
#define SIDE(normal) FACE("-30,0,5", normal, "outline: [[-30,-19,2], [-30,24,3], [-30,17,12], [-30,-8,15]]")
#define END(normal) FACE("0,-30,5", normal, "outline: [[-11,-30,2], [14,-30,4], [3,-30,13]]")
#define WALLS(type, size)                                                                                    \
    "{type: " type ", at: [5,0,9], normal: [0,1,0], outline: [[5,0,9]], width: 4 " size PLACED
#define JOINT(name, more) name ": {between: [a." name ", b." name "]" more "}"
#define TWO_HOLES(size) FLOOR ", f: " HOLE("-20,0,0", "0", size) ", g: " HOLE("25,0,0", "0", size)
#define TWO_PINS FOOT ", f: " PIN("-20,0,0", "0", "~") ", g: " PIN("25,0,0", "0", "~")
#define DIAMOND ", diamond: <[0,1,0]|{along: [0,1,0], land: 3}|{along: [1,4,0], land: 1}>"
#define BEARINGS(size) "f: " HOLE("0,0,0", "0", size) ", g: " HOLE("0,0,50", "0", size)
#define JOURNALS "f: " PIN("0,0,0", "0", "~") ", g: " PIN("0,0,50", "0", "~")
#define LOAD(name, force, at) name ": {part: b, against: a, force: [" force "], at: [" at "]}"
#define SIDEWAYS(name) LOAD(name, "<3|-5|1>, <2|-7|0>, 0", "0, 0, <20|-15|80>")

/* The measures that the joints hold. */
#define ANY_WAY "along: [<1|-2|3>, <2|-1|5>, <1|-3|4>]"
#define ANYWHERE ANY_WAY ", at: [<10|55>, <-8|31>, <6|27>]"
#define ON_AXIS ANY_WAY ", at: [0, 0, <-12|9|40>]"
#define ACROSS_AXIS "along: [<1|-2>, <2|-1|0>, 0], at: [0, 0, <-12|9|70>]"
#define TOWARD_CENTRE(height) "along: [1,0,0], at: [5, 0, " height "]"

/* The requirements are between the parts a and b. A third part, c, has its features in `third`. */
static const struct {
    const char *a, *b, *third, *joints, *measure, *more;
} KINDS[] = {
    {"f: " HOLE("0,0,0", "20", "~"), "f: " PIN("0,0,-4", "30", "~"), NULL,
     JOINT("f", ", contact: transition"), ACROSS_AXIS, ""},
    {FLOOR ", f: " HOLE("0,0,0", "<0|20>", "~"), FOOT ", f: " PIN("0,0,0", "20", "~"), NULL,
     JOINT("face", "") ", " JOINT("f", ", contact: transition"), ON_AXIS, ""},
    {TWO_HOLES("~"), TWO_PINS, NULL,
     JOINT("face", "") ", " JOINT("f", ", contact: transition") ", " JOINT("g",
                                                                           ", contact: transition" DIAMOND),
     ANYWHERE, ""},
    {FLOOR ", f: " HOLE("0,0,0", "20", "~"), FOOT ", f: " PIN("0,0,0", "20", "^"), NULL,
     JOINT("face", "") ", " JOINT("f", ", contact: press"), ANYWHERE, ""},
    {FLOOR ", f: " HOLE("0,0,0", "20", "~") ", key: " WALLS("slot", "^"),
     FOOT ", f: " PIN("0,0,0", "20", "^") ", key: " WALLS("tab", "~"), NULL,
     JOINT("face", "") ", " JOINT("f", ", contact: press") ", " JOINT("key", ""), ANYWHERE, ""},
    {FLOOR ", f: " HOLE("0,0,0", "20", "^"), FOOT ", f: " PIN("0,0,0", "20", "~"), NULL,
     JOINT("face", ", after: [f]") ", " JOINT("f", "<|, contact: sliding|, load: [3,4,0]>"), ON_AXIS, ""},
    {FLOOR ", side: " SIDE("1,0,0") ", end: " END("0,1,0"),
     FOOT ", side: " SIDE("-1,0,0") ", end: " END("0,-1,0"), NULL,
     JOINT("face", "") ", " JOINT("side", ", after: [face]") ", " JOINT("end", ", after: [side]"), ANYWHERE,
     ""},
    {"f: " PIN("0,0,0", "20", "~"), "f: " PIN("10,0,3", "25", "~"), NULL, JOINT("f", ""),
     TOWARD_CENTRE("<-9|11|35>"), ""},
    {"f: " ROUND("hole", "-15,0,0", "20", "40 ~"), "f: " PIN("0,0,3", "12", "~"), NULL, JOINT("f", ""),
     TOWARD_CENTRE("<-9|11|35>"), ""},
    {"f: " PIN("0,0,-10", "25", "~"),
     "f: {type: shaft, at: [10,-9,0], axis: [0,1,0], length: 20, diameter: 10 ~" PLACED, NULL, JOINT("f", ""),
     TOWARD_CENTRE("0"), ""},
    {"f: <{type: sphere, at: [0,0,0], diameter: 10|{type: socket, at: [25,0,0], diameter: 40|{type: shaft, "
     "at: [0,0,-8], axis: [0,0,1], length: 20, diameter: 10> ~" PLACED,
     "f: " BALL("8,0,0", "6"), NULL, JOINT("f", ""), TOWARD_CENTRE("0"), ""},
    {TWO_HOLES("^"), TWO_PINS, NULL, JOINT("face", "") ", " JOINT("f", "") ", " JOINT("g", DIAMOND), ANYWHERE,
     ""},
    {BEARINGS("^"), JOURNALS, NULL, JOINT("f", "") ", " JOINT("g", ""), ACROSS_AXIS,
     "loads: {" SIDEWAYS("one") ", " SIDEWAYS("other") "}"},
    {BEARINGS("~"), JOURNALS, NULL,
     JOINT("f", ", contact: transition") ", " JOINT("g", ", contact: transition"), ACROSS_AXIS,
     "loads: {" SIDEWAYS("one") "}"},
    {BEARINGS("^") ", h: " HOLE("0,0,30", "0", "^"), JOURNALS ", h: " PIN("0,0,30", "0", "~"), NULL,
     JOINT("f", "") ", " JOINT("g", "") ", " JOINT("h", ""), ACROSS_AXIS, "loads: {" SIDEWAYS("one") "}"},
    {BEARINGS("^") ", " FLOOR, JOURNALS ", " FOOT, NULL,
     JOINT("f", "") ", " JOINT("g", "") ", " JOINT("face", ", after: [f, g]"), ON_AXIS,
     "loads: {" SIDEWAYS("one") ", " LOAD("thrust", "0, 0, -1", "<0|4>, 0, 9") "}"},
    {BEARINGS("^") ", " FLOOR, JOURNALS ", face: {type: point, at: [0,0,0], normal: [0,0,-1]" PLACED, NULL,
     JOINT("f", "") ", " JOINT("g", "") ", " JOINT("face", ", contact: floating"), ON_AXIS,
     "loads: {" SIDEWAYS("one") ", " LOAD("thrust", "0, 0, -6", "<0|40>, 0, 9") "}"},
    {TWO_HOLES("^"), TWO_PINS, NULL,
     JOINT("face", "") ", " JOINT("f", "") ", " JOINT("g", ", diamond: [0,1,0]"), ANYWHERE,
     "loads: {" LOAD("one", "<3|-5>, <2|-7>, -1", "<-40|3|60>, 7, 0") "}"},
    {TWO_HOLES("^"), TWO_PINS, NULL,
     JOINT("face", "") ", " JOINT("f", "") ", " JOINT("g", "<|, diamond: [0,1,0]>"), ANYWHERE,
     "steps: [{joints: [face, f, g], fasten: [a, b]}]"},
    {TWO_HOLES("^"), TWO_PINS,
     "under: " FACE("0,0,0", "0,0,-1", "radius: 40") ", over: " FACE(
         "0,0,0", "0,0,1",
         "radius: 40") ", f: " PIN("-20,0,0", "0",
                                   "~") ", g: " PIN("25,0,0", "0",
                                                    "~") ", h: " HOLE("-20,0,0", "0",
                                                                      "^") ", k: " HOLE("25,0,0", "0", "^"),
     "p: {between: [a.face, c.under]}, q: {between: [a.f, c.f]}, r: {between: [a.g, c.g], diamond: [0,1,0]}, "
     "s: {between: [c.over, b.face]}, t: {between: [c.h, b.f]}, u: {between: [c.k, b.g], diamond: [0,1,0]}",
     ANYWHERE,
     "steps: <[{joints: [p, q, r, s, t, u], fasten: [a, b]}]|[{joints: [p, q, r], fasten: [a, c]}]|"
     "[{joints: [s, t, u], fasten: [c, b]}, {joints: [p, q, r], fasten: [a, c]}]>"},
    {FLOOR ", f: " HOLE("0,0,0", "20", "~"),
     "face: " FACE("0,0,4", "0,0,-1", "radius: 14") ", f: " PIN("0,0,4", "20", "^"),
     "under: " FACE("0,0,0", "0,0,-1", "radius: 12") ", over: " FACE("0,0,4", "0,0,1", "radius: 12"),
     JOINT("f", ", contact: press") ", <p: {between: [a.face, c.under]}, q: {between: [c.over, b.face]}|q: "
                                    "{between: [c.over, b.face]}, p: {between: [a.face, c.under]}>",
     ANYWHERE, ""},
};

size_t fit_kind_count(void)
{
    return COUNT(KINDS);
}

static void write_part(Text *text, const char *name, const char *features, Dice *dice)
{
    text_add(text, "      %s: {features: {o: {type: frame, at: [0, 0, 0]}, ", name);
    write_filled(text, features, dice);
    text_add(text, "}}\n");
}

const char *random_fits(Arena *arena, size_t kind, Dice *dice)
{
    Text text = {.arena = arena};
    write_filled(&text,
                 "polytol: 1\nparts:\n  m:\n<|    place: {at: [31, -17, 52], turn: {angle: 0.7, axis: [2, "
                 "-3, 5]}}\n>    parts:\n",
                 dice);
    write_part(&text, "a", KINDS[kind].a, dice);
    write_part(&text, "b", KINDS[kind].b, dice);
    if (KINDS[kind].third != NULL) {
        write_part(&text, "c", KINDS[kind].third, dice);
    }
    write_filled(&text,
                 text_format(arena, "    joints: {%s}\n    %s\n    requirements:\n", KINDS[kind].joints,
                             KINDS[kind].more),
                 dice);
    write_filled(&text,
                 text_format(arena, "      r: {type: shift, of: b.o, from: a.o, %s}\n", KINDS[kind].measure),
                 dice);
    return text_string(&text);
}
