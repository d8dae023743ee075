#include <signal.h>
#include <sys/resource.h>

#include "base/file.h"
#include "support/program.h"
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
        {"\xFF\xFE\0\0\x36\0\0\0 \0\0\0\xB1\0\0\0\n\0\0\0", 20},
    };
    for (size_t i = 0; i < COUNT(FILES); i++) {
        assert_string_equal(decode_text(arena, "file", FILES[i].bytes, FILES[i].size), "6 ±\n");
    }
}

static ptol_status try_to_decode(ptol_context *context, const char *bytes, size_t size)
{
    ENTER(context, arena);
    decode_text(arena, "file", bytes, size);
    return LEAVE();
}

TEST(western_text_is_read_as_windows_1252)
{
    static const char BYTES[] = "cr\xE9\xE9"
                                "e \xE0 \xD8\xB1 Gr\xF6\xDF"
                                "e \xE4\xF6\xFC\xDF \x80 5\xA0\xB5m";
    assert_string_equal(decode_text(arena, "file", BYTES, strlen(BYTES)),
                        "créée à Ø± Größe äöüß € 5\u00A0µm");
}

TEST(other_code_pages_and_mixtures_are_refused_by_line)
{
    static const char *const CASES[][2] = {
        {"a\nname: \xD4\xEB\xE0\xED\xE5\xF6", "file:2: the text here is in a code page other"}, /* Cyrillic */
        {"a\r\n\r\n20 \xA1\xC0 0.1", "file:3: the text here is in a code page other"}, /* ± in GBK */
        {"20 \x81\x7D 0.1", "file:1: the text here is in a code page other"},          /* in Shift JIS */
        {"20 \xC2\xB1 0.1\n30 \xB1 0.2", "file:2: the byte 0xB1 here is not UTF-8"},
    };
    for (size_t i = 0; i < COUNT(CASES); i++) {
        assert_int_equal(try_to_decode(arena->context, CASES[i][0], strlen(CASES[i][0])), PTOL_BAD_INPUT);
        assert_contains(ptol_context_error(arena->context), CASES[i][1]);
    }
    assert_int_equal(try_to_decode(arena->context, "PK\3\4\24\0\6\0", 8), PTOL_BAD_INPUT);
    assert_contains(ptol_context_error(arena->context), "save the sheet as CSV");
    assert_int_equal(try_to_decode(arena->context, "text\0text", 9), PTOL_BAD_INPUT);
}

TEST(only_the_shortest_form_of_a_real_character_is_utf8)
{
    assert_int_equal(utf8_length("\xF4\x8F\xBF\xBF"), 4);
    assert_int_equal(utf8_length("\xED\x9F\xBF"), 3);
    static const char *const BAD[] = {"\xC0\x80",         "\xE0\x9F\xBF", "\xED\xA0\x80",
                                      "\xF4\x90\x80\x80", "\xE2\x82",     "\x80"};
    for (size_t i = 0; i < COUNT(BAD); i++) {
        assert_int_equal(utf8_length(BAD[i]), 0);
    }
    assert_string_equal(decode_path(arena, "déjà/caf\xE9.yaml"), "déjà/café.yaml");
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

/* A limit on the size of files stops the writing midway, as a disk that fills up does. */
TEST(a_write_that_stops_midway_leaves_the_old_file_and_no_other)
{
    const char *folder = scratch_folder(arena);
    const char *old = text_format(arena, "%s/old", folder);
    file_write_text(arena, old, "what was there before");
    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
    signal(SIGXFSZ, SIG_IGN);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){2, usual.rlim_max}), 0);
    const ptol_status replacing = try_to_write(arena->context, old);
    const ptol_status creating = try_to_write(arena->context, text_format(arena, "%s/new", folder));
    setrlimit(RLIMIT_FSIZE, &usual);
    assert_int_equal(replacing, PTOL_IO_ERROR);
    assert_int_equal(creating, PTOL_IO_ERROR);
    assert_string_equal(run_shell(arena, "cd %s; ls -A; cat old", folder).output,
                        "old\nwhat was there before");
}

TEST(links_modes_and_the_longest_names_survive_writing)
{
    const char *folder = scratch_folder(arena);
    run_shell(arena, "cd %s; touch shared; chmod 666 shared; ln -s shared link; ln -s later dangling",
              folder);
    file_write_text(arena, text_format(arena, "%s/link", folder), "a");
    file_write_text(arena, text_format(arena, "%s/dangling", folder), "b");
    file_write_text(arena, text_format(arena, "%s/%0255d", folder, 0), "c");
    assert_string_equal(
        run_shell(arena, "cd %s; cat shared later 0*; stat -c %%a shared; readlink link dangling", folder)
            .output,
        "abc666\nshared\nlater\n");
}

TEST(a_pipe_is_read_to_its_end)
{
    const Run run = run_shell(arena,
                              "(yes '# a comment' | head -n 30000; cat polytopes/clutch.yaml) | %s simulate "
                              "/dev/stdin --samples 100 --json",
                              program_path());
    assert_near(number_at(run, "samples"), 100, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_usual_encoding_gives_the_same_text),
        cmocka_unit_test(western_text_is_read_as_windows_1252),
        cmocka_unit_test(other_code_pages_and_mixtures_are_refused_by_line),
        cmocka_unit_test(only_the_shortest_form_of_a_real_character_is_utf8),
        cmocka_unit_test(a_file_is_replaced_whole_and_a_full_disk_is_an_error),
        cmocka_unit_test(a_write_that_stops_midway_leaves_the_old_file_and_no_other),
        cmocka_unit_test(links_modes_and_the_longest_names_survive_writing),
        cmocka_unit_test(a_pipe_is_read_to_its_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
