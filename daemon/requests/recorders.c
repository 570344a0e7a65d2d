#include "recorders.h"

#include "protobuf.h"
#include "state_file.h"

void recorder_send_state(struct subscription *subscription)
{
    struct buffer state = {0}, packed = {0};
    bool is_packed = state_file_pack_for_replay(subscription->audience->display, &state);
    Vtft__Request load = VTFT__REQUEST__INIT;
    load.body_case = VTFT__REQUEST__BODY_LOAD;
    load.load = (ProtobufCBinaryData){state.size, state.data};
    if (is_packed && buffer_append_message(&packed, &load.base))
        send_traffic(subscription->connection, buffer_bytes(&packed));
    else
        connection_dismiss_for_memory(subscription->connection);
    buffer_finish(&state);
    buffer_finish(&packed);
}

void recorders_send_state(struct audience *audience)
{
    struct subscription *subscription;
    LIST_FOREACH (subscription, &audience->subscriptions, in_audience)
        if (subscription->wants_traffic)
            recorder_send_state(subscription);
}
