/* The travel of parts x is T(x), the most of s(g) - s(h) over two placements that the contacts allow. Its max
 * is one game, in which the adversary takes both.
 *
 * T is concave, and the multipliers at any x give a linear form that is nowhere under it. The parts that make
 * that form least travel no more than x did, so the search for the min alternates between the two. The bound
 * is a game like that of assembly: for all parts that assemble, we find two placements that far apart. */
#include "analysis/check/compound/compound.h"
#include "analysis/check/sizes.h"
#include "solve/blocks.h"

/* Of the greatest travel. */
static const double NEARLY_NO_TRAVEL = 0.005;
static const char NEVER_NEGATIVE[] = "no travel is negative";

enum { MOST_DESCENTS = 20, MOST_PROOFS = 6 };
/* A size that makes up for a tilt leaves the least travel the same in every direction of that tilt. A proof
 * of the very value would have to follow a circle, so it is asked for this share less. */
static const double PROOF_MARGIN = 0.005;

/* The contacts that bear on a travel, twice over. */
typedef struct {
    Cones contacts;
    Indices origins; /* of those, among the system's */
    Affine travel;
    Span placements;
} Stroke;

/* Its placements are numbered from `first`. */
static Stroke stroke_of(Arena *arena, const System *system, const Output *output, size_t first)
{
    const Span span = system->placements;
    const Blocks blocks = split_into_blocks(arena, system->contacts.items, system->contacts.count, span);
    const Indices touched = blocks_touched(arena, &blocks, output->pieces.items, 1);
    Stroke stroke = {.placements = {first, first}};
    for (int sign = -1; sign <= 1; sign += 2) {
        Affine *copies = NEW(arena, Affine, span.end - span.first);
        for (size_t i = 0; i < touched.count; i++) {
            const Block *block = &blocks.list.items[touched.items[i]];
            for (size_t k = 0; k < block->unknowns.count; k++) {
                copies[block->unknowns.items[k] - span.first] =
                    affine_variable(arena, 1, stroke.placements.end++);
            }
            for (size_t k = 0; k < block->cones.count; k++) {
                PUSH(arena, stroke.contacts, cone_substitute(arena, block->cones.items[k], span, copies));
                PUSH(arena, stroke.origins, block->members.items[k]);
            }
        }
        const Affine moved = affine_within(output->pieces.items[0].rows[0], span);
        stroke.travel = affine_add(arena, stroke.travel, sign, affine_substitute(arena, moved, span, copies));
    }
    return stroke;
}

static Answer answer_most(Arena *arena, const System *system, const Output *output)
{
    const Stroke stroke = stroke_of(arena, system, output, system->placements.end);
    Question question = question_on_assemblies(arena, system, output, END_MAX);
    question.game.given = cones_join(arena, question.game.given, stroke.contacts);
    for (size_t i = 0; i < stroke.origins.count; i++) {
        PUSH(arena, question.contacts, stroke.origins.items[i]);
    }
    question.game.reply = (Span){stroke.placements.end, stroke.placements.end};
    PUSH(arena, question.game.wanted, cone_of_excess(arena, stroke.travel));
    return answer_mechanism(arena, system, &question);
}

/* Parts that only just assemble need a little of the allowance. */
static Outcome stroke_of_parts(Arena *arena, const System *system, const Stroke *stroke,
                               const double *deviations)
{
    Affine *values = NEW(arena, Affine, system->deviations.count);
    for (size_t i = 0; i < system->deviations.count; i++) {
        values[i] = affine_constant(deviations[i]);
    }
    Game game = {.given = cones_substitute(arena, stroke->contacts, system_deviations(system), values),
                 .reply = {stroke->placements.end, stroke->placements.end},
                 .allowance = system->allowance};
    PUSH(arena, game.wanted, cone_of_excess(arena, stroke->travel));
    const Outcome outcome = game_solve(arena, &game, INFINITY);
    for (size_t i = 0; i < game.given.count; i++) {
        game.given.items[i].rows[0].constant += system->allowance;
    }
    return outcome.empty ? game_solve(arena, &game, INFINITY) : outcome;
}

double travel_of_parts(Arena *arena, const System *system, const Output *output, const double *deviations)
{
    const Stroke stroke = stroke_of(arena, system, output, system->placements.end);
    const Outcome outcome = stroke_of_parts(arena, system, &stroke, deviations);
    return outcome.empty ? NAN : output->scale * outcome.found;
}

/* An answer may also lean on the cones that branching added, which the question has not. */
static Multipliers on_given_cones(Arena *arena, Multipliers multipliers, const Question *question)
{
    Multipliers kept = {0};
    for (size_t i = 0; i < multipliers.count; i++) {
        if (multipliers.items[i].cone < question->game.given.count) {
            PUSH(arena, kept, multipliers.items[i]);
        }
    }
    return kept;
}

