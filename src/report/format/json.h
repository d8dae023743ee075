/* Builds a JSON report on jansson, turning its failures into ours. */
#ifndef REPORT_FORMAT_JSON_H
#define REPORT_FORMAT_JSON_H

#include <jansson.h>

#include "base/context.h"

/* An object or an array inside a report. On an array, pass NULL for a key to append. */
typedef struct {
    Arena *arena;
    json_t *value;
} Json;

/* An empty object that lives as long as the arena. */
Json json_report(Arena *arena);

Json put_object(Json parent, const char *key);
Json put_array(Json parent, const char *key);
void put_text(Json parent, const char *key, const char *text);
/* A number that is not finite is written as null. */
void put_number(Json parent, const char *key, double number);
void put_numbers(Json parent, const char *key, const double *numbers, size_t count);
void put_texts(Json parent, const char *key, const char *const *texts, size_t count);
/* One that is too large for jansson, as a seed may be, is written as a string. */
void put_count(Json parent, const char *key, uint64_t count);
void put_bool(Json parent, const char *key, bool truth);

const char *json_to_text(Json report);

#endif
