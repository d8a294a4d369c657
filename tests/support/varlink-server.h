/* For tests of the socket server alone: it runs in process, over handlers of the test's own. */
#pragma once

#include "api/varlink/server.h"
#include "support/varlink.h"

/*
 * Device hdmi0 has Cec1: Poll answers at once, with true for address 0, and Transmit waits until
 * the test releases it. PhysicalAddress is the only property.
 */
typedef struct {
    char *folder;
    char *path;
    TdadRegistry *registry;
    TdadExport *cec;
    TdadVarlinkServer *server;
    GQueue held;    /* the TdadCall of each Transmit */
    unsigned polls; /* how many Poll has answered */
    uint16_t physical_address;
} TestServer;

#define TEST_TRANSMIT "'method':'org.tdad.Cec.Transmit','parameters':{'message':[64,4]}"
#define TEST_POLL_TV "'method':'org.tdad.Cec.Poll','parameters':{'address':0}"
#define TEST_TV_IS_PRESENT "{'parameters':{'present':true}}"

TestServer *test_server_new(void);
void test_server_free(TestServer *server);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestServer, test_server_free)

/* Adds another device like hdmi0, which exists until the result is unreferenced. */
TdadExport *test_server_add_device(TestServer *server, const char *name);

/* Lets the oldest Transmit succeed. */
void test_server_release(TestServer *server);

/* Emits Cec1.MessageReceived on hdmi0, with `number` for its time. */
void test_server_emit(TestServer *server, uint64_t number);

/* Runs the main loop until it is idle. This fails if the server is in a busy loop. */
void test_server_settle(void);
