#include "live/real_time/held.h"

#include "live/sequences.h"

uint32_t lsti_held_begin(held_t *held, uint64_t number, const lst_record_t *record)
{
    held->sequences.size = sizeof(held_sequence_t);
    held_sequence_t sequence = {.number = number, .name_length = record->name_length};
    if (!pool_reserve(&held->sequences, 1) ||
        !segments_reserve(&held->entries, held->entry_count + UINT64_C(1), sizeof(held_entry_t)) ||
        !(sequence.header = lsti_live_copy_header(record, &sequence.name, &sequence.bytes)))
        return 0;
    uint32_t item = lsti_pool_take(&held->sequences);
    *held_sequence(held, item) = sequence;
    *held_entry(held, held->entry_count++) = (held_entry_t){number, item};
    held->bytes += sequence.bytes;
    return item;
}

bool lsti_held_add_letter(held_t *held, held_sequence_t *sequence, char letter)
{
    if (!segments_reserve(&sequence->letters, sequence->length + UINT64_C(1), 1))
        return false;
    *held_letter(sequence, sequence->length++) = letter;
    held->bytes++;
    return true;
}

held_entry_t *lsti_held_find(const held_t *held, uint64_t number)
{
    for (uint32_t low = 0, high = held->entry_count; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        held_entry_t *entry = held_entry(held, middle);
        if (entry->number == number)
            return entry->item ? entry : NULL;
        if (entry->number < number)
            low = middle + 1;
        else
            high = middle;
    }
    return NULL;
}

static void release(held_t *held, held_entry_t *entry)
{
    held_sequence_t *sequence = held_sequence(held, entry->item);
    held->bytes -= sequence->bytes + sequence->length;
    free(sequence->header);
    lsti_segments_free(&sequence->letters);
    lsti_pool_give_back(&held->sequences, entry->item);
    entry->item = 0;
}

/* The entries close up once half of them are unused. */
void lsti_held_remove(held_t *held, held_entry_t *entry)
{
    release(held, entry);
    if (held->sequences.held > held->entry_count / 2)
        return;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < held->entry_count; i++)
        if (held_entry(held, i)->item)
            *held_entry(held, kept++) = *held_entry(held, i);
    held->entry_count = kept;
}

void lsti_held_free(held_t *held)
{
    for (uint32_t i = 0; i < held->entry_count; i++)
        if (held_entry(held, i)->item)
            release(held, held_entry(held, i));
    lsti_segments_free(&held->sequences.items);
    lsti_segments_free(&held->entries);
}
