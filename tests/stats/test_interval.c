#include <gsl/gsl_cdf.h>

#include "stats/interval.h"
#include "support/testing.h"

TEST(intervals_are_clopper_and_pearson_s)
{
    for (unsigned events = 1; events < 200; events += 33) {
        const Interval interval = binomial_interval(events, 200);
        assert_near(gsl_cdf_binomial_Q(events - 1, interval.low, 200), 0.025, 1e-9);
        assert_near(gsl_cdf_binomial_P(events, interval.high, 200), 0.025, 1e-9);
    }
    const Interval none = binomial_interval(0, 1000000000000);
    assert_near(none.low, 0, 0);
    assert_near(none.high, -log(0.025) / 1e12, 1e-20);
    assert_near(binomial_interval(10, 10).low, pow(0.025, 0.1), 1e-12);
    /* On both sides of the change of method, many rare events are Poisson's. */
    for (uint64_t events = 999999; events <= 1000000; events++) {
        const double exact = (double)events + 1.959964 * sqrt((double)events) + (1.959964 * 1.959964 + 2) / 3;
        assert_near(binomial_interval(events, 1000000000000000).high * 1e15, exact, 1);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(intervals_are_clopper_and_pearson_s),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
