/* Tells the formats apart by their text. */
#include <string.h>

#include "exchange/inspection/formats.h"
#include "exchange/limits.h"
#include "exchange/qif/document.h"

enum { MOST_SUGGESTED = 200 };

InspectionFile read_inspection(Arena *arena, const char *path, const InspectionRequest *request)
{
    const Tab tab = read_tab(arena, path, request->options.sheet, MOST_TABLE_BYTES);
    return (is_qif(tab.text)      ? read_qif_results
            : is_qdas(tab)        ? read_qdas
            : is_pcdmis(tab.text) ? read_pcdmis
                                  : read_inspection_table)(arena, tab, request);
}

bool is_machine_report(Tab tab)
{
    return is_qif(tab.text) || is_qdas(tab) || is_pcdmis(tab.text);
}

static const char *name_with_axis(Arena *arena, const Characteristic *own)
{
    return own->aspect != ASPECT_UNSAID && own->axis[0] != '\0'
               ? text_format(arena, "%s.%s", own->name, own->axis)
               : own->name;
}

InspectionFile read_reported_values(Arena *arena, Tab tab, const char *name, const InspectionRequest *request)
{
    if (is_qif(tab.text)) {
        return read_qif_values(arena, tab, name, request);
    }
    const InspectionFile all = (is_qdas(tab) ? read_qdas : read_pcdmis)(arena, tab, request);
    InspectionFile chosen = {0};
    Names known = {0};
    for (size_t i = 0; i < all.characteristics.count; i++) {
        const Characteristic *own = &all.characteristics.items[i];
        const char *whole = name_with_axis(arena, own);
        if (strcasecmp(whole, name) != 0) {
            if (known.count < MOST_SUGGESTED) {
                add_note(arena, &known, "%s", whole);
            }
            continue;
        }
        if (isnan(own->amounts[AS_ACTUAL].number)) {
            fail_at(arena, own->place, "'%s' has no measured value here; report it, or remove the line",
                    name);
        }
        if (chosen.characteristics.count > 0 &&
            !text_equal(own->feature, chosen.characteristics.items[0].feature)) {
            fail_at(arena, own->place, "two characteristics are called '%s'; rename one", name);
        }
        add_characteristic(arena, &chosen, *own);
    }
    if (chosen.characteristics.count == 0) {
        fail_at(arena, (Place){.file = tab.file}, "there is no characteristic '%s'; %s", name,
                text_suggest(arena, name, known.items, known.count));
    }
    return chosen;
}
