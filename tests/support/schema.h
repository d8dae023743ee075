/* Validation against as much of JSON Schema (draft 7) as share/polytol.schema.json uses. Any other keyword
 * fails the test, so that none is passed over. */
#ifndef SUPPORT_SCHEMA_H
#define SUPPORT_SCHEMA_H

#include <jansson.h>

#include "base/text.h"

typedef enum { UNKNOWN_KEY, UNKNOWN_WORD, MISSING_KEY, WRONG_SHAPE } Objection;

typedef struct {
    Objection objection;
    const char *subject; /* the key or the word */
    const json_t *rule;  /* the schema that objects */
} Complaint;

typedef LIST(Complaint) Complaints;

Complaints schema_complaints(Arena *arena, json_t *schema, json_t *document);

/* Each lives as long as the arena. */
json_t *json_kept(Arena *arena, json_t *json);
json_t *yaml_as_json(Arena *arena, const char *name, const char *text);

#endif
