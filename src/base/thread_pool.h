/* The threads of a build: handing out tasks, taking turns, sharing memory, and progress. */
#ifndef LSTRIE_BASE_THREAD_POOL_H
#define LSTRIE_BASE_THREAD_POOL_H

#include <lstrie/types.h>
#include <pthread.h>

typedef struct {
    const lst_build_options_t *options;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    lst_error_t failure; /* the first; it stops every thread */
    lst_phase_t phase;
    uint64_t done, total;
    uint64_t turn;       /* the task whose turn it is */
    uint64_t free_bytes; /* for lsti_crew_claim */
} crew_t;

#define CREW_FOR(build_options)                                                                    \
    ((crew_t){.options = (build_options),                                                          \
              .lock = PTHREAD_MUTEX_INITIALIZER,                                                   \
              .changed = PTHREAD_COND_INITIALIZER})

/* `worker` numbers the thread, from 0. */
typedef lst_status_t (*task_fn)(void *context, unsigned worker, uint64_t task, lst_error_t *error);

/* Starts `tasks` tasks in order, on up to `workers` threads of which the caller is one. */
lst_status_t lsti_crew_run(crew_t *crew, unsigned workers, uint64_t tasks, task_fn run,
                           void *context, lst_error_t *error);

/* The calls below fail once the build has failed or been cancelled. */

lst_status_t lsti_crew_begin(crew_t *crew, lst_phase_t phase, uint64_t total, lst_error_t *error);
lst_status_t lsti_crew_advance(crew_t *crew, uint64_t symbols, lst_error_t *error);

/* Waits until every earlier task has ended its turn. */
lst_status_t lsti_crew_await_turn(crew_t *crew, uint64_t task, lst_error_t *error);
void lsti_crew_end_turn(crew_t *crew);

/* Waits until that many of `free_bytes` are left, and takes them. */
lst_status_t lsti_crew_claim(crew_t *crew, uint64_t bytes, lst_error_t *error);
void lsti_crew_release(crew_t *crew, uint64_t bytes);

#endif
