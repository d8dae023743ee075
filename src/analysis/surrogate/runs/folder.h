/* The folder in which one run is made, and the files that are copied there. */
#ifndef ANALYSIS_SURROGATE_RUNS_FOLDER_H
#define ANALYSIS_SURROGATE_RUNS_FOLDER_H

#include <sys/types.h>

#include "base/text.h"

/* A file as it was when the study began, so that an edit meanwhile reaches no run. */
typedef struct {
    const unsigned char *bytes;
    size_t size;
    mode_t mode;
} Snapshot;

/* `place` is where the model names the file. */
Snapshot snapshot_take(Arena *arena, const char *path, Place place);
/* To a file that does not exist yet. With `durable`, it is on the disk when this returns. */
void snapshot_write(Arena *arena, Snapshot snapshot, const char *path, bool durable);
Snapshot snapshot_of_text(const char *text);
/* As UTF-8. Unlike a model, a solver's log is not refused for its code page or for a stray byte. */
const char *snapshot_text(Arena *arena, Snapshot snapshot, const char *name);

/* Makes `parent` if need be, and in it a folder that no other process has, whose name starts with `prefix`.
 * Returns that name. */
const char *folder_make(Arena *arena, const char *parent, const char *prefix);
/* With what it can remove of its contents. It follows no link. */
void folder_remove(const char *path);

static inline const char *path_in(Arena *arena, const char *folder, const char *name)
{
    return text_format(arena, "%s/%s", folder, name);
}

#endif
