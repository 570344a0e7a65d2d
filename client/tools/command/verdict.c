#include "verdict.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "spelling.h"

void verdict_finish(struct verdict *verdict)
{
    struct check *checks = verdict->checks.items;
    for (size_t i = 0; i < verdict->checks.count; i++) {
        free(checks[i].name);
        free(checks[i].failure);
        array_finish(&checks[i].causes);
    }
    for (size_t i = 0; i < verdict->findings.count; i++)
        free(((void **)verdict->findings.items)[i]);
    array_finish(&verdict->findings);
    array_finish(&verdict->checks);
    array_finish(&verdict->expected);
}

struct check *verdict_add_check(struct verdict *verdict, const char *name, const char *file,
                                uint32_t line, const char *failure)
{
    struct check *check = &ARRAY_ADD(&verdict->checks, struct check);
    *check = (struct check){must(strdup(name)), file, line,
                            .failure = failure ? must(strdup(failure)) : NULL};
    if (failure) {
        verdict->failed_checks++;
        message_at(file, line, SEVERITY_ERROR, "%s", failure);
    }
    return check;
}

static void keep_finding(struct verdict *verdict, const vtft_finding *finding, const char *advice)
{
    size_t size = strlen(advice) + strlen(finding->message) + 1;
    vtft_finding *kept = must(malloc(sizeof *kept + size));
    char *message = (char *)(kept + 1);
    snprintf(message, size, "%s%s", advice, finding->message);
    *kept = *finding;
    kept->message = message;
    ARRAY_ADD(&verdict->findings, void *) = kept;
}

void verdict_warn(struct verdict *verdict, const char *id, uint64_t time_ns, const char *message)
{
    keep_finding(verdict, &(vtft_finding){id, message, "", .time_ns = time_ns, .count = 1}, "");
}

/* A fault of the set-up explains the driver's seeming mistakes, though a bridge finds it later. */
static void put_wiring_first(struct verdict *verdict)
{
    vtft_finding **findings = verdict->findings.items;
    for (size_t i = 0, place = 0; i < verdict->findings.count; i++) {
        vtft_finding *finding = findings[i];
        if (strcmp(finding->id, "wiring") != 0)
            continue;
        for (size_t j = i; j > place; j--)
            findings[j] = findings[j - 1];
        findings[place++] = finding;
    }
}

void verdict_add_own_findings(struct verdict *verdict, vtft_status *status)
{
    const char *advice = verdict->wait_advice;
    for (size_t i = 0; i < status->finding_count; i++) {
        bool takes_advice = advice && strcmp(status->findings[i]->id, "wait-too-short") == 0;
        keep_finding(verdict, status->findings[i], takes_advice ? advice : "");
        advice = takes_advice ? NULL : advice;
    }
    put_wiring_first(verdict);
    status->findings = verdict->findings.items;
    status->finding_count = verdict->findings.count;
}

void verdict_waive(struct verdict *verdict, const char *id)
{
    if (!verdict_waives(verdict, id))
        ARRAY_ADD(&verdict->expected, const char *) = id;
}

bool verdict_waives(const struct verdict *verdict, const char *id)
{
    const struct allowed *allowed = &verdict->common->allowed;
    for (size_t i = 0; i < allowed->count; i++)
        if (strcasecmp(allowed->ids[i], id) == 0)
            return true;
    const char **expected = verdict->expected.items;
    for (size_t i = 0; i < verdict->expected.count; i++)
        if (strcasecmp(expected[i], id) == 0)
            return true;
    return false;
}

bool verdict_fails_on(const struct verdict *verdict, const vtft_finding *finding)
{
    return (finding->is_error || verdict->common->strict) && !verdict_waives(verdict, finding->id);
}

bool verdict_passes(const struct verdict *verdict, const vtft_status *status)
{
    for (size_t i = 0; i < status->finding_count; i++)
        if (verdict_fails_on(verdict, status->findings[i]))
            return false;
    return verdict->failed_checks == 0;
}

void verdict_print_findings(const struct verdict *verdict, const vtft_status *status)
{
    for (size_t i = 0; i < status->finding_count; i++) {
        const vtft_finding *finding = status->findings[i];
        char times[40] = "";
        if (finding->count > 1)
            snprintf(times, sizeof times, " (%" PRIu64 " times)", finding->count);
        if (!verdict_waives(verdict, finding->id))
            message_at(finding->file, finding->line,
                       finding->is_error ? SEVERITY_ERROR : SEVERITY_WARNING, "%s%s [%s]",
                       finding->message, times, finding->id);
    }
}

/* Only the daemon knows which ids exist, so a misspelt one shows as one that matched nothing. */
static void remark_if_unused(const struct verdict *verdict, const vtft_status *status,
                             const char *id)
{
    struct spelling spelling = {.typed = id};
    for (size_t i = 0; i < status->finding_count; i++) {
        const char *raised = status->findings[i]->id;
        if (strcasecmp(raised, id) == 0)
            return;
        if (!verdict_waives(verdict, raised))
            spelling_offer(&spelling, raised);
    }
    message_note("--allow %s matched no finding%s", id, spelling_hint(&spelling, ""));
}

void verdict_print_remarks(const struct verdict *verdict, const vtft_status *status)
{
    const struct allowed *allowed = &verdict->common->allowed;
    for (size_t i = 0; i < allowed->count; i++)
        remark_if_unused(verdict, status, allowed->ids[i]);

    size_t warnings = 0;
    for (size_t i = 0; i < status->finding_count; i++)
        warnings +=
            !status->findings[i]->is_error && verdict_fails_on(verdict, status->findings[i]);
    if (warnings > 0)
        message_error("--strict fails on %zu warning%s", warnings, warnings == 1 ? "" : "s");
}

static cJSON *json_check(const struct check *check)
{
    cJSON *json = must(cJSON_CreateObject());
    json_add_text(json, "name", check->name);
    cJSON_AddBoolToObject(json, "passed", !check->failure);
    json_add_text(json, "message", check->failure ? check->failure : "");
    json_add_texts(json, "causes", check->causes.items, check->causes.count);
    json_add_text(json, "file", check->file ? check->file : "");
    json_add_integer(json, "line", check->line);
    return json;
}

cJSON *verdict_json(const struct verdict *verdict, const vtft_status *status, bool passed)
{
    cJSON *json = must(json_status(status)), *finding;
    size_t next = 0;
    cJSON_ArrayForEach(finding, cJSON_GetObjectItem(json, "findings"))
    {
        if (verdict_waives(verdict, status->findings[next++]->id))
            cJSON_ReplaceItemInObject(finding, "waived", cJSON_CreateTrue());
    }

    cJSON *list = must(cJSON_AddArrayToObject(json, "checks"));
    const struct check *checks = verdict->checks.items;
    for (size_t i = 0; i < verdict->checks.count; i++)
        cJSON_AddItemToArray(list, json_check(&checks[i]));
    cJSON_AddBoolToObject(json, "passed", passed);
    return json;
}

int judge_if_strict(const struct common *common, vtft *d)
{
    if (!common->strict)
        return EXIT_PASSED;
    const vtft_status *status;
    int outcome = connection_check(d, vtft_get_status(d, &status));
    if (outcome)
        return outcome;
    const struct verdict verdict = {.common = common};
    verdict_print_findings(&verdict, status);
    verdict_print_remarks(&verdict, status);
    return verdict_passes(&verdict, status) ? EXIT_PASSED : EXIT_FAILED;
}
