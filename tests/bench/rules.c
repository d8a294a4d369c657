/* Measures how soon a key leads to its rule's first CEC frame, with one rule and with many. */
#include "rows.h"

#include <linux/input-event-codes.h>

#include "base/clock.h"
#include "input/key-names.h"
#include "samples.h"
#include "subject.h"

enum {
    MANY_RULES = 1000,
    ROUNDS = 3,
    PRESSES = 100,      /* in each round */
    PAUSE_USEC = 10000, /* lets every process go back to sleep */
};

/* The daemon's timestamps of the latest key press, and of the frame after it. */
typedef struct {
    guint64 key;
    guint64 frame;
} Times;

static void note_time(Times *times, const TdadEvent *event)
{
    const char *state;
    guint64 usec;

    if (event->signal && g_str_equal(event->signal->name, "MessageSent")) {
        g_variant_get(event->values, "(ayst)", NULL, NULL, &times->frame);
    } else if (event->signal && g_str_equal(event->signal->name, "Key")) {
        g_variant_get(event->values, "(ss&st)", NULL, NULL, &state, &usec);
        if (g_str_equal(state, "pressed"))
            times->key = usec;
    }
}

/* The rule that fires comes last. The others wait for other keys, by name or by pattern. */
static void write_rules(unsigned count)
{
    g_autoptr(GString) text = g_string_new(NULL);
    uint16_t code = 0;

    for (unsigned i = 1; i < count; i++) {
        do
            code = (uint16_t)((code + 1) % KEY_CNT);
        while (!tdad_key_name(code) || !g_str_has_prefix(tdad_key_name(code), "KEY_") ||
               g_str_has_prefix("KEY_UP", tdad_key_name(code)));
        g_string_append_printf(text, "[Rule %u]\nWhen=Key name=%s%s state=pressed\nDo=power off\n",
                               i, tdad_key_name(code), i % 4 ? "" : "*");
    }
    g_string_append(text, "[Rule up]\nWhen=Key name=KEY_UP state=pressed\nDo=poll tv\n");
    BENCH_REQUIRE(g_file_set_contents("rules.conf", text->str, -1, NULL));
}

static void simulate(TdadClient *client, const char *message)
{
    g_autoptr(GVariant) result =
        tdad_client_call(client, "hdmi0", "Simulator1.Send", g_variant_new_parsed(message), NULL);

    BENCH_REQUIRE(result);
}

static gboolean give_up(gpointer unused)
{
    return G_SOURCE_REMOVE;
}

/* Presses the up key. Returns false if no frame follows, as before the rules are in force. */
static bool press(TdadClient *client, Times *times)
{
    g_autoptr(GSource) limit = g_timeout_source_new(500);

    g_usleep(PAUSE_USEC);
    *times = (Times){0};
    g_source_set_callback(limit, give_up, NULL, NULL);
    g_source_attach(limit, NULL);
    simulate(client, "([byte 0x04, 0x44, 0x01],)");
    while (!(times->key && times->frame > times->key) && !g_source_is_destroyed(limit))
        g_main_context_iteration(NULL, TRUE);
    g_source_destroy(limit);
    simulate(client, "([byte 0x04, 0x45],)");
    return times->key && times->frame > times->key;
}

static void sample(BenchSamples *samples, unsigned count, TdadClient *client, Times *times)
{
    write_rules(count);

    G_GNUC_UNUSED g_autoptr(BenchSubject) rules = bench_start(
        (const char *const[]){"tdactl", "--socket", "socket", "rules", "rules.conf", NULL});

    for (int attempts = 0; !press(client, times); attempts++)
        BENCH_REQUIRE(attempts < 60);
    for (int i = 0; i < PRESSES; i++) {
        BENCH_REQUIRE(press(client, times));
        bench_samples_add(samples, (double)(times->frame - times->key));
    }
}

void bench_rules(void)
{
    g_autoptr(BenchSubject) daemon = bench_start_daemon("wire.speed=1000");
    g_autoptr(TdadClient) client = tdad_client_new_socket(daemon->socket, NULL);
    g_autoptr(BenchSamples) many = bench_samples_new();
    g_autoptr(BenchSamples) one = bench_samples_new();
    Times times = {0};

    BENCH_REQUIRE(client && tdad_client_subscribe(client, NULL));
    g_signal_connect_swapped(client, "event", G_CALLBACK(note_time), &times);
    for (int round = 0; round < ROUNDS; round++) {
        sample(many, MANY_RULES, client, &times);
        sample(one, 1, client, &times);
    }
    bench_report_ratio("A key to its rule's first frame, with 1,000 rules", many, one, 2);
}
