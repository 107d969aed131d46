#include "seed/seeder.h"

static void free_lists(match_lists_t *lists)
{
    vector_free(&lists->matches);
    vector_free(&lists->starts);
}

static void free_seeder(seeder_t *seeder)
{
    free_lists(&seeder->seeds);
    free_lists(&seeder->maximal[FORWARD]);
    free_lists(&seeder->maximal[REVERSE]);
    free_lists(&seeder->smems);
    free_lists(&seeder->reseeded);
    vector_free(&seeder->loose);
    vector_free(&seeder->reseeds);
    vector_free(&seeder->left_over);
    lsti_pages_free(&seeder->reseeders);
    vector_free(&seeder->finds);
    vector_free(&seeder->spare);
    vector_free(&seeder->parts);
    vector_free(&seeder->survivors.contexts);
    vector_free(&seeder->survivors.ranks);
    lsti_pages_free(&seeder->pieces);
    for (size_t i = 0; i < seeder->helpers.count; i++)
        lst_workspace_free(seeder->helpers.at[i].workspace);
    vector_free(&seeder->helpers);
    free(seeder);
}

bool lsti_open_seeder(lst_workspace_t *workspace)
{
    if (!workspace->seeder)
        workspace->seeder = calloc(1, sizeof(seeder_t));
    workspace->free_seeder = free_seeder;
    return workspace->seeder != NULL;
}
