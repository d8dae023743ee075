#include "analysis/rare/weigh.h"

#include <string.h>

Scales scales_new(Arena *arena, Batch *batch)
{
    const size_t size = batch->judge->plan->normal_count;
    return (Scales){.batch = batch,
                    .normals = NEW(arena, float, (size + 4) * BATCH), /* a kernel draws in fours */

                    .points = NEW(arena, double, size *BATCH)};
}

/* Returns the samples that are too far out for the screens. */
static Mask draw_batch(const Proposal *proposal, Scales *scales, Stream stream, uint64_t number)
{
    const size_t size = proposal->size;
    Mask far = 0;
    scales->batch->kernel->draw(stream, number, size + 1, scales->normals);
    for (size_t i = 0; i < size; i++) {
        for (size_t lane = 0; lane < BATCH; lane++) {
            scales->points[lane * size + i] = scales->normals[i * BATCH + lane];
        }
    }
    for (size_t lane = 0; lane < BATCH; lane++) {
        proposal_draw(proposal, scales->normals[size * BATCH + lane], scales->points + lane * size);
    }
    for (size_t i = 0; i < size; i++) {
        for (size_t lane = 0; lane < BATCH; lane++) {
            const double normal = scales->points[lane * size + i];
            scales->normals[i * BATCH + lane] = (float)normal;
            far |= (Mask)(fabs(normal) > NORMAL_REACH) << lane;
        }
    }
    memcpy(scales->batch->inputs, scales->normals, size * BATCH * sizeof(float));
    return far;
}

void weigh_batch(const Importance *importance, Scales *scales, Stream stream, uint64_t number)
{
    const Proposal *proposal = &importance->proposal;
    const size_t event = importance->modes->event;
    Batch *batch = scales->batch;
    batch_assemble(batch, ~(Mask)0, draw_batch(proposal, scales, stream, number));
    scales->failing = event == JAMMING ? ~batch->assembled : batch_break(batch, event, ~(Mask)0);
    memset(scales->others, 0, sizeof scales->others);
    const System *system = batch->judge->plan->system;
    for (size_t i = 0; event != JAMMING && i < system->outputs.count; i++) {
        for (Mask left = i != event ? batch_break(batch, i, scales->failing) : 0; left != 0;) {
            others_add(&scales->others[take_lane(&left)], same_requirement(system, event, i));
        }
    }
    proposal_weigh(proposal, batch->kernel, scales->normals, scales->failing, scales->weights);
}
