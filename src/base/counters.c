/* Named counters, kept in a sorted tree. */
#include "base/counters.h"

struct TdadCounters {
    GTree *values; /* name -> uint64_t */
};

static gint compare_names(gconstpointer a, gconstpointer b, gpointer unused)
{
    return strcmp(a, b);
}

TdadCounters *tdad_counters_new(void)
{
    TdadCounters *counters = g_rc_box_new(TdadCounters);

    counters->values = g_tree_new_full(compare_names, NULL, NULL, g_free);
    return counters;
}

TdadCounters *tdad_counters_ref(TdadCounters *counters)
{
    return g_rc_box_acquire(counters);
}

static void clear(gpointer data)
{
    TdadCounters *counters = data;

    g_tree_unref(counters->values);
}

void tdad_counters_unref(TdadCounters *counters)
{
    g_rc_box_release_full(counters, clear);
}

void tdad_counters_add(TdadCounters *counters, const char *name, uint64_t amount)
{
    uint64_t *value = g_tree_lookup(counters->values, name);

    if (!value) {
        value = g_new0(uint64_t, 1);
        g_tree_insert(counters->values, (gpointer)name, value);
    }
    *value += amount;
}

uint64_t tdad_counters_get(const TdadCounters *counters, const char *name)
{
    const uint64_t *value = g_tree_lookup(counters->values, name);

    return value ? *value : 0;
}

GVariant *tdad_counters_to_variant(const TdadCounters *counters)
{
    GVariantBuilder all = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("a{st}"));

    for (GTreeNode *node = g_tree_node_first(counters->values); node; node = g_tree_node_next(node))
        g_variant_builder_add(&all, "{st}", g_tree_node_key(node),
                              *(const uint64_t *)g_tree_node_value(node));
    return g_variant_builder_end(&all);
}
