#include <Random123/philox.h>
#include <gsl/gsl_cdf.h>

#include "stats/lanes/lanes.h"
#include "support/testing.h"

TEST(every_kernel_gives_the_same_bits_and_they_are_box_muller_on_random123)
{
    enum { NUMBERS = 8 };
    const Stream stream = {0x123456789ABCDEFU, 3};
    for (uint64_t batch = 0; batch < (uint64_t)1 << 40U; batch = 7 * batch + 1) {
        float first[NUMBERS * BATCH];
        kernel_at(0)->draw(stream, batch, NUMBERS, first);
        for (size_t k = 1; kernel_at(k) != NULL; k++) {
            float other[NUMBERS * BATCH];
            kernel_at(k)->draw(stream, batch, NUMBERS, other);
            assert_memory_equal(first, other, sizeof first);
        }
        for (size_t i = 0; i < (size_t)NUMBERS * BATCH; i++) {
            const size_t number = i / BATCH;
            const uint64_t sample = batch * BATCH + i % BATCH;
            const philox4x32_ctr_t words =
                philox4x32_R(10,
                             (philox4x32_ctr_t){{(uint32_t)sample, (uint32_t)(sample >> 32U),
                                                 (uint32_t)number / 4, stream.stream}},
                             (philox4x32_key_t){{(uint32_t)stream.seed, (uint32_t)(stream.seed >> 32U)}});
            const uint32_t *pair = words.v + (number & 2U);
            const double radius = sqrt(-2 * log(((pair[0] >> 1U) + 0.5) * 0x1p-31));
            const double angle = M_PI / 2 * (pair[1] & 3U) + M_PI / 4 * (int32_t)pair[1] * 0x1p-31;
            assert_near(first[i], radius * (number % 2 == 0 ? cos(angle) : sin(angle)), 3e-6);
        }
    }
}

TEST(the_numbers_are_normal_into_the_tails)
{
    enum { BATCHES = 20000, NUMBERS = 4 };
    static const double LEVELS[] = {-4, -3, -1.5, 0, 0.5, 2, 3.5};
    double above[COUNT(LEVELS)] = {0};
    for (uint64_t batch = 0; batch < BATCHES; batch++) {
        float numbers[NUMBERS * BATCH];
        kernel_at(0)->draw((Stream){1, 0}, batch, NUMBERS, numbers);
        for (size_t i = 0; i < COUNT(numbers) * COUNT(LEVELS); i++) {
            above[i % COUNT(LEVELS)] += numbers[i / COUNT(LEVELS)] > LEVELS[i % COUNT(LEVELS)];
        }
    }
    const double total = (double)BATCHES * NUMBERS * BATCH;
    for (size_t k = 0; k < COUNT(LEVELS); k++) {
        const double expected = gsl_cdf_ugaussian_Q(LEVELS[k]);
        assert_near(above[k] / total, expected, 4.5 * sqrt(expected * (1 - expected) / total));
    }
}

TEST(every_kernel_seats_a_batch_as_one_sample_is_seated)
{
    enum { POINTS = 25 };
    double levers[POINTS][MOST_SEAT_AMOUNTS];
    LaneColumn heights[POINTS];
    Dice dice = {5};
    for (size_t i = 0; i < POINTS; i++) {
        const size_t row = i / 5;
        levers[i][0] = 1;
        levers[i][1] = (double)(i % 5) - 2;
        levers[i][2] = (double)row - 2;
        for (size_t lane = 0; lane < BATCH; lane++) {
            heights[i].lanes[lane] = lane > 0 ? roll_between(&dice, -1, 1) : 0;
        }
    }
    for (size_t k = 0; kernel_at(k / 2) != NULL; k++) {
        const Seat seat = {POINTS, 2 + k % 2, (const double(*)[MOST_SEAT_AMOUNTS])levers};
        LaneColumn amounts[MOST_SEAT_AMOUNTS];
        kernel_at(k / 2)->solve_seats(&seat, heights, amounts);
        for (size_t lane = 0; lane < BATCH; lane++) {
            double own[POINTS];
            double alone[MOST_SEAT_AMOUNTS];
            for (size_t i = 0; i < POINTS; i++) {
                own[i] = heights[i].lanes[lane];
            }
            seat_solve(&seat, own, alone);
            for (size_t i = 0; i < seat.amount_count; i++) {
                assert_true(amounts[i].lanes[lane] == alone[i]);
            }
        }
    }
}

TEST(every_kernel_tests_cones_as_plain_arithmetic_does)
{
    const LaneTerm terms[] = {{0, 1}, {1, 1}, {2, 0.5F}};
    const LaneCone cones[] = {{2, {{1, 1, &terms[2]}, {0, 1, &terms[0]}, {0.25F, 1, &terms[1]}}},
                              {0, {{-0.5F, 3, terms}}}};
    for (uint64_t batch = 0; batch < 50; batch++) {
        float inputs[4 * BATCH];
        kernel_at(0)->draw((Stream){2, 0}, batch, 4, inputs);
        Mask holds[2] = {0};
        for (size_t lane = 0; lane < BATCH; lane++) {
            const double x[] = {inputs[lane], inputs[BATCH + lane], inputs[(size_t)2 * BATCH + lane]};
            holds[0] |= (Mask)(hypot(x[0], x[1] + 0.25) < 1 + x[2] / 2) << lane;
            holds[1] |= (Mask)(x[0] + x[1] + x[2] / 2 > 0.5) << lane;
        }
        const Mask asked = batch % 2 == 0 ? ~(Mask)0 : (Mask)0x10001 << (batch % 40);
        for (size_t k = 0; kernel_at(k) != NULL; k++) {
            assert_int_equal(kernel_at(k)->all_hold(cones, 2, inputs, asked), holds[0] & holds[1] & asked);
            assert_int_equal(kernel_at(k)->any_holds(cones, 2, inputs, asked), (holds[0] | holds[1]) & asked);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kernel_gives_the_same_bits_and_they_are_box_muller_on_random123),
        cmocka_unit_test(the_numbers_are_normal_into_the_tails),
        cmocka_unit_test(every_kernel_seats_a_batch_as_one_sample_is_seated),
        cmocka_unit_test(every_kernel_tests_cones_as_plain_arithmetic_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
