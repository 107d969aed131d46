#include "base/vector.h"

#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

/* Huge pages fill an array of this size far sooner, and waste little of it. */
enum { HUGE_ARRAY = 8 << 20 };

static void ask_for_huge_pages(uint8_t *items, size_t size)
{
#ifdef MADV_HUGEPAGE
    size_t lead = (uintptr_t)items % (size_t)sysconf(_SC_PAGESIZE);
    madvise(items - lead, size + lead, MADV_HUGEPAGE);
#else
    (void)items, (void)size;
#endif
}

void *lsti_grow(void *items, size_t *capacity, size_t needed, size_t item_size)
{
    size_t wanted = *capacity + *capacity / 2 + 16;
    if (wanted < needed)
        wanted = needed;
    void *grown = wanted <= PTRDIFF_MAX / item_size ? realloc(items, wanted * item_size) : NULL;
    if (!grown)
        return items;
    if (wanted * item_size >= HUGE_ARRAY)
        ask_for_huge_pages(grown, wanted * item_size);
    *capacity = wanted;
    return grown;
}
