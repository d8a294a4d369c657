/* Tests the limits on one client's calls, using the RTC service in simulated time. */
#include "api/handlers/rtc.h"
#include "api/schema.h"
#include "support/daemon.h"
#include "support/loop.h"
#include "support/rtc-standby.h"

/* A client that counts the results of its calls. */
typedef struct {
    TdadRegistry *registry;
    TdadPeer *peer;
    unsigned succeeded;
    unsigned failed[TDAD_ERROR_COUNT];
} Client;

static void count_reply(gpointer data, GVariant *results, const GError *error)
{
    Client *client = data;

    if (error)
        client->failed[tdad_error_code(error)]++;
    else
        client->succeeded++;
}

static void call(Client *client, const char *method, const char *text, unsigned times)
{
    g_autofree char *member = g_strconcat("Clock1.", method, NULL);
    g_autoptr(GVariant) arguments = test_arguments(member, text);

    for (unsigned i = 0; i < times; i++)
        tdad_registry_dispatch(client->registry, "hdmi0", tdad_schema_find("Clock1"), method,
                               tdad_call_new(client->peer, arguments, count_reply, client));
}

static void await_unanswered(TestFixture *fixture, TdadRegistry *registry, unsigned most)
{
    TEST_WAIT_UNTIL(
        (test_pass(fixture, 20 * TDAD_MSEC), tdad_registry_count_unanswered(registry) <= most));
}

static TdadExport *start_clock(TestFixture *fixture, TdadRegistry *registry)
{
    TdadExport *export;

    test_rtc_start(fixture);
    export = tdad_export_rtc(registry, "hdmi0", fixture->rtc);
    tdad_registry_publish(registry);
    return export;
}

static void test_flood_is_bounded_and_fair(TestFixture *fixture)
{
    g_autoptr(TdadRegistry) registry = tdad_registry_new();
    G_GNUC_UNUSED g_autoptr(TdadExport) export = start_clock(fixture, registry);
    g_autoptr(TdadPeer) first = tdad_peer_new("flooder");
    g_autoptr(TdadPeer) second = tdad_peer_new("other");
    Client flooder = {registry, first};
    Client other = {registry, second};

    call(&flooder, "GetTime", "", 2000);
    g_assert_cmpuint(flooder.failed[TDAD_ERROR_QUEUE_FULL], ==, 2000 - 1024);
    call(&other, "GetTime", "", 1);
    for (int msec = 0; msec < 10000 && !other.succeeded; msec++)
        test_pass(fixture, TDAD_MSEC);
    g_assert_cmpuint(other.succeeded, ==, 1);
    g_assert_cmpuint(flooder.succeeded, <=, 2 * TDAD_GENERAL_CALLS_RUNNING);

    tdad_peer_leave(first);
    g_assert_cmpuint(tdad_registry_count_unanswered(registry), <=, TDAD_GENERAL_CALLS_RUNNING);
    await_unanswered(fixture, registry, 0);
    g_assert_cmpuint(flooder.succeeded + flooder.failed[TDAD_ERROR_CANCELLED], ==, 1024);
}

static void test_waiting_calls_keep_their_order(TestFixture *fixture)
{
    g_autoptr(TdadRegistry) registry = tdad_registry_new();
    G_GNUC_UNUSED g_autoptr(TdadExport) export = start_clock(fixture, registry);
    g_autoptr(TdadPeer) peer = tdad_peer_new("client");
    Client client = {registry, peer};

    /* Cancelling fails unless the alarm has been set first. */
    for (int i = 0; i < 50; i++) {
        call(&client, "SetAlarm", "'a', 2000000000, 'wake'", 1);
        call(&client, "CancelAlarm", "'a'", 1);
    }
    await_unanswered(fixture, registry, 0);
    g_assert_cmpuint(client.succeeded, ==, 100);
}

static void test_full_schedule_is_accepted(TestFixture *fixture)
{
    g_autoptr(TdadRegistry) registry = tdad_registry_new();
    G_GNUC_UNUSED g_autoptr(TdadExport) export = start_clock(fixture, registry);
    g_autoptr(TdadPeer) peer = tdad_peer_new("client");
    Client client = {registry, peer};

    call(&client, "SetAlarm", "'a', 2000000000, 'wake'", TDAD_ALARMS_MAX);
    g_assert_cmpuint(client.failed[TDAD_ERROR_QUEUE_FULL], ==, 0);
    call(&client, "SetAlarm", "'a', 2000000000, 'wake'", 1024 + 1);
    g_assert_cmpuint(client.failed[TDAD_ERROR_QUEUE_FULL], ==, 1);
    tdad_peer_leave(peer);
    await_unanswered(fixture, registry, 0);
}

static void test_device_goes_while_calls_wait(TestFixture *fixture)
{
    g_autoptr(TdadRegistry) registry = tdad_registry_new();
    TdadExport *export = start_clock(fixture, registry);
    g_autoptr(TdadPeer) peer = tdad_peer_new("client");
    Client client = {registry, peer};

    call(&client, "GetTime", "", 100);
    g_object_unref(export);
    await_unanswered(fixture, registry, 0);
    g_assert_cmpuint(client.failed[TDAD_ERROR_NO_SUCH_DEVICE], ==,
                     100 - TDAD_GENERAL_CALLS_RUNNING);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    test_rtc_add_once("/call-queue/flood-is-bounded-fair-and-ends-with-its-client",
                      test_flood_is_bounded_and_fair);
    test_rtc_add_once("/call-queue/waiting-calls-keep-their-order",
                      test_waiting_calls_keep_their_order);
    test_rtc_add_once("/call-queue/full-schedule-of-alarms-is-accepted",
                      test_full_schedule_is_accepted);
    test_rtc_add_once("/call-queue/waiting-calls-fail-when-the-device-goes",
                      test_device_goes_while_calls_wait);
    return g_test_run();
}
