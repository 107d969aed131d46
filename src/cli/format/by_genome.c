#include "cli/format/by_genome.h"

const option_t BY_GENOME_OPTION = {
    .name = "by-genome",
    .help = "count in each genome: the names up to their last #",
    SETS(OPTION_FLAG, by_genome),
};

static void write_heading(job_t *job)
{
    lst_genomes_t *genomes;
    MUST(lst_genomes_new(job->index, &genomes, &error));
    job->format_state = genomes;
    buffer_t heading = {0};
    buffer_print(&heading, "query");
    for (uint64_t genome = 0; genome < lst_genomes_count(genomes); genome++)
        buffer_print(&heading, "\t%s", lst_genome_name(genomes, genome));
    buffer_print(&heading, "\n");
    output_write(&job->output, heading.bytes, heading.size);
    buffer_free(&heading);
}

static void free_genomes(job_t *job)
{
    lst_genomes_free(job->format_state);
}

uint64_t write_genome_row(worker_t *worker, const query_t *query, const uint64_t *counts)
{
    uint64_t columns = lst_genomes_count(genomes_of(worker)), total = 0;
    char *to = begin_text(worker, query->name_length + columns * (1 + MAX_DIGITS));
    to = put_query_name(to, query);
    for (uint64_t genome = 0; genome < columns; genome++) {
        to = put_column(to, counts[genome]);
        total += counts[genome];
    }
    end_text(worker, put_string(to, "\n"));
    return total;
}

const format_t BY_GENOME_FORMAT = {.begin_output = write_heading, .end_output = free_genomes};
