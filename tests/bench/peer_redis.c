#include <hiredis/hiredis.h>

#include "peers.h"

/* hiredis gathers a pipeline in memory before it writes, so an endless one would be unfair. */
enum { PIPELINE_DEPTH = 8 };

void redis_start(struct redis *redis)
{
    struct path socket = scratch_path("redis.sock"), folder = scratch_path("");
    *redis = (struct redis){0};
    redis->pid = process_start(WORDS("redis-server", "--port", "0", "--unixsocket", socket.text,
                                     "--save", "", "--dir", folder.text),
                               NULL);
    process_await_output(redis->pid, "to accept connections");
    redis->context = redisConnectUnix(socket.text);
    if (!redis->context || redis->context->err)
        process_failed("redis-server");
}

static void collect(struct redis *redis, long count)
{
    for (long i = 0; i < count; i++) {
        void *reply;
        if (redisGetReply(redis->context, &reply) != REDIS_OK ||
            ((redisReply *)reply)->type != REDIS_REPLY_STATUS)
            die("Redis refused a SET");
        freeReplyObject(reply);
    }
}

void redis_set_frames(void *context, long count)
{
    struct redis *redis = context;
    for (long sent = 1; sent <= count; sent++) {
        frame_advance(&redis->frame);
        redisAppendCommand(redis->context, "SET frame %b", redis->frame.words,
                           frame_bytes(&redis->frame));
        if (sent % PIPELINE_DEPTH == 0)
            collect(redis, PIPELINE_DEPTH);
    }
    collect(redis, count % PIPELINE_DEPTH);
}

void redis_round_trips(void *context, long count)
{
    struct redis *redis = context;
    for (long i = 0; i < count; i++) {
        redisAppendCommand(redis->context, "SET register 55");
        collect(redis, 1);
    }
}

void redis_stop(struct redis *redis)
{
    redisFree(redis->context);
    process_stop(redis->pid);
}
