/*
 * The in-process fixture: a simulated board on a manual clock, with as many of the daemon's layers
 * on it as a test asks for. To test the real program, use daemon.h.
 *
 * Helpers for single subjects are in registers.h, cec.h, rtc-standby.h and keys-display.h.
 */
#pragma once

#include "api/registry.h"
#include "base/error.h"
#include "cec/actions/actions.h"
#include "cec/adapter/kernel-adapter.h"
#include "standby/standby.h"
#include "support/board.h"
#include "support/loop.h"

/* Sunday 2031-03-09 07:30:00 UTC, the system time at which every fixture starts. */
#define TEST_T0 INT64_C(1930807800)

/* Warnings are not fatal with CHIP, CEC_BUS or a kernel adapter: those tests provoke faults. */
typedef enum {
    TEST_LAYERS_NONE,       /* the simulator alone; the test is the chip's host */
    TEST_LAYERS_CHIP,       /* the chip driver */
    TEST_LAYERS_CEC_BUS,    /* the driver, the CEC bus and logical address allocation */
    TEST_LAYERS_CEC_DEVICE, /* those, the CEC device and its API handlers */
    TEST_LAYERS_STANDBY,    /* the driver, the RTC service and the Standby service */
} TestLayers;

typedef struct {
    SimModel model;
    TestLayers layers;
    const char *settings;   /* lines for [Device hdmi0], or NULL */
    const char *simulation; /* simulator settings as for test_set(), or NULL */
    bool stopped;           /* leave it to the test to start the layers */
    TdadClock *clock;       /* the test's own clock, or NULL for a manual one at TEST_T0 */
    /* The path of a kernel adapter that the CEC layers use in place of the chip, or NULL. */
    const char *kernel_path;
} TestOptions;

typedef struct TestFixture {
    /* These last as long as the fixture. */
    TestLayers layers; /* those that the next start creates */
    char *settings;
    char *extra_settings;
    const char *kernel_path;
    char *folder; /* the state folder, with TEST_LAYERS_STANDBY */
    TdadClock *clock;
    SimBoard *board;
    SimChip *sim_chip;
    TdadI2c *i2c; /* the test's own access to the chip, at address 34h */
    TdadInput *input;

    /* The system clock as the RTC service sees it. A test may change these. */
    TdadFollowMode follow;
    bool synchronised;
    int64_t system_offset; /* its error in seconds */

    /* Optional: called each time the layers have been created, before any time passes. */
    void (*on_started)(struct TestFixture *fixture, gpointer data);
    gpointer data;

    /* Records of what has happened, which the test_assert_*() functions compare and empty. */
    GString *chip_events;
    GString *events;
    GString *sent;
    GString *keys;
    int64_t keys_since; /* the times in `keys` count from here */
    GPtrArray *warnings;

    /* The layers. Each is NULL unless it was asked for and is running. */
    TdadContext context;
    TdadKeyFile *config;
    TdadChip *chip;
    TdadKernelAdapter *kernel_adapter;
    TdadCecBus *bus;
    TdadCecAddresses *addresses;
    TdadCecDevice *device;
    TdadCecActions *actions;
    TdadRegistry *registry;
    TdadExport *exports[2];
    TdadPeer *peer; /* the client that makes API calls */
    TdadSystemClock *system;
    TdadRtc *rtc;
    TdadStandby *standby;
} TestFixture;

/* No time passes in here. Freeing fails the test if the simulator has counted a violation. */
TestFixture *test_fixture_new(const TestOptions *options);
void test_fixture_free(TestFixture *fixture);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestFixture, test_fixture_free)

#define TEST_FIXTURE(...) test_fixture_new(&(TestOptions){__VA_ARGS__})

/* Create and destroy the layers while the chip keeps running, as a restart of the daemon does. */
void test_fixture_start(TestFixture *fixture);
void test_fixture_stop(TestFixture *fixture);

/* Sets configuration lines that later starts add to those of the options. */
void test_fixture_configure(TestFixture *fixture, const char *settings);

/* Adds the CEC bus and address allocation to a running chip driver. */
void test_fixture_add_cec_bus(TestFixture *fixture);

/* Changes simulator settings. The first form takes "tv.power=on amp.mute=no". */
void test_set(TestFixture *fixture, const char *assignments);
void test_set_value(TestFixture *fixture, const char *name, const char *value);

/* Checks simulator settings, in the same two forms. */
void test_assert_settings(TestFixture *fixture, const char *assignments);
void test_assert_setting(TestFixture *fixture, const char *name, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Lets simulated time pass: for a duration, or until test_store_result() has filled *result. */
void test_pass(TestFixture *fixture, int64_t duration);
void test_await(TestFixture *fixture, GAsyncResult *const *result);

/* Other CEC devices send frames such as "04:44:00 04:45". test_hear() then lets a second pass. */
void test_inject(TestFixture *fixture, const char *frames);
void test_hear(TestFixture *fixture, const char *frames);

/*
 * Each of these compares a record with a glob pattern and then empties the record.
 *   chip_events  fault kinds, and the chip's indications in hex, each followed by a space
 *   events       with the CEC device, keys and API signals: "+KEY_OK =KEY_OK -KEY_OK Signal(true,)"
 *                with Standby: "alarm a 5; alarm b 5 late; timer 1; asleep request; awake alarm"
 *   sent         the CEC frames that the daemon tried to send: "40:04 40:8f"
 *   wire, i2c    the simulator's logs, in which each line ends with "\n"
 */
void test_assert_chip_events(TestFixture *fixture, const char *pattern);
void test_assert_events(TestFixture *fixture, const char *pattern);
void test_assert_sent(TestFixture *fixture, const char *pattern);
void test_assert_wire(TestFixture *fixture, const char *pattern);
void test_assert_i2c(TestFixture *fixture, const char *pattern);

/* Empties all records, and the simulator's wire and I2C logs. */
void test_forget(TestFixture *fixture);

/* The simulator must have counted exactly one violation, with these words. It is then removed. */
void test_assert_violation(TestFixture *fixture, const char *words);
