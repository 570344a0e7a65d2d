#include "commands.h"
#include "show/status_text.h"

static int show(const struct common *common, const vtft_status *status)
{
    const struct verdict verdict = {.common = common};
    bool passed = verdict_passes(&verdict, status);
    int outcome = passed ? EXIT_PASSED : EXIT_FAILED;
    if (common->json) {
        outcome = graver(outcome, print_json(verdict_json(&verdict, status, passed)));
        verdict_print_findings(&verdict, status);
    } else {
        status_text_print(status, &verdict, stdout);
        fflush(stdout);
    }
    verdict_print_remarks(&verdict, status);
    return outcome;
}

int status_main(int argc, char **argv)
{
    struct common common = {0};
    const struct usage usage = {
        "vtft status", "",
        "Shows a display's registers, rails and findings, and why its screen is blank.\n"
        "Fails if an error finding stands.",
        .groups = {COMMON_FLAG_GROUPS(&common)}};
    flags_parse(&usage, argc, argv);

    vtft *d;
    const vtft_status *status;
    int outcome = common_join(&common, &d);
    outcome = outcome ? outcome : connection_check(d, vtft_get_status(d, &status));
    outcome = outcome ? outcome : show(&common, status);
    vtft_close(d);
    return outcome;
}

int clear_main(int argc, char **argv)
{
    struct common common = {0};
    const struct usage usage = {"vtft clear", "",
                                "Forgets a display's findings, so that the next run starts clean.",
                                .groups = {COMMON_FLAG_GROUPS(&common)}};
    flags_parse(&usage, argc, argv);

    vtft *d;
    int outcome = common_join(&common, &d);
    outcome = outcome ? outcome : connection_check(d, vtft_clear_findings(d));
    vtft_close(d);
    return outcome ? outcome : common_acknowledge(&common, connection_display(&common.connection));
}
