#include "process.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { START_PATIENCE_MS = 20000 };

noreturn void die(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("vtft-bench: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(EXIT_FAILURE);
}

void *allocate(size_t count, size_t size)
{
    void *memory = calloc(count, size);
    if (!memory)
        die("out of memory");
    return memory;
}

static char scratch[] = "/tmp/vtft-bench-XXXXXX";

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *where)
{
    (void)status, (void)type, (void)where;
    return remove(path);
}

static void remove_scratch(void)
{
    nftw(scratch, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}

struct path scratch_path(const char *name)
{
    static int made;
    if (!made++) {
        if (!mkdtemp(scratch))
            die("%s: %s", scratch, strerror(errno));
        atexit(remove_scratch);
    }
    struct path path;
    snprintf(path.text, sizeof path.text, "%s/%s", scratch, name);
    return path;
}

void scratch_write(const char *name, const void *bytes, size_t size)
{
    struct path path = scratch_path(name);
    FILE *file = fopen(path.text, "wb");
    if (!file || fwrite(bytes, 1, size, file) != size || fclose(file) != 0)
        die("cannot write %s", path.text);
}

pid_t process_fork(void)
{
    pid_t pid = fork();
    if (pid < 0)
        die("fork: %s", strerror(errno));
    if (pid == 0)
        prctl(PR_SET_PDEATHSIG, SIGTERM);
    return pid;
}

pid_t process_start(const char *const *command, const char *const *variables)
{
    struct path log = scratch_path("log");
    unlink(log.text);
    int fd = open(log.text, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    pid_t pid = process_fork();
    if (pid > 0) {
        close(fd);
        return pid;
    }
    dup2(fd, STDOUT_FILENO);
    dup2(fd, STDERR_FILENO);
    for (; variables && *variables; variables++)
        putenv((char *)*variables);
    execvp(command[0], (char *const *)command);
    perror(command[0]);
    _exit(EXIT_FAILURE);
}

static const char *read_text(const char *path)
{
    static char text[8192];
    FILE *file = fopen(path, "r");
    if (!file)
        die("%s: %s", path, strerror(errno));
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    return text;
}

/* Of the program that was started last. */
static const char *read_log(void)
{
    struct path log = scratch_path("log");
    return read_text(log.text);
}

noreturn void process_failed(const char *name)
{
    die("%s failed:\n%s", name, read_log());
}

void process_await_end(pid_t pid, const char *name)
{
    int status;
    if (waitpid(pid, &status, 0) < 0 || status != 0)
        process_failed(name);
}

void process_run(const char *const *command, const char *const *variables)
{
    process_await_end(process_start(command, variables), command[0]);
}

void process_await_output(pid_t pid, const char *text)
{
    for (int waited_ms = 0; !strstr(read_log(), text); waited_ms++) {
        if (waited_ms == START_PATIENCE_MS || waitpid(pid, NULL, WNOHANG) != 0)
            process_failed("a server");
        usleep(1000);
    }
}

void process_stop(pid_t pid)
{
    kill(pid, SIGTERM);
    waitpid(pid, NULL, 0);
}

double process_memory_kib(pid_t pid, const char *field)
{
    char path[64];
    snprintf(path, sizeof path, "/proc/%d/status", pid);
    const char *line = strstr(read_text(path), field);
    if (!line)
        die("%s has no %s", path, field);
    return strtod(line + strlen(field) + 1, NULL);
}

double process_cpu_seconds(pid_t pid)
{
    clockid_t clock;
    struct timespec used;
    if (clock_getcpuclockid(pid, &clock) != 0 || clock_gettime(clock, &used) != 0)
        die("process %d has no CPU clock", pid);
    return (double)used.tv_sec + (double)used.tv_nsec * 1e-9;
}

double stolen_seconds(void)
{
    enum { STEAL_COLUMN = 8 };
    char *rest = strchr(read_text("/proc/stat"), ' ');
    double ticks = 0;
    for (int column = 0; rest && column < STEAL_COLUMN; column++)
        ticks = strtod(rest, &rest);
    return ticks / (double)sysconf(_SC_CLK_TCK);
}
