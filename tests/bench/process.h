/* The programs that the benchmark starts. None outlives it. */
#ifndef VTFT_BENCH_PROCESS_H
#define VTFT_BENCH_PROCESS_H

#include <stddef.h>
#include <stdnoreturn.h>
#include <sys/types.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

noreturn void die(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* Zeroed memory, or death. */
void *allocate(size_t count, size_t size);

/* A name in a folder of our own, which is removed at exit. It fits a socket address. */
struct path {
    char text[100];
};
struct path scratch_path(const char *name);
void scratch_write(const char *name, const void *bytes, size_t size);

/* Like fork(). */
pid_t process_fork(void);
/* `variables` are NAME=value, or NULL. Output goes to a log, which is shown if the program fails.
 */
pid_t process_start(const char *const *command, const char *const *variables);
/* Dies unless it succeeds. */
void process_await_end(pid_t pid, const char *name);
void process_run(const char *const *command, const char *const *variables);
/* Returns once the program has written `text` to its log. */
void process_await_output(pid_t pid, const char *text);
noreturn void process_failed(const char *name);
void process_stop(pid_t pid);

/* `field` is a line of /proc/PID/status, such as VmRSS. */
double process_memory_kib(pid_t pid, const char *field);
double process_cpu_seconds(pid_t pid);
/* Since boot, the time for which a virtual machine's host has kept its cores waiting. */
double stolen_seconds(void);

#endif