/* Improves on `best`, whose value is minus the travel, starting from some parts. */
static void descend(Arena *arena, const System *system, const Stroke *stroke, const double *start,
                    Answer *best)
{
    Outcome moved = stroke_of_parts(arena, system, stroke, start);
    for (int step = 0; step < MOST_DESCENTS && !moved.empty && isfinite(moved.found); step++) {
        const Affine ceiling = multipliers_combine(arena, moved.given, stroke->contacts.items);
        Affine slack = affine_within(ceiling, system_deviations(system));
        slack.constant = ceiling.constant;
        Question question = best->question;
        question.game.wanted = (Cones){KEEP(arena, Cone, 0, {slack}), 1, 1};
        Answer lower = answer_mechanism(arena, system, &question);
        if (lower.outcome.empty || !isfinite(lower.outcome.found)) {
            return;
        }
        moved = stroke_of_parts(arena, system, stroke, lower.outcome.point);
        if (moved.empty || -moved.found <= best->outcome.found + system->allowance / 2) {
            return;
        }
        lower.outcome.found = -fmax(0, moved.found);
        lower.outcome.proven_found = -moved.proven_bound;
        lower.outcome.wanted = moved.given;
        lower.outcome.given = on_given_cones(arena, lower.outcome.given, &question);
        *best = lower;
        best->question = question;
        best->question.wanted = stroke->origins;
    }
}

/* The value is no more than the allowance if all parts that assemble can travel `least`. */
static Outcome try_to_travel(Arena *arena, const System *system, const Output *output, const Stroke *stroke,
                             double least)
{
    Question question = question_on_assemblies(arena, system, output, END_MIN);
    question.threshold = system->allowance;
    question.game.reply = stroke->placements;
    question.game.wanted = cones_copy(arena, stroke->contacts);
    PUSH(arena, question.game.wanted,
         (Cone){0, {affine_add(arena, affine_constant(-least), 1, stroke->travel)}});
    return answer_mechanism(arena, system, &question).outcome;
}

static bool rests_on_a_rim(const System *system)
{
    bool round = false;
    for (size_t i = 0; i < system->rests.count; i++) {
        const Span gaps = system->rests.items[i]->gaps;
        for (size_t gap = gaps.first; gap < gaps.end; gap++) {
            round = round || system->zones.items[gap].rank > 0;
        }
    }
    return round;
}

/* Tries to prove the least travel that was found, and failing that the limit. No travel is under zero. */
static void prove_least(Arena *arena, const System *system, const Output *output, const Stroke *stroke,
                        int most_proofs, Answer *best)
{
    const double limit = output->min / output->scale;
    const double provable = system->choices.count > 0 && rests_on_a_rim(system) ? 1 - PROOF_MARGIN : 1;
    double bound = 0;
    const char *method = NEVER_NEGATIVE;
    bool at_limit = false;
    for (int i = 0; i < most_proofs && -best->outcome.found > system->allowance; i++) {
        const double before = best->outcome.found;
        const double least = fmin(at_limit ? limit : INFINITY, -before * provable);
        const Outcome proof = try_to_travel(arena, system, output, stroke, least);
        if (!proof.empty && proof.proven_bound <= system->allowance) {
            bound = fmax(0, proof.proven_bound) - least;
            method = proof.method;
            break;
        }
        if (!proof.empty && proof.found > system->allowance && isfinite(proof.found)) {
            descend(arena, system, stroke, proof.point, best);
        }
        if (best->outcome.found == before && (at_limit || !(limit > 0 && limit < -before))) {
            break;
        }
        at_limit = at_limit || best->outcome.found == before;
    }
    best->outcome.proven_bound = bound;
    best->outcome.method = method;
}

static ptol_status seek_least(Arena *arena, const System *system, const Output *output, const Outcome *most,
                              Answer *best)
{
    ENTER(arena->context, unused);
    (void)unused;
    const Stroke stroke = stroke_of(arena, system, output, system->placements.end);
    if (most->point != NULL) {
        descend(arena, system, &stroke, most->point, best);
    }
    if (best->outcome.found == -INFINITY) {
        best->outcome.found = NAN;
    }
    /* Such parts nearly jam, which makes a proof slow, and zero is as good a bound. */
    const bool near_zero = -best->outcome.found < NEARLY_NO_TRAVEL * most->found && !(output->min > 0);
    prove_least(arena, system, output, &stroke, near_zero ? 0 : MOST_PROOFS, best);
    return LEAVE();
}

static Answer answer_least(Arena *arena, const System *system, const Output *output)
{
    const Answer most = answer_most(arena, system, output);
    Answer best = {question_on_assemblies(arena, system, output, END_MIN), most.outcome};
    best.outcome.found = best.outcome.proven_found = best.outcome.proven_bound = -INFINITY;
    if (most.outcome.empty || most.outcome.found == INFINITY) {
        return best;
    }
    const ptol_status status = seek_least(arena, system, output, &most.outcome, &best);
    if (status != PTOL_OK && (status != PTOL_LIMIT || is_interrupted(arena->context))) {
        fail(arena, status, "%s", text_copy(arena, ptol_context_error(arena->context)));
    }
    /* Parts that only just assemble have one placement, which rounding may lose. What was found stands. */
    if (status == PTOL_LIMIT) {
        best.outcome.found = isinf(best.outcome.found) ? NAN : best.outcome.found;
        best.outcome.proven_bound = 0;
        best.outcome.method = NEVER_NEGATIVE;
    }
    return best;
}

Answer answer_end(Arena *arena, const System *system, const Output *output, End end)
{
    if (output->kind == OUTPUT_TRAVEL) {
        return (end == END_MAX ? answer_most : answer_least)(arena, system, output);
    }
    const Question question = output_question(arena, system, output, end);
    return answer_mechanism(arena, system, &question);
}
