#include "live/sequences.h"

#include <string.h>

enum { CASE_BIT = 'a' - 'A' };

char *lsti_live_copy_header(const lst_record_t *record, const char **name, size_t *bytes)
{
    size_t header_size = record->header_length + 1;
    *bytes = header_size + record->name_length + 1;
    char *copy = calloc(*bytes, 1);
    if (!copy)
        return NULL;
    *name = memcpy(copy + header_size, record->header, record->name_length);
    return memcpy(copy, record->header, header_size);
}

bool lsti_live_note_sequence(live_sequences_t *sequences, const lst_record_t *record)
{
    const char *name;
    size_t bytes;
    char *copy = lsti_live_copy_header(record, &name, &bytes);
    if (!copy || !vector_reserve(&sequences->list, sequences->list.count + 1)) {
        free(copy);
        return false;
    }
    sequences->list.at[sequences->list.count++] = (live_sequence_t){
        .header = copy,
        .name = name,
        .name_length = (uint32_t)record->name_length,
        .first_run = (uint32_t)sequences->runs.count,
        .first_stretch = (uint32_t)sequences->stretches.count,
    };
    sequences->header_bytes += bytes;
    return true;
}

bool lsti_live_note_letter(live_sequences_t *sequences, alphabet_t alphabet, char letter,
                           uint8_t code)
{
    live_sequence_t *sequence = vector_last(&sequences->list);
    spelling_run_t none = {0};
    spelling_run_t *last = sequence->length > 0 ? vector_last(&sequences->stretches) : &none;
    /* Letters other than T and U fit either kind of stretch, so that RNA needs few. */
    spelling_run_t own = {.length = 1, .lower_case = letter & CASE_BIT, .uracil = last->uracil};
    if (code == GAP)
        own.gap = letter;
    else if (is_dna(alphabet) && letter_of(alphabet, code - 1U) == 'T')
        own.uracil = (letter | CASE_BIT) == 'u';

    if (last != &none && last->gap == own.gap && last->lower_case == own.lower_case &&
        last->uracil == own.uracil)
        last->length++;
    else if (!vector_push(&sequences->stretches, own))
        return false;
    sequence->length++;
    return true;
}

size_t lsti_live_sequences_bytes(const live_sequences_t *sequences)
{
    return vector_bytes(&sequences->list) + vector_bytes(&sequences->runs) +
           vector_bytes(&sequences->stretches) + sequences->header_bytes;
}

void lsti_live_sequences_free(live_sequences_t *sequences)
{
    for (size_t i = 0; i < sequences->list.count; i++)
        free(sequences->list.at[i].header);
    vector_free(&sequences->list);
    vector_free(&sequences->runs);
    vector_free(&sequences->stretches);
}

static const live_run_t *run_at(const live_sequences_t *sequences, uint32_t position)
{
    size_t low = 0, high = sequences->runs.count;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        if (sequences->runs.at[middle].position <= position)
            low = middle;
        else
            high = middle;
    }
    return &sequences->runs.at[low];
}

uint32_t lsti_live_run_end(const live_sequences_t *sequences, lst_direction_t direction,
                           const live_run_t *run)
{
    if (direction == LST_LEFT_TO_RIGHT)
        return run->offset + run->length;
    return sequences->list.at[run->sequence].length - run->offset;
}

suffix_t lsti_live_suffix(const live_sequences_t *sequences, lst_direction_t direction,
                          uint32_t position)
{
    const live_run_t *run = run_at(sequences, position);
    uint32_t earlier = position - run->position;
    uint32_t letters = direction == LST_LEFT_TO_RIGHT ? run->length - earlier : earlier;
    return (suffix_t){.sequence = run->sequence,
                      .start = lsti_live_run_end(sequences, direction, run) - letters,
                      .length = letters + (run->terminator != NO_NODE)};
}

/* The reversed links from a terminator's leaf spell its run, from the end backwards. */
static void spell_run(const live_trie_t *trie, const live_run_t *run, char *end)
{
    for (live_node_id_t leaf = node_at(trie, run->terminator)->longer_leaf; leaf;
         leaf = node_at(trie, leaf)->longer_leaf)
        *--end = letter_of(trie->alphabet, node_at(trie, leaf)->head - 1U);
}

static void restore(const spelling_run_t *stretch, char *letters)
{
    if (stretch->gap) {
        memset(letters, stretch->gap, stretch->length);
        return;
    }
    for (uint32_t i = 0; i < stretch->length; i++) {
        if (stretch->uracil && letters[i] == 'T')
            letters[i] = 'U';
        if (stretch->lower_case)
            letters[i] |= CASE_BIT;
    }
}

void lsti_live_spell(const live_sequences_t *sequences, const live_trie_t *trie, size_t number,
                     char *letters)
{
    const live_sequence_t *sequence = &sequences->list.at[number];
    for (size_t i = sequence->first_run;
         i < sequences->runs.count && sequences->runs.at[i].sequence == number; i++) {
        const live_run_t *run = &sequences->runs.at[i];
        spell_run(trie, run, letters + lsti_live_run_end(sequences, trie->direction, run));
    }
    for (uint32_t i = sequence->first_stretch, offset = 0; offset < sequence->length; i++) {
        const spelling_run_t *stretch = &sequences->stretches.at[i];
        uint32_t mirrored = sequence->length - offset - stretch->length;
        restore(stretch, letters + (trie->direction == LST_LEFT_TO_RIGHT ? offset : mirrored));
        offset += stretch->length;
    }
}
