#include "program/buffer.h"

#include "base/vector.h"

#include <stdarg.h>
#include <stdio.h>

const char DIGIT_PAIRS[201] = "00010203040506070809101112131415161718192021222324"
                              "25262728293031323334353637383940414243444546474849"
                              "50515253545556575859606162636465666768697071727374"
                              "75767778798081828384858687888990919293949596979899";

/* Powers of ten are exact in a double up to 1e22. */
const uint64_t POWERS_OF_TEN[MAX_DIGITS] = {
    (uint64_t)1e0,  (uint64_t)1e1,  (uint64_t)1e2,  (uint64_t)1e3,  (uint64_t)1e4,
    (uint64_t)1e5,  (uint64_t)1e6,  (uint64_t)1e7,  (uint64_t)1e8,  (uint64_t)1e9,
    (uint64_t)1e10, (uint64_t)1e11, (uint64_t)1e12, (uint64_t)1e13, (uint64_t)1e14,
    (uint64_t)1e15, (uint64_t)1e16, (uint64_t)1e17, (uint64_t)1e18, (uint64_t)1e19,
};

static void *allocated(void *memory)
{
    if (!memory)
        fail("out of memory");
    return memory;
}

void *allocate(size_t count, size_t size)
{
    return allocated(calloc(count ? count : 1, size));
}

char *format_string(const char *format, ...)
{
    char *string;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&string, format, arguments);
    va_end(arguments);
    return allocated(length < 0 ? NULL : string);
}

void *enlarge(void *items, size_t *capacity, size_t needed, size_t item_size)
{
    items = lsti_grow(items, capacity, needed, item_size);
    return allocated(*capacity >= needed ? items : NULL);
}

void buffer_grow(buffer_t *buffer, size_t room)
{
    buffer->bytes = enlarge(buffer->bytes, &buffer->capacity, buffer->size + room + 1, 1);
}

void buffer_print(buffer_t *buffer, const char *format, ...)
{
    for (size_t room = 0;;) {
        char *end = buffer_room(buffer, room);
        size_t space = buffer->capacity - buffer->size;
        va_list arguments;
        va_start(arguments, format);
        int length = vsnprintf(end, space, format, arguments);
        va_end(arguments);
        if (length < 0)
            fail("out of memory");
        room = (size_t)length;
        if (room < space) {
            buffer->size += room;
            return;
        }
    }
}
