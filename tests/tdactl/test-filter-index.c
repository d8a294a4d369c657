/* Tests that the index of filters finds what trying every filter would, and tries few. */
#include "tdactl/filter-index.h"

#include "tdactl/sample.h"

static const char *const samples[][3] = {
    {"Cec1", "MessageReceived", "([0x0f, 0x36], 1)"},
    {"Cec1", "MessageReceived", "([0x54, 0x90, 0x01], 1)"},
    {"Cec1", "MessageReceived", "([0x04, 0x44, 0x00], 1)"},
    {"Cec1", "MessageReceived", "([0x04, 0x47, 0x4d, 0x79, 0x20, 0x54, 0x56], 1)"},
    {"Cec1", "MessageSent", "([0x4f, 0x82, 0x10, 0x00], 'ok', 1)"},
    {"Cec1", "MessageSent", "([0x44], 'NotAcknowledged', 1)"},
    {"Input1", "Key", "('cec', 'KEY_UP', 'pressed', 1)"},
    {"Input1", "Key", "('cec', 'KEY_OK', 'pressed', 1)"},
    {"Input1", "Key", "('infrared', 'KEY_ENTER', 'repeated', 1)"},
    {"Input1", "Key", "('panel', 'KEY_DOWN', 'released', 1)"},
    {"Input1", "Key", "('cec', 'KEY_NUMERIC_1', 'pressed', 1)"},
    {"Device1", NULL, "{'State': <'ready'>}"},
    {"Standby1", "Changed", "(true, 'alarm')"},
    {"Cec1", NULL, "{'PhysicalAddress': <uint16 0x2000>, 'IsActiveSource': <false>}"},
};

static const char *const words[] = {"cec",
                                    "Key",
                                    "standby",
                                    "active-source",
                                    "MessageSent",
                                    "State",
                                    "name=KEY_UP",
                                    "name=key-up",
                                    "name=up",
                                    "name=ok",
                                    "name=select",
                                    "name=1",
                                    "name=key_d*",
                                    "name=KEY_?P",
                                    "name!=KEY_UP",
                                    "name=mytv",
                                    "Input1.name=KEY_DOWN",
                                    "state=PRESSED",
                                    "state=ready",
                                    "state!=released",
                                    "source=*",
                                    "from=tv",
                                    "from=5",
                                    "to=0xf",
                                    "opcode=0x36",
                                    "key=select",
                                    "key=KEY_OK",
                                    "result=ok",
                                    "active=true",
                                    "active=0",
                                    "IsActiveSource=off",
                                    "physicalAddress=1.0.0.0",
                                    "PhysicalAddress=0x2000",
                                    "message=0f:36",
                                    "usec=1"};

static void check_event(CtlFilterIndex *index, const GPtrArray *filters, const TdadEvent *event)
{
    g_autoptr(GPtrArray) found = ctl_filter_index_find(index, event);
    g_autoptr(GPtrArray) expected = g_ptr_array_new();

    for (unsigned i = 0; i < filters->len; i++)
        if (ctl_filter_accepts(filters->pdata[i], event))
            g_ptr_array_add(expected, filters->pdata[i]);
    g_assert_cmpuint(expected->len, >, 0);
    g_assert_cmpuint(found->len, ==, expected->len);
    for (unsigned i = 0; i < found->len; i++)
        g_assert_true(found->pdata[i] == expected->pdata[i]);
}

static void test_same_as_trying_all(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(GPtrArray) filters = g_ptr_array_new_with_free_func((GDestroyNotify)ctl_filter_free);
    g_autoptr(CtlFilterIndex) index = ctl_filter_index_new();

    for (size_t i = 0; i < 600; i++) {
        const char *line[4] = {words[i % G_N_ELEMENTS(words)]};

        for (size_t j = 1; j <= i / G_N_ELEMENTS(words) % 3; j++)
            line[j] = words[g_rand_int_range(random, 0, G_N_ELEMENTS(words))];

        CtlFilter *filter = ctl_filter_new(line, NULL);

        if (filter) {
            g_ptr_array_add(filters, filter);
            ctl_filter_index_add(index, filter, filter);
        }
    }
    for (size_t i = 0; i < G_N_ELEMENTS(samples); i++) {
        const TdadEvent event = sample_event(samples[i][0], samples[i][1], samples[i][2]);

        g_test_message("%s", samples[i][2]);
        check_event(index, filters, &event);
        g_variant_unref(event.values);
    }
}

static void test_tries_only_likely_filters(void)
{
    static const char *const lines[][4] = {
        {"Key", "name=KEY_UP", "state=pressed"},
        {"Key", "name=KEY_UP", "state=released"},
        {"Key", "name=KEY_F*", "state=pressed"},
        {"Key", "name=KEY_RED", "name=KEY_BLUE"},
        {"Key", "source=panel"},
        {"AlarmFired"},
        {"set-stream-path"},
        {"MessageReceived", "opcode=play"},
    };
    g_autoptr(GPtrArray) filters = g_ptr_array_new_with_free_func((GDestroyNotify)ctl_filter_free);
    g_autoptr(CtlFilterIndex) index = ctl_filter_index_new();

    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++) {
        g_ptr_array_add(filters, ctl_filter_new(lines[i], NULL));
        ctl_filter_index_add(index, filters->pdata[i], NULL);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(samples); i++) {
        const TdadEvent event = sample_event(samples[i][0], samples[i][1], samples[i][2]);

        g_ptr_array_unref(ctl_filter_index_find(index, &event));
        g_variant_unref(event.values);
    }
    /* Only the up key and the panel's key match a filter. */
    g_assert_cmpuint(ctl_filter_index_count_tries(index), ==, 2);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/filter-index/finds-what-trying-every-filter-finds", test_same_as_trying_all);
    g_test_add_func("/filter-index/tries-only-likely-filters", test_tries_only_likely_filters);
    return g_test_run();
}
