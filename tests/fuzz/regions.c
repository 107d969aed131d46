/* Reads the input as a region of sequences with awkward names. One that is accepted must lie in its
 * sequence, and be read as htslib reads it wherever htslib accepts it too. */
#include "fuzz/fuzz.h"

#include <htslib/hts.h>
#include <htslib/hts_log.h>
#include <stdbool.h>
#include <string.h>

static const char *const NAMES[] = {"a", "a:1", "a:1-2", "b:c", "{d}", "e,f", "1", "g-h", "i}"};
enum { NAME_COUNT = sizeof NAMES / sizeof *NAMES, LENGTH = 2500 };

static lst_index_t *build(void)
{
    char letters[LENGTH];
    memset(letters, 'N', sizeof letters);
    lst_builder_t *builder;
    lst_index_t *index;
    INSIST(lst_builder_new(NULL, &builder, NULL) == LST_OK);
    for (size_t i = 0; i < NAME_COUNT; i++)
        INSIST(lst_builder_add(builder, NAMES[i], letters, sizeof letters, NULL) == LST_OK);
    INSIST(lst_builder_finish(builder, &index, NULL) == LST_OK);
    lst_builder_free(builder);
    return index;
}

static int number_of(void *unused, const char *name)
{
    (void)unused;
    for (int i = 0; i < NAME_COUNT; i++)
        if (strcmp(NAMES[i], name) == 0)
            return i;
    return -1;
}

static uint64_t clip(hts_pos_t position)
{
    return position < 0 ? 0 : position > LENGTH ? LENGTH : (uint64_t)position;
}

/* htslib lets large numbers wrap round, and takes as long as an exponent is large. */
static bool may_wrap(const char *text)
{
    size_t digits = 0;
    for (; *text; text++) {
        digits = *text == ':' || *text == '-' ? 0 : digits + (*text >= '0' && *text <= '9');
        const char *exponent = text + 1 + (text[1] == '+' || text[1] == '-');
        if (digits > 9 || ((*text == 'e' || *text == 'E') && strspn(exponent, "0123456789") > 1))
            return true;
    }
    return false;
}

static void compare_with_htslib(const char *text, lst_region_t region)
{
    int number;
    hts_pos_t start, end;
    if (!may_wrap(text) && hts_parse_region(text, &number, &start, &end, number_of, NULL, 0))
        INSIST(region.sequence == (uint64_t)number && region.start == clip(start) &&
               region.end == clip(end));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static lst_index_t *index;
    if (!index) {
        hts_set_log_level(HTS_LOG_OFF);
        index = build();
    }
    char *text = strndup((const char *)data, size);
    INSIST(text);
    lst_region_t region;
    lst_error_t error;
    int clipped;
    lst_status_t status = lst_index_parse_region(index, text, &region, &clipped, &error);
    if (status == LST_OK) {
        INSIST(region.sequence < NAME_COUNT && region.start <= region.end && region.end <= LENGTH);
        INSIST(!clipped || region.end == LENGTH);
        compare_with_htslib(text, region);
    } else {
        INSIST(status == LST_ERR_INPUT && error.message[0] && !strchr(error.message, '\n'));
    }
    if (lst_index_parse_circular_region(index, text, &region, &error) == LST_OK)
        INSIST(region.sequence < NAME_COUNT && region.start <= LENGTH &&
               region.start <= region.end && region.end - region.start <= LENGTH);
    free(text);
    return 0;
}
