/*
 * Turns each MQTT command into a job for one device: checks the limits, delays the job if asked to,
 * calls the daemon and publishes the result.
 */
#include "runner.h"

#include <mosquitto.h>

#include "api/schema.h"
#include "base/error.h"
#include "command.h"
#include "topics.h"

#define COMMAND_SUFFIX "/set"
/*
 * A delayed command that starts more than this long after its due time has waited through a suspend
 * or a stall.
 */
#define LATENESS_MAX (10 * TDAD_SEC)

enum {
    BURST_SEC = 3, /* a burst may have this many seconds' worth of commands */
    JOBS_PER_DEVICE_MAX = 32,
    JOBS_MAX = 192, /* the daemon allows 256 calls per connection, and uplink.c needs some */
    REPLY_PROPERTY_MAX = 1024,
    COMMAND_NAME_MAX = 64,
};

struct MqttRunner {
    MqttRunnerParts parts;
    GQueue jobs;
};

typedef struct {
    MqttRunner *runner;
    char *device; /* NULL if the result concerns the whole box */
    char *name;
    char *group; /* NULL unless the command was sent to a group */
    char *response_topic;
    GBytes *correlation;
    MqttCommand command;
    TdadTimer *delay; /* not NULL while the job waits for its start delay */
    int64_t due;      /* the end of that wait, as a time since boot */
    const char *member;
} Job;

static void job_free(Job *job)
{
    g_queue_remove(&job->runner->jobs, job);
    g_clear_pointer(&job->delay, tdad_timer_free);
    g_clear_pointer(&job->correlation, g_bytes_unref);
    mqtt_command_clear(&job->command);
    g_free(job->device);
    g_free(job->name);
    g_free(job->group);
    g_free(job->response_topic);
    g_free(job);
}

/* Returns the values that the daemon has returned for the job's call, or NULL if there are none. */
static json_t *describe_results(const Job *job, GVariant *results)
{
    g_auto(GStrv) names = results ? g_strsplit(job->member, ".", 2) : NULL;

    if (!results || g_variant_n_children(results) == 0)
        return NULL;
    return tdad_json_from_arguments(
        g_dbus_interface_info_lookup_method(tdad_schema_find(names[0]), names[1])->out_args,
        results);
}

/* Publishes the result, and frees the job. */
static void finish(Job *job, GVariant *results, const GError *error)
{
    const MqttRunnerParts *parts = &job->runner->parts;
    g_autofree char *topic = job->device ? mqtt_device_topic(parts->config, job->device, "result")
                                         : mqtt_box_topic(parts->config, "result");
    g_autofree char *message = error ? g_utf8_make_valid(error->message, -1) : NULL;
    g_autoptr(json_t) result = json_pack(
        "{sb ss ss ss* ss* sO* ss* ss* so*}", "ok", !error, "command", job->name, "box",
        parts->config->name, "device", job->device, "group", job->group, "id", job->command.id,
        "error", error ? tdad_error_code_name(tdad_error_code(error)) : NULL, "message", message,
        "values", describe_results(job, results));
    /*
     * The result of a command that was refused outright is sent at QoS 0. A flood of commands
     * causes a flood of refusals, which must not queue up for acknowledgements.
     */
    const MqttDelivery delivery =
        g_queue_find(&job->runner->jobs, job) ? MQTT_SEND_ACKNOWLEDGED : MQTT_SEND_UNACKNOWLEDGED;

    if (!job->response_topic || !g_str_equal(job->response_topic, topic))
        mqtt_broker_send(parts->broker, topic, result, delivery, NULL);
    if (job->response_topic)
        mqtt_broker_send(parts->broker, job->response_topic, result, delivery, job->correlation);
    job_free(job);
}

static void cancel(Job *job, const char *reason)
{
    g_autoptr(GError) error = g_error_new_literal(TDAD_ERROR, TDAD_ERROR_CANCELLED, reason);

    finish(job, NULL, error);
}

