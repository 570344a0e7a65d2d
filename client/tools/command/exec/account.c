#include "account.h"

#include "quantity.h"

#define UNSPOOLED_ADVICE                                                                           \
    "With libvtft 1.0.0, or without " SPOOL_VARIABLE ", writes that are still buffered are lost "  \
    "unless the program calls vtft_close()"

static const char *refusal_of(const struct referee *referee)
{
    return referee->spools.remarks[VTFT__REMARK__KIND__WRITE_REFUSED];
}

static bool has_attached(const struct referee *referee)
{
    return referee->score.arrivals > 0 || referee->spools.attached_count > 0;
}

static bool only_asked_about_daemon(const struct referee *referee)
{
    const struct spools *spools = &referee->spools;
    return spools->has_asked && !has_attached(referee) && !*spools->stray && !*refusal_of(referee);
}

static void explain_silence(const struct referee *referee, char *text, size_t size)
{
    if (*referee->spools.stray)
        snprintf(text, size, "wrote to %s instead; call vtft_open(), or attach to $VTFT_DISPLAY",
                 referee->spools.stray);
    else if (*refusal_of(referee) && !has_attached(referee))
        snprintf(text, size, "failed to attach to it");
    else if (referee->score.had_abrupt_departure)
        snprintf(text, size, "attached, but sent no write. " UNSPOOLED_ADVICE);
    else if (has_attached(referee))
        snprintf(text, size, "attached, but %s",
                 referee->has_halted                          ? "had written nothing by that time"
                 : referee->score.time_ns > referee->began_ns ? "only waited"
                                                              : "the display got no write");
    else
        snprintf(text, size,
                 "never attached to it. If it loses VTFT_ADDRESS and VTFT_DISPLAY, as under sudo "
                 "or env -i, it may find another daemon and draw there");
}

static void raise_findings(const struct referee *referee, const char *name)
{
    static const char *const ids[REMARK_KIND_COUNT] = {
        [VTFT__REMARK__KIND__WIRING] = "wiring",
        [VTFT__REMARK__KIND__WRITE_REFUSED] = "write-refused",
    };
    struct verdict *verdict = &referee->session->verdict;
    uint64_t time_ns = referee->score.time_ns;
    for (size_t kind = 0; kind < REMARK_KIND_COUNT; kind++)
        if (*referee->spools.remarks[kind])
            verdict_warn(verdict, ids[kind], time_ns, referee->spools.remarks[kind]);

    if (referee->score.has_traffic || only_asked_about_daemon(referee))
        return;
    char message[1024];
    int length = snprintf(message, sizeof message, "nothing reached the display: %.200s ", name);
    explain_silence(referee, message + length, sizeof message - (size_t)length);
    verdict_warn(verdict, "no-traffic", time_ns, message);
}

/* These may be just what the command's author meant, so they fail nothing. */
static void note_what_is_unjudged(const struct referee *referee, const char *name)
{
    char time[DURATION_TEXT_SIZE];
    format_duration(referee->score.time_ns, time);
    if (*referee->spools.stray)
        message_note("%s also wrote to %s, which is not judged", name, referee->spools.stray);
    if (referee->score.had_abrupt_departure && !referee->has_halted)
        message_note("a client left without a last sync. " UNSPOOLED_ADVICE);
    if (referee->cut_a_drawing && !referee->terms.goal)
        message_note("--time cut a drawing short at %s", time);
    if (*referee->excused && !referee->cut_a_drawing)
        message_note("not judged, since the run was cut at %s: %s", time, referee->excused);
}

static const char *advice_on_waits(const struct spools *spools)
{
    if (!spools->has_slept_unseen)
        return NULL;
    if (spools->has_linux_bridge)
        return "the program waited other than by sleeping, which the display's time does not see: "
               "give vtft-linux --real-time. As it is, ";
    return "the program really slept, which the display's time does not see: call vtft_wait_ns() "
           "in its delays, or give the board clock=wall. As it is, ";
}

bool account_for_traffic(const struct referee *referee, const char *name)
{
    raise_findings(referee, name);
    if (referee->score.has_traffic)
        note_what_is_unjudged(referee, name);
    referee->session->verdict.wait_advice = advice_on_waits(&referee->spools);
    return referee->score.has_traffic && !*refusal_of(referee);
}
