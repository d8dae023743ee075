/* Replies that take no search. */
#include "base/tolerances.h"
#include "solve/elimination.h"
#include "solve/game/slopes/slopes.h"
#include "solve/least_squares.h"

enum { FEW_CONES = 32 };

Affine *still_reply(Arena *arena, const Game *game)
{
    return NEW(arena, Affine, game->reply.end - game->reply.first);
}

Affine *least_squares_reply(Arena *arena, const Game *game)
{
    const Indices variables = reply_variables(arena, game);
    const Affine *response = least_squares_response(arena, game->wanted.items, game->wanted.count, NULL,
                                                    variables, (Span){0, game->reply.first});
    Affine *reply = still_reply(arena, game);
    for (size_t i = 0; i < variables.count; i++) {
        reply[variables.items[i] - game->reply.first] = response[i];
    }
    return reply;
}

static void drop_left_over(Arena *arena, Affine *reply, Span span, const bool *left_over)
{
    for (size_t i = 0; i < span.end - span.first; i++) {
        Sum kept = {.arena = arena};
        for (size_t k = 0; k < reply[i].count; k++) {
            const Term term = reply[i].terms[k];
            sum_add_term(&kept, left_over[term.variable] ? 0 : term.factor, term.variable);
        }
        reply[i] = sum_finish(&kept);
    }
}

/* If a few of the cones already fix the reply, it cannot make up for a variable that they lack. Returns the
 * game without such variables, whose least squares would cost the square of the cones. */
static Game without_remote_variables(Arena *arena, const Game *game)
{
    if (game->wanted.count <= FEW_CONES) {
        return *game;
    }
    Cone few[FEW_CONES];
    LIST(Affine) rows = {0};
    for (size_t i = 0; i < FEW_CONES; i++) {
        few[i] = game->wanted.items[i * (game->wanted.count - 1) / (FEW_CONES - 1)];
        for (size_t row = 0; row <= few[i].rank; row++) {
            PUSH(arena, rows, affine_within(few[i].rows[row], game->reply));
        }
    }
    if (eliminate(arena, rows.items, rows.count, game->reply).rank < reply_variables(arena, game).count) {
        return *game;
    }
    const Span adversary = {0, game->reply.first};
    const Indices near = cones_variables(arena, few, FEW_CONES, adversary);
    Affine *kept = NEW(arena, Affine, adversary.end);
    for (size_t i = 0; i < near.count; i++) {
        kept[near.items[i]] = affine_variable(arena, 1, near.items[i]);
    }
    Game reduced = *game;
    reduced.wanted = cones_substitute(arena, game->wanted, adversary, kept);
    return reduced;
}

/* The first few cones leave most variables over, and the others then have little to substitute. */
Affine *absorbing_reply(Arena *arena, const Game *game)
{
    const Game reduced = without_remote_variables(arena, game);
    Affine *reply = least_squares_reply(arena, &reduced);
    bool *left_over = NEW(arena, bool, game->reply.first);
    for (size_t i = 0; i < game->wanted.count; i++) {
        Arena *scratch = arena_new(arena);
        const Cone cone = cone_substitute(scratch, game->wanted.items[i], game->reply, reply);
        for (const Affine *row = cone.rows; row <= &cone.rows[cone.rank]; row++) {
            for (size_t k = 0; k < row->count; k++) {
                left_over[row->terms[k].variable] |= fabs(row->terms[k].factor) > RANK_THRESHOLD;
            }
        }
        arena_free(scratch);
        const bool power_of_two = (i & (i + 1)) == 0;
        if (power_of_two || i + 1 == game->wanted.count) {
            drop_left_over(arena, reply, game->reply, left_over);
        }
    }
    return reply;
}
