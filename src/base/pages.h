/* Large zeroed allocations. They lie on huge pages, since random access to gigabytes otherwise
 * misses the TLB as often as the cache, and only the part that is touched becomes resident. */
#ifndef LSTRIE_BASE_PAGES_H
#define LSTRIE_BASE_PAGES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A zeroed one is empty. */
typedef struct {
    void *at;
    size_t size;
    bool mapped; /* small ones come from malloc */
    bool of_file;
} pages_t;

/* Grows `pages` to at least `size` bytes and keeps its content. False if memory runs out. */
bool lsti_pages_reserve(pages_t *pages, size_t size);

/* Gives back the memory beyond the first `size` bytes. */
void lsti_pages_trim(pages_t *pages, size_t size);

/* Has the kernel supply a range now, which changes no byte and is safe while others use it. */
void lsti_pages_populate(const pages_t *pages, size_t start, size_t end);

/* Asks for huge pages within memory that came from malloc. */
void lsti_prefer_huge_pages(void *start, size_t size);

/* Maps a whole file for reading. False, with errno set, if that fails. */
bool lsti_pages_map(pages_t *pages, int fd, size_t size);

/* Lets the pages of a mapped file stop counting as resident, until they are read again. */
void lsti_pages_release(const pages_t *pages);

void lsti_pages_free(pages_t *pages);

/* The bytes that the machine, the cgroup and ulimit let this process use. */
uint64_t lsti_memory_allowed(void);

#endif
