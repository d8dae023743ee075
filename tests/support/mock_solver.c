#include "support/mock_solver.h"

#include <stdlib.h>

#include "base/file.h"

const char MOCK_MODEL[] = "polytol: 1\n"
                          "parameters: {load: 1}\n"
                          "variables: {x: {uniform: [0, 10]}}\n"
                          "solver:\n"
                          "  command: [./mock, '{{load * x}}', 'a b; touch pwned $HOME *']\n"
                          "  templates: [deck.inp]\n"
                          "  files: [mesh.inp]\n"
                          "  time_limit: 60\n"
                          "  outputs: {echo: {file: out.txt, after: echo}}\n"
                          "requirements: {y: {value: 2 * echo}}\n";

void put_file(Arena *arena, const char *folder, const char *name, const char *text)
{
    file_write_text(arena, text_format(arena, "%s/%s", folder, name), text);
}

const char *mock_project(Arena *arena, const char *model, const char *first)
{
    const char *folder = scratch_folder(arena);
    put_file(arena, folder, "m.yaml", model);
    put_file(arena, folder, "deck.inp", "x is {{x}}\n");
    put_file(arena, folder, "mesh.inp", "{{as it is}}\n");
    put_file(arena, folder, "calls", "");
    put_file(arena, folder, "mock",
             text_format(arena, "#!/bin/sh\nhome=../..\necho $1 >>$home/calls\n%s\necho echo $1 >out.txt\n",
                         first));
    assert_int_equal(run_shell(arena, "chmod +x %s/mock", folder).status, 0);
    return folder;
}

long lines_from(Arena *arena, const char *folder, const char *command)
{
    return strtol(run_shell(arena, "cd %s && %s | wc -l", folder, command).output, NULL, 10);
}
