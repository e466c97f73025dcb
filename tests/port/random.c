/* The generator of docs/porting.md: xoshiro128**. */
#include "arena.h"
#include "input.h"
#include "operations.h"

typedef struct {
    uint32_t a, b, c, d;
} Generator;

static uint32_t rotl(uint32_t x, int bits)
{
    return (x << bits) | (x >> (32 - bits));
}

static uint32_t scramble(uint32_t z)
{
    z = (z ^ (z >> 16)) * 0x85EBCA6Bu;
    z = (z ^ (z >> 13)) * 0xC2B2AE35u;
    return z ^ (z >> 16);
}

static Generator seeded(uint32_t seed)
{
    const uint32_t step = 0x9E3779B9u;
    return (Generator){scramble(seed + step), scramble(seed + 2 * step),
                       scramble(seed + 3 * step), scramble(seed + 4 * step)};
}

static uint32_t word(Generator *g)
{
    uint32_t result = rotl(g->b * 5, 7) * 9;
    uint32_t t = g->b << 9;
    g->c ^= g->a;
    g->d ^= g->b;
    g->b ^= g->c;
    g->a ^= g->d;
    g->c ^= t;
    g->d = rotl(g->d, 11);
    return result;
}

static uint32_t below(Generator *g, uint32_t n)
{
    return (uint32_t)(((uint64_t)word(g) * n) >> 32);
}

static int *permutation(Generator *g, int n)
{
    int *items = NEW(int, n);
    for (int i = 0; i < n; i++)
        items[i] = i;
    for (int i = n - 1; i >= 1; i--) {
        uint32_t j = below(g, (uint32_t)i + 1);
        int item = items[i];
        items[i] = items[j];
        items[j] = item;
    }
    return items;
}

Json *op_random(const Json *input)
{
    int64_t seed, count, bound;
    if (!read_int(json_get(input, "seed"), 0, UINT32_MAX, &seed)
        || !read_int(json_get(input, "count"), 0, 10000, &count)
        || !read_int(json_get(input, "bound"), 1, INT64_C(1) << 31, &bound))
        return NULL;

    Generator g = seeded((uint32_t)seed);
    Json *words = json_new(JSON_ARRAY), *draws = json_new(JSON_ARRAY);
    for (int i = 0; i < count; i++)
        json_append(words, json_int(word(&g)));
    for (int i = 0; i < count; i++)
        json_append(draws, json_int(below(&g, (uint32_t)bound)));

    Json *output = json_new(JSON_OBJECT);
    json_set(output, "words", words);
    json_set(output, "below", draws);
    json_set(output, "permutation", json_ints(permutation(&g, (int)count), (int)count));
    return output;
}
