#include "program/progress.h"

#include "program/messages.h"
#include "program/signals.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 24, MAX_COLUMNS = 80 };

static const double SECONDS_BETWEEN_BARS = 0.1, SECONDS_BETWEEN_LINES = 60;
static const double SECONDS_TO_FIRST_BAR = 1, SECONDS_TO_FIRST_LINE = 10;

static const char *const PHASE_NAMES[PHASE_COUNT] = {
    [LST_PHASE_READ] = "reading",
    [LST_PHASE_GROW] = "growing",
    [LST_PHASE_PACK] = "packing",
};

static double seconds_on(clockid_t clock)
{
    struct timespec time;
    clock_gettime(clock, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

static double now(void)
{
    return seconds_on(CLOCK_MONOTONIC);
}

double thread_seconds(void)
{
    return seconds_on(CLOCK_THREAD_CPUTIME_ID);
}

amount_t amount(double number)
{
    static const char *const prefixes[] = {"", "k", "M", "G", "T"};
    size_t power = 0;
    for (; number >= 999.95 && power + 1 < sizeof prefixes / sizeof *prefixes; power++)
        number /= 1000;
    amount_t result;
    snprintf(result.text, sizeof result.text, "%.*f %s", power > 0, number, prefixes[power]);
    return result;
}

progress_style_t progress_style(bool quiet)
{
    if (quiet)
        return PROGRESS_NONE;
    const char *terminal = getenv("TERM");
    bool dumb = terminal && strcmp(terminal, "dumb") == 0;
    return isatty(STDERR_FILENO) && !dumb ? PROGRESS_BAR : PROGRESS_LINES;
}

progress_t progress_start(progress_style_t style)
{
    return (progress_t){.style = style, .started = now()};
}

double progress_seconds(const progress_t *progress)
{
    return now() - progress->started;
}

/* A status that wrapped could not be overwritten. */
static size_t terminal_columns(void)
{
    struct winsize size;
    bool known = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
    return known && size.ws_col < MAX_COLUMNS ? size.ws_col : MAX_COLUMNS;
}

/* `rate` is 0 until it has been measured, and `total` is 0 if it is not known. */
static void show(progress_style_t style, const char *phase, const char *unit, double done,
                 double total, double rate)
{
    char line[2 * MAX_COLUMNS], bar[BAR_WIDTH + 4] = "", speed[32] = "", left[32] = "";
    double share = done < total ? done / total : 1;
    if (style == PROGRESS_BAR)
        snprintf(bar, sizeof bar, "[%-*.*s] ", BAR_WIDTH, (int)(share * (double)BAR_WIDTH),
                 "########################");
    if (rate > 0)
        snprintf(speed, sizeof speed, ", %s%s/s", amount(rate).text, unit);
    if (rate > 0 && total > 0) {
        unsigned long seconds = (unsigned long)((1 - share) * total / rate + 0.5);
        snprintf(left, sizeof left, ", %lu:%02lu left", seconds / 60, seconds % 60);
    }

    if (total > 0)
        snprintf(line, sizeof line, "%s %s%d%%%s%s", phase, bar, (int)(share * 100), speed, left);
    else
        snprintf(line, sizeof line, "%s, %s%s so far%s", phase, amount(done).text, unit, speed);
    if (style == PROGRESS_BAR) {
        line[terminal_columns() - 1] = '\0';
        show_status(line);
    } else {
        note("%s", line);
    }
}

static void begin_phase(progress_t *progress, lst_phase_t phase, uint64_t done, uint64_t total)
{
    progress->phases[phase].seen = true;
    progress->phases[phase].started = progress->last_shown = now();
    progress->phases[phase].done = done;
    if (progress->style == PROGRESS_BAR)
        show(PROGRESS_BAR, PHASE_NAMES[phase], "symbols", (double)done, (double)total, 0);
    else if (progress->style == PROGRESS_LINES)
        note("%s the %s", PHASE_NAMES[phase], phase == LST_PHASE_READ ? "input" : "trie");
}

int progress_update(void *context, lst_phase_t phase, uint64_t done, uint64_t total)
{
    progress_t *progress = context;
    double time = now();
    double pause = progress->style == PROGRESS_BAR ? SECONDS_BETWEEN_BARS : SECONDS_BETWEEN_LINES;
    if (!progress->phases[phase].seen) {
        begin_phase(progress, phase, done, total);
    } else if (progress->style != PROGRESS_NONE && time - progress->last_shown >= pause) {
        double rate = ((double)done - (double)progress->phases[phase].done) /
                      (time - progress->phases[phase].started);
        show(progress->style, PHASE_NAMES[phase], "symbols", (double)done, (double)total, rate);
        progress->last_shown = time;
    }
    return interrupted();
}

void progress_search(progress_t *progress, const char *unit, double done, double total)
{
    if (progress->style == PROGRESS_NONE)
        return;
    bool is_bar = progress->style == PROGRESS_BAR;
    double time = now(), spent = time - progress->started;
    if (spent < (is_bar ? SECONDS_TO_FIRST_BAR : SECONDS_TO_FIRST_LINE) ||
        (progress->last_shown > 0 &&
         time - progress->last_shown < (is_bar ? SECONDS_BETWEEN_BARS : SECONDS_BETWEEN_LINES)))
        return;
    show(progress->style, "searching", unit, done, total, done / spent);
    progress->last_shown = time;
}
