/* Counts how often an idle device wakes the main loop in a simulated day. */
#include <sys/timex.h>

#include "daemon/device.h"
#include "host/transitions.h"
#include "support/board.h"
#include "support/files.h"
#include "support/loop.h"

/* The time allowed for start-up. The count begins and ends between two health checks. */
#define SETTLING (22500 * TDAD_MSEC)

enum {
    REST_SECONDS = 24 * 3600,
    SECONDS_PER_WAKE_UP = 5,
};

/* A source that counts each new time at which the main loop runs. Each is one wake-up. */
typedef struct {
    GSource parent;
    TdadClock *clock;
    int64_t last;
    unsigned wake_ups;
} Counter;

int __wrap_adjtimex(struct timex *state);

/*
 * Acts as a host with no network, so the daemon keeps checking if the system clock is synchronised.
 */
int __wrap_adjtimex(struct timex *state)
{
    state->maxerror = 16 * TDAD_SEC;
    return TIME_ERROR;
}

static gboolean count_turn(GSource *source, gint *timeout)
{
    Counter *counter = (Counter *)source;

    counter->wake_ups += tdad_clock_now(counter->clock) != counter->last;
    counter->last = tdad_clock_now(counter->clock);
    return FALSE;
}

static unsigned count_wake_ups(TdadClock *clock, int64_t duration)
{
    static GSourceFuncs functions = {.prepare = count_turn};
    g_autoptr(GSource) source = g_source_new(&functions, sizeof(Counter));
    Counter *counter = (Counter *)source;

    counter->clock = clock;
    counter->last = tdad_clock_now(clock);
    g_source_set_priority(source, G_PRIORITY_HIGH);
    g_source_attach(source, NULL);
    test_clock_advance(clock, duration);
    g_source_destroy(source);
    return counter->wake_ups;
}

static void check_rest(TdadModel model, const char *settings)
{
    g_autoptr(TdadKeyFile) file = test_config_new(settings);
    g_autofree char *folder = test_folder_new();
    g_autoptr(TdadClock) clock = tdad_clock_new_manual(1930807800 * TDAD_SEC);
    g_autoptr(TdadRegistry) registry = tdad_registry_new();
    g_autoptr(TdadHostTransitions) transitions =
        tdad_host_transitions_new(clock, true, false, NULL);
    const TdadEnvironment environment = {clock, registry, folder, NULL, model, transitions};
    g_autoptr(GError) error = NULL;
    TdadDevice *device = tdad_device_new(&environment, file, test_config_device(file), &error);

    g_assert_no_error(error);
    tdad_device_start(device);
    test_clock_advance(clock, SETTLING);
    g_assert_true(tdad_device_is_detected(device));
    g_assert_cmpuint(count_wake_ups(clock, REST_SECONDS * TDAD_SEC), ==,
                     REST_SECONDS / SECONDS_PER_WAKE_UP);
    g_object_unref(device);
    test_drain_loop();
    test_folder_remove(folder);
}

static void test_tda9950(void)
{
    check_rest(TDAD_MODEL_TDA9950, "InterruptLine=INT\n");
}

static void test_tda9951(void)
{
    check_rest(TDAD_MODEL_TDA9951,
               "InterruptLine=INT\nStandbyLine=SBY\n"
               "FollowSystemClock=yes\nKeymaps=rc5-tv\nDisplayLayout=7-segment\n");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/rest/tda9950-wakes-only-for-its-health-check", test_tda9950);
    g_test_add_func("/rest/tda9951-wakes-only-for-its-health-check", test_tda9951);
    return g_test_run();
}