static bool fail(GError **error, TdadError code, const char *message)
{
    g_set_error_literal(error, TDAD_ERROR, (int)code, message);
    return false;
}

/* Returns the job's device, if the daemon can be reached and has it. */
static MqttDevice *find_device(const Job *job, GError **error)
{
    const MqttUplink *uplink = job->runner->parts.uplink;
    MqttDevice *device = job->device ? mqtt_uplink_find_device(uplink, job->device) : NULL;

    if (!mqtt_uplink_get_client(uplink))
        fail(error, TDAD_ERROR_UNREACHABLE, mqtt_uplink_get_problem(uplink));
    else if (!device || !mqtt_device_has(device, "Device1"))
        fail(error, TDAD_ERROR_NO_SUCH_DEVICE,
             "the daemon has no such device; the box's health topic lists its devices");
    else
        return device;
    return NULL;
}

static GVariant *finish_call(GObject *source, GAsyncResult *result, GError **error)
{
    GVariant *results = tdad_client_call_finish(TDAD_CLIENT(source), result, error);

    if (g_error_matches(*error, G_IO_ERROR, G_IO_ERROR_CLOSED)) {
        g_clear_error(error);
        fail(error, TDAD_ERROR_UNREACHABLE,
             "the daemon has gone; the command may or may not have been carried out");
    }
    return results;
}

static void on_called(GObject *source, GAsyncResult *result, gpointer data)
{
    Job *job = data;
    const MqttRunnerParts *parts = &job->runner->parts;
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) results = finish_call(source, result, &error);
    MqttDevice *device = find_device(job, NULL);

    if (device && mqtt_command_is_refresh(&job->command))
        mqtt_uplink_ask_again(parts->uplink, device);
    parts->publish_state(parts->data);
    finish(job, results, error);
}

static void call_daemon(Job *job, int64_t now)
{
    const MqttRunnerParts *parts = &job->runner->parts;
    g_autoptr(GError) error = NULL;
    const MqttDevice *device = find_device(job, &error);
    MqttCall call;

    if (!device ||
        !mqtt_command_translate(&job->command, parts->config, device, now, &call, &error)) {
        finish(job, NULL, error);
        return;
    }
    job->member = call.member;
    tdad_client_call_async(mqtt_uplink_get_client(parts->uplink), job->device, call.member,
                           call.arguments, on_called, job);
}

static void on_rtc_read(GObject *source, GAsyncResult *result, gpointer job)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) results = finish_call(source, result, &error);
    int64_t now;

    if (!results) {
        finish(job, NULL, error);
        return;
    }
    g_variant_get(results, "(x)", &now);
    call_daemon(job, now);
}

static void run(gpointer data)
{
    Job *job = data;
    const MqttRunnerParts *parts = &job->runner->parts;

    g_clear_pointer(&job->delay, tdad_timer_free);
    if (tdad_clock_since_boot(parts->clock) - job->due > LATENESS_MAX)
        cancel(job, "the box was suspended or stalled when the command was due");
    else if (mqtt_command_needs_rtc(&job->command) && find_device(job, NULL))
        tdad_client_call_async(mqtt_uplink_get_client(parts->uplink), job->device, "Clock1.GetTime",
                               NULL, on_rtc_read, job);
    else
        call_daemon(job, tdad_clock_wall(parts->clock) / TDAD_SEC);
}

/*
 * Returns the job's start delay. A command's "spread" is the longest delay, and keeps the boxes of
 * a group from all acting at once. The fraction of it that a job waits depends only on the names of
 * the box and the device, so commands with the same spread keep their order and the time between
 * them.
 */
static int64_t choose_delay(const Job *job)
{
    const MqttConfig *config = job->runner->parts.config;
    const int64_t fallback = job->group ? config->group_spread_sec * TDAD_SEC : 0;
    const int64_t spread = job->command.spread >= 0 ? job->command.spread : fallback;
    g_autofree char *names = g_strjoin("/", config->name, job->device, NULL);
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, names, -1);

    digest[6] = '\0';
    return spread * g_ascii_strtoll(digest, NULL, 16) >> 24;
}

