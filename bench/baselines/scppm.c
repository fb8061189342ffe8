/* Speed baseline: the SCPPM decoder at rate 1/2 as a careful scalar C program on one thread. It is the usual
 * sum-product algorithm on probabilities, so no iteration takes a logarithm, and a symbol costs O(M). It stops as soon
 * as a block passes its CRC, or after 32 iterations. Only decoding is timed, from the photon counts to the bits.
 *   cc -O3 -march=native scppm.c -lm -o scppm && ./scppm ORDER SIGNAL BACKGROUND BLOCKS [COUNTS]
 * SIGNAL is in photons a pulse, and BACKGROUND in counts a slot. The file COUNTS gets each slot's count in a byte, for
 * another decoder to read. Prints the blocks lost, the mean iterations, and data bits per second. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { CODED = 15120, STEPS = CODED / 2, CHECKED = STEPS - 2, DATA = CHECKED - 32 };
enum { MOST_ITERATIONS = 32, MOST_BITS = 8, MOST_ORDER = 1 << MOST_BITS, MOST_SLOTS = CODED / MOST_BITS * MOST_ORDER };

static int order, bits, symbols;
static int place_of[CODED]; /* where the interleaver puts each bit of the outer code */
static uint64_t seed = 1;
static uint8_t counts[MOST_SLOTS];
static float likelihood[MOST_SLOTS];
static float chance[CODED]; /* what the two decoders tell each other: the chance that a bit is 1 */

static double uniform(void) {
    uint64_t z = seed += 0x9e3779b97f4a7c15u;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9u;
    z = (z ^ z >> 27) * 0x94d049bb133111ebu;
    return (((z ^ z >> 31) >> 11) + 0.5) * 0x1p-53;
}

static int poisson(double mean) {
    int count = 0;
    for (double time = -log(uniform()); time < mean; time -= log(uniform())) count++;
    return count;
}

static uint32_t crc(const uint8_t *word, int length) {
    uint32_t sum = 0xffffffff;
    for (int i = 0; i < length; i++) sum = sum << 1 ^ (-(sum >> 31 ^ word[i]) & 0x20044009);
    return sum;
}

/* Random data, their CRC and two zeros go through the code 5, 7, the interleaver, the accumulator and the channel. */
static void send(uint8_t *word, double signal, double background) {
    static uint8_t coded[CODED];
    for (int t = 0; t < DATA; t++) word[t] = uniform() < 0.5;
    uint32_t check = crc(word, DATA);
    for (int t = DATA; t < STEPS; t++, check <<= 1) word[t] = check >> 31;
    for (int t = 0, last = 0, before = 0; t < STEPS; before = last, last = word[t++]) {
        coded[place_of[2 * t]] = word[t] ^ before;
        coded[place_of[2 * t + 1]] = word[t] ^ last ^ before;
    }
    for (int s = 0, sum = 0; s < symbols; s++) {
        int slot = 0;
        for (int b = 0; b < bits; b++) slot = slot << 1 | (sum ^= coded[s * bits + b]);
        for (int k = 0; k < order; k++) counts[s * order + k] = poisson(background + (k == slot) * signal);
    }
}

/* No message is certain, so that each can be divided out again. */
static float chance_of(float zero, float one) {
    float p = one / (zero + one);
    p = p > 1e-5f ? p : 1e-5f;
    return p < 1 - 1e-5f ? p : 1 - 1e-5f;
}

/* A symbol's slots are listed by the accumulator's input that reaches them from state 0, with the first bit lowest.
 * From state 1, the same slot takes the other first bit. The state after it is the parity of its place. */
static int slot_at[MOST_ORDER];
static float is_odd[MOST_ORDER];

static void weigh(const float *of_count) {
    for (int s = 0; s < symbols; s++) {
        const uint8_t *own = counts + s * order;
        uint8_t most = 0;
        for (int k = 0; k < order; k++) most = own[k] > most ? own[k] : most;
        for (int x = 0; x < order; x++) likelihood[s * order + x] = of_count[most - own[slot_at[x]]];
    }
}

/* Each slot's likelihood times the prior of its inputs, given the chance that the first is 1 in the list. */
static void with_priors(float *restrict weight, const float *restrict slots, float first, const float *input) {
    weight[0] = 1e25f * (1 - first); /* lifts the products clear of the subnormal numbers */
    weight[1] = 1e25f * first;
    for (int b = 1, half = 2; b < bits; b++, half *= 2) {
        float one = input[b], zero = 1 - one;
        for (int x = 0; x < half; x++) {
            weight[half + x] = weight[x] * one;
            weight[x] *= zero;
        }
    }
    for (int x = 0; x < order; x++) weight[x] *= slots[x];
}

static float either(float p, float q) { return p * (1 - q) + q * (1 - p); }

