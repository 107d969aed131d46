#include "scratch.h"

#include <stdalign.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

__typeof__(malloc) take __asm__("__wrap_malloc"), library_malloc __asm__("__real_malloc");
__typeof__(calloc) take_zeroed __asm__("__wrap_calloc"), library_calloc __asm__("__real_calloc");
__typeof__(realloc) retake __asm__("__wrap_realloc"), library_realloc __asm__("__real_realloc");
__typeof__(free) give_back __asm__("__wrap_free"), library_free __asm__("__real_free");

/* Precedes each allocation. The first in the memory stands for none, and is never given back. */
typedef struct frame {
    alignas(max_align_t) struct frame *below;
    uint32_t size; /* a multiple of its own */
    bool is_free;
} frame_t;

static _Thread_local struct {
    frame_t *bottom, *top; /* NULL while it is closed */
} stack;

void scratch_open(void *memory)
{
    stack.bottom = stack.top = memory;
    *stack.top = (frame_t){0};
}

void scratch_close(void)
{
    stack.bottom = stack.top = NULL;
}

bool scratch_holds(const void *memory, const void *allocation)
{
    return memory && (uintptr_t)allocation - (uintptr_t)memory < SCRATCH_BYTES;
}

static inline bool fits_at(const frame_t *frame, size_t size)
{
    return size < SCRATCH_BYTES / 8 &&
           (size_t)(frame + 3 - stack.bottom) * sizeof *frame + size < SCRATCH_BYTES;
}

static inline uint32_t rounded(size_t size)
{
    return (uint32_t)((size + sizeof(frame_t) - 1) / sizeof(frame_t) * sizeof(frame_t));
}

/* NULL if the memory is closed or full. */
static inline void *push(size_t size)
{
    frame_t *frame = stack.top ? stack.top + 1 + stack.top->size / sizeof *frame : NULL;
    if (!frame || !fits_at(frame, size))
        return NULL;
    *frame = (frame_t){stack.top, rounded(size), false};
    stack.top = frame;
    return frame + 1;
}

void *take(size_t size)
{
    void *taken = push(size);
    return taken ? taken : library_malloc(size);
}

void *take_zeroed(size_t count, size_t size)
{
    void *taken = (count | size) < SCRATCH_BYTES ? push(count * size) : NULL;
    return taken ? memset(taken, 0, count * size) : library_calloc(count, size);
}

void give_back(void *allocation)
{
    if (!scratch_holds(stack.bottom, allocation)) {
        library_free(allocation);
        return;
    }
    ((frame_t *)allocation - 1)->is_free = true;
    while (stack.top->is_free)
        stack.top = stack.top->below;
}

void *retake(void *allocation, size_t size)
{
    if (!allocation)
        return take(size);
    if (!scratch_holds(stack.bottom, allocation))
        return library_realloc(allocation, size);
    frame_t *frame = (frame_t *)allocation - 1;
    if (frame == stack.top && fits_at(frame, size))
        frame->size = rounded(size);
    if (size <= frame->size)
        return allocation;
    void *moved = take(size);
    if (moved) {
        memcpy(moved, allocation, frame->size);
        give_back(allocation);
    }
    return moved;
}
