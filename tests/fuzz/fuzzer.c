/* libFuzzer's entry points. usage: fuzzer --reader=NAME [libFuzzer's options] [CORPUS...] */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "fuzz/readers.h"

int LLVMFuzzerInitialize(const int *count, char **const *words);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t room);

static const FileReader *reader;
static char path[64];
static int descriptor;

static void remove_input(void)
{
    unlink(path);
}

int LLVMFuzzerInitialize(const int *count, char **const *words)
{
    static const char OPTION[] = "--reader=";
    const char *name =
        *count > 1 && text_starts_with((*words)[1], OPTION) ? (*words)[1] + strlen(OPTION) : "";
    for (reader = FILE_READERS; reader->name != NULL && !text_equal(reader->name, name);) {
        reader++;
    }
    if (reader->name == NULL) {
        fputs("the first option must be --reader=NAME, after a folder of tests/fuzz/inputs\n", stderr);
        exit(2);
    }
    snprintf(path, sizeof path, "/dev/shm/polytol-XXXXXX%s", reader->ending);
    descriptor = mkstemps(path, (int)strlen(reader->ending));
    atexit(remove_input);
    return 0;
}

/* Most changes to bytes break the syntax and get no further. So every other change swaps a number for an
 * awkward one, which reaches the arithmetic. */
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed)
{
    static const char *const NUMBERS[] = {"0",        "1",    "-1",   "2",     "3",      "0.5",
                                          "0.999999", "1e-3", "1e-7", "1e-12", "1e-160", "1e-320",
                                          "90",       "1e4",  "1e9",  "-1e9"};
    size_t start = size > 0 && rand_r(&seed) % 2 == 0 ? (size_t)rand_r(&seed) % size : size;
    while (start < size &&
           !(isdigit(bytes[start]) && start > 0 && !isalnum(bytes[start - 1]) && bytes[start - 1] != '.')) {
        start++;
    }
    size_t end = start;
    while (end < size && (isdigit(bytes[end]) || bytes[end] == '.')) {
        end++;
    }
    const char *number = NUMBERS[(size_t)rand_r(&seed) % COUNT(NUMBERS)];
    const size_t length = strlen(number);
    if (start == end || size + length > room) {
        return LLVMFuzzerMutate(bytes, size, room);
    }
    memmove(bytes + start + length, bytes + end, size - end);
    /* NOLINTNEXTLINE(bugprone-not-null-terminated-result): bytes, not a string */
    memcpy(bytes + start, number, length);
    return size + length - (end - start);
}

/* Beside the sanitizers' checks: a refusal must say why, and small input must not exhaust memory. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    if (pwrite(descriptor, bytes, size, 0) != (ssize_t)size || ftruncate(descriptor, (off_t)size) != 0) {
        perror(path);
        abort();
    }
    ptol_context *context = ptol_context_new();
    const ptol_status status = file_reader_try(reader, context, path);
    if (status == PTOL_NO_MEMORY || (status != PTOL_OK && ptol_context_error(context)[0] == '\0')) {
        abort();
    }
    ptol_context_free(context);
    return 0;
}
