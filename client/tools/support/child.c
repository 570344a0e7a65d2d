#include "child.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

#include "message.h"
#include "quantity.h"

#define GRACE_NS (2 * NS_PER_S)
/* A process that changed its user, or is stuck in the kernel, may be beyond even SIGKILL. */
#define GIVE_UP_NS (10 * NS_PER_S)

static pid_t parent_of(const char *process)
{
    char path[NAME_MAX + 16], text[256] = "";
    snprintf(path, sizeof path, "/proc/%s/stat", process);
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return 0;
    ssize_t length = read(fd, text, sizeof text - 1);
    close(fd);
    /* "pid (name) state parent ...", where the name may hold anything. */
    const char *end_of_name = length > 0 ? strrchr(text, ')') : NULL;
    return end_of_name && strlen(end_of_name) > 4 ? (pid_t)strtol(end_of_name + 4, NULL, 10) : 0;
}

static bool contains(const struct array *pids, pid_t pid)
{
    for (size_t i = 0; i < pids->count; i++)
        if (((const pid_t *)pids->items)[i] == pid)
            return true;
    return false;
}

static void add_children(struct array *list, pid_t parent, const struct array *excluded)
{
    DIR *processes = opendir("/proc");
    if (!processes)
        return;
    for (const struct dirent *entry; (entry = readdir(processes));) {
        pid_t pid = (pid_t)strtol(entry->d_name, NULL, 10);
        if (pid > 0 && parent_of(entry->d_name) == parent && !contains(excluded, pid))
            ARRAY_ADD(list, pid_t) = pid;
    }
    closedir(processes);
}

static struct array list_children(const struct array *excluded)
{
    struct array children = {0};
    add_children(&children, getpid(), excluded);
    return children;
}

/* A request to stop goes to the command's descendants too, as Ctrl-C would: a shell acts on a
 * signal only when the program that it is waiting for has ended. */
static void pass_on(const struct child *child, int number)
{
    struct array family = {0};
    ARRAY_ADD(&family, pid_t) = child->pid;
    for (size_t i = 0; i < family.count && number != SIGUSR1 && number != SIGUSR2; i++)
        add_children(&family, ((pid_t *)family.items)[i], &family);
    for (size_t i = 0; i < family.count; i++)
        kill(((pid_t *)family.items)[i], number);
    array_finish(&family);
}

static bool catch_signals(struct child *child)
{
    static const int caught[] = {SIGCHLD, SIGHUP,  SIGINT,  SIGPIPE,
                                 SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2};
    sigset_t set;
    sigemptyset(&set);
    for (size_t i = 0; i < COUNT_OF(caught); i++)
        sigaddset(&set, caught[i]);
    signal(SIGCHLD, SIG_DFL);
    sigprocmask(SIG_BLOCK, &set, &child->old_mask);
    child->signals = signalfd(-1, &set, SFD_CLOEXEC | SFD_NONBLOCK);
    return child->signals >= 0;
}

/* If the command cannot be run, errno goes down `failures`. */
static _Noreturn void become(const struct child *child, char **command, bool stdout_to_stderr,
                             int failures)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    sigprocmask(SIG_SETMASK, &child->old_mask, NULL);
    if (stdout_to_stderr)
        dup2(STDERR_FILENO, STDOUT_FILENO);
    execvp(command[0], command);
    int error = errno;
    _exit(write(failures, &error, sizeof error) < 0 ? 126 : 127);
}

/* Returns an errno value. */
static int spawn(struct child *child, char **command, bool stdout_to_stderr)
{
    int failures[2];
    if (!catch_signals(child) || pipe2(failures, O_CLOEXEC) != 0)
        return errno;
    child->pid = fork();
    if (child->pid == 0)
        become(child, command, stdout_to_stderr, failures[1]);

    int error = child->pid < 0 ? errno : 0;
    close(failures[1]);
    if (!error && read(failures[0], &error, sizeof error) < 0)
        error = errno;
    close(failures[0]);
    return error;
}

bool child_start(struct child *child, char **command, bool stdout_to_stderr)
{
    *child = (struct child){.bystanders = list_children(&(struct array){0})};
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    int error = spawn(child, command, stdout_to_stderr);
    if (error)
        message_error("cannot run %s: %s", command[0], strerror(error));
    child->has_ended = child->pid <= 0;
    return !error;
}

static bool reap(struct child *child, pid_t pid)
{
    int ending;
    if (waitpid(pid, &ending, WNOHANG) != pid)
        return false;
    if (pid == child->pid && !child->has_ended) {
        child->has_ended = true;
        child->ending = ending;
    }
    return true;
}

void child_attend(struct child *child)
{
    struct signalfd_siginfo info;
    while (read(child->signals, &info, sizeof info) == sizeof info) {
        pid_t sender = (pid_t)info.ssi_pid;
        /* The terminal sends Ctrl-C to the whole group, so the command has had it already. */
        bool from_keyboard = info.ssi_code == SI_KERNEL && info.ssi_signo != SIGHUP;
        if (info.ssi_signo == SIGCHLD && !contains(&child->bystanders, sender))
            reap(child, sender);
        else if (info.ssi_signo != SIGCHLD && !from_keyboard && !child->has_ended)
            pass_on(child, (int)info.ssi_signo);
    }
    if (!child->has_ended)
        reap(child, child->pid);
}

/* Returns whether there was any. Each that ends may leave us orphans, for the next round. */
static bool end_children(struct child *child, struct array *warned, bool by_force)
{
    struct array children = list_children(&child->bystanders);
    if (!child->has_ended && !contains(&children, child->pid))
        ARRAY_ADD(&children, pid_t) = child->pid;

    for (size_t i = 0; i < children.count; i++) {
        pid_t pid = ((pid_t *)children.items)[i];
        if (!reap(child, pid) && (by_force || !contains(warned, pid))) {
            kill(pid, by_force ? SIGKILL : SIGTERM);
            ARRAY_ADD(warned, pid_t) = pid;
        }
    }
    bool found = children.count > 0;
    array_finish(&children);
    return found;
}

void child_finish(struct child *child)
{
    struct array warned = {0};
    uint64_t started_ns = monotonic_ns();
    while (end_children(child, &warned, monotonic_ns() - started_ns > GRACE_NS)) {
        if (monotonic_ns() - started_ns > GIVE_UP_NS) {
            message_warning("the command left a process that cannot be killed");
            break;
        }
        poll(&(struct pollfd){child->signals, POLLIN, 0}, 1, 20);
        child_attend(child);
    }
    array_finish(&warned);
    array_finish(&child->bystanders);
    /* The signals stay blocked: a late one must not cost the results. */
    if (child->signals >= 0)
        close(child->signals);
}
