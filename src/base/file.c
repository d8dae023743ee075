#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/text.h"

enum { READ_STEP = 1 << 16, MEGABYTE = 1 << 20 };

static void close_stream(void *memory)
{
    FILE **stream = memory;
    if (*stream != NULL) {
        fclose(*stream);
    }
}

char *file_read_text(Arena *arena, const char *path, size_t most_bytes)
{
    Arena *scratch = arena_new(arena);
    FILE **stream = NEW_RESOURCE(scratch, FILE *, close_stream);
    *stream = fopen(path, "rbe");
    Text raw = {.arena = scratch};
    while (*stream != NULL && !feof(*stream) && !ferror(*stream)) {
        raw.bytes = arena_grow(scratch, raw.bytes, raw.length + READ_STEP, &raw.capacity, 1);
        raw.length += fread(raw.bytes + raw.length, 1, READ_STEP, *stream);
        if (raw.length > most_bytes) {
            fail_at(arena, (Place){.file = path}, "the file is larger than the limit of %zu MB",
                    most_bytes / MEGABYTE);
        }
    }
    if (*stream == NULL || ferror(*stream)) {
        fail(arena, PTOL_IO_ERROR, "%s: cannot read the file: %s", path, strerror(errno));
    }
    char *text = decode_text(arena, path, text_string(&raw), raw.length);
    arena_free(scratch);
    return text;
}

/* Without a byte-order mark, UTF-16 shows by the zero half of its first character. */
static const char *marked_encoding(const char *bytes, size_t size)
{
    if (size < 2) {
        return NULL;
    }
    if (memcmp(bytes, "\xFF\xFE", 2) == 0 || (bytes[0] != '\0' && bytes[1] == '\0')) {
        return "UTF-16LE";
    }
    if (memcmp(bytes, "\xFE\xFF", 2) == 0 || (bytes[0] == '\0' && bytes[1] != '\0')) {
        return "UTF-16BE";
    }
    return NULL;
}

/* Returns NULL if the bytes are not text in that encoding. */
static char *convert(Arena *arena, const char *encoding, const char *bytes, size_t size)
{
    size_t room = 3 * size;
    char *text = NEW(arena, char, room + 1);
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        fail(arena, PTOL_IO_ERROR, "this system cannot decode %s: %s", encoding, strerror(errno));
    }
    char *input = (char *)bytes;
    char *output = text;
    const size_t outcome = iconv(converter, &input, &size, &output, &room);
    iconv_close(converter);
    return outcome != (size_t)-1 && text + strlen(text) == output ? text : NULL;
}

char *decode_text(Arena *arena, const char *name, const char *bytes, size_t size)
{
    const char *marked = marked_encoding(bytes, size);
    char *text = convert(arena, marked != NULL ? marked : "UTF-8", bytes, size);
    if (text == NULL && marked == NULL) {
        text = convert(arena, "WINDOWS-1252", bytes, size);
    }
    if (text == NULL) {
        fail_at(arena, (Place){.file = name}, "this is not a text file; save it as plain text in UTF-8");
    }
    char *end = text;
    for (const char *at = text + (text_starts_with(text, "\uFEFF") ? 3 : 0); *at != '\0'; at++) {
        if (*at != '\r') {
            *end++ = *at;
        } else if (at[1] != '\n') {
            *end++ = '\n';
        }
    }
    *end = '\0';
    return text;
}

/* Writes and closes. Returns false with errno set. */
static bool write_whole(int descriptor, const char *text)
{
    size_t left = strlen(text);
    while (left > 0) {
        const ssize_t written = write(descriptor, text, left);
        if (written < 0 && errno != EINTR) {
            break;
        }
        text += written > 0 ? written : 0;
        left -= written > 0 ? (size_t)written : 0;
    }
    const int cause = errno;
    if (close(descriptor) != 0) {
        return false;
    }
    errno = cause;
    return left == 0;
}

static bool write_beside_and_rename(Arena *arena, const char *path, const char *text, mode_t mode)
{
    const char *draft = text_format(arena, "%s.%ld.part", path, (long)gettid());
    const int descriptor = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (descriptor < 0) {
        return false;
    }
    if (write_whole(descriptor, text) && rename(draft, path) == 0) {
        return true;
    }
    const int cause = errno;
    unlink(draft);
    errno = cause;
    return false;
}

void file_write_text(Arena *arena, const char *path, const char *text)
{
    struct stat present;
    char target[PATH_MAX];
    bool written = false;
    if (stat(path, &present) != 0) {
        written = write_beside_and_rename(arena, path, text, 0666);
    } else if (S_ISREG(present.st_mode)) {
        written = realpath(path, target) != NULL && access(target, W_OK) == 0 &&
                  write_beside_and_rename(arena, target, text, present.st_mode & 0777U);
    } else { /* a pipe or a device must not be replaced */
        const int descriptor = open(path, O_WRONLY | O_CLOEXEC);
        written = descriptor >= 0 && write_whole(descriptor, text);
    }
    if (!written) {
        fail(arena, PTOL_IO_ERROR, "%s: cannot write the file: %s", path, strerror(errno));
    }
}
