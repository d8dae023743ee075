/* Every reader of users' files behind one signature, for libFuzzer and for the test that replays its finds.
 */
#ifndef FUZZ_READERS_H
#define FUZZ_READERS_H

#include "base/context.h"

typedef struct {
    const char *name;   /* also that of its folder under tests/fuzz/inputs */
    const char *ending; /* of the files that it reads */
    void (*read)(Arena *arena, const char *path);
} FileReader;

/* Ends with one that has no name. */
extern const FileReader FILE_READERS[];

ptol_status file_reader_try(const FileReader *reader, ptol_context *context, const char *path);

#endif
