/* Opens the input as an index, with its checksums made to fit, and puts every kind of query to it.
 * The seeds are the indexes of tests/index/data. */
#include "index/calls.h"
#include "index/forge.h"

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed);

/* A file that changes its size hardly ever opens, so most mutations stay within a window. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed)
{
    enum { WINDOW = 32 };
    if (size <= WINDOW || seed % 16 == 0)
        return LLVMFuzzerMutate(data, size, room);
    LLVMFuzzerMutate(data + seed / 16 % (size - WINDOW), WINDOW, WINDOW);
    return size;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static trial_t trial;
    uint8_t *bytes = malloc(size + 1);
    INSIST(bytes);
    memcpy(bytes, data, size);
    reseal(bytes, size);
    lst_index_t *index;
    if (open_copy(bytes, size, &index, NULL) == LST_OK) {
        choose_queries(&trial, index);
        survive_calls(&trial, index);
        if (lst_index_check(index, NULL) == LST_OK)
            survive_merge(bytes, size, 2);
    }
    lst_index_close(index);
    free(bytes);
    return 0;
}
