/*
 * For tests of the clock, alarms and Standby: those services on a simulated TDA9951, in process.
 * They can be stopped and started while the chip runs on, as a daemon can.
 */
#pragma once

#include "base/error.h"
#include "rtc/change.h"
#include "standby/standby.h"
#include "support/bench.h"

/* Sunday 2031-03-09 07:30:00 UTC: the system clock when a box is made, and the chip's too. */
#define TEST_T0 INT64_C(1930807800)

typedef struct TestBox {
    TestBench *bench;
    char *folder;   /* the state folder */
    char *settings; /* lines for [Device hdmi0], for the next start */
    TdadFollowMode follow;
    bool synchronised;     /* the system clock */
    int64_t system_offset; /* by which that is wrong, in seconds */
    GString *events;
    GPtrArray *warnings;
    void (*on_started)(struct TestBox *box, gpointer data); /* optional; before time passes */
    gpointer data;

    /* While the services run. */
    TdadContext context;
    TdadSystemClock *system;
    TdadChip *chip;
    TdadRtc *rtc;
    TdadStandby *standby;
} TestBox;

/*
 * Registers a test once for the simulator's usual reading of the data sheet, and once for the other
 * reading of everything that the services are meant to work under. The box is not yet started; its
 * chip is awake and set to TEST_T0. Infrared names KEY_POWER, and so does panel key 3.
 */
typedef void (*TestBoxFunc)(TestBox *box);
void test_box_add(const char *path, TestBoxFunc test);

/* The same for the usual reading alone. */
void test_box_add_once(const char *path, TestBoxFunc test);

/* Starting waits until the chip is ready and armed, with logical address 4 and every interface. */
void test_box_configure(TestBox *box, const char *settings);
void test_box_start(TestBox *box);
void test_box_stop(TestBox *box);

/* Simulator settings, as "name=value name=value"; and a check of one. */
void test_box_set(TestBox *box, const char *assignments);
void test_box_has(TestBox *box, const char *name, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Seconds on the simulated chip's clock, counted from TEST_T0. */
int64_t test_box_now(TestBox *box);
void test_box_wait(TestBox *box, int64_t duration);
void test_box_wait_until(TestBox *box, int64_t seconds);

/* Lets time pass until a result has been stored in *slot by test_store_result(). */
void test_box_await(TestBox *box, GAsyncResult **slot);

/* Calls that wait for their end, and give NULL or the error. Times count from TEST_T0. */
GError *test_box_edit(TestBox *box, const TdadScheduleEdit *edit);
GError *test_box_alarm(TestBox *box, const char *name, int64_t seconds, const char *action);
GError *test_box_cancel(TestBox *box, const char *name);
GError *test_box_timer(TestBox *box, uint8_t timer, uint32_t seconds, bool periodic,
                       const char *action);
GError *test_box_set_time(TestBox *box, int64_t seconds);
GError *test_box_enter(TestBox *box);
GError *test_box_leave(TestBox *box);
GError *test_box_triggers(TestBox *box, const char *wake, const char *standby); /* with spaces */

/* Each takes the outcome of such a call. */
void test_ok(GError *error);
void test_refused(GError *error, TdadError code, const char *words);

/*
 * The events since the last check must be these, as in "alarm a 5; alarm b 5 late; timer 1; asleep
 * request; awake alarm". A warning that no test_box_warned() has claimed fails the test at its end.
 */
void test_box_saw(TestBox *box, const char *events);
void test_box_warned(TestBox *box, const char *words);
void test_box_forget(TestBox *box);

/* The same once Standby has been polled; the service and the chip must then agree on it. */
void test_box_settles(TestBox *box, const char *events);

/* Enters Standby, which must be the only event. */
void test_box_fall_asleep(TestBox *box);

/* The requests to one service ("04" or "06") since the last check, with spaces between them. */
void test_box_sent(TestBox *box, const char *selector, const char *requests);

/* One press of a remote's key, of `frames` frames; and a tap on a panel key. */
void test_box_infrared(TestBox *box, SimInfraredFrame frame, unsigned frames);
void test_box_key(TestBox *box, uint8_t key);

/* A file of the state folder. Reading gives NULL where there is none. */
char *test_box_read(TestBox *box, const char *name);
void test_box_write(TestBox *box, const char *name, const char *text);
