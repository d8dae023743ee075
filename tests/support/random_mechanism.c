#include "support/random_mechanism.h"

enum { MOST_PLATES = 3 };
static const double THICKNESS = 20;

typedef struct {
    Arena *arena;
    Dice dice;
    Pose pose;
    Names features[MOST_PLATES + 1], joints;
} Generator;

Pose random_pose(Dice *dice)
{
    double numbers[7];
    for (size_t i = 0; i < COUNT(numbers); i++) {
        numbers[i] = roll_between(dice, -1, 1);
    }
    return (Pose){vector_normalise((Vector){numbers[0], numbers[1], numbers[2]}), 3 * numbers[3],
                  vector_scale(2e4, (Vector){numbers[4], numbers[5], numbers[6]}), true, 0};
}

static const char *written(const Generator *generator, Vector vector)
{
    const int decimals = generator->pose.decimals > 0 ? generator->pose.decimals : 17;
    return text_format(generator->arena, "[%.*f, %.*f, %.*f]", decimals, vector.x, decimals, vector.y,
                       decimals, vector.z);
}

static const char *direction(const Generator *generator, double x, double y, double z)
{
    return written(generator, vector_turn((Vector){x, y, z}, generator->pose.axis, generator->pose.angle));
}

static const char *point(const Generator *generator, double x, double y, double z)
{
    const Vector turned = vector_turn((Vector){x, y, z}, generator->pose.axis, generator->pose.angle);
    return written(generator, vector_add(turned, 1, generator->pose.shift));
}

static bool chance(Generator *generator, double probability)
{
    return roll_between(&generator->dice, 0, 1) < probability;
}

static const char *tolerances(Generator *generator, const char *datum, bool of_size)
{
    Text text = {.arena = generator->arena};
    const double zone = roll_between(&generator->dice, 0.002, 0.03);
    const char *datums =
        datum != NULL && chance(generator, 0.4) ? text_format(generator->arena, ", datums: [%s]", datum) : "";
    if (chance(generator, 0.85)) {
        text_add(&text, ", position: {zone: %.4f%s%s}", zone, datums,
                 of_size && chance(generator, 0.3) ? ", modifier: mmc" : "");
        if (chance(generator, 0.25)) {
            text_add(&text, ", orientation: {zone: %.4f%s}", zone / 3, datums);
        }
    }
    return text_string(&text);
}

static void add_joint(Generator *generator, const char *name, const char *first, const char *second)
{
    const bool reversed = generator->pose.reversed;
    PUSH(generator->arena, generator->joints,
         text_format(generator->arena, "  %s: {between: [%s, %s]}", name, reversed ? second : first,
                     reversed ? first : second));
}

static void add_face(Generator *generator, int plate, const char *name, double z, double up)
{
    const char *shape = chance(generator, 0.4)
                            ? "radius: 70"
                            : text_format(generator->arena, "outline: [%s, %s, %s, %s]",
                                          point(generator, -60, -55, z), point(generator, 65, -55, z),
                                          point(generator, 60, 60, z), point(generator, -60, 55, z));
    const char *zones = tolerances(generator, up > 0 && plate > 0 ? "bottom" : NULL, false);
    PUSH(generator->arena, generator->features[plate],
         text_format(generator->arena, "      %s: {type: plane, at: %s, normal: %s, %s%s}", name,
                     point(generator, 0, 0, z), direction(generator, 0, 0, up), shape, zones));
}

static void add_cylinder(Generator *generator, int part, const char *name, const char *type, Vector at,
                         double length, double diameter, const char *datum)
{
    const char *zones = tolerances(generator, datum, true);
    PUSH(generator->arena, generator->features[part],
         text_format(generator->arena,
                     "      %s: {type: %s, at: %s, axis: %s, length: %g, diameter: %.4f ±0.004%s}", name,
                     type, point(generator, at.x, at.y, at.z), direction(generator, 0, 0, 1), length,
                     diameter, zones));
}

