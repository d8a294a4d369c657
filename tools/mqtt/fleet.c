/*
 * Collects the retained availability and health topics of every box. Their payloads are not
 * trusted.
 */
#include "fleet.h"

#include <errno.h>
#include <stdio.h>

#include "api/json.h"
#include "base/clock.h"
#include "base/error.h"
#include "base/text.h"
#include "connect.h"

/* MQTT does not mark the last retained message, so a pause of this length is taken as the end. */
#define QUIET (300 * TDAD_MSEC)
#define ANSWER_TIMEOUT (30 * TDAD_SEC)

enum {
    HEALTH_MAX = 64 * 1024,
    BOXES_MAX = 1000000,
    LOOP_MSEC = 20,
};

typedef struct {
    const MqttConfig *config;
    GTree *boxes; /* maps a name to an object with the members "online" and "health" */
    int granted;  /* the reason code of the last SUBACK, or -1 while it is awaited */
    int64_t last_heard;
} Fleet;

static void on_message(MqttHandle *handle, void *data, const struct mosquitto_message *message)
{
    Fleet *fleet = data;
    const size_t length = (size_t)message->payloadlen;
    const size_t skipped = strlen(fleet->config->prefix) + 1;
    g_auto(GStrv) levels =
        g_strsplit(message->topic + MIN(skipped, strlen(message->topic)), "/", 2);
    json_t *box;

    /* Only retained messages prolong the wait, so that a busy fleet cannot keep the listing waiting
     * for ever. */
    if (message->retain)
        fleet->last_heard = g_get_monotonic_time();
    if (length == 0 || g_strv_length(levels) != 2 || !mqtt_name_is_valid(levels[0]))
        return;
    box = g_tree_lookup(fleet->boxes, levels[0]);
    if (!box && g_tree_nnodes(fleet->boxes) >= BOXES_MAX)
        return;
    if (!box) {
        box = json_object();
        g_tree_insert(fleet->boxes, g_strdup(levels[0]), box);
    }
    if (g_str_equal(levels[1], "availability"))
        json_object_set_new(box, "online", json_boolean(g_str_equal(message->payload, "online")));
    else if (length <= HEALTH_MAX)
        json_object_set_new(box, "health", json_loadb(message->payload, length, 0, NULL));
}

static void on_subscribed(MqttHandle *handle, void *data, int id, int count, const int *granted)
{
    Fleet *fleet = data;

    fleet->granted = count > 0 ? granted[0] : 0;
    fleet->last_heard = g_get_monotonic_time();
}

/*
 * Collects one topic, `leaf`, from every box. The topics are collected one after another, because a
 * broker limits how many messages it queues for a client.
 */
static bool collect(Fleet *fleet, MqttHandle *handle, const char *leaf, GError **error)
{
    g_autofree char *filter = g_strjoin("/", fleet->config->prefix, "+", leaf, NULL);
    int code = mosquitto_subscribe(handle, NULL, filter, 0);

    fleet->granted = -1;
    fleet->last_heard = g_get_monotonic_time();
    while (!code && g_get_monotonic_time() - fleet->last_heard <
                        (fleet->granted < 0 ? ANSWER_TIMEOUT : QUIET))
        code = mosquitto_loop(handle, LOOP_MSEC, 1);
    if (!code && fleet->granted == 0)
        return true;
    if (!code)
        code = fleet->granted < 0 ? MOSQ_ERR_KEEPALIVE : fleet->granted;
    g_set_error(error, TDAD_ERROR, TDAD_ERROR_UNREACHABLE, "cannot read %s from the broker: %s",
                filter, mqtt_describe_failure(code, errno));
    return false;
}

static json_t *copy_strings(const json_t *list)
{
    json_t *strings = json_array();

    for (size_t i = 0; i < json_array_size(list); i++)
        if (json_is_string(json_array_get(list, i)))
            json_array_append(strings, json_array_get(list, i));
    return strings;
}