static void schedule(Job *job)
{
    MqttRunner *self = job->runner;
    const int64_t delay = choose_delay(job);

    for (GList *link = self->jobs.head; link;) {
        Job *earlier = link->data;

        link = link->next;
        if (earlier->delay && g_str_equal(earlier->device, job->device) &&
            mqtt_command_replaces(&job->command, &earlier->command))
            cancel(earlier, "a later command has replaced this one");
    }
    g_queue_push_tail(&self->jobs, job);
    job->due = tdad_clock_since_boot(self->parts.clock) + delay;
    if (delay == 0) {
        run(job);
        return;
    }
    job->delay = tdad_timer_new(self->parts.clock, run, job);
    tdad_timer_start(job->delay, delay);
}

static bool check_limits(const Job *job, MqttDevice *device, GError **error)
{
    const MqttRunner *self = job->runner;
    const int32_t rate = self->parts.config->commands_per_sec;
    const int64_t now = tdad_clock_now(self->parts.clock);
    const int64_t rate_used_until = MAX(device->rate_used_until, now) + TDAD_SEC / rate;
    unsigned count = 0;

    for (const GList *link = self->jobs.head; link; link = link->next)
        count += g_str_equal(((const Job *)link->data)->device, job->device);
    if (rate_used_until - now > BURST_SEC * TDAD_SEC) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_LIMIT_EXCEEDED,
                    "commands are coming too often; the limit is %d a second (CommandsPerSec)",
                    rate);
        return false;
    }
    if (count >= JOBS_PER_DEVICE_MAX || self->jobs.length >= JOBS_MAX)
        return fail(error, TDAD_ERROR_QUEUE_FULL, "too many earlier commands have not finished");
    device->rate_used_until = rate_used_until;
    return true;
}

/*
 * Checks a command's response topic. A sender must not be able to use it to make the box publish on
 * a command, state or event topic.
 */
static bool is_safe_response_topic(const MqttRunner *self, const char *topic)
{
    const MqttConfig *config = self->parts.config;
    g_autofree char *discovery = g_strconcat(config->discovery_prefix, "/", NULL);
    g_autofree char *box = mqtt_box_topic(config, "");

    return *topic && *topic != '$' && strlen(topic) <= REPLY_PROPERTY_MAX &&
           mosquitto_pub_topic_check(topic) == MOSQ_ERR_SUCCESS &&
           !g_str_has_suffix(topic, COMMAND_SUFFIX) && !g_str_has_prefix(topic, discovery) &&
           !mqtt_retained_contains(self->parts.retained, topic) &&
           !(g_str_has_prefix(topic, box) && strstr(topic + strlen(box), "/event/"));
}

static bool read_reply_properties(Job *job, const MqttMessage *message, GError **error)
{
    if (!message->response_topic)
        return true;
    if (!is_safe_response_topic(job->runner, message->response_topic))
        return fail(error, TDAD_ERROR_INVALID_ARGUMENT,
                    "the response topic must have at most 1024 bytes and no wildcard, and cannot "
                    "be a topic of commands, state, events or discovery");
    job->response_topic = g_strdup(message->response_topic);
    if (message->correlation && g_bytes_get_size(message->correlation) > REPLY_PROPERTY_MAX)
        return fail(error, TDAD_ERROR_LIMIT_EXCEEDED, "the correlation data exceeds 1024 bytes");
    job->correlation = message->correlation ? g_bytes_ref(message->correlation) : NULL;
    return true;
}

static bool admit(Job *job, const MqttMessage *message, GError **error)
{
    const MqttRunnerParts *parts = &job->runner->parts;
    MqttDevice *device;

    if (!read_reply_properties(job, message, error) ||
        !mqtt_command_parse(&job->command, job->name, message->payload, message->length, error))
        return false;
    if (message->retained)
        return fail(error, TDAD_ERROR_INVALID_ARGUMENT,
                    "a retained command is never obeyed; send it without the retain flag");
    device = find_device(job, error);
    return device &&
           mqtt_command_translate(&job->command, parts->config, device,
                                  tdad_clock_wall(parts->clock) / TDAD_SEC, NULL, error) &&
           check_limits(job, device, error);
}

