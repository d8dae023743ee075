#include "stats/design.h"

#include <Random123/philox.h>
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_qrng.h>
#include <math.h>

enum { SOBOL_BITS = 32, FEISTEL_ROUNDS = 4 };
/* The highest degree among the polynomials of GSL's dimensions, and how many direction numbers tell them
 * apart. */
enum { MOST_DEGREE = 8, LISTED_BITS = 14 };

/* With fewer events than this, or fewer of their opposite, the replicates' counts are too far from normal. */
enum { ENOUGH_EVENTS = 10 * REPLICATES };
/* The 97.5% point of Student's t with REPLICATES - 1 degrees of freedom. */
static const double STUDENT = 2.131449545559776;

typedef struct {
    uint64_t shuffle, turn;
} Key;

struct Design {
    size_t dimensions, sobol_dimensions;
    uint64_t points;    /* in each replicate */
    unsigned half_bits; /* of the smallest even power of two that holds them */
    uint32_t directions[MOST_SOBOL_DIMENSIONS][SOBOL_BITS];
    Key (*keys)[REPLICATES];
};

/* Sobol's recurrence for the primitive polynomial x^d + a_1 x^(d-1) + ... + 1, whose bits are `polynomial`:
 *     v_k = a_1 v_(k-1) ^ ... ^ v_(k-d) ^ (v_(k-d) >> d). */
static uint32_t next_direction(const uint32_t *directions, unsigned k, unsigned polynomial)
{
    const unsigned degree = 31U - (unsigned)__builtin_clz(polynomial);
    uint32_t next = directions[k - degree] >> degree;
    for (unsigned i = 1; i <= degree; i++) {
        next ^= (polynomial >> (degree - i) & 1U) * directions[k - i];
    }
    return next;
}

/* Of the least degree that the first direction numbers follow. */
static unsigned polynomial_of(const uint32_t *directions)
{
    unsigned polynomial = 3;
    for (unsigned k = MOST_DEGREE; k < LISTED_BITS && polynomial < 2U << MOST_DEGREE;) {
        const bool follows = next_direction(directions, k, polynomial) == directions[k];
        polynomial += follows ? 0 : 2;
        k = follows ? k + 1 : MOST_DEGREE;
    }
    return polynomial;
}

/* GSL gives points only in order, by Gray code, where point 2^(k + 1) - 1 is direction number k. The first of
 * those show the recurrence of the rest, and with them all any point can be had on its own. */
static void find_directions(Arena *arena, Design *design)
{
    const unsigned dimensions = (unsigned)design->sobol_dimensions;
    const size_t size = gsl_qrng_sobol->state_size(dimensions);
    gsl_qrng sequence = {gsl_qrng_sobol, dimensions, size, NEW(arena, char, size)};
    gsl_qrng_init(&sequence);
    double point[MOST_SOBOL_DIMENSIONS] = {0};
    for (unsigned bit = 0, drawn = 0; bit < LISTED_BITS; bit++) {
        for (; drawn < (2U << bit) - 1; drawn++) {
            gsl_qrng_get(&sequence, point);
        }
        for (size_t i = 0; i < dimensions; i++) {
            design->directions[i][bit] = (uint32_t)ldexp(point[i], SOBOL_BITS);
        }
    }
    for (size_t i = 0; i < dimensions; i++) {
        uint32_t *directions = design->directions[i];
        const unsigned polynomial = i > 0 ? polynomial_of(directions) : 0;
        for (unsigned bit = LISTED_BITS; bit < SOBOL_BITS; bit++) {
            /* The first dimension is van der Corput's sequence, which has no polynomial. */
            directions[bit] = i > 0 ? next_direction(directions, bit, polynomial) : directions[bit - 1] >> 1U;
        }
    }
}

const Design *design_new(Arena *arena, DesignKind kind, size_t dimensions, uint64_t samples, uint64_t seed)
{
    Design *design = NEW(arena, Design, 1);
    design->dimensions = dimensions;
    design->points = (samples + REPLICATES - 1) / REPLICATES;
    while ((uint64_t)1 << 2 * design->half_bits < design->points) {
        design->half_bits++;
    }
    design->keys = arena_allocate(arena, dimensions, sizeof *design->keys, NULL);
    const philox4x32_key_t key = {{(uint32_t)seed, (uint32_t)(seed >> 32U)}};
    for (size_t i = 0; i < dimensions * REPLICATES; i++) {
        const philox4x32_ctr_t counter = {{(uint32_t)i, 0, 0, DESIGN_STREAM}};
        const philox4x32_ctr_t words = philox4x32(counter, key);
        design->keys[i / REPLICATES][i % REPLICATES] =
            (Key){(uint64_t)words.v[0] << 32U | words.v[1], (uint64_t)words.v[2] << 32U | words.v[3]};
    }
    if (kind == DESIGN_SOBOL && dimensions > 0) {
        design->sobol_dimensions = dimensions < MOST_SOBOL_DIMENSIONS ? dimensions : MOST_SOBOL_DIMENSIONS;
        find_directions(arena, design);
    }
    return design;
}

