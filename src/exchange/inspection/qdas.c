/* The Q-DAS ASCII transfer format. A line "Kkey/n text" describes characteristic n, or all of them if n is 0.
 * Values follow under K0001, or on lines without a key: one line a part, with 0x0F between characteristics
 * and 0x14 between a value and its attribute, date and so on. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "exchange/inspection/formats.h"
#include "exchange/limits.h"

enum {
    KEY_VALUE = 1,
    KEY_ATTRIBUTE = 2,
    KEY_PART_ID = 14,
    KEY_NUMBER = 2001,
    KEY_DESCRIPTION = 2002,
    KEY_TYPE = 2004,
    KEY_QUANTITY = 2009,
    KEY_NOMINAL = 2101,
    KEY_LOWER_LIMIT = 2110,
    KEY_UPPER_LIMIT = 2111,
    KEY_UNIT = 2142
};
/* The keys that describe a characteristic and are read. */
static const long FIELDS[] = {KEY_NUMBER,  KEY_DESCRIPTION, KEY_TYPE,        KEY_QUANTITY,
                              KEY_NOMINAL, KEY_LOWER_LIMIT, KEY_UPPER_LIMIT, KEY_UNIT};

enum { ATTRIBUTE_INVALID = 129, ATTRIBUTE_EMPTY = 255, ATTRIBUTE_FILLER = 256, ATTRIBUTE_IMPLAUSIBLE = 290 };
enum { TYPE_VARIABLE = 0, TYPE_CLASSIFIED = 2 };
enum { QUANTITY_IS_POSITION = 109, QUANTITY_IS_RADIUS = 201, QUANTITY_IS_DIAMETER = 202 };
enum { MOST_CHARACTERISTICS = 10000, KEY_DIGITS = 4 };

static const char BLANKS[] = " \t\x1A"; /* the last ends a file of DOS */

typedef struct {
    Cell cell;
    size_t part; /* from 1 */
    long attribute;
    const char *serial;
} Value;

typedef struct {
    Cell fields[COUNT(FIELDS)];
    LIST(Value) values;
} Channel;

typedef struct {
    Arena *arena;
    Place place;
    Channel every;
    LIST(Channel) channels;
    Names serials; /* of each part, where one is given for all its values */
    size_t parts;
    bool has_keyed_values; /* which do not say of which part they are */
} Transfer;

static bool has_key(const char *line)
{
    return line[0] == 'K' && strspn(line + 1, "0123456789") >= KEY_DIGITS;
}

static bool is_description(const char *text)
{
    text += strspn(text, " \t\n");
    return has_key(text) && strchr(" \t/", text[1 + KEY_DIGITS]) != NULL && strstr(text, "K200") != NULL;
}

bool is_qdas(Tab tab)
{
    return path_has_ending(tab.file, ".dfx") || is_description(tab.text);
}

static Channel *channel_at(Transfer *transfer, size_t number)
{
    if (number > MOST_CHARACTERISTICS) {
        fail_at(transfer->arena, transfer->place, "the file has more than %d characteristics, the limit",
                MOST_CHARACTERISTICS);
    }
    while (transfer->channels.count < number) {
        PUSH(transfer->arena, transfer->channels, (Channel){0});
    }
    return number == 0 ? &transfer->every : &transfer->channels.items[number - 1];
}

static Value *last_value(const Channel *channel)
{
    return channel->values.count > 0 ? &channel->values.items[channel->values.count - 1] : NULL;
}

/* A `part` of 0 is the one after the channel's last. */
static void add_value(Transfer *transfer, Channel *channel, const char *text, size_t part)
{
    const char *end = strchrnul(text, '\x14');
    const Value *last = last_value(channel);
    const Value value = {{trimmed_between(transfer->arena, text, end), transfer->place},
                         part > 0       ? part
                         : last != NULL ? last->part + 1
                                        : 1,
                         *end != '\0' ? strtol(end + 1, NULL, 10) : 0,
                         NULL};
    PUSH(transfer->arena, channel->values, value);
    transfer->parts = value.part > transfer->parts ? value.part : transfer->parts;
}

/* A serial number follows its part's values. Some gauges put it before them, and then it follows another. */
static void name_part(Transfer *transfer, Value *last, const char *serial)
{
    Names *serials = &transfer->serials;
    size_t part = last != NULL ? last->part : transfer->parts > 0 ? transfer->parts : 1;
    part += last == NULL && part <= serials->count && serials->items[part - 1] != NULL &&
            !text_equal(serials->items[part - 1], serial);
    while (serials->count < part) {
        PUSH(transfer->arena, *serials, NULL);
    }
    serials->items[part - 1] = serial;
    if (last != NULL) {
        last->serial = serial;
    }
}

