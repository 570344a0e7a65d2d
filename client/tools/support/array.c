#include "array.h"

#include <stdlib.h>

#include "message.h"

void *must(void *allocated)
{
    if (!allocated) {
        message_error("out of memory");
        exit(EXIT_USAGE);
    }
    return allocated;
}

void *array_grow(struct array *array, size_t count, size_t item_size)
{
    if (!array->items || count > array->capacity - array->count) {
        array->capacity += array->capacity / 2 + count + 16;
        array->items = must(reallocarray(array->items, array->capacity, item_size));
    }
    array->count += count;
    return (char *)array->items + (array->count - count) * item_size;
}

void array_finish(struct array *array)
{
    free(array->items);
    *array = (struct array){0};
}
