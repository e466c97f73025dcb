#include "arena.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct Block {
    struct Block *previous;
    max_align_t data[];
} Block;

static Block *newest;

void *arena_alloc(size_t count, size_t size)
{
    Block *block = NULL;
    if (count <= (SIZE_MAX - sizeof(Block)) / size)
        block = calloc(1, sizeof(Block) + count * size);
    if (!block) {
        fputs("port: out of memory\n", stderr);
        exit(EXIT_FAILURE);
    }
    block->previous = newest;
    newest = block;
    return block->data;
}

void arena_release(void)
{
    while (newest) {
        Block *previous = newest->previous;
        free(newest);
        newest = previous;
    }
}