/* An attribute follows its value, or under /0 all those of its part. */
static void mark_values(const Transfer *transfer, size_t number, long attribute)
{
    const size_t end = number > 0 ? number : transfer->channels.count;
    for (size_t i = number > 0 ? number - 1 : 0; i < end; i++) {
        Value *last = last_value(&transfer->channels.items[i]);
        if (last != NULL && (number > 0 || last->part == transfer->parts)) {
            last->attribute = attribute;
        }
    }
}

static size_t field_of(long key)
{
    size_t field = 0;
    while (field < COUNT(FIELDS) && FIELDS[field] != key) {
        field++;
    }
    return field;
}

static void take_field(Transfer *transfer, long key, size_t number, const char *text, size_t part)
{
    Channel *channel = channel_at(transfer, number);
    if (key == KEY_VALUE && number == 0) {
        fail_at(transfer->arena, transfer->place, "a value must be of one characteristic, and not of /0");
    }
    if (key == KEY_VALUE) {
        add_value(transfer, channel, text, part);
    } else if (key == KEY_PART_ID && text[0] != '\0') {
        name_part(transfer, last_value(channel), text);
    } else if (key == KEY_ATTRIBUTE) {
        mark_values(transfer, number, strtol(text, NULL, 10));
    } else if (key != KEY_PART_ID) {
        channel->fields[field_of(key)] = (Cell){text, transfer->place};
    }
}

static void read_line(Transfer *transfer, char *line)
{
    long key = KEY_VALUE;
    size_t number = 1;
    size_t part = 0;
    if (has_key(line)) {
        key = strtol(line + 1, &line, 10);
        number = *line == '/' ? strtoul(line + 1, &line, 10) : 1;
        if (key != KEY_VALUE && key != KEY_ATTRIBUTE && key != KEY_PART_ID &&
            field_of(key) == COUNT(FIELDS)) {
            return;
        }
        if (*line == '/') {
            fail_at(transfer->arena, transfer->place,
                    "values that are numbered, as in a study of a gauge, are not read; export them in order");
        }
        transfer->has_keyed_values |= key == KEY_VALUE;
    } else if (starts_with_number(line) || strpbrk(line, "\x0F\x14") != NULL) {
        part = transfer->parts + 1;
    } else {
        fail_at(transfer->arena, transfer->place,
                "'%.40s' is neither a field, such as K2002/1, nor values; remove it", line);
    }
    while (line != NULL) {
        const char *piece = strsep(&line, "\x0F");
        const char *text = trimmed_between(transfer->arena, piece, piece + strlen(piece));
        if (text[0] != '\0' || line != NULL) {
            take_field(transfer, key, number++, text, part);
        }
    }
}

static void read_lines(Transfer *transfer, Tab tab)
{
    transfer->place = (Place){tab.file, 0, 0};
    for (char *rest = text_copy(transfer->arena, tab.text); rest != NULL;) {
        char *line = strsep(&rest, "\n");
        line += strspn(line, BLANKS);
        transfer->place.line++;
        if (line[0] != '\0') {
            read_line(transfer, line);
        }
    }
}

/* Its own, or else that of all characteristics, or else empty. */
static Cell field(const Transfer *transfer, const Channel *channel, long key)
{
    const Cell cells[] = {channel->fields[field_of(key)], transfer->every.fields[field_of(key)]};
    for (size_t i = 0; i < COUNT(cells); i++) {
        if (cells[i].text != NULL && cells[i].text[0] != '\0') {
            return cells[i];
        }
    }
    return (Cell){"", transfer->place};
}

/* All but its value. Where only limits are given, their middle says from where a coordinate is measured. */
static Characteristic describe(const Transfer *transfer, const Channel *channel)
{
    Arena *arena = transfer->arena;
    const char *description = field(transfer, channel, KEY_DESCRIPTION).text;
    const char *number = field(transfer, channel, KEY_NUMBER).text;
    const long quantity = strtol(field(transfer, channel, KEY_QUANTITY).text, NULL, 10);
    Characteristic own = {.name = description[0] != '\0' ? description : number,
                          .feature = number,
                          .axis = "",
                          .aspect = quantity == QUANTITY_IS_DIAMETER   ? ASPECT_DIAMETER
                                    : quantity == QUANTITY_IS_RADIUS   ? ASPECT_RADIUS
                                    : quantity == QUANTITY_IS_POSITION ? ASPECT_POSITION
                                                                       : ASPECT_UNSAID};
    const char *unit = field(transfer, channel, KEY_UNIT).text;
    const Amount nominal = machine_amount(arena, field(transfer, channel, KEY_NOMINAL), unit);
    Amount middle = machine_amount(arena, field(transfer, channel, KEY_LOWER_LIMIT), unit);
    middle.number =
        (middle.number + machine_amount(arena, field(transfer, channel, KEY_UPPER_LIMIT), unit).number) / 2;
    own.amounts[AS_NOMINAL] = amount_is_filled(nominal) || isnan(middle.number) ? nominal : middle;
    return own;
}

