/* Showing how a build or a search is going: a bar on a terminal, and a few plain lines elsewhere.
 */
#ifndef LSTRIE_PROGRAM_PROGRESS_H
#define LSTRIE_PROGRAM_PROGRESS_H

#include <lstrie/types.h>
#include <stdbool.h>

typedef enum progress_style { PROGRESS_NONE, PROGRESS_LINES, PROGRESS_BAR } progress_style_t;

enum { PHASE_COUNT = LST_PHASE_PACK + 1 };

/* Times are in seconds. */
typedef struct progress {
    progress_style_t style;
    double started, last_shown;
    struct {
        bool seen;
        double started;
        uint64_t done; /* by then */
    } phases[PHASE_COUNT];
} progress_t;

/* The best style that standard error allows. */
progress_style_t progress_style(bool quiet);

progress_t progress_start(progress_style_t style);
double progress_seconds(const progress_t *progress);

/* An lst_progress_fn whose context is a progress_t. It cancels the build after an interrupt. */
int progress_update(void *context, lst_phase_t phase, uint64_t done, uint64_t total);

/* Shows nothing until a search has turned out to be long. `total` is 0 if it is not known. */
void progress_search(progress_t *progress, const char *unit, double done, double total);

/* The processor time that the calling thread has used. */
double thread_seconds(void);

/* A large number in a few characters, such as "4.9 M", for a unit to follow. */
typedef struct amount {
    char text[16];
} amount_t;

amount_t amount(double number);

#endif
