/* Mistakes that the emulation cannot see: a client's remarks, and writes that were refused. */
#include <stdio.h>

#include "handlers.h"
#include "plain_text.h"

static void raise_remark(struct hosted_display *hosted, Vtft__Remark__Kind kind,
                         const char *message)
{
    char text[SENTENCE_SIZE];
    snprintf(text, sizeof text, "%.*s", SENTENCE_SIZE - 1, message);
    text_make_plain(text);
    display_remark(hosted->display,
                   kind == VTFT__REMARK__KIND__WIRING ? REMARK_WIRING : REMARK_WRITE_REFUSED, text);

    Vtft__Remark remark = VTFT__REMARK__INIT;
    remark.kind = kind;
    remark.message = text;
    Vtft__Request request = VTFT__REQUEST__INIT;
    request.body_case = VTFT__REQUEST__BODY_REMARK;
    request.remark = &remark;
    uint8_t packed[SENTENCE_SIZE + 16];
    hosted_changed(hosted, (struct bytes){packed, vtft__request__pack(&request, packed)});
}

bool handle_remark(struct client *client, const struct request *request, struct failure *why)
{
    const Vtft__Remark *remark = request->message.remark;
    if ((unsigned)remark->kind > VTFT__REMARK__KIND__WRITE_REFUSED)
        return FAIL(why, ERROR_UNSUPPORTED, "remarks of kind %d are unknown to this daemon",
                    remark->kind);
    raise_remark(client->attachment.hosted, remark->kind, remark->message);
    connection_reply_done(&client->connection);
    return true;
}

void note_refused_write(struct client *client, uint32_t line, const struct failure *why)
{
    struct hosted_display *hosted = client->attachment.hosted;
    if (!hosted)
        return;
    /* Between the slices of another's request, the findings must go on pointing at that. */
    if (!hosted->player)
        hosted_locate(hosted, &client->attachment, line);
    raise_remark(hosted, VTFT__REMARK__KIND__WRITE_REFUSED, why->text);
}
