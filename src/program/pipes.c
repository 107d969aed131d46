#include "program/pipes.h"

#include "base/safe_file.h"
#include "program/buffer.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <unistd.h>

/* Pipes with writers of their own seldom pause so long, and so need no disk. */
enum { PATIENCE_MILLISECONDS = 1000, PIECE_BYTES = 1 << 16, CLOSED = -1 };

typedef struct {
    const char *name;
    int in;         /* CLOSED after its end, and for a path that is no pipe */
    int ends[2];    /* of the pipe that its reader gets */
    char *stand_in; /* the path of that; NULL for a path that is no pipe */
    safe_file_t held;
} piped_input_t;

struct relay {
    piped_input_t *inputs;
    struct pollfd *polled;
    size_t count, opened;
    bool has_run_dry;
    pthread_t thread;
    char piece[PIECE_BYTES];
};

static void require(bool condition, const char *action, const piped_input_t *input)
{
    if (!condition)
        fail("cannot %s %s: %s", action, input->name, strerror(errno));
}

/* False at the end of `from`. */
static bool copy_piece(relay_t *relay, const piped_input_t *input, int from, int to)
{
    ssize_t size = read(from, relay->piece, sizeof relay->piece);
    require(size >= 0 || errno == EAGAIN, "read", input);
    for (ssize_t done = 0, written; done < size; done += written) {
        written = write(to, relay->piece + done, (size_t)(size - done));
        require(written >= 0, "use $TMPDIR to keep what waits in", input);
    }
    return size != 0;
}

static void take_piece(relay_t *relay, piped_input_t *input, int to)
{
    if (copy_piece(relay, input, input->in, to))
        return;
    close(input->in);
    input->in = CLOSED;
}

static void hold_piece(relay_t *relay, piped_input_t *input)
{
    if (!input->held.is_open) {
        const char *directory = getenv("TMPDIR");
        char *path = format_string("%s/" PACKAGE, directory && *directory ? directory : "/tmp");
        require(lsti_file_create_unnamed(&input->held, path), "use $TMPDIR to keep what waits in",
                input);
        free(path);
    }
    take_piece(relay, input, input->held.fd);
}

/* Returns once the input numbered `current` has something to read, or has ended. */
static void await_input(relay_t *relay, size_t current)
{
    struct pollfd *polled = relay->polled;
    for (polled[current].revents = 0; !polled[current].revents;) {
        size_t end = relay->has_run_dry ? relay->count : current + 1;
        for (size_t i = current; i < end; i++)
            polled[i] = (struct pollfd){relay->inputs[i].in, POLLIN, 0};
        int ready = poll(polled + current, (nfds_t)(end - current),
                         relay->has_run_dry ? -1 : PATIENCE_MILLISECONDS);
        require(ready >= 0 || errno == EINTR, "wait for", &relay->inputs[current]);
        relay->has_run_dry |= ready == 0;
        for (size_t i = current + 1; i < end && !polled[current].revents; i++)
            if (polled[i].revents)
                hold_piece(relay, &relay->inputs[i]);
    }
}

static void pass_on(relay_t *relay, size_t current)
{
    piped_input_t *input = &relay->inputs[current];
    if (input->held.is_open) {
        require(lseek(input->held.fd, 0, SEEK_SET) == 0, "read", input);
        while (copy_piece(relay, input, input->held.fd, input->ends[1]))
            continue;
        lsti_file_discard(&input->held);
    }
    while (input->in != CLOSED) {
        await_input(relay, current);
        take_piece(relay, input, input->ends[1]);
    }
    close(input->ends[1]);
}

static void *run_relay(void *context)
{
    relay_t *relay = context;
    for (size_t i = 0; i < relay->count; i++)
        if (relay->inputs[i].stand_in)
            pass_on(relay, i);
    return NULL;
}

/* Opening does not wait for a writer, so they may open the pipes in any order. */
static void open_input(piped_input_t *input, const char *path)
{
    *input = (piped_input_t){.name = input_name(path), .in = CLOSED};
    if (!is_pipe(path))
        return;
    input->in = is_standard_stream(path) ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_NONBLOCK);
    require(input->in >= 0 && pipe(input->ends) == 0, "open", input);
    input->stand_in = format_string("/dev/fd/%d", input->ends[0]);
}

/* The shell gives each <(...) a writer of its own. A pipe that is named twice is filled twice. */
static bool could_block(words_t paths)
{
    size_t pipes = 0, named = 0;
    for (size_t i = 0; i < paths.count; i++) {
        if (!is_pipe(paths.at[i]))
            continue;
        pipes++;
        named += is_named_pipe(paths.at[i]);
        for (size_t earlier = 0; earlier < i; earlier++)
            if (share_a_stream(paths.at[earlier], paths.at[i]))
                return false;
    }
    return pipes > 1 && named > 0;
}

relay_t *relay_start(words_t paths)
{
    if (!could_block(paths))
        return NULL;
    relay_t *relay = allocate(1, sizeof *relay);
    relay->count = paths.count;
    relay->inputs = allocate(paths.count, sizeof *relay->inputs);
    relay->polled = allocate(paths.count, sizeof *relay->polled);
    for (size_t i = 0; i < paths.count; i++)
        open_input(&relay->inputs[i], paths.at[i]);
    int cause = pthread_create(&relay->thread, NULL, run_relay, relay);
    if (cause != 0)
        fail("cannot start a thread to read the pipes: %s", strerror(cause));
    return relay;
}

const char *relay_next(relay_t *relay, const char *path)
{
    const char *stand_in = relay ? relay->inputs[relay->opened++].stand_in : NULL;
    return stand_in ? stand_in : path;
}

void relay_finish(relay_t *relay)
{
    if (!relay)
        return;
    pthread_join(relay->thread, NULL);
    for (size_t i = 0; i < relay->count; i++) {
        if (relay->inputs[i].stand_in)
            close(relay->inputs[i].ends[0]);
        free(relay->inputs[i].stand_in);
    }
    free(relay->inputs);
    free(relay->polled);
    free(relay);
}
