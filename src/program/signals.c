#include "program/signals.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *program_name;
static unfinished_t *_Atomic latest_unfinished;
static atomic_bool deferring;
static atomic_int noted_signal;

void add_unfinished_file(unfinished_t *file)
{
    file->earlier = latest_unfinished;
    latest_unfinished = file;
}

void keep_latest_file(void)
{
    latest_unfinished = ((unfinished_t *)latest_unfinished)->earlier;
}

void remove_unfinished_files(void)
{
    for (const unfinished_t *file = latest_unfinished; file; file = file->earlier)
        unlink(file->path);
}

/* Dying of the signal, and not exiting, is what makes a calling shell stop its script too. */
static void die_of(int number)
{
    remove_unfinished_files();
    signal(number, SIG_DFL);
    raise(number);
}

static void on_interrupt(int number)
{
    if (deferring)
        noted_signal = number;
    else
        die_of(number);
}

/* The only files that are mapped are indexes. */
static void on_bus_error(int number)
{
    static const char message[] = ": error: the index was cut short, or its disk failed, "
                                  "while it was in use\n";
    static atomic_flag reported = ATOMIC_FLAG_INIT;
    while (atomic_flag_test_and_set(&reported))
        pause(); /* another thread is about to end the process */
    remove_unfinished_files();
    ssize_t written = write(STDERR_FILENO, program_name, strlen(program_name)) +
                      write(STDERR_FILENO, message, sizeof message - 1);
    (void)written, (void)number;
    _Exit(EXIT_FAILURE);
}

static void handle(int number, void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    sigaction(number, &action, NULL);
}

/* nohup and background jobs start with interrupts ignored, and they have to stay so. */
static void handle_unless_ignored(int number)
{
    struct sigaction inherited;
    if (sigaction(number, NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN)
        handle(number, on_interrupt);
}

void install_signal_handlers(const char *name)
{
    static const int interrupts[] = {SIGINT,  SIGTERM, SIGHUP,  SIGQUIT,
                                     SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU};
    program_name = name;
    atexit(remove_unfinished_files); /* libbwa's own failures call exit */
    for (size_t i = 0; i < sizeof interrupts / sizeof *interrupts; i++)
        handle_unless_ignored(interrupts[i]);
    handle(SIGPIPE, on_interrupt); /* even if ignored: a closed pipe always ends the run quietly */
    handle(SIGBUS, on_bus_error);
    handle(SIGXFSZ, SIG_IGN); /* passing ulimit -f is then an ordinary failed write */
}

void defer_interrupts(void)
{
    deferring = true;
}

bool interrupted(void)
{
    return noted_signal != 0;
}

void resume_interrupts(void)
{
    deferring = false;
    if (interrupted())
        die_of(noted_signal);
}
