/* Grows a live trie from standard input. After each letter it prints that letter, the length of the
 * longest repeat that it completes, and how often CA has occurred so far.
 *     cc repeats.c $(pkg-config --cflags --libs lstrie) && echo ACAACA | ./a.out */
#include <inttypes.h>
#include <lstrie/live.h>
#include <stdio.h>

int main(void)
{
    lst_error_t error;
    lst_live_t *live;
    lst_status_t status = lst_live_new(NULL, &live, &error); /* DNA, left to right */
    if (status == LST_OK)
        status = lst_live_begin(live, "stream", &error);
    for (char letter; status == LST_OK && scanf(" %c", &letter) == 1;) {
        uint64_t count;
        status = lst_live_add(live, &letter, 1, &error);
        if (status == LST_OK)
            status =
                lst_live_count(live, (lst_query_t){"CA", 2}, LST_STRAND_FORWARD, &count, &error);
        if (status == LST_OK)
            printf("%c %" PRIu64 " %" PRIu64 "\n", letter, lst_live_longest_repeat(live), count);
    }
    if (status != LST_OK)
        fprintf(stderr, "%s\n", error.message);
    lst_live_free(live);
    return status != LST_OK;
}
