#include "index/samples.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

char *sample_path(int sample, const char *extension)
{
    char relative[64];
    snprintf(relative, sizeof relative, "tests/index/data/%s%s.%s",
             is_dna_sample(sample) ? "dna" : "protein",
             sample >= SAMPLE_COUNT   ? "-words"
             : sample >= TREE_SAMPLES ? "-collection"
             : sample >= FULL_SAMPLES ? "-sparse"
                                      : "",
             extension);
    return source_path(relative);
}

uint8_t *sample_bytes(int sample, size_t *size)
{
    char *path = sample_path(sample, "lsti"), *bytes = read_file(path, size);
    free(path);
    return (uint8_t *)bytes;
}

lst_index_t *open_sample(int sample)
{
    char *path = sample_path(sample, "lsti");
    lst_index_t *index;
    OK(lst_index_open(path, &index, &error));
    free(path);
    return index;
}

lst_index_t *index_of_records(lst_alphabet_t alphabet, const char *const *records)
{
    lst_build_options_t options = {.size = sizeof options, .alphabet = alphabet};
    lst_builder_t *builder;
    lst_index_t *index;
    OK(lst_builder_new(&options, &builder, &error));
    for (; *records; records += 2)
        OK(lst_builder_add(builder, records[0], records[1], strlen(records[1]), &error));
    OK(lst_builder_finish(builder, &index, &error));
    lst_builder_free(builder);
    return index;
}