/* NULL for a sound value. Q-DAS leaves the same ones out of its own statistics. */
static const char *doubt_of(Value value, bool *usable)
{
    const bool empty = value.attribute == ATTRIBUTE_EMPTY || value.attribute == ATTRIBUTE_FILLER ||
                       value.cell.text[0] == '\0';
    const bool invalid = value.attribute == ATTRIBUTE_INVALID || value.attribute == ATTRIBUTE_IMPLAUSIBLE;
    *usable = !empty && !invalid;
    return empty                  ? "marked as empty, and are left out"
           : invalid              ? "marked as invalid, and are left out"
           : value.attribute != 0 ? "marked with an attribute, and are used all the same"
                                  : NULL;
}

static const char *serial_of(const Transfer *transfer, Value value)
{
    const char *of_part =
        value.part <= transfer->serials.count ? transfer->serials.items[value.part - 1] : NULL;
    return value.serial != NULL  ? value.serial
           : of_part != NULL     ? of_part
           : transfer->parts > 1 ? text_format(transfer->arena, "%zu", value.part)
                                 : NULL;
}

static void list_channel(const Transfer *transfer, const Channel *channel, InspectionFile *file,
                         const InspectionRequest *request)
{
    Arena *arena = transfer->arena;
    Characteristic own = describe(transfer, channel);
    const Place first = channel->values.items[0].cell.place;
    const char *path = decode_path(arena, first.file);
    if (own.name[0] == '\0') {
        fail_at(arena, first, "characteristic %td has a value, but no name; give it a K2001 or a K2002",
                channel - transfer->channels.items + 1);
    }
    const long type = strtol(field(transfer, channel, KEY_TYPE).text, NULL, 10);
    if (type != TYPE_VARIABLE && type != TYPE_CLASSIFIED) {
        add_note(request->remarks_arena, request->remarks.notes,
                 "'%s' in %s is counted or graded, and not measured, so it is not used.", own.name, path);
        return;
    }
    size_t fillers = 0;
    for (size_t i = 0; i < channel->values.count; i++) {
        fillers += channel->values.items[i].attribute == ATTRIBUTE_FILLER;
    }
    /* The head of a group, such as a position over its coordinates, has only fillers. */
    if (fillers == channel->values.count) {
        return;
    }
    if (channel->values.count < transfer->parts) {
        add_note(
            request->remarks_arena, request->remarks.warnings, "'%s' in %s has %zu values for %zu parts.%s",
            own.name, path, channel->values.count, transfer->parts,
            transfer->has_keyed_values ? " Unless they name their parts, they are given to the first." : "");
    }
    for (size_t i = 0; i < channel->values.count; i++) {
        const Value value = channel->values.items[i];
        bool usable = true;
        const char *doubt = doubt_of(value, &usable);
        if (doubt != NULL) {
            add_note(request->remarks_arena, request->remarks.warnings, "Some values of '%s' in %s are %s.",
                     own.name, path, doubt);
        }
        if (usable) {
            own.serial = serial_of(transfer, value);
            own.place = value.cell.place;
            own.amounts[AS_ACTUAL] = machine_amount(arena, value.cell, own.amounts[AS_NOMINAL].unit);
            add_characteristic(arena, file, own);
        }
    }
}

/* The values may be kept apart from their description: NAME.dfx beside NAME.dfd, in either case. */
static Tab other_half(Arena *arena, Tab tab, const char *const endings[2])
{
    const int stem = (int)(strlen(tab.file) - strlen(endings[0]));
    for (size_t i = 0; i < 2; i++) {
        const char *path = text_format(arena, "%.*s%s", stem, tab.file, endings[i]);
        if (access(path, F_OK) == 0) {
            return read_tab(arena, path, NULL, MOST_TABLE_BYTES);
        }
    }
    fail_at(arena, (Place){.file = tab.file}, "this is half of a Q-DAS pair; put %.*s%s beside it", stem,
            tab.file, endings[0]);
}

InspectionFile read_qdas(Arena *arena, Tab tab, const InspectionRequest *request)
{
    Transfer transfer = {.arena = arena};
    if (path_has_ending(tab.file, ".dfx") && !is_description(tab.text)) {
        read_lines(&transfer, other_half(arena, tab, WORDS(".dfd", ".DFD")));
    }
    read_lines(&transfer, tab);
    if (path_has_ending(tab.file, ".dfd")) {
        read_lines(&transfer, other_half(arena, tab, WORDS(".dfx", ".DFX")));
    }
    InspectionFile file = {0};
    for (size_t i = 0; i < transfer.channels.count; i++) {
        if (transfer.channels.items[i].values.count > 0) {
            list_channel(&transfer, &transfer.channels.items[i], &file, request);
        }
    }
    return file;
}
