/* Tests which events match the arguments of `monitor` and `wait`. */
#include "tdactl/filter.h"

#include "tdactl/filter-index.h"
#include "tdactl/sample.h"

/* Sample events. The test cases below refer to each by its letter. */
static const char *const samples[][4] = {
    {"a", "Cec1", "MessageReceived", "([0x0f, 0x36], 1)"},
    {"b", "Cec1", "MessageReceived", "([0x54, 0x90, 0x01], 1)"},
    {"c", "Cec1", "MessageSent", "([0x4f, 0x82, 0x10, 0x00], 'ok', 1)"},
    {"d", "Cec1", "MessageSent", "([0x44], 'NotAcknowledged', 1)"},
    {"e", "Input1", "Key", "('cec', 'KEY_UP', 'pressed', 1)"},
    {"f", "Input1", "Key", "('panel', 'KEY_DOWN', 'released', 1)"},
    {"g", "Device1", NULL, "{'State': <'ready'>}"},
    {"h", "Standby1", "Changed", "(true, 'alarm')"},
    {"i", "Cec1", NULL, "{'PhysicalAddress': <uint16 0x2000>}"},
};

static const char *const key_samples[][4] = {
    {"a", "Input1", "Key", "('cec', 'KEY_OK', 'pressed', 1)"},
    {"b", "Input1", "Gesture", "('infrared', 'KEY_ENTER', 'tap', 1)"},
    {"c", "Input1", "Key", "('cec', 'KEY_EXIT', 'pressed', 1)"},
    {"d", "Input1", "Key", "('cec', 'KEY_BACK', 'pressed', 1)"},
    {"e", "Input1", "Key", "('infrared', 'KEY_BACK', 'pressed', 1)"},
    {"f", "Cec1", "MessageReceived", "([0x04, 0x44, 0x72], 1)"},
    {"g", "Clock1", "AlarmFired", "('ok', 5, false)"},
    {"h", "Input1", "Key", "('cec', 'KEY_NUMERIC_5', 'pressed', 1)"},
};

static CtlFilter *filter_of(const char *line, GError **error)
{
    g_auto(GStrv) words = g_strsplit(line, " ", -1);

    return ctl_filter_new((const char *const *)words, error);
}

static void test_selection(void)
{
    static const char *const cases[][2] = {
        {"", "abcdefghi"},
        {"cec", "abcdi"},
        {"org.tdad.Input1 Device1", "efg"},
        {"message-received", "ab"},
        {"Cec1.MessageSent result!=ok", "d"},
        {"State", "g"},
        {"FirmwareVersion", ""},
        {"state=ready", "g"},
        {"Key state=PRESSED", "e"},
        {"name=KEY_UP name=key_d*", "ef"},
        {"name=KEY_UP source=panel", ""},
        {"from=tv", "a"},
        {"to=4 from!=4", "b"},
        {"opcode=0x36 opcode=report-power-status", "ab"},
        {"active-source", "c"},
        {"standby", "ah"},
        {"physicalAddress=1.0.0.0", "c"},
        {"PhysicalAddress=0x2000", "i"},
        {"message=0f:36", "a"},
        {"active=true", "h"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(CtlFilter) filter = filter_of(cases[i][0], &error);
        g_autoptr(GString) passed = g_string_new(NULL);

        g_test_message("%s", cases[i][0]);
        g_assert_no_error(error);
        for (size_t j = 0; j < G_N_ELEMENTS(samples); j++) {
            const TdadEvent event = sample_event(samples[j][1], samples[j][2], samples[j][3]);

            if (ctl_filter_accepts(filter, &event))
                g_string_append(passed, samples[j][0]);
            g_variant_unref(event.values);
        }
        g_assert_cmpstr(passed->str, ==, cases[i][1]);
    }
}

static void test_key_names(void)
{
    static const char *const cases[][2] = {
        {"name=ok", "abg"},   {"name=select", "ab"},   {"name=KEY_OK", "a"},
        {"name=back", "ce"},  {"name=KEY_BACK", "de"}, {"Key name!=exit", "adeh"},
        {"key=KEY_RED", "f"}, {"key=red", "f"},        {"name=5", "h"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(CtlFilter) filter = filter_of(cases[i][0], NULL);
        CtlFilterIndex *index = ctl_filter_index_new();
        g_autoptr(GString) passed = g_string_new(NULL);

        g_test_message("%s", cases[i][0]);
        ctl_filter_index_add(index, filter, filter);
        for (size_t j = 0; j < G_N_ELEMENTS(key_samples); j++) {
            const char *const *sample = key_samples[j];
            const TdadEvent event = sample_event(sample[1], sample[2], sample[3]);
            g_autoptr(GPtrArray) found = ctl_filter_index_find(index, &event);

            g_assert_cmpuint(found->len, ==, ctl_filter_accepts(filter, &event));
            if (found->len)
                g_string_append(passed, sample[0]);
            g_variant_unref(event.values);
        }
        g_assert_cmpstr(passed->str, ==, cases[i][1]);
        ctl_filter_index_free(index);
    }
}

static void test_refusals(void)
{
    static const char *const cases[][2] = {
        {"MesageReceived", "did you mean 'MessageReceived'?"},
        {"Key colour=red", "use source, name, state or usec"},
        {"=5", "there is no field ''"},
        {"Model=x cause=alarm", "no single event"},
        {"from=kitchen", "kitchen"},
        {"opcode=256", "0 to 255"},
        {"opcode=stanby", "tandby"},
        {"Key state=presed", "can never match the field state: its values are pressed, repeated"},
        {"Key state!=presed", "can never match"},
        {"Key state=pressed state=x*", "can never match"},
        {"Key name=KEY_REDD", "KEY_RED"},
        {"Gesture name=hoem", "home"},
        {"Gesture kind=long", "tap, double, hold"},
        {"Key name=BUTTON*", "pattern"},
        {"Key usec=soon", "a number"},
        {"State=redy", "ready"},
        {"DeckStatus=stil", "nearest value is still"},
        {"result=NotAcknowleged", "NotAcknowledged"},
        {"IsActiveSource=maybe", "yes or no"},
        {"physicalAddress=1.0.0", "1.0.0.0"},
        {"Received command=256", "0 to 255"},
        {"TimerFired timer=3", "1, 2"},
        {"report-power-status status=off", "standby"},
        {"active-source status=on", "no such operand"},
        {"user-control-pressed key=selct", "select"},
        {"report-audio-status volume=128", "0 to 127"},
        {"message=hello", "hex bytes"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(filter_of(cases[i][0], &error));
        g_test_message("%s", error->message);
        g_assert_nonnull(strstr(error->message, cases[i][1]));
        g_assert_cmpint(ctl_error_exit(error), ==, CTL_EXIT_USAGE);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/filter/names-and-fields-select-events", test_selection);
    g_test_add_func("/filter/keys-go-by-any-name", test_key_names);
    g_test_add_func("/filter/what-could-never-fit-is-refused", test_refusals);
    return g_test_run();
}
