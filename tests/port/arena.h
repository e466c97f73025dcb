/* Memory that lasts for one request. */
#ifndef ARENA_H
#define ARENA_H

#include <stddef.h>

/* Returns `count` zeroed items of `size` bytes. Exits if memory runs out. */
void *arena_alloc(size_t count, size_t size);

/* Frees everything allocated so far. */
void arena_release(void);

#define NEW(type, count) ((type *)arena_alloc((size_t)(count), sizeof(type)))

#endif
