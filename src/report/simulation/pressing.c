#include "report/simulation/pressing.h"

#include <math.h>

static void add_share(Table *table, const char *name, double share, double low, double high)
{
    Arena *arena = table->arena;
    table_row(table, "%s\t%s\t%s to %s", name, show_fine_percent(arena, share), show_fine_percent(arena, low),
              show_fine_percent(arena, high));
}

void write_pressing(Text *text, const ptol_simulation *result)
{
    const ptol_rate *interfering = result->interfering;
    if (interfering == NULL) {
        return;
    }
    Table table = {.arena = text->arena, .alignment = "lrr"};
    table_row(&table, "\tShare\t95%% interval");
    add_share(&table, "Fit freely", 1 - interfering->failure, 1 - interfering->high, 1 - interfering->low);
    if (result->forced != NULL) {
        add_share(&table, "Fit with force", result->forced->failure, result->forced->low,
                  result->forced->high);
    }
    add_share(&table, "Do not fit", result->assembly->failure, result->assembly->low, result->assembly->high);
    if (isfinite(result->max_force)) {
        text_add(text, "\nPressed home with up to %s N\n", show_number(text->arena, result->max_force));
    } else {
        text_add(text, "\nPressed home with any force\n");
    }
    table_write(&table, text, 2);
    if (result->force != NULL && !isnan(result->force->mean)) {
        const ShownStatistics force = show_statistics(text->arena, result->force);
        text_add(text, "  Force where parts interfere: mean %s N, median %s N, 99.865%% under %s N\n",
                 force.mean, force.median, force.high);
    }
}

static void put_share(Json assembly, const char *key, const ptol_rate *rate)
{
    put_number(assembly, key, rate->failure);
    put_number(assembly, text_format(assembly.arena, "%s_low", key), rate->low);
    put_number(assembly, text_format(assembly.arena, "%s_high", key), rate->high);
}

void put_pressing(Json assembly, const ptol_simulation *result)
{
    if (result->interfering == NULL) {
        return;
    }
    put_number(assembly, "free", 1 - result->interfering->failure);
    put_share(assembly, "interfering", result->interfering);
    if (result->forced != NULL) {
        put_share(assembly, "forced", result->forced);
    }
    put_number(assembly, "max_force", result->max_force);
    if (result->force != NULL) {
        put_statistics(put_object(assembly, "force"), result->force);
    }
}
