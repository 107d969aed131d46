#include "construct/collection/tables.h"

uint8_t *lsti_append_record(growing_list_t *list, size_t size, uint64_t position)
{
    while (list->directory.count / NUMBER_BYTES <= position / COARSE_BLOCK) {
        uint8_t *entry = extend_bytes(&list->directory, NUMBER_BYTES);
        if (!entry)
            return NULL;
        store64(entry, list->records.count / size);
    }
    return extend_bytes(&list->records, size);
}

void lsti_write_number(stream_t *stream, uint64_t number)
{
    lsti_stream_write(stream, &number, NUMBER_BYTES);
}

void lsti_write_directory(stream_t *stream, const sorted_list_t *list, uint64_t positions)
{
    for (uint64_t block = 0; block < blocks_for(positions); block++)
        lsti_write_number(stream, directory_at(list, block));
}

void lsti_growing_list_free(growing_list_t *list)
{
    vector_free(&list->records);
    vector_free(&list->directory);
}

/* Slots never wrap around: entries spill past the last bucket, and an empty slot follows. */
static bool reserve_slots(growing_table_t *table, uint64_t count)
{
    bool reserved = lsti_pages_reserve(&table->slots, (count + 2) * SLOT_BYTES);
    table->view.entries = table->slots.at;
    return reserved;
}

static uint64_t capacity_of(unsigned bucket_bits)
{
    return (UINT64_C(3) << bucket_bits) / 4;
}

bool lsti_table_start(growing_table_t *table, uint64_t count)
{
    table->view.bucket_bits = 4;
    while (capacity_of(table->view.bucket_bits) < count)
        table->view.bucket_bits++;
    return reserve_slots(table, UINT64_C(1) << table->view.bucket_bits);
}

static uint8_t *slot_at(const growing_table_t *table, uint64_t number)
{
    return (uint8_t *)table->slots.at + number * SLOT_BYTES;
}

/* The next slot in use from `*number` on, which there must be. */
static const uint8_t *next_slot(const growing_table_t *table, uint64_t *number)
{
    while (load_number(slot_at(table, *number)) == 0)
        ++*number;
    return slot_at(table, (*number)++);
}

static bool double_table(growing_table_t *table)
{
    growing_table_t larger = {.view.count = table->view.count, .largest = table->largest};
    bool fits = lsti_table_start(&larger, table->view.count + 1);
    for (uint64_t done = 0, from = 0, to = 0; fits && done < table->view.count; done++, to++) {
        const uint8_t *slot = next_slot(table, &from);
        to = max_u64(to, bucket_of_hash(load_number(slot), larger.view.bucket_bits));
        fits = to >> larger.view.bucket_bits == 0 || reserve_slots(&larger, to + 1);
        if (fits)
            memcpy(slot_at(&larger, to), slot, SLOT_BYTES);
    }
    lsti_pages_free(fits ? &table->slots : &larger.slots);
    if (fits)
        *table = larger;
    return fits;
}

uint64_t lsti_table_growth(const growing_table_t *table)
{
    return table->view.count == capacity_of(table->view.bucket_bits) ? 2 * table->slots.size : 0;
}

bool lsti_table_add(growing_table_t *table, uint64_t hash, uint64_t number)
{
    if (table->view.count == capacity_of(table->view.bucket_bits) && !double_table(table))
        return false;
    uint64_t place = bucket_of_hash(hash, table->view.bucket_bits), end = place;
    for (uint64_t other; (other = load_number(slot_at(table, end))) != 0; end++)
        place += other <= hash;
    if (end >> table->view.bucket_bits && !reserve_slots(table, end + 1))
        return false;
    uint8_t *slot = slot_at(table, place);
    if (end > place)
        memmove(slot + SLOT_BYTES, slot, (end - place) * SLOT_BYTES);
    memcpy(slot, &hash, NUMBER_BYTES);
    memcpy(slot + NUMBER_BYTES, &number, NUMBER_BYTES);
    table->largest = max_u64(table->largest, number);
    table->view.count++;
    return true;
}

/* The tags of all entries, or their numbers. */
static void write_column(stream_t *stream, const growing_table_t *table, bool of_tags)
{
    enum { CHUNK = 256 };
    uint64_t values[CHUNK], count = table->view.count;
    unsigned bits = of_tags ? 8 : table->largest > UINT32_MAX ? POSITION_BITS : 32;
    for (uint64_t done = 0, from = 0; done < count; done += CHUNK) {
        size_t size = min_u64(count - done, CHUNK);
        for (size_t i = 0; i < size; i++) {
            const uint8_t *slot = next_slot(table, &from);
            values[i] = of_tags ? tag_of(load_number(slot)) : load_number(slot + NUMBER_BYTES);
        }
        lsti_stream_write_bits(stream, values, size, bits);
    }
}

void lsti_write_table(stream_t *stream, const growing_table_t *table)
{
    uint64_t count = table->view.count, bucket = 0;
    unsigned bits = bucket_bits_for(count);
    for (uint64_t done = 0, from = 0; done <= count; done++) {
        uint64_t last = done < count ? bucket_of_hash(load_number(next_slot(table, &from)), bits)
                                     : UINT64_C(1) << bits;
        for (; bucket <= last; bucket++)
            lsti_write_number(stream, done);
    }
    write_column(stream, table, true);
    write_column(stream, table, false);
}
