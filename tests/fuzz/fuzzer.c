/* libFuzzer's entry points. usage: fuzzer --reader=NAME [libFuzzer's options] [CORPUS...] */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "fuzz/readers.h"

int LLVMFuzzerInitialize(const int *count, char **const *words);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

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
