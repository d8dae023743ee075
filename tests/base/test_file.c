#include "base/file.h"
#include "support/testing.h"

TEST(every_usual_encoding_gives_the_same_text)
{
    static const struct {
        const char *bytes;
        size_t size;
    } FILES[] = {
        {"6 \xC2\xB1\n", 5},
        {"\xEF\xBB\xBF\x36 \xC2\xB1\r\n", 9},
        {"6 \xB1\r", 4},
        {"\xFF\xFE\x36\0 \0\xB1\0\n\0", 10},
        {"\xFE\xFF\0\x36\0 \0\xB1\0\n", 10},
        {"6\0 \0\xB1\0\n\0", 8},
    };
    for (size_t i = 0; i < COUNT(FILES); i++) {
        assert_string_equal(decode_text(arena, "file", FILES[i].bytes, FILES[i].size), "6 ±\n");
    }
}

static ptol_status try_to_write(ptol_context *context, const char *path)
{
    ENTER(context, arena);
    file_write_text(arena, path, "text");
    return LEAVE();
}

TEST(a_file_is_replaced_whole_and_a_full_disk_is_an_error)
{
    const char *path = scratch_file(arena, "file", "what was there before");
    assert_ok(arena, try_to_write(arena->context, path));
    assert_string_equal(file_read_text(arena, path, 100), "text");
    assert_int_equal(try_to_write(arena->context, "/dev/full"), PTOL_IO_ERROR);
    assert_contains(ptol_context_error(arena->context), "No space left");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_usual_encoding_gives_the_same_text),
        cmocka_unit_test(a_file_is_replaced_whole_and_a_full_disk_is_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
