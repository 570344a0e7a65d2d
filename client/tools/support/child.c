#include "child.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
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

/* From the keeper, it carries how the command ended. To the keeper, it says that we have. */
#define SIGNAL_OF_ENDING SIGRTMAX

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

/* `other_parent` may be 0. */
static void add_children(struct array *list, pid_t parent, pid_t other_parent,
                         const struct array *excluded)
{
    DIR *processes = opendir("/proc");
    if (!processes)
        return;
    for (const struct dirent *entry; (entry = readdir(processes));) {
        pid_t pid = (pid_t)strtol(entry->d_name, NULL, 10);
        pid_t its_parent = pid > 0 ? parent_of(entry->d_name) : 0;
        if (its_parent && (its_parent == parent || its_parent == other_parent) &&
            !contains(excluded, pid))
            ARRAY_ADD(list, pid_t) = pid;
    }
    closedir(processes);
}

/* The keeper's children; and ours, which we have if the keeper itself was killed. */
static struct array list_children(const struct child *child)
{
    struct array children = {0};
    add_children(&children, getpid(), child->keeper, &child->bystanders);
    return children;
}

/* ---- Signals ---- */

/* A request to stop goes to the command's descendants too, as Ctrl-C would: a shell acts on a
 * signal only when the program that it is waiting for has ended. */
void child_signal(const struct child *child, int number)
{
    struct array family = {0};
    ARRAY_ADD(&family, pid_t) = child->pid;
    for (size_t i = 0; i < family.count && number != SIGUSR1 && number != SIGUSR2; i++)
        add_children(&family, ((pid_t *)family.items)[i], 0, &family);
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
    sigaddset(&set, SIGNAL_OF_ENDING);
    signal(SIGCHLD, SIG_DFL);
    sigprocmask(SIG_BLOCK, &set, &child->old_mask);
    child->signals = signalfd(-1, &set, SFD_CLOEXEC | SFD_NONBLOCK);
    return child->signals >= 0;
}

/* ---- The keeper ---- */

struct launch {
    char **command;
    bool stdout_to_stderr;
    pid_t owner;
    int news; /* takes the command's pid; then errno, if it cannot be run */
};

static _Noreturn void become(const struct child *child, const struct launch *launch)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    sigprocmask(SIG_SETMASK, &child->old_mask, NULL);
    if (launch->stdout_to_stderr)
        dup2(STDERR_FILENO, STDOUT_FILENO);
    if (write(launch->news, &(pid_t){getpid()}, sizeof(pid_t)) > 0)
        execvp(launch->command[0], launch->command);
    _exit(write(launch->news, &(int){errno}, sizeof(int)) < 0 ? 126 : 127);
}

/* Each that dies may leave us orphans, for the next round. */
static void kill_all_descendants(void)
{
    for (pid_t ended = waitpid(-1, NULL, WNOHANG); ended >= 0; ended = wait(NULL)) {
        struct array children = {0};
        add_children(&children, getpid(), 0, &(struct array){0});
        for (size_t i = 0; i < children.count; i++)
            kill(((pid_t *)children.items)[i], SIGKILL);
        array_finish(&children);
    }
}

/* False once no child is left. */
static bool reap_for_owner(pid_t owner, pid_t command)
{
    int ending;
    pid_t ended;
    while ((ended = waitpid(-1, &ending, WNOHANG)) > 0)
        if (ended == command)
            sigqueue(owner, SIGNAL_OF_ENDING, (union sigval){.sival_int = ending});
    return ended == 0;
}

static _Noreturn void keep(const struct child *child, const struct launch *launch)
{
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, NULL);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    prctl(PR_SET_PDEATHSIG, SIGNAL_OF_ENDING);
    pid_t command = fork();
    if (command == 0)
        become(child, launch);
    setpgid(0, 0); /* to outlive whoever kills the owner's whole group */
    close(launch->news);

    while (getppid() == launch->owner && reap_for_owner(launch->owner, command)) {
        siginfo_t info;
        /* What the command sends to its parent is meant for the owner. */
        if (sigwaitinfo(&all, &info) > 0 && info.si_code == SI_USER && info.si_pid == command)
            kill(launch->owner, info.si_signo);
    }
    kill_all_descendants();
    _exit(0);
}

/* ---- The owner ---- */

/* Returns an errno value. */
static int spawn(struct child *child, char **command, bool stdout_to_stderr)
{
    int news[2], error = 0;
    if (!catch_signals(child) || pipe2(news, O_CLOEXEC) != 0)
        return errno;
    const struct launch launch = {command, stdout_to_stderr, getpid(), news[1]};
    child->keeper = fork();
    if (child->keeper == 0)
        keep(child, &launch);

    close(news[1]);
    if (read(news[0], &child->pid, sizeof child->pid) <= 0 ||
        read(news[0], &error, sizeof error) < 0)
        error = EAGAIN; /* as one of the forks had it */
    close(news[0]);
    return error;
}

bool child_start(struct child *child, char **command, bool stdout_to_stderr)
{
    *child = (struct child){0};
    child->bystanders = list_children(child);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    int error = spawn(child, command, stdout_to_stderr);
    if (error)
        message_error("cannot run %s: %s", command[0], strerror(error));
    child->has_ended = child->pid <= 0;
    return !error;
}

static void note_ending(struct child *child, int ending)
{
    if (!child->has_ended)
        child->ending = ending;
    child->has_ended = true;
}

void child_attend(struct child *child)
{
    /* First, so that what it said before it went is among the signals. */
    int keeper_s_ending;
    bool has_lost_keeper =
        child->keeper > 0 && waitpid(child->keeper, &keeper_s_ending, WNOHANG) > 0;

    struct signalfd_siginfo info;
    while (read(child->signals, &info, sizeof info) == sizeof info) {
        int number = (int)info.ssi_signo;
        /* The terminal sends Ctrl-C to the whole group, so the command has had it already. */
        bool from_keyboard = info.ssi_code == SI_KERNEL && number != SIGHUP;
        if (number == SIGNAL_OF_ENDING && (pid_t)info.ssi_pid == child->keeper)
            note_ending(child, info.ssi_int);
        else if (number != SIGCHLD && !from_keyboard && !child->has_ended)
            child_signal(child, number);
    }
    if (has_lost_keeper) {
        child->keeper = 0;
        note_ending(child, keeper_s_ending);
    }
}

/* Returns whether there was any. Each that ends may leave orphans, for the next round. */
static bool end_children(struct child *child, struct array *warned, bool by_force)
{
    struct array children = list_children(child);
    if (!child->has_ended && !contains(&children, child->pid))
        ARRAY_ADD(&children, pid_t) = child->pid;

    for (size_t i = 0; i < children.count; i++) {
        pid_t pid = ((pid_t *)children.items)[i];
        if (pid != child->keeper && waitpid(pid, NULL, WNOHANG) != pid &&
            (by_force || !contains(warned, pid))) {
            kill(pid, by_force ? SIGKILL : SIGTERM);
            ARRAY_ADD(warned, pid_t) = pid;
        }
    }
    bool found = children.count > 0;
    array_finish(&children);
    return found;
}

bool child_finish(struct child *child)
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
    bool was_running = warned.count > 0;
    array_finish(&warned);
    array_finish(&child->bystanders);
    /* The signals stay blocked: a late one must not cost the results. */
    if (child->signals >= 0)
        close(child->signals);
    return was_running;
}
