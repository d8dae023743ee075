/* The worst case of assemblies of real size, and of small ones that are hard to prove: in CPU seconds from
 * the text to the verdict. */
#include "base/file.h"
#include "support/assemblies.h"
#include "support/hard_proofs.h"
#include "support/program.h"
#include "support/resultants.h"
#include "support/timing.h"
#include "system/system.h"

static const double MOST_SECONDS = 2;

/* A quick answer counts only if every question is decided. */
static void time_check(Arena *arena, const char *name, const char *text, double most_seconds)
{
    const double start = processor_seconds();
    const ptol_check_result *result = checked(arena, model_of(arena, "%s", text));
    expect_at_most(name, processor_seconds() - start, most_seconds, "s");
    assert_int_not_equal(result->assembly->verdict, PTOL_UNDECIDED);
    for (size_t i = 0; i < result->requirement_count; i++) {
        assert_int_not_equal(result->requirements[i]->verdict, PTOL_UNDECIDED);
    }
}

static void time_compiling(Arena *arena)
{
    const ptol_model *model = model_of(arena, "%s", ladder_text(arena, 64, 0.02));
    const double start = processor_seconds();
    system_compile(arena, model, AS_DRAWN);
    expect_at_most("compiling a ladder of 192 parts", processor_seconds() - start, 1, "s");
}

static void time_resultant(Arena *arena)
{
    const double start = processor_seconds();
    const ptol_model *model = model_of(arena, "%s", gearbox_text(arena, 3, 0.02));
    const double most = resultant_with(arena, model, "centres1", 8)->max;
    expect_at_most("resultant, gearbox of 8 parts", processor_seconds() - start, 1, "s");
    assert_near(most, checked(arena, model)->requirements[0]->max->value, 1e-8);
}

static void time_enclosure(Arena *arena)
{
    const double start = processor_seconds();
    const ptol_model *model = model_of(arena, "%s", file_read_text(arena, COUPLING_FILE, SIZE_MAX));
    const ptol_resultant_result *result = resultant_with(arena, model, "h", 8);
    expect_at_most("resultant, a coupling of three balls, enclosed", processor_seconds() - start, 10, "s");
    expect_at_most("its stand-off", result->translation_stand_off, 0.03, "mm");
}

/* With no limits on the clock, so that a busy machine leaves nothing out. */
static void time_report(Arena *arena)
{
    const char *model = scratch_file(arena, "gearbox.yaml", gearbox_text(arena, 12, 0.02));
    const char *page = text_format(arena, "%s.html", model);
    const struct rusage usage = usage_of_command(
        text_format(arena, "exec %s report %s -o %s --time-limit 1000 --resultant-seconds 1000 >/dev/null",
                    program_path(), model, page),
        0);
    expect_at_most("a whole report, gearbox of 26 parts", seconds_used(&usage), 15, "s");
    const char *html = file_read_text(arena, page, SIZE_MAX);
    assert_null(strstr(html, "left out"));
    assert_null(strstr(html, "did not reach"));
}

static void time_all(Arena *arena)
{
    puts("The worst case at real size");
    time_check(arena, "gearbox of 26 parts", gearbox_text(arena, 12, 0.02), MOST_SECONDS);
    time_check(arena, "the same, exactly at its limit", gearbox_at_its_limit(arena, 12), MOST_SECONDS);
    time_check(arena, "ladder of 48 parts", ladder_text(arena, 16, 0.02), MOST_SECONDS);
    time_check(arena, "hinge of 6 knuckles", hinge_text(arena, 3), MOST_SECONDS);
    time_check(arena, "camshaft in 5 bearings", camshaft_text(), MOST_SECONDS);
    time_check(arena, "20 pins as a shifting datum", shifting_pins_text(arena, 20), MOST_SECONDS);
    time_check(arena, "two constraints that share a term", strut_text(), MOST_SECONDS);
    const double start = processor_seconds();
    assert_int_equal(checked(arena, example_model(arena, "spur-gearbox.yaml", ""))->verdict, PTOL_FAIL);
    expect_at_most("spur gearbox", processor_seconds() - start, 1, "s");
    time_resultant(arena);
    time_enclosure(arena);
    time_report(arena);
    time_compiling(arena);
}

int main(void)
{
    run_guarded(time_all);
    return targets_missed();
}
