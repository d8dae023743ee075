#include "fuzz/readers.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "analysis/surrogate/runs/table.h"
#include "base/file.h"
#include "exchange/inspection/formats.h"
#include "exchange/points.h"
#include "exchange/workbook.h"
#include "model/measured.h"
#include "model/stiffness/body.h"
#include "polytol/simulate.h"
#include "polytope/formats.h"
#include "support/workbooks.h"
#include "system/system.h"

enum { MOST_RUNS = 100, STUDY_SAMPLES = 5000, STUDY_FAILURES = 3 };

static const char MEASURED_MODEL[] =
    "polytol: 1\n"
    "parts:\n"
    "  lower:\n"
    "    features:\n"
    "      pin: {type: shaft, at: [58, 0, 0], axis: [0, 0, 1], length: 0, diameter: 6 f6,\n"
    "            pattern: {count: 5, at: [0, 0, 0], axis: [0, 0, 1]}}\n"
    "  upper:\n"
    "    features:\n"
    "      face: {type: plane, at: [0, 0, 0], normal: [0, 0, -1], radius: 65}\n"
    "      hole: {type: hole, at: [58, 0, 0], axis: [0, 0, 1], length: 0, diameter: 6 G8,\n"
    "             pattern: {count: 5, at: [0, 0, 0], axis: [0, 0, 1]}}\n"
    "joints:\n"
    "  pins: {between: [lower.pin, upper.hole]}\n";

static const char LID_MODEL[] =
    "polytol: 1\n"
    "parts:\n"
    "  lid:\n"
    "    features:\n"
    "      face: {type: plane, at: [0, 0, 0], normal: [0, 0, -1], radius: 65}\n"
    "      hole: {type: hole, at: [30, 0, 0], axis: [0, 0, 1], length: 10, diameter: 8 +0.1/0}\n";

/* Its command is never started. */
static const char SOLVER_MODEL[] = "polytol: 1\n"
                                   "variables: {d: 2 ±0.3, D: 5 ±0.3, length: 7}\n"
                                   "solver: {command: [echo, '{{d}} {{D}} {{length}}'], outputs: [force]}\n"
                                   "requirements: {load: {value: force, max: 9}}\n";

/* The checkpoints in inputs/ hold the digest of this text. */
static const char EQUATIONS_MODEL[] = "polytol: 1\n"
                                      "variables: {d: 2 ±0.3, D: 5 ±0.3, wall: 1 ±0.1, length: 7}\n"
                                      "requirements: {play: {value: D - d - 2 * wall, min: 0.7}}\n";

enum { MOST_PACKED_TEXT = 1 << 18 };

static void release_model(void *model)
{
    ptol_model_free(*(ptol_model **)model);
}

static void pass_on(const Arena *arena, ptol_status status)
{
    if (status != PTOL_OK) {
        fail(arena, status, "%s", ptol_context_error(arena->context));
    }
}

/* As far as the system that every analysis starts from. Nothing here starts a model's external solver. */
static void compile_model(Arena *arena, const char *path)
{
    ptol_model **model = NEW_RESOURCE(arena, ptol_model *, release_model);
    pass_on(arena, ptol_model_read(arena->context, path, NULL, model));
    system_compile(arena, *model, AS_DRAWN);
    if ((*model)->mechanism != NULL) {
        system_compile(arena, *model, AS_MEASURED);
    }
}

/* Read once and kept, since that takes longer than reading the file that is tried. */
static const ptol_model *fixed_model(const Arena *arena, const char *text, ptol_model **kept)
{
    if (*kept == NULL) {
        pass_on(arena, ptol_model_parse(arena->context, "fixed.yaml", text, NULL, kept));
    }
    return *kept;
}

static void read_measured_parts(Arena *arena, const char *path)
{
    static ptol_model *kept;
    read_measured(arena, fixed_model(arena, MEASURED_MODEL, &kept), path, &ptol_diagnose_defaults(),
                  (Remarks){&(Names){0}, &(Names){0}});
}

static void read_measured_lids(Arena *arena, const char *path)
{
    static ptol_model *kept;
    read_measured(arena, fixed_model(arena, LID_MODEL, &kept), path, &ptol_diagnose_defaults(),
                  (Remarks){&(Names){0}, &(Names){0}});
}

static void read_measured_values(Arena *arena, const char *path)
{
    static ptol_model *kept;
    read_measured(arena, fixed_model(arena, EQUATIONS_MODEL, &kept), path, &ptol_diagnose_defaults(),
                  (Remarks){&(Names){0}, &(Names){0}});
}

/* A file that has lost the marks of its format would go to the reader of CSV, which has its own turn. */
static void compile_workbook_only(Arena *arena, const char *path)
{
    size_t size = 0;
    if (text_starts_with(file_read_bytes(arena, path, SIZE_MAX, &size), "PK\3\4")) {
        compile_model(arena, path);
    }
}

static void read_qdas_only(Arena *arena, const char *path)
{
    if (is_qdas(read_tab(arena, path, NULL, SIZE_MAX))) {
        read_measured_values(arena, path);
    }
}

static void read_pcdmis_only(Arena *arena, const char *path)
{
    if (is_pcdmis(file_read_text(arena, path, SIZE_MAX))) {
        read_measured_parts(arena, path);
    }
}

