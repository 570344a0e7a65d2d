#include "commands.h"
#include "golden.h"
#include "quantity.h"
#include "verdict.h"

static const char *take_milliseconds(const char *text, void *member)
{
    uint64_t ns;
    const char *problem = parse_time(text, &ns);
    uint64_t ms = (ns + NS_PER_MS - 1) / NS_PER_MS;
    *(uint32_t *)member = (uint32_t)ms;
    return !problem && ms > INT32_MAX ? "is more than 24 days" : problem;
}

static const struct flag flags[] = {
    {"timeout", "TIME", "wait this long for the screen to match", take_milliseconds,
     offsetof(struct golden, options.timeout_ms), 0},
    {0},
};

static cJSON *json_result(const vtft_expect_result *result, bool passed)
{
    static const char *const outcomes[] = {
        [VTFT_EXPECT_MATCHED] = "matched",     [VTFT_EXPECT_UPDATED] = "updated",
        [VTFT_EXPECT_DIFFERENT] = "different", [VTFT_EXPECT_WRONG_SIZE] = "wrong-size",
        [VTFT_EXPECT_MISSING] = "missing",     [VTFT_EXPECT_ERROR] = "error"};
    cJSON *json = cJSON_CreateObject();
    cJSON_AddBoolToObject(json, "passed", passed);
    json_add_text(json, "outcome", outcomes[result->outcome]);
    json_add_text(json, "message", result->message);
    json_add_texts(json, "causes", result->causes, result->cause_count);
    json_add_integer(json, "compared_pixels", result->compared_pixels);
    json_add_integer(json, "diff_pixels", result->diff_pixels);
    json_add_integer(json, "max_color_diff", result->max_color_diff);
    cJSON *box = cJSON_AddObjectToObject(json, "diff_box");
    json_add_integer(box, "x", result->diff_box.x);
    json_add_integer(box, "y", result->diff_box.y);
    json_add_integer(box, "width", result->diff_box.width);
    json_add_integer(box, "height", result->diff_box.height);
    json_add_text(json, "actual", result->actual.path);
    json_add_text(json, "diff", result->diff.path);
    return json;
}

static int compare(const struct common *common, vtft *d, const struct golden *golden)
{
    vtft_expect_result *result;
    int outcome = exit_status_for(golden_compare(d, golden, &result));
    if (outcome)
        message_error("%s", result->message);
    else if (result->outcome == VTFT_EXPECT_UPDATED)
        message_note("%s", result->message);

    if (outcome <= EXIT_FAILED) {
        note_if_blank(d, common->view, NULL, 0, NULL);
        outcome = graver(outcome, judge_if_strict(common, d));
    }
    if (common->json)
        outcome = graver(outcome, print_json(json_result(result, outcome == EXIT_PASSED)));
    vtft_expect_free(result);
    return outcome;
}

int expect_main(int argc, char **argv)
{
    struct common common = {0};
    struct golden golden = {0};
    const struct usage usage = {
        "vtft expect",
        "GOLDEN.png",
        "Compares the screen with a PNG, exactly unless told otherwise. A failure leaves\n"
        "GOLDEN.actual.png and GOLDEN.diff.png. A missing golden fails; only --update writes one.",
        .min_operands = 1,
        .max_operands = 1,
        .groups = {{"Options", flags, &golden},
                   {NULL, golden_match_flags, &golden},
                   {NULL, golden_file_flags, &golden},
                   COMMON_FLAG_GROUPS(&common)}};
    golden.path = flags_parse(&usage, argc, argv)[0];
    golden.options.view = common.view;

    vtft *d;
    int outcome = common_join(&common, &d);
    outcome = outcome ? outcome : compare(&common, d, &golden);
    vtft_close(d);
    return outcome;
}