/* Pins stand on the plate below. With two, the second may ride in a slot that points at the first. */
static void add_pins(Generator *generator, int plate)
{
    Arena *arena = generator->arena;
    const double z = THICKNESS * (plate - 1);
    const int count = roll_integer(&generator->dice, 2, 3);
    const double length = chance(generator, 0.5) ? 0 : 12;
    const double start = roll_between(&generator->dice, 0, 6);
    for (int i = 0; i < count; i++) {
        const double angle = start + 2 * M_PI * i / count;
        const Vector at = {40 * cos(angle), 40 * sin(angle), z};
        const double size = 8 + roll_between(&generator->dice, 0.025, 0.07);
        const char *pin = text_format(arena, "pin%d", i);
        const char *hole = text_format(arena, "hole%d", i);
        add_cylinder(generator, plate - 1, pin, "shaft", at, length, 8, "top");
        if (count == 2 && i == 1 && chance(generator, 0.5)) {
            const char *zones = tolerances(generator, "bottom", true);
            PUSH(arena, generator->features[plate],
                 text_format(arena,
                             "      %s: {type: slot, at: %s, normal: %s, outline: [%s, %s, %s, %s], width: "
                             "%.4f ±0.004%s}",
                             hole, point(generator, at.x, at.y, z),
                             direction(generator, -sin(angle), cos(angle), 0),
                             point(generator, 0.9 * at.x, 0.9 * at.y, z - 1),
                             point(generator, 1.1 * at.x, 1.1 * at.y, z - 1),
                             point(generator, 1.1 * at.x, 1.1 * at.y, z + 10),
                             point(generator, 0.9 * at.x, 0.9 * at.y, z + 10), size, zones));
        } else {
            add_cylinder(generator, plate, hole, "hole", at, length, size, "bottom");
        }
        add_joint(generator, text_format(arena, "fit%d_%d", plate, i),
                  text_format(arena, "p%d.%s", plate - 1, pin), text_format(arena, "p%d.%s", plate, hole));
    }
}

static void add_lines(Text *text, Names lines, bool reversed)
{
    for (size_t i = 0; i < lines.count; i++) {
        text_add(text, "%s\n", lines.items[reversed ? lines.count - 1 - i : i]);
    }
}

const char *random_mechanism(Arena *arena, uint64_t seed, Pose pose)
{
    Generator generator = {.arena = arena, .dice = {seed * 7919 + 1}, .pose = pose};
    const int plates = chance(&generator, 0.6) ? 2 : MOST_PLATES;
    const int last = plates - 1;
    for (int plate = 0; plate < plates; plate++) {
        add_face(&generator, plate, "top", THICKNESS * plate, 1);
        if (plate > 0) {
            add_face(&generator, plate, "bottom", THICKNESS * (plate - 1), -1);
            add_joint(&generator, text_format(arena, "seat%d", plate),
                      text_format(arena, "p%d.top", plate - 1), text_format(arena, "p%d.bottom", plate));
            add_pins(&generator, plate);
        }
    }
    const bool looped = chance(&generator, 0.4);
    if (looped) {
        add_cylinder(&generator, plates, "rod", "shaft", (Vector){5, 0, -15}, THICKNESS * plates, 10, NULL);
        add_cylinder(&generator, 0, "bush", "hole", (Vector){5, 0, -15}, 10, 10.06, "top");
        add_cylinder(&generator, last, "bush", "hole", (Vector){5, 0, THICKNESS * last - 10}, 10, 10.06,
                     "bottom");
        add_joint(&generator, "low_bush", "p0.bush", text_format(arena, "p%d.rod", plates));
        add_joint(&generator, "high_bush", text_format(arena, "p%d.bush", last),
                  text_format(arena, "p%d.rod", plates));
    }
    Text text = {.arena = arena};
    text_add(&text, "polytol: 1\nname: Random\nparts:\n");
    for (int i = 0; i < plates + looped; i++) {
        const int part = pose.reversed ? plates + looped - 1 - i : i;
        text_add(&text, "  p%d:\n    features:\n", part);
        add_lines(&text, generator.features[part], pose.reversed);
    }
    text_add(&text, "joints:\n");
    add_lines(&text, generator.joints, pose.reversed);
    const char *between = text_format(arena, "of: p%d.top, from: p0.top, at: %s", last,
                                      point(&generator, 30, 20, THICKNESS * plates));
    const double limit = roll_between(&generator.dice, 0.03, 0.06) * last;
    text_add(&text, "requirements:\n  side: {type: shift, %s, along: %s, min: %.4f, max: %.4f}\n", between,
             direction(&generator, 0.6, 0.8, 0), -limit, limit);
    text_add(&text, "  tilt: {type: rotation, %s, about: %s, max: %.5f}\n", between,
             direction(&generator, 1, 0, 0), limit / 200);
    text_add(&text, "  wander: {type: radial, %s, axis: %s, max: %.4f}\n", between,
             direction(&generator, 0, 0, 1), 1.3 * limit);
    return text_string(&text);
}