typedef struct {
    char path[sizeof "/dev/shm/polytol-XXXXXX"];
    ptol_simulation *result;
} Study;

static void release_study(void *memory)
{
    Study *study = memory;
    unlink(study->path);
    ptol_simulation_free(study->result);
}

/* On to the result, which shows what a damaged count does. A run writes to its checkpoint, so it gets a copy.
 */
static void resume_study(Arena *arena, const char *path)
{
    static ptol_model *kept;
    const ptol_model *model = fixed_model(arena, EQUATIONS_MODEL, &kept);
    Study *study = NEW_RESOURCE(arena, Study, release_study);
    *study = (Study){.path = "/dev/shm/polytol-XXXXXX"};
    close(mkstemp(study->path));
    file_write_text(arena, study->path, file_read_text(arena, path, SIZE_MAX));
    ptol_simulate_options options = ptol_simulate_defaults();
    options.samples = STUDY_SAMPLES;
    options.failures_kept = STUDY_FAILURES;
    options.threads = 1;
    options.checkpoint = study->path;
    const ptol_status status = ptol_simulate(arena->context, model, &options, &study->result);
    if (status != PTOL_OK) {
        fail(arena, status, "%s: %s", path, ptol_context_error(arena->context));
    }
}

static void read_runs(Arena *arena, const char *path)
{
    static ptol_model *kept;
    const ptol_model *model = fixed_model(arena, SOLVER_MODEL, &kept);
    const Inputs inputs = inputs_of(arena, model);
    read_run_table(arena, &inputs, model, path, MOST_RUNS);
}

static void read_polytope(Arena *arena, const char *path)
{
    poly_listing_read(arena, path, PTOL_ARITHMETIC_EXACT);
    poly_listing_read(arena, path, PTOL_ARITHMETIC_FLOAT);
}

/* Three files in one, parted by form feeds: the matrix, the mesh and, if there is one, the list of freedoms.
 */
static void read_stiffness(Arena *arena, const char *path)
{
    char *rest = file_read_text(arena, path, MOST_MATRIX_BYTES);
    const StiffnessMatrix matrix = parse_matrix(arena, path, strsep(&rest, "\f"));
    const char *deck = rest != NULL ? strsep(&rest, "\f") : "";
    const Mesh mesh = parse_mesh(arena, path, deck);
    if (mesh.members.count > 0) {
        mesh_set(arena, &mesh, "B", (Place){.file = path});
    }
    const RowNames names = rest != NULL ? (RowNames){path, parse_freedoms(arena, path, rest)} : (RowNames){0};
    body_new(arena, matrix, mesh, parse_constraints(arena, &mesh, deck), names, rest == NULL, AS_IT_IS.axes,
             1e-6);
}

static void read_node_table(Arena *arena, const char *path)
{
    parse_node_table(arena, read_tab(arena, path, NULL, MOST_MESH_BYTES), 1, (TableOptions){0},
                     (Remarks){&(Names){0}, &(Names){0}});
}

static void read_scan(Arena *arena, const char *path)
{
    read_points(arena, path, &(PointsRequest){1, {0}, {&(Names){0}, &(Names){0}}, arena});
}

/* Few changes to an archive get past its checksums, so these two are given its XML, and pack it. */
static void read_packed(Arena *arena, const char *path,
                        void (*pack)(Arena *, const char *, const char *, unsigned))
{
    Study *packed = NEW_RESOURCE(arena, Study, release_study);
    *packed = (Study){.path = "/dev/shm/polytol-XXXXXX"};
    close(mkstemp(packed->path));
    pack(arena, packed->path, file_read_text(arena, path, SIZE_MAX), 0);
    read_tabs(arena, packed->path, NULL, MOST_PACKED_TEXT);
}

static void read_xlsx_files(Arena *arena, const char *path)
{
    read_packed(arena, path, write_xlsx);
}

static void read_ods_files(Arena *arena, const char *path)
{
    read_packed(arena, path, write_ods);
}

const FileReader FILE_READERS[] = {
    {"model", ".yaml", compile_model},
    {"stack", ".csv", compile_model},
    {"step", ".stp", compile_model},
    {"qif", ".qif", compile_model},
    {"measured", ".csv", read_measured_parts},
    {"qif-results", ".qif", read_measured_lids},
    {"values", ".csv", read_measured_values},
    {"cdd", ".ine", read_polytope},
    {"ptop", ".ptop", read_polytope},
    {"stiffness", ".txt", read_stiffness},
    {"nodes", ".csv", read_node_table},
    {"points", ".xyz", read_scan},
    {"runs", ".csv", read_runs},
    {"checkpoint", ".json", resume_study},
    {"workbook", ".xlsx", compile_workbook_only},
    {"xlsx", ".txt", read_xlsx_files},
    {"ods", ".txt", read_ods_files},
    {"qdas", ".dfq", read_qdas_only},
    {"pcdmis", ".txt", read_pcdmis_only},
    {0},
};

ptol_status file_reader_try(const FileReader *reader, ptol_context *context, const char *path)
{
    ENTER(context, arena);
    reader->read(arena, path);
    return LEAVE();
}