static void inner(void) {
    static float before[CODED / 2], weights[MOST_SLOTS];
    float state = 0;
    for (int s = 0; s < symbols; s++) {
        float *weight = weights + s * order, even = 0, odd = 0;
        before[s] = state;
        with_priors(weight, likelihood + s * order, either(state, chance[s * bits]), chance + s * bits);
        for (int x = 0; x < order; x += 4) {
            float same = weight[x] + weight[x + 3], other = weight[x + 1] + weight[x + 2];
            even += is_odd[x] ? other : same;
            odd += is_odd[x] ? same : other;
        }
        state = chance_of(even, odd);
    }
    state = 0.5f;
    for (int s = symbols - 1; s >= 0; s--) {
        float *weight = weights + s * order, *input = chance + s * bits;
        for (int x = 0; x < order; x++) weight[x] *= is_odd[x] ? state : 1 - state;
        /* Each fold gives the last input's two sums, and leaves half the list. */
        for (int b = bits - 1, half = order / 2; b > 0; b--, half /= 2) {
            float zero = 0, one = 0;
            for (int x = 0; x < half; x++) {
                zero += weight[x];
                one += weight[half + x];
                weight[x] += weight[half + x];
            }
            input[b] = chance_of(zero * input[b], one * (1 - input[b]));
        }
        float first = either(before[s], input[0]), listed = chance_of(weight[0] * first, weight[1] * (1 - first));
        state = either(listed, input[0]);
        input[0] = either(listed, before[s]);
    }
}

static void normalise(float *to, float w0, float w1, float w2, float w3) {
    float scale = 1 / ((w0 + w1) + (w2 + w3));
    to[0] = w0 * scale + 1e-13f;
    to[1] = w1 * scale + 1e-13f;
    to[2] = w2 * scale + 1e-13f;
    to[3] = w3 * scale + 1e-13f;
}

/* A state is the last two input bits, the earlier in its upper place. */
static void outer(uint8_t *word) {
    static float forward[STEPS + 1][4] = {{1}};
    for (int t = 0; t < STEPS; t++) {
        float p = chance[place_of[2 * t]], q = chance[place_of[2 * t + 1]], *a = forward[t];
        float g00 = (1 - p) * (1 - q), g01 = (1 - p) * q, g10 = p * (1 - q), g11 = p * q;
        normalise(forward[t + 1], a[0] * g00 + a[2] * g11, a[0] * g11 + a[2] * g00, a[1] * g01 + a[3] * g10,
                  a[1] * g10 + a[3] * g01);
    }
    float b[4] = {1};
    for (int t = STEPS - 1; t >= 0; t--) {
        float p = chance[place_of[2 * t]], q = chance[place_of[2 * t + 1]], *a = forward[t], *next = forward[t + 1];
        float g00 = (1 - p) * (1 - q), g01 = (1 - p) * q, g10 = p * (1 - q), g11 = p * q;
        float w00 = a[0] * b[0] + a[2] * b[1], w01 = a[1] * b[2] + a[3] * b[3];
        float w10 = a[1] * b[3] + a[3] * b[2], w11 = a[0] * b[1] + a[2] * b[0];
        chance[place_of[2 * t]] = chance_of(w00 * (1 - q) + w01 * q, w10 * (1 - q) + w11 * q);
        chance[place_of[2 * t + 1]] = chance_of(w00 * (1 - p) + w10 * p, w01 * (1 - p) + w11 * p);
        word[t] = next[1] * b[1] + next[3] * b[3] > next[0] * b[0] + next[2] * b[2];
        normalise(b, g00 * b[0] + g11 * b[1], g01 * b[2] + g10 * b[3], g11 * b[0] + g00 * b[1],
                  g10 * b[2] + g01 * b[3]);
    }
}

/* Returns the iterations that it took. */
static int decode(uint8_t *word, const float *of_count) {
    weigh(of_count);
    for (int i = 0; i < CODED; i++) chance[i] = 0.5f;
    int iterations = 0;
    do {
        inner();
        outer(word);
    } while (++iterations < MOST_ITERATIONS && crc(word, CHECKED) != 0);
    return iterations;
}

static void tabulate(void) {
    for (long j = 0; j < CODED; j++) place_of[(11 * j + 210 * j * j) % CODED] = j;
    for (int x = 0; x < order; x++) {
        int sum = 0;
        for (int b = 0; b < bits; b++) slot_at[x] = slot_at[x] << 1 | (sum ^= x >> b & 1);
        is_odd[x] = sum;
    }
}

int main(int argc, char **argv) {
    if (argc < 5) return fputs("usage: scppm ORDER SIGNAL BACKGROUND BLOCKS [COUNTS]\n", stderr), 2;
    double signal = atof(argv[2]), background = atof(argv[3]);
    int blocks = atoi(argv[4]);
    order = atoi(argv[1]);
    while (bits < MOST_BITS && 1 << bits < order) bits++;
    if (order < 4 || order != 1 << bits) return fputs("scppm: ORDER is a power of two, 4 to 256\n", stderr), 2;
    FILE *file = argc > 5 ? fopen(argv[5], "wb") : NULL;
    if (argc > 5 && !file) return perror(argv[5]), 2;
    symbols = CODED / bits;
    tabulate();

    /* The likelihood of a slot with so many counts fewer than its symbol's fullest. */
    float of_count[256];
    for (int fewer = 0; fewer < 256; fewer++) of_count[fewer] = fmax(pow(1 + signal / background, -fewer), 1e-8);

    long lost = 0, iterations = 0;
    clock_t ticks = 0;
    for (int block = 0; block < blocks; block++) {
        uint8_t sent[STEPS], decoded[STEPS];
        send(sent, signal, background);
        if (file) fwrite(counts, order, symbols, file);
        clock_t start = clock();
        iterations += decode(decoded, of_count);
        ticks += clock() - start;
        lost += memcmp(sent, decoded, DATA) != 0;
    }
    if (file && fclose(file) != 0) return perror(argv[5]), 2;
    printf("blocks_lost %ld\n", lost);
    printf("mean_iterations %.3f\n", (double)iterations / blocks);
    printf("bits_per_second %.0f\n", (double)blocks * DATA * CLOCKS_PER_SEC / ticks);
}
