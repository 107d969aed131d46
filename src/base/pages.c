#include "base/pages.h"

#include "base/bits.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum { HUGE_PAGE = 2 << 20 };

static void ask_for_huge_pages(void *start, size_t size)
{
#ifdef MADV_HUGEPAGE
    madvise(start, size, MADV_HUGEPAGE); /* only advice: small pages work too */
#else
    (void)start, (void)size;
#endif
}

void lsti_prefer_huge_pages(void *start, size_t size)
{
    size_t lead = -(uintptr_t)start % HUGE_PAGE;
    if (size >= 4 * (size_t)HUGE_PAGE)
        ask_for_huge_pages((char *)start + lead, (size - lead) / HUGE_PAGE * HUGE_PAGE);
}

static bool grow_on_heap(pages_t *pages, size_t size)
{
    uint8_t *at = realloc(pages->at, size);
    if (!at)
        return false;
    memset(at + pages->size, 0, size - pages->size);
    *pages = (pages_t){.at = at, .size = size};
    return true;
}

static void *grow_mapping(pages_t *pages, size_t size)
{
#ifdef MREMAP_MAYMOVE
    if (pages->mapped)
        return mremap(pages->at, pages->size, size, MREMAP_MAYMOVE);
#endif
    int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE;
    void *at = mmap(NULL, size, PROT_READ | PROT_WRITE, flags, -1, 0);
    if (at != MAP_FAILED && pages->at) {
        memcpy(at, pages->at, pages->size);
        lsti_pages_free(pages);
    }
    return at;
}

bool lsti_pages_reserve(pages_t *pages, size_t size)
{
    if (size <= pages->size)
        return true;
    size = max_u64(size, pages->size + pages->size / 4);
    if (size < HUGE_PAGE)
        return grow_on_heap(pages, size);
    size = round_up(size, HUGE_PAGE);
    void *at = grow_mapping(pages, size);
    if (at == MAP_FAILED)
        return false;
    *pages = (pages_t){.at = at, .size = size, .mapped = true};
    ask_for_huge_pages(pages->at, pages->size);
    return true;
}

void lsti_pages_trim(pages_t *pages, size_t size)
{
    size = round_up(size + 1, HUGE_PAGE);
    if (pages->mapped && size < pages->size &&
        munmap((uint8_t *)pages->at + size, pages->size - size) == 0)
        pages->size = size;
}

void lsti_pages_populate(const pages_t *pages, size_t start, size_t end)
{
#ifdef MADV_POPULATE_WRITE
    start -= start % HUGE_PAGE;
    if (pages->mapped)
        madvise((uint8_t *)pages->at + start, end - start, MADV_POPULATE_WRITE);
#else
    (void)pages, (void)start, (void)end;
#endif
}

bool lsti_pages_map(pages_t *pages, int fd, size_t size)
{
    void *at = mmap(NULL, size, PROT_READ, MAP_SHARED, fd, 0);
    if (at == MAP_FAILED)
        return false;
    *pages = (pages_t){.at = at, .size = size, .mapped = true, .of_file = true};
    ask_for_huge_pages(pages->at, pages->size);
    return true;
}

void lsti_pages_release(const pages_t *pages)
{
    if (pages->of_file)
        madvise(pages->at, pages->size, MADV_DONTNEED);
}

void lsti_pages_free(pages_t *pages)
{
    if (pages->mapped)
        munmap(pages->at, pages->size);
    else
        free(pages->at);
    *pages = (pages_t){0};
}

/* The number that a file of the kernel's holds; no limit if it is missing or says "max". */
static uint64_t read_limit(const char *root, const char *group, const char *name)
{
    char path[PATH_MAX + 64], line[32];
    snprintf(path, sizeof path, "%s%s/%s", root, group, name);
    FILE *file = fopen(path, "re");
    if (!file)
        return UINT64_MAX;
    uint64_t limit = fgets(line, sizeof line, file) ? strtoull(line, NULL, 10) : 0;
    fclose(file);
    return limit ? limit : UINT64_MAX;
}

/* Slurm and systemd set the limit on an ancestor of the process's own group. */
static uint64_t inherited_limit(const char *root, char *group, const char *const *names)
{
    uint64_t limit = UINT64_MAX;
    for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
        *end = '\0';
        for (const char *const *name = names; *name; name++)
            limit = min_u64(limit, read_limit(root, group, *name));
    }
    return limit;
}

static uint64_t cgroup_limit(void)
{
    static const char version1[] = ":memory:", version2[] = "0::";
    /* Above memory.high a process is not killed, but slowed to a crawl. */
    static const char *const limits1[] = {"memory.limit_in_bytes", NULL};
    static const char *const limits2[] = {"memory.max", "memory.high", NULL};
    uint64_t limit = UINT64_MAX;
    FILE *groups = fopen("/proc/self/cgroup", "re");
    if (!groups)
        return limit;
    for (char line[PATH_MAX]; fgets(line, sizeof line, groups);) {
        line[strcspn(line, "\n")] = '\0';
        char *found = strstr(line, version1);
        if (found)
            limit = min_u64(
                limit, inherited_limit("/sys/fs/cgroup/memory", found + strlen(version1), limits1));
        else if (strncmp(line, version2, strlen(version2)) == 0)
            limit =
                min_u64(limit, inherited_limit("/sys/fs/cgroup", line + strlen(version2), limits2));
    }
    fclose(groups);
    return limit;
}

static uint64_t resource_limit(void)
{
    struct rlimit space = {RLIM_INFINITY, RLIM_INFINITY}, data = space;
    getrlimit(RLIMIT_AS, &space);
    getrlimit(RLIMIT_DATA, &data);
    return min_u64(space.rlim_cur, data.rlim_cur); /* no limit is a huge number */
}

uint64_t lsti_memory_allowed(void)
{
    uint64_t machine = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    return min_u64(min_u64(machine, cgroup_limit()), resource_limit());
}