uint32_t design_direction(const Design *design, size_t dimension, unsigned bit)
{
    return design->directions[dimension][bit];
}

/* The finaliser of SplitMix64. */
static uint64_t mixed(uint64_t bits)
{
    bits = (bits ^ bits >> 30U) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27U) * 0x94D049BB133111EBU;
    return bits ^ bits >> 31U;
}

/* A keyed permutation of the strata, with no table: a Feistel network, applied until it lands among them. The
 * turn that follows makes each stratum exactly as likely. */
static double hypercube_coordinate(const Design *design, Key key, uint64_t index)
{
    const uint64_t half = ((uint64_t)1 << design->half_bits) - 1;
    uint64_t stratum = index < design->points ? index : 0;
    do {
        for (uint64_t round = 0; round < FEISTEL_ROUNDS; round++) {
            const uint64_t right = stratum & half;
            const uint64_t left = stratum >> design->half_bits;
            stratum =
                right << design->half_bits | ((left ^ mixed(key.shuffle + (right << 2U | round))) & half);
        }
    } while (stratum >= design->points);
    stratum = (stratum + (key.turn >> 1U)) % design->points;
    const double within = ((double)(mixed(key.turn + index) >> 32U) + 0.5) * 0x1p-32;
    return ((double)stratum + within) / (double)design->points;
}

static uint32_t reversed(uint32_t bits)
{
    bits = (bits & 0x55555555U) << 1U | (bits >> 1U & 0x55555555U);
    bits = (bits & 0x33333333U) << 2U | (bits >> 2U & 0x33333333U);
    return __builtin_bswap32((bits & 0x0F0F0F0FU) << 4U | (bits >> 4U & 0x0F0F0F0FU));
}

/* Owen's scrambling flips each digit by a hash of those before it. Once the digits are reversed, sums and
 * products do just that (Laine and Karras). */
static double sobol_coordinate(const uint32_t *directions, Key key, uint64_t index)
{
    uint32_t digits = 0;
    for (; index != 0; index &= index - 1) {
        digits ^= directions[__builtin_ctzll(index)];
    }
    digits = reversed(digits);
    digits ^= digits * 0x3D20ADEAU;
    digits += (uint32_t)key.turn;
    digits *= (uint32_t)key.shuffle | 1U;
    digits ^= digits * 0x05526C56U;
    digits ^= digits * 0x53A22864U;
    return (reversed(digits) + 0.5) * 0x1p-32;
}

void design_draw(const Design *design, uint64_t batch, float *normals)
{
    for (size_t i = 0; i < design->dimensions; i++) {
        for (size_t lane = 0; lane < BATCH; lane++) {
            const uint64_t index = (batch * BATCH + lane) / REPLICATES;
            const Key key = design->keys[i][lane % REPLICATES];
            const double z = gsl_cdf_ugaussian_Pinv(i < design->sobol_dimensions
                                                        ? sobol_coordinate(design->directions[i], key, index)
                                                        : hypercube_coordinate(design, key, index));
            normals[i * BATCH + lane] = (float)(fabs(z) < NORMAL_REACH ? z : copysign(NORMAL_REACH, z));
        }
    }
}

void replicates_add(ReplicateCounts *counts, Mask events)
{
    for (; events != 0; events &= events - 1) {
        counts->events[__builtin_ctzll(events) % REPLICATES]++;
    }
}

/* Student's interval on the replicates. For a rare event the designs gain little, and the binomial one stands
 * in. */
Interval replicates_interval(const ReplicateCounts *counts, uint64_t samples)
{
    uint64_t events = 0;
    for (size_t i = 0; i < REPLICATES; i++) {
        events += counts->events[i];
    }
    if (events < ENOUGH_EVENTS || samples - events < ENOUGH_EVENTS) {
        return binomial_interval(events, samples);
    }
    const double share = (double)events / (double)samples;
    double squares = 0;
    for (size_t i = 0; i < REPLICATES; i++) {
        const uint64_t own = (samples + REPLICATES - 1 - i) / REPLICATES;
        squares += pow((double)counts->events[i] / (double)own - share, 2);
    }
    /* Replicates that all count the same can still be off by a few events. */
    const double half =
        hypot(STUDENT * sqrt(squares / (REPLICATES - 1) / REPLICATES), UNSEEN_EVENTS / (double)samples);
    return (Interval){fmax(share - half, 0), fmin(share + half, 1)};
}
