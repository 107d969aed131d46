/* Growable arrays. A zeroed one is empty, and a failed growth leaves it as it was. */
#ifndef LSTRIE_BASE_VECTOR_H
#define LSTRIE_BASE_VECTOR_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define VECTOR(type)                                                                               \
    struct {                                                                                       \
        type *at;                                                                                  \
        size_t count, capacity;                                                                    \
    }

/* Each of these four is false when memory runs out. They evaluate `v` and `n` more than once. */
#define vector_reserve(v, n)                                                                       \
    ((n) <= (v)->capacity ||                                                                       \
     ((v)->at = lsti_grow((v)->at, &(v)->capacity, (n), sizeof *(v)->at), (n) <= (v)->capacity))
#define vector_resize(v, n) (vector_reserve(v, n) && ((v)->count = (n), true))
#define vector_push(v, ...)                                                                        \
    (vector_reserve(v, (v)->count + 1) && ((v)->at[(v)->count++] = (__VA_ARGS__), true))

#define vector_append(v, items, n)                                                                 \
    ((n) == 0 ||                                                                                   \
     (vector_reserve(v, (v)->count + (n)) &&                                                       \
      (memcpy((v)->at + (v)->count, items, (n) * sizeof *(v)->at), (v)->count += (n), true)))

#define vector_last(v) (&(v)->at[(v)->count - 1])
#define vector_bytes(v) ((v)->count * sizeof *(v)->at)
#define vector_free(v) (free((v)->at), (v)->at = NULL, (v)->count = (v)->capacity = 0)

/* Returns `items` with room for `needed`, or as it was, with `*capacity` unchanged. */
void *lsti_grow(void *items, size_t *capacity, size_t needed, size_t item_size);

typedef VECTOR(uint8_t) bytes_t;

/* Appends `size` bytes, and leaves room for a store64 after them. NULL if memory runs out. */
static inline uint8_t *extend_bytes(bytes_t *bytes, size_t size)
{
    if (!vector_reserve(bytes, bytes->count + size + sizeof(uint64_t)))
        return NULL;
    bytes->count += size;
    return bytes->at + bytes->count - size;
}

#endif
