#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "support/models.h"
#include "support/program.h"

/* What a terminal receives. The output must fit its buffer, since it is read afterwards. */
static const char *on_terminal(Arena *arena, const char *environment, const char *arguments)
{
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY);
    assert_true(terminal >= 0 && grantpt(terminal) == 0 && unlockpt(terminal) == 0);
    run_shell(arena, "env -u NO_COLOR %s %s %s >%s", environment, program_path(), arguments,
              ptsname(terminal));
    Text shown = {.arena = arena};
    for (char byte = 0; read(terminal, &byte, 1) == 1;) {
        text_add(&shown, "%.*s", byte != '\r', &byte);
    }
    close(terminal);
    return text_string(&shown);
}

static const char *without_colour(Arena *arena, const char *text)
{
    Text plain = {.arena = arena};
    for (; *text != '\0'; text++) {
        if (*text == '\033') {
            text += strcspn(text, "m");
        } else {
            text_add(&plain, "%c", *text);
        }
    }
    return text_string(&plain);
}

TEST(only_verdicts_are_coloured_and_only_on_a_terminal)
{
    const char *text = edited(arena, example_text(arena, "flange.yaml"), "Five-pin flange", "BY PASS valve");
    const char *check = text_format(arena, "check %s", scratch_file(arena, "m.yaml", text));
    const char *plain = run_shell(arena, "TERM=xterm %s %s", program_path(), check).output;
    assert_null(strchr(plain, '\033'));

    const char *shown = on_terminal(arena, "TERM=xterm", check);
    assert_contains(shown, "BY PASS valve: \033[1;31mFAIL\033[0m at worst case\n");
    assert_contains(shown, "mm    \033[1;32mPASS\033[0m\n");
    assert_string_equal(without_colour(arena, shown), plain);
    assert_string_equal(on_terminal(arena, "TERM=xterm NO_COLOR=", check), shown);
    assert_string_equal(on_terminal(arena, "TERM=xterm NO_COLOR=1", check), plain);
    assert_string_equal(on_terminal(arena, "TERM=dumb", check), plain);
}

TEST(json_is_never_coloured)
{
    const char *model =
        scratch_file(arena, "m.yaml",
                     "polytol: 1\nname: 'a FAIL: b'\nvariables: {x: 1 ±1}\nrequirements: {y: {value: x}}\n");
    const char *shown = on_terminal(arena, "TERM=xterm", text_format(arena, "check %s --json", model));
    assert_contains(shown, "\"a FAIL: b\"");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_verdicts_are_coloured_and_only_on_a_terminal),
        cmocka_unit_test(json_is_never_coloured),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
