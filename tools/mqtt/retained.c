/*
 * Stores the retained topics. Each topic is in one of two queues: already sent, or waiting to be
 * sent.
 */
#include "retained.h"

typedef struct {
    char *topic;
    char *payload;
    bool removed;
    GQueue *queue; /* the queue that currently holds `link` */
    GList link;
} Entry;

struct MqttRetained {
    GHashTable *entries;
    GQueue sent;
    GQueue waiting;
};

static void free_entry(gpointer data)
{
    Entry *entry = data;

    g_queue_unlink(entry->queue, &entry->link);
    g_free(entry->topic);
    g_free(entry->payload);
    g_free(entry);
}

static void move_to_end(Entry *entry, GQueue *queue)
{
    if (entry->queue)
        g_queue_unlink(entry->queue, &entry->link);
    entry->queue = queue;
    g_queue_push_tail_link(queue, &entry->link);
}

MqttRetained *mqtt_retained_new(void)
{
    MqttRetained *self = g_new0(MqttRetained, 1);

    self->entries = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, free_entry);
    return self;
}

void mqtt_retained_free(MqttRetained *self)
{
    g_hash_table_unref(self->entries);
    g_free(self);
}

bool mqtt_retained_set(MqttRetained *self, const char *topic, const char *payload)
{
    Entry *entry = g_hash_table_lookup(self->entries, topic);

    if (!entry) {
        entry = g_new0(Entry, 1);
        entry->topic = g_strdup(topic);
        entry->link.data = entry;
        g_hash_table_insert(self->entries, entry->topic, entry);
    }
    entry->removed = false;
    if (g_strcmp0(entry->payload, payload) == 0)
        return false;
    g_free(entry->payload);
    entry->payload = g_strdup(payload);
    move_to_end(entry, &self->waiting);
    return true;
}

void mqtt_retained_remove(MqttRetained *self, const char *topic)
{
    Entry *entry;

    mqtt_retained_set(self, topic, "");
    entry = g_hash_table_lookup(self->entries, topic);
    entry->removed = true;
    move_to_end(entry, &self->waiting);
}

bool mqtt_retained_contains(const MqttRetained *self, const char *topic)
{
    return g_hash_table_contains(self->entries, topic);
}

void mqtt_retained_resend(MqttRetained *self, const char *topic)
{
    Entry *entry = g_hash_table_lookup(self->entries, topic);

    if (entry)
        move_to_end(entry, &self->waiting);
}

void mqtt_retained_resend_all(MqttRetained *self)
{
    for (GList *link; (link = g_queue_pop_tail_link(&self->sent));) {
        ((Entry *)link->data)->queue = &self->waiting;
        g_queue_push_head_link(&self->waiting, link);
    }
}

bool mqtt_retained_take(MqttRetained *self, char **topic, char **payload)
{
    Entry *entry = g_queue_peek_head(&self->waiting);

    if (!entry)
        return false;
    *topic = g_strdup(entry->topic);
    *payload = g_strdup(entry->payload);
    if (entry->removed)
        g_hash_table_remove(self->entries, *topic);
    else
        move_to_end(entry, &self->sent);
    return true;
}