static void start_job(MqttRunner *self, const MqttMessage *message, const char *group,
                      const char *device, const char *name)
{
    g_autofree char *start = g_strndup(name, MIN(strlen(name), COMMAND_NAME_MAX));
    g_autoptr(GError) error = NULL;
    Job *job = g_new0(Job, 1);

    job->runner = self;
    job->device = device && mqtt_name_is_valid(device) ? g_strdup(device) : NULL;
    job->name = g_utf8_make_valid(start, -1);
    job->group = g_strdup(group);
    if (admit(job, message, &error))
        schedule(job);
    else
        finish(job, NULL, error);
}

static void start_group_jobs(MqttRunner *self, const MqttMessage *message, const char *group,
                             const char *name)
{
    const GPtrArray *devices = mqtt_uplink_get_devices(self->parts.uplink);
    bool started = false;

    for (guint i = 0; i < devices->len; i++) {
        const MqttDevice *device = devices->pdata[i];

        if (mqtt_device_has(device, "Device1")) {
            start_job(self, message, group, device->name, name);
            started = true;
        }
    }
    if (!started)
        start_job(self, message, group, NULL, name);
}

void mqtt_runner_receive(MqttRunner *self, const MqttMessage *message)
{
    const MqttConfig *config = self->parts.config;
    const size_t skipped = strlen(config->prefix) + 1;
    const size_t length = strlen(message->topic);
    g_autofree char *middle = NULL;
    g_auto(GStrv) levels = NULL;

    /* An empty retained message only deletes a retained command from the broker. */
    if (!g_str_has_prefix(message->topic, config->prefix) ||
        !g_str_has_suffix(message->topic, COMMAND_SUFFIX) ||
        length < skipped + strlen(COMMAND_SUFFIX) || (message->retained && message->length == 0))
        return;
    middle = g_strndup(message->topic + skipped, length - skipped - strlen(COMMAND_SUFFIX));
    levels = g_strsplit(middle, "/", 3);
    if (g_strv_length(levels) < 3)
        return;
    if (g_str_equal(levels[0], config->name))
        start_job(self, message, NULL, levels[1], levels[2]);
    else if (g_str_equal(levels[0], MQTT_GROUP_LEVEL) &&
             g_strv_contains((const char *const *)config->groups, levels[1]))
        start_group_jobs(self, message, levels[1], levels[2]);
}

/*
 * Subscribes to the command topics under one prefix. A command's name has one topic level
 * ("volume") or two ("tv/power").
 */
static void subscribe_under(MqttRunner *self, const char *first, const char *second)
{
    static const char *const patterns[] = {"+" COMMAND_SUFFIX, "+/+" COMMAND_SUFFIX};

    for (size_t i = 0; i < G_N_ELEMENTS(patterns); i++) {
        g_autofree char *filter =
            g_strjoin("/", self->parts.config->prefix, first, second, patterns[i], NULL);

        mqtt_broker_subscribe(self->parts.broker, filter, MQTT_ONLY_NEW);
    }
}

void mqtt_runner_subscribe(MqttRunner *self)
{
    subscribe_under(self, self->parts.config->name, "+");
    for (char **group = self->parts.config->groups; *group; group++)
        subscribe_under(self, MQTT_GROUP_LEVEL, *group);
}

MqttRunner *mqtt_runner_new(const MqttRunnerParts *parts)
{
    MqttRunner *self = g_new0(MqttRunner, 1);

    self->parts = *parts;
    return self;
}

void mqtt_runner_free(MqttRunner *self)
{
    for (Job *job; (job = g_queue_pop_head(&self->jobs));)
        cancel(job, job->delay ? "the bridge is stopping"
                               : "the bridge is stopping; the command may have been carried out");
    g_free(self);
}
