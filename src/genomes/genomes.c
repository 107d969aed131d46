/* Finding the genomes of an index. The sequences of one need not be neighbours, so its name is
 * looked up in a hash table. */
#include "genomes/genomes.h"

/* A slot holds a genome's number plus one. There are more than twice as many as sequences. */
typedef struct {
    uint32_t *slots;
    unsigned bits;
} name_table_t;

static size_t genome_name_length(const char *sequence_name)
{
    const char *mark = strrchr(sequence_name, '#');
    return mark && mark > sequence_name ? (size_t)(mark - sequence_name) : strlen(sequence_name);
}

/* The slot that has this name, or the empty one where it belongs. */
static uint32_t *slot_for(name_table_t table, const lst_genomes_t *genomes, const char *name,
                          size_t length)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < length; i++)
        hash = hash_bits(hash + (uint8_t)name[i], 63);
    for (;; hash++) {
        uint32_t *slot = &table.slots[low_bits(hash, table.bits)];
        if (*slot == 0)
            return slot;
        const char *known = genomes->names.at[*slot - 1];
        if (strncmp(known, name, length) == 0 && known[length] == '\0')
            return slot;
    }
}

static bool add_genome(lst_genomes_t *genomes, const char *name, size_t length)
{
    char *copy = calloc(length + 1, 1);
    if (copy && vector_push(&genomes->names, memcpy(copy, name, length)))
        return true;
    free(copy);
    return false;
}

static lst_status_t assign_sequences(lst_genomes_t *genomes, name_table_t table, lst_error_t *error)
{
    for (uint64_t number = 0; number < genomes->index->header.sequences; number++) {
        lst_sequence_t sequence;
        TRY(lst_index_sequence(genomes->index, number, &sequence, error));
        size_t length = genome_name_length(sequence.name);
        uint32_t *slot = slot_for(table, genomes, sequence.name, length);
        if (*slot == 0) {
            if (!add_genome(genomes, sequence.name, length))
                return FAIL_MEMORY(error);
            *slot = (uint32_t)genomes->names.count;
        }
        genomes->of_sequence[number] = *slot - 1;
    }
    return LST_OK;
}

static lst_status_t find_genomes(lst_genomes_t *genomes, const lst_index_t *index,
                                 lst_error_t *error)
{
    name_table_t table = {.bits = bit_width(index->header.sequences) + 1};
    table.slots = calloc((size_t)1 << table.bits, sizeof *table.slots);
    genomes->index = index;
    genomes->of_sequence = calloc(index->header.sequences, sizeof *genomes->of_sequence);
    lst_status_t status = table.slots && genomes->of_sequence
                              ? assign_sequences(genomes, table, error)
                              : FAIL_MEMORY(error);
    free(table.slots);
    return status;
}

lst_status_t lst_genomes_new(const lst_index_t *index, lst_genomes_t **genomes, lst_error_t *error)
{
    *genomes = calloc(1, sizeof **genomes);
    lst_status_t status = *genomes ? find_genomes(*genomes, index, error) : FAIL_MEMORY(error);
    if (status != LST_OK) {
        lst_genomes_free(*genomes);
        *genomes = NULL;
    }
    return status;
}

void lst_genomes_free(lst_genomes_t *genomes)
{
    if (!genomes)
        return;
    for (size_t i = 0; i < genomes->names.count; i++)
        free(genomes->names.at[i]);
    free((void *)genomes->names.at);
    free(genomes->of_sequence);
    free(genomes);
}

uint64_t lst_genomes_count(const lst_genomes_t *genomes)
{
    return genomes->names.count;
}

const char *lst_genome_name(const lst_genomes_t *genomes, uint64_t genome)
{
    return genome < genomes->names.count ? genomes->names.at[genome] : NULL;
}

uint64_t lst_genome_of(const lst_genomes_t *genomes, uint64_t sequence)
{
    return sequence < genomes->index->header.sequences ? genomes->of_sequence[sequence]
                                                       : UINT64_MAX;
}
