/* What it costs to refuse a file past each limit: the command's processor time and peak memory. */
#include "base/words.h"
#include "exchange/limits.h"
#include "support/excess.h"
#include "support/program.h"
#include "support/testing.h"
#include "support/timing.h"
#include "support/workbooks.h"

static void expect_cheap_refusal(Arena *arena, const char *what, const char *arguments)
{
    const struct rusage usage =
        usage_of_command(text_format(arena, "exec %s %s 2>/dev/null", program_path(), arguments), 2);
    expect_at_most(what, seconds_used(&usage), 1, "s");
    expect_at_most("", megabytes_used(&usage), 100, "MB");
}

/* Its text is freed first, since a command starts with the peak memory of its parent. */
static const char *swollen_workbook(Arena *arena, const char *format)
{
    const char *path = text_format(arena, "%s/book.%s", scratch_folder(arena), format);
    Arena *scratch = arena_new(arena);
    const size_t size = 4 * (size_t)MOST_UNPACKED_BYTES;
    (text_equal(format, "ods") ? write_ods : write_xlsx)(scratch, path,
                                                         memset(NEW(scratch, char, size + 1), ' ', size), 1);
    arena_free(scratch);
    assert_contains(run_polytol(arena, "check %s", path).errors, "unpacks to more than");
    return path;
}

static void measure_refusals(Arena *arena)
{
    puts("Refusals past the limits");
    for (const Excess *excess = EXCESSES; excess->what != NULL; excess++) {
        Arena *scratch = arena_new(arena);
        expect_cheap_refusal(scratch, excess->what, excess_arguments(scratch, excess));
        arena_free(scratch);
    }
    for (const char *const *format = WORDS("xlsx", "ods"); *format != NULL; format++) {
        expect_cheap_refusal(arena, text_format(arena, "an archive that unpacks to 256 MB, as .%s", *format),
                             text_format(arena, "check %s", swollen_workbook(arena, *format)));
    }
}

int main(void)
{
    run_guarded(measure_refusals);
    return targets_missed();
}
