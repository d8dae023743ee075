#include "model/mechanism/poses.h"

#include <string.h>

#include "model/limits.h"

/* A parameter, and its value at each pose. */
typedef struct {
    const Node *name;
    NumberList values;
} Course;

typedef LIST(Course) Courses;

/* A setting holds its parameter at one value. */
static Courses read_courses(Reader *reader, const Node *map)
{
    Courses courses = {0};
    for (size_t i = 0; i < map->keys.count; i++) {
        const Node *name = map->keys.items[i];
        const Course course = {name, read_series(reader, map->items.items[i], "its poses", MOST_POSES)};
        if (find_parameter(reader, name->place, name->text)->is_set) {
            add_note(reader->arena, &reader->notes, "'%s' is set, so its 'poses' are left out.", name->text);
            continue;
        }
        if (courses.count > 0 && course.values.count != courses.items[0].values.count) {
            fail_at(reader->arena, name->place,
                    "'%s' has %zu poses and '%s' has %zu; they move together, so give each as many",
                    name->text, course.values.count, courses.items[0].name->text,
                    courses.items[0].values.count);
        }
        PUSH(reader->arena, courses, course);
    }
    return courses;
}

static void note_course(Reader *reader, const Course *course)
{
    Text values = {.arena = reader->arena};
    for (size_t i = 0; i < course->values.count; i++) {
        text_add(&values, "%s%.4g", i > 0 ? ", " : "", course->values.items[i]);
    }
    add_note(
        reader->arena, &reader->notes,
        "From pose[1] on, %s is %s. The parts are the same throughout; nothing is known between the poses.",
        course->name->text, text_string(&values));
}

static void enter_pose(Reader *reader, const Reader *drawn, Courses courses, size_t pose)
{
    Settings settings = settings_of(reader->arena, drawn->parameters.items, drawn->parameters.count);
    for (size_t i = 0; i < courses.count; i++) {
        const Course *course = &courses.items[i];
        PUSH(reader->arena, settings,
             (ptol_setting){course->name->text,
                            text_format(reader->arena, "%.17g", course->values.items[pose])});
    }
    reader_enter(reader, &(Reader){.prefix = text_format(reader->arena, "pose[%zu]", pose + 1)});
    read_parameters(reader, drawn->parameter_map, settings.items, settings.count);
}

const char *name_without_pose(const char *name)
{
    return name + strcspn(name, ".") + 1;
}

static bool stays_still(Poses poses, size_t part)
{
    const Placement first = placement_of(poses.list[0].parts.items[part]);
    double moved = 0;
    for (size_t i = 1; i < poses.count; i++) {
        moved += placement_distance(first, placement_of(poses.list[i].parts.items[part]));
    }
    return moved == 0;
}

static size_t find_still_part(Reader *reader, Poses poses, Place place)
{
    const size_t count = poses.list[0].parts.count;
    size_t still = count;
    size_t moving = 0;
    for (size_t i = 1; i < poses.count; i++) {
        if (poses.list[i].parts.count != count) {
            fail_at(reader->arena, place, "pose[%zu] has other parts than pose[1]; a pose may only move them",
                    i + 1);
        }
    }
    for (size_t part = count; part-- > 0;) {
        const bool stays = stays_still(poses, part);
        still = stays ? part : still;
        moving += !stays;
    }
    if (still == count && count > 0) {
        fail_at(reader->arena, place, "every part moves with the poses; keep one of them in its place");
    }
    if (moving == 0 && poses.count > 1) {
        add_note(reader->arena, &reader->warnings,
                 "No part moves from one pose to the next. Use the parameter of 'poses' in a 'place'.");
    }
    return still;
}

Poses read_poses(Reader *reader, Mechanism *mechanism, const Node *document)
{
    const Node *map = optional_section(reader, document, "poses");
    const Courses courses = read_courses(reader, map);
    Poses poses = {.count = courses.count > 0 ? courses.items[0].values.count : 1};
    poses.list = NEW(reader->arena, Instances, poses.count);
    const Reader drawn = *reader;
    for (size_t i = 0; i < poses.count; i++) {
        if (courses.count > 0) {
            enter_pose(reader, &drawn, courses, i);
        }
        poses.list[i] = read_instances(reader, mechanism, document, poses.count);
    }
    for (size_t i = 0; i < courses.count; i++) {
        note_course(reader, &courses.items[i]);
    }
    poses.still = find_still_part(reader, poses, map->place);
    mechanism->pose_count = poses.count;
    return poses;
}

void repeat_part(const Reader *reader, const Mechanism *mechanism, Part *part, size_t original)
{
    const Part *first = &mechanism->parts.items[original];
    if (part->digest != first->digest || part->feature_map != first->feature_map) {
        fail_at(
            reader->arena, part->place,
            "the part '%s' is not the same at every pose; use the parameter of 'poses' in its 'place', and "
            "not in its features or its temperature",
            part->name);
    }
    const Placement before = placement_of(first->instance);
    const Placement after = placement_of(part->instance);
    part->is_repeat = true;
    part->original = original;
    for (int axis = 0; axis < 3; axis++) {
        part->turn.axes[axis] = placed_direction(&after, own_direction(&before, vector_unit(axis)));
    }
}
