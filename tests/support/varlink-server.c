/* Sets up a socket server without a daemon. */
#include "support/varlink-server.h"

#include <glib/gstdio.h>

#include "support/files.h"
#include "support/loop.h"

static void handle_poll(gpointer service, TdadCall *call)
{
    TestServer *server = service;
    uint8_t address;

    tdad_call_get(call, "(y)", &address);
    server->polls++;
    tdad_call_return(call, "(b)", address == 0);
}

static void handle_transmit(gpointer service, TdadCall *call)
{
    g_queue_push_tail(&((TestServer *)service)->held, call);
}

static GVariant *get_physical_address(gpointer service)
{
    return g_variant_new_uint16(((TestServer *)service)->physical_address);
}

TdadExport *test_server_add_device(TestServer *server, const char *name)
{
    static const TdadMethod methods[] = {{"Poll", handle_poll}, {"Transmit", handle_transmit}, {0}};
    static const TdadProperty properties[] = {{"PhysicalAddress", get_physical_address}, {0}};
    static const TdadHandlers handlers = {"org.tdad.Cec1", methods, properties,
                                          .bounds_own_calls = true};
    TdadExport *export = tdad_export_new(server->registry, name, &handlers, server);

    tdad_registry_publish(server->registry);
    return export;
}

TestServer *test_server_new(void)
{
    g_autoptr(GError) error = NULL;
    TestServer *server = g_new0(TestServer, 1);

    server->folder = test_folder_new();
    server->path = g_build_filename(server->folder, "socket", NULL);
    server->registry = tdad_registry_new();
    server->cec = test_server_add_device(server, "hdmi0");
    server->server = tdad_varlink_server_new(server->registry, server->path, &error);
    g_assert_no_error(error);
    return server;
}

void test_server_free(TestServer *server)
{
    g_object_unref(server->server);
    while (server->held.length > 0)
        test_server_release(server);
    g_object_unref(server->cec);
    g_object_unref(server->registry);
    g_assert_no_errno(g_rmdir(server->folder));
    g_free(server->path);
    g_free(server->folder);
    g_free(server);
}

void test_server_release(TestServer *server)
{
    tdad_call_finish(g_queue_pop_head(&server->held), NULL);
}

void test_server_emit(TestServer *server, uint64_t number)
{
    tdad_export_emit(server->cec, "MessageReceived", "(@ayt)",
                     g_variant_new_parsed("[byte 15, 54]"), number);
}

void test_server_settle(void)
{
    TEST_WAIT_UNTIL(!g_main_context_pending(NULL));
}
