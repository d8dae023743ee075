/* Replays the fuzzer's seeds and finds. A file whose name starts with "bad-" must be refused, any other read.
 */
#include <glob.h>

#include "fuzz/readers.h"
#include "support/testing.h"

static void release_paths(void *paths)
{
    globfree(paths);
}

static void replay(Arena *arena, const FileReader *reader, const char *path)
{
    const ptol_status status = file_reader_try(reader, arena->context, path);
    if (strstr(path, "/bad-") == NULL) {
        assert_ok(arena, status);
    } else if (status != PTOL_BAD_INPUT || !text_starts_with(ptol_context_error(arena->context), path)) {
        fail_msg("%s gave status %d and \"%s\", not a refusal that names the place", path, (int)status,
                 ptol_context_error(arena->context));
    }
}

TEST(each_kept_input_is_read_or_refused_as_its_name_says)
{
    for (const FileReader *reader = FILE_READERS; reader->name != NULL; reader++) {
        glob_t *paths = NEW_RESOURCE(arena, glob_t, release_paths);
        assert_int_equal(glob(text_format(arena, "tests/fuzz/inputs/%s/*", reader->name), 0, NULL, paths), 0);
        for (size_t i = 0; i < paths->gl_pathc; i++) {
            replay(arena, reader, paths->gl_pathv[i]);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_kept_input_is_read_or_refused_as_its_name_says),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
