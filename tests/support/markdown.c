#include "support/markdown.h"

#include <glob.h>

#include "base/file.h"
#include "support/testing.h"

Names paths_matching(Arena *arena, const char *pattern)
{
    glob_t found;
    if (glob(pattern, GLOB_BRACE, NULL, &found) != 0) {
        fail_msg("no file matches %s", pattern);
    }
    Names paths = {0};
    for (size_t i = 0; i < found.gl_pathc; i++) {
        PUSH(arena, paths, text_copy(arena, found.gl_pathv[i]));
    }
    globfree(&found);
    return paths;
}

Names manual_pages(Arena *arena)
{
    return paths_matching(arena, "{README,docs/*}.md");
}

Names lines_of(Arena *arena, const char *text)
{
    Names lines = {0};
    for (char *rest = text_copy(arena, text); rest != NULL && *rest != '\0';) {
        PUSH(arena, lines, strsep(&rest, "\n"));
    }
    return lines;
}

Fences fences_of(Arena *arena, const char *page)
{
    const Names lines = lines_of(arena, file_read_text(arena, page, SIZE_MAX));
    Fences fences = {0};
    for (size_t i = 0; i < lines.count; i++) {
        const size_t indent = strspn(lines.items[i], " ");
        if (!text_starts_with(lines.items[i] + indent, "```")) {
            continue;
        }
        Fence fence = {.language = lines.items[i] + indent + 3,
                       .place = text_format(arena, "%s:%zu", page, i + 1)};
        Text text = {.arena = arena};
        for (i++; i < lines.count && !text_equal(lines.items[i] + strspn(lines.items[i], " "), "```"); i++) {
            PUSH(arena, fence.lines, lines.items[i] + strnlen(lines.items[i], indent));
            text_add(&text, "%s\n", fence.lines.items[fence.lines.count - 1]);
        }
        if (i == lines.count) {
            fail_msg("%s: this block is never closed", fence.place);
        }
        fence.text = text_string(&text);
        PUSH(arena, fences, fence);
    }
    return fences;
}

bool is_whole_model(const Fence *fence)
{
    return text_equal(fence->language, "yaml") &&
           (text_starts_with(fence->text, "polytol:") || strstr(fence->text, "\npolytol:") != NULL);
}