static json_t *describe_box(const char *name, const json_t *box)
{
    const json_t *health = json_object_get(box, "health");
    const bool online = json_is_true(json_object_get(box, "online"));
    json_t *problems = copy_strings(json_object_get(health, "problems"));

    if (!json_is_array(json_object_get(health, "problems")))
        json_array_append_new(problems, json_string("the broker has no valid health report"));
    if (!online && !json_is_false(json_object_get(health, "daemon")))
        json_array_insert_new(problems, 0, json_string("the box is not connected to the broker"));
    return json_pack("{ss sb ss? so so so}", "name", name, "online", online, "version",
                     json_string_value(json_object_get(health, "version")), "groups",
                     copy_strings(json_object_get(health, "groups")), "devices",
                     copy_strings(json_object_get(health, "devices")), "problems", problems);
}

static bool is_in_group(const json_t *box, const char *group)
{
    const json_t *groups = json_object_get(box, "groups");

    for (size_t i = 0; i < json_array_size(groups); i++)
        if (g_str_equal(json_string_value(json_array_get(groups, i)), group))
            return true;
    return false;
}

static char *join(const json_t *box, const char *member, const char *separator)
{
    const json_t *strings = json_object_get(box, member);
    g_autoptr(GString) text = g_string_new(NULL);

    for (size_t i = 0; i < json_array_size(strings); i++)
        g_string_append_printf(text, "%s%s", i ? separator : "",
                               json_string_value(json_array_get(strings, i)));
    return tdad_text_escape(text->len ? text->str : "-");
}

static void print_table(const json_t *boxes, size_t troubled)
{
    int name_width = (int)strlen("BOX");
    int groups_width = (int)strlen("GROUPS");

    for (size_t i = 0; i < json_array_size(boxes); i++) {
        const json_t *box = json_array_get(boxes, i);
        g_autofree char *groups = join(box, "groups", ",");

        name_width = MAX(name_width, (int)json_string_length(json_object_get(box, "name")));
        groups_width = MAX(groups_width, MIN((int)strlen(groups), MQTT_NAME_MAX));
    }
    printf("%-*s  STATE    %-*s  PROBLEMS\n", name_width, "BOX", groups_width, "GROUPS");
    for (size_t i = 0; i < json_array_size(boxes); i++) {
        const json_t *box = json_array_get(boxes, i);
        g_autofree char *groups = join(box, "groups", ",");
        g_autofree char *problems = join(box, "problems", " | ");

        printf("%-*s  %-7s  %-*s  %s\n", name_width,
               json_string_value(json_object_get(box, "name")),
               json_is_true(json_object_get(box, "online")) ? "online" : "offline", groups_width,
               groups, problems);
    }
    printf("%zu %s, %zu with problems\n", json_array_size(boxes),
           json_array_size(boxes) == 1 ? "box" : "boxes", troubled);
}

static int compare_names(gconstpointer a, gconstpointer b, gpointer unused)
{
    return strcmp(a, b);
}

static void free_box(gpointer box)
{
    json_decref(box);
}

bool mqtt_fleet_list(const MqttConfig *config, const char *group, bool json, bool *healthy,
                     GError **error)
{
    g_autoptr(GTree) found = g_tree_new_full(compare_names, NULL, g_free, free_box);
    g_autoptr(MqttHandle) handle = mqtt_connect(config, NULL, NULL, error);
    g_autoptr(json_t) boxes = json_array();
    Fleet fleet = {config, found};
    size_t troubled = 0;

    if (!handle)
        return false;
    mosquitto_user_data_set(handle, &fleet);
    mosquitto_message_callback_set(handle, on_message);
    mosquitto_subscribe_callback_set(handle, on_subscribed);
    if (!collect(&fleet, handle, "availability", error) ||
        !collect(&fleet, handle, "health", error))
        return false;
    mosquitto_disconnect(handle);
    mosquitto_loop_write(handle, 1);

    for (GTreeNode *node = g_tree_node_first(found); node; node = g_tree_node_next(node)) {
        g_autoptr(json_t) box = describe_box(g_tree_node_key(node), g_tree_node_value(node));

        if (!group || is_in_group(box, group)) {
            troubled += json_array_size(json_object_get(box, "problems")) > 0;
            json_array_append(boxes, box);
        }
    }
    if (json) {
        json_dumpf(boxes, stdout, JSON_INDENT(2) | JSON_ENSURE_ASCII);
        putchar('\n');
    } else {
        print_table(boxes, troubled);
    }
    *healthy = json_array_size(boxes) > 0 && troubled == 0;
    return true;
}
