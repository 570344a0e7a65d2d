/* Memory for a short-lived command: running out of it ends the program with a message. */
#ifndef VTFT_SUPPORT_ARRAY_H
#define VTFT_SUPPORT_ARRAY_H

#include <stddef.h>

#define COUNT_OF(table) (sizeof(table) / sizeof *(table))

/* Passes on the result of an allocation, unless it failed. */
__attribute__((returns_nonnull)) void *must(void *allocated);

/* Zero is an empty array. */
struct array {
    void *items;
    size_t count, capacity;
};

/* Adds `count` items with undefined contents and returns the first. Earlier items may move. */
__attribute__((returns_nonnull)) void *array_grow(struct array *array, size_t count,
                                                  size_t item_size);
void array_finish(struct array *array);

#define ARRAY_ADD(array, type) (*(type *)array_grow(array, 1, sizeof(type)))

#endif
