/* Testing sixteen bytes at once, with the compiler's portable vectors. A comparison of blocks gives
 * a block whose bytes are all ones where it holds. */
#ifndef LSTRIE_IO_BYTES_BLOCK_H
#define LSTRIE_IO_BYTES_BLOCK_H

#include <stdint.h>
#include <string.h>

enum { BLOCK_SIZE = 16 };

typedef signed char block_t __attribute__((vector_size(BLOCK_SIZE)));

#define SCANNER static inline __attribute__((always_inline))

/* Returns the length of the longest prefix of `from` whose bytes `accept` passes, and copies it if
 * `to` is given. The input must hold a byte that fails; up to a block past it is read and written.
 */
SCANNER size_t copy_while(void *to, const void *from, block_t (*accept)(block_t))
{
    for (size_t done = 0;; done += BLOCK_SIZE) {
        block_t block;
        memcpy(&block, (const char *)from + done, BLOCK_SIZE);
        if (to)
            memcpy((char *)to + done, &block, BLOCK_SIZE);
        block_t failed = ~accept(block);
        uint64_t halves[2];
        memcpy(halves, &failed, BLOCK_SIZE);
        if (halves[0] | halves[1])
            return done + (halves[0] ? (size_t)__builtin_ctzll(halves[0]) / 8
                                     : (size_t)__builtin_ctzll(halves[1]) / 8 + 8);
    }
}

SCANNER size_t count_while(const void *from, block_t (*accept)(block_t))
{
    return copy_while(NULL, from, accept);
}

#endif
