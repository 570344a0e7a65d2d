/* Whether a run passed: its checks, and its findings less those that are waived. */
#ifndef VTFT_CLI_VERDICT_H
#define VTFT_CLI_VERDICT_H

#include "array.h"
#include "common.h"

struct check {
    char *name;       /* "expect pixel 3 4 0xFF0000" */
    const char *file; /* or NULL */
    uint32_t line;
    char *failure;       /* NULL if it passed */
    struct array causes; /* of const char *, which are constants */
};

/* Set `common`, and leave the rest zero. */
struct verdict {
    const struct common *common;
    struct array checks;   /* of struct check */
    struct array expected; /* of const char *: the ids that `expect finding` has waived */
    size_t failed_checks;
    struct array findings;   /* of vtft_finding *: those about the run itself, then the display's */
    const char *wait_advice; /* to put before the first `wait-too-short`, or NULL */
};

void verdict_finish(struct verdict *verdict);

/* Prints the failure, if there is one. `file` must outlive the verdict. The check is
 * returned for its causes to be added. */
struct check *verdict_add_check(struct verdict *verdict, const char *name, const char *file,
                                uint32_t line, const char *failure);
/* Raises a warning about the run itself. Here and below, `id` must outlive the verdict. */
void verdict_warn(struct verdict *verdict, const char *id, uint64_t time_ns, const char *message);
/* Puts those before the display's findings, and adds the advice. Call it once, on a copy of the
 * status. */
void verdict_add_own_findings(struct verdict *verdict, vtft_status *status);
void verdict_waive(struct verdict *verdict, const char *id);

bool verdict_waives(const struct verdict *verdict, const char *id);
bool verdict_fails_on(const struct verdict *verdict, const vtft_finding *finding);
bool verdict_passes(const struct verdict *verdict, const vtft_status *status);

/* Writes "file:line: severity: message [id]" to standard error for each that is not waived. */
void verdict_print_findings(const struct verdict *verdict, const vtft_status *status);
/* Explains a failure that no error message shows, and points out an --allow that did nothing. */
void verdict_print_remarks(const struct verdict *verdict, const vtft_status *status);

/* The status with `waived` filled in, and with `passed` and `checks`. */
cJSON *verdict_json(const struct verdict *verdict, const vtft_status *status, bool passed);

/* For commands that only look, and so judge the findings only under --strict. */
int judge_if_strict(const struct common *common, vtft *d);

#endif
