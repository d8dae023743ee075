/* Users' files, read and written whole. */
#ifndef BASE_FILE_H
#define BASE_FILE_H

#include "base/context.h"

/* Reads a file and decodes it as `decode_text` does. Refuses one larger than `most_bytes`. */
char *file_read_text(Arena *arena, const char *path, size_t most_bytes);

/* Decodes UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252, into UTF-8 whose lines
 * end in LF. Refuses what is not text. `name` stands for the file in messages. */
char *decode_text(Arena *arena, const char *name, const char *bytes, size_t size);

/* Replaces the file by `text`, or fails and leaves it as it was. */
void file_write_text(Arena *arena, const char *path, const char *text);

#endif
