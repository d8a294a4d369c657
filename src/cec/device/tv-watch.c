/*
 * Asks the TV for its power status when its messages suggest that it has started, and at intervals
 * if polling is configured. A message alone proves nothing, as TVs send the same messages in
 * standby.
 */
#include "cec/device/tv-watch.h"

#include "base/error.h"
#include "cec/device/cec-device-private.h"
#include "cec/line/request.h"

/*
 * A TV that starts sends several messages, which this file calls its greeting. The power status
 * request is delayed this long, so that the TV can finish the greeting and get its answers.
 */
#define GREETING_DELAY (700 * TDAD_MSEC)

/* The messages of one greeting come within this time. */
#define GREETING_TIME (5 * TDAD_SEC)

/* A full greeting counts as a new start if the TV's last report of "on" is at least this old. */
#define RESTART_AGE (30 * TDAD_SEC)

/*
 * A starting TV may be silent or report standby at first, and then report "to-on" for a while. The
 * request is therefore repeated after this delay, up to the following numbers of times.
 */
#define FOLLOW_UP_DELAY (2 * TDAD_SEC)
#define QUESTIONS_WHILE_OFF 2
#define QUESTIONS_WHILE_SILENT 4
#define QUESTIONS_WHILE_STARTING 30

struct TdadCecTvWatch {
    TdadCecDevice *device;
    TdadTimer *question_timer;
    TdadTimer *poll_timer;
    TdadTimer *language_timer;
    int64_t poll_interval;
    bool asking;
    unsigned questions; /* requests sent since a message from the TV last prompted one */
    bool polling;       /* the current request is a periodic poll, not prompted by a greeting */
    unsigned silences;  /* how many questions in a row have had no reply */
    bool was_off;       /* the TV has been off, starting or absent since it was last on */
    bool greeted;       /* the TV has sent a greeting since it was last known to be on */
    bool first_report; /* the report that is being handled is the first since the status was unknown
                        */
    bool language_asked;
    int64_t address_at;  /* when the TV last broadcast its physical address unasked */
    int64_t quiet_until; /* until then, the TV's reports are replies to the box, and no greeting */
};

static TdadCecFact get_power(const TdadCecTvWatch *self)
{
    return tdad_cec_facts_get(self->device->facts, CEC_LOG_ADDR_TV, TDAD_CEC_FACT_POWER);
}

static bool can_ask(const TdadCecTvWatch *self)
{
    return self->device->listening && tdad_cec_addresses_get_own(self->device->addresses) &&
           !tdad_cec_device_owns(self->device, CEC_LOG_ADDR_TV);
}

static void ask_language(gpointer data)
{
    TdadCecTvWatch *self = data;
    TdadCecDevice *device = self->device;

    if (device->status.menu_language[0] || !can_ask(self))
        return;
    self->language_asked = true;
    tdad_cec_bus_transmit_async(device->bus, NULL, TDAD_CEC_BACKGROUND,
                                &TDAD_CEC_MESSAGE(tdad_cec_device_get_source_address(device),
                                                  CEC_LOG_ADDR_TV, CEC_MSG_GET_MENU_LANGUAGE),
                                NULL, NULL);
}

static void follow_power(TdadCecTvWatch *self)
{
    const TdadCecFact power = get_power(self);
    const bool started = self->was_off || self->greeted;

    if (power.state != TDAD_CEC_FACT_KNOWN)
        return;
    self->was_off = power.value != CEC_OP_POWER_STATUS_ON;
    if (self->was_off)
        return;
    self->greeted = false;
    if (self->device->config.auto_scan && !self->language_asked)
        tdad_timer_start(self->language_timer, FOLLOW_UP_DELAY);
    if (started)
        g_signal_emit_by_name(self->device, "tv-on");
}

static unsigned count_questions_allowed(const TdadCecTvWatch *self, const GError *error)
{
    const TdadCecFact power = get_power(self);

    if (power.state == TDAD_CEC_FACT_KNOWN && power.value == CEC_OP_POWER_STATUS_ON)
        return 0;
    if (power.state == TDAD_CEC_FACT_KNOWN && power.value == CEC_OP_POWER_STATUS_TO_ON)
        return QUESTIONS_WHILE_STARTING;
    if (self->polling || g_error_matches(error, TDAD_ERROR, TDAD_ERROR_NOT_ACKNOWLEDGED))
        return 0;
    return error ? QUESTIONS_WHILE_SILENT : QUESTIONS_WHILE_OFF;
}

static void on_answered(GObject *bus, GAsyncResult *result, gpointer data)
{
    g_autoptr(TdadCecDevice) device = data;
    TdadCecTvWatch *self = device->tv_watch;
    g_autoptr(GError) error = NULL;

    tdad_cec_request_finish(device->bus, result, NULL, &error);
    if (!self)
        return;
    self->asking = false;
    self->silences =
        g_error_matches(error, TDAD_ERROR, TDAD_ERROR_TIMEOUT) ? self->silences + 1 : 0;
    if (self->silences > 1)
        tdad_cec_device_note_silence(device, CEC_LOG_ADDR_TV);
    self->was_off |= g_error_matches(error, TDAD_ERROR, TDAD_ERROR_NOT_ACKNOWLEDGED);
    if (self->questions < count_questions_allowed(self, error))
        tdad_timer_start(self->question_timer, FOLLOW_UP_DELAY);
}

static void ask(gpointer data)
{
    TdadCecTvWatch *self = data;
    TdadCecDevice *device = self->device;
    const TdadCecFact power = get_power(self);

    /* The power status may have been reported in the meantime, in reply to another request. */
    if (!can_ask(self) || (power.state == TDAD_CEC_FACT_KNOWN && power.age < FOLLOW_UP_DELAY &&
                           power.value == CEC_OP_POWER_STATUS_ON))
        return;
    self->asking = true;
    self->questions++;
    tdad_cec_request_async(device->bus, NULL, TDAD_CEC_NORMAL,
                           &TDAD_CEC_MESSAGE(tdad_cec_device_get_source_address(device),
                                             CEC_LOG_ADDR_TV, CEC_MSG_GIVE_DEVICE_POWER_STATUS),
                           CEC_MSG_REPORT_POWER_STATUS, TDAD_CEC_REPLY_TIMEOUT, on_answered,
                           g_object_ref(device));
}

static void ask_after(TdadCecTvWatch *self, int64_t delay, bool polling)
{
    if (self->asking || tdad_timer_is_running(self->question_timer)) {
        self->polling &= polling;
        return;
    }
    self->questions = 0;
    self->polling = polling;
    tdad_timer_start(self->question_timer, delay);
}

static void poll_tv(gpointer data)
{
    TdadCecTvWatch *self = data;

    tdad_timer_start(self->poll_timer, self->poll_interval);
    ask_after(self, 0, true);
}

static void on_fact_changed(TdadCecTvWatch *self, guint address, guint kind)
{
    if (address != CEC_LOG_ADDR_TV || kind != TDAD_CEC_FACT_POWER)
        return;
    self->first_report =
        !self->was_off && !self->greeted && get_power(self).value == CEC_OP_POWER_STATUS_ON;
    follow_power(self);
    if (get_power(self).value == CEC_OP_POWER_STATUS_TO_ON)
        ask_after(self, FOLLOW_UP_DELAY, true);
}

void tdad_cec_tv_watch_note_on(TdadCecTvWatch *self)
{
    const TdadCecFact power = get_power(self);

    self->greeted |= power.value != CEC_OP_POWER_STATUS_ON || power.age > RESTART_AGE;
    tdad_cec_facts_set(self->device->facts, CEC_LOG_ADDR_TV, TDAD_CEC_FACT_POWER,
                       CEC_OP_POWER_STATUS_ON);
    follow_power(self);
}

static void note_greeting(TdadCecTvWatch *self, uint8_t opcode)
{
    const TdadCecFact power = get_power(self);
    const int64_t now = tdad_cec_device_now(self->device);

    if (opcode != CEC_MSG_REQUEST_ACTIVE_SOURCE && now < self->quiet_until)
        return;
    if (opcode == CEC_MSG_REPORT_PHYSICAL_ADDR)
        self->address_at = now;
    /*
     * A TV that is on sends Report Physical Address or Request Active Source now and then, but both
     * together only when it starts.
     */
    if (power.value == CEC_OP_POWER_STATUS_ON &&
        (opcode != CEC_MSG_REQUEST_ACTIVE_SOURCE || power.age < RESTART_AGE || !self->address_at ||
         now - self->address_at > GREETING_TIME))
        return;
    self->greeted = true;
    ask_after(self, GREETING_DELAY, false);
}

/* Stores the TV's menu language, an ISO 639-2 code. The code "und" (undetermined) is ignored. */
static void learn_language(TdadCecTvWatch *self, const TdadCecMessage *message)
{
    char *kept = self->device->status.menu_language;
    char code[sizeof self->device->status.menu_language] = "";

    for (size_t i = 0; i < sizeof code - 1; i++) {
        if (!g_ascii_isalpha(message->bytes[2 + i]))
            return;
        code[i] = g_ascii_tolower((char)message->bytes[2 + i]);
    }
    if (g_str_equal(code, "und") || g_str_equal(code, kept))
        return;
    memcpy(kept, code, sizeof code);
    tdad_cec_device_notify(self->device);
}

static void on_observed(TdadCecTvWatch *self, const TdadCecMessage *message)
{
    if (tdad_cec_initiator(message) != CEC_LOG_ADDR_TV)
        return;
    switch (message->bytes[1]) {
    case CEC_MSG_REPORT_PHYSICAL_ADDR:
    case CEC_MSG_DEVICE_VENDOR_ID:
    case CEC_MSG_REQUEST_ACTIVE_SOURCE:
        note_greeting(self, message->bytes[1]);
        break;
    case CEC_MSG_ACTIVE_SOURCE:
    case CEC_MSG_ROUTING_CHANGE:
    case CEC_MSG_SET_STREAM_PATH:
        if (self->was_off && !tdad_cec_routing_is_tv_stopping(self->device))
            ask_after(self, GREETING_DELAY, false);
        break;
    case CEC_MSG_REPORT_POWER_STATUS:
        /* With CEC 2.0, a device broadcasts each change of its power status, so a broadcast of "on"
         * means that the TV has just started. */
        self->greeted |= tdad_cec_is_broadcast(message) && self->first_report;
        follow_power(self);
        self->first_report = false;
        break;
    case CEC_MSG_SET_MENU_LANGUAGE:
        learn_language(self, message);
        break;
    default:
        break;
    }
}

/*
 * Notes when the box has prompted the TV to describe itself, so that this is not taken for a
 * greeting. Many TVs also do so when a device has just announced its address.
 */
static void on_sent(TdadCecTvWatch *self, const TdadCecMessage *message)
{
    const uint8_t opcode = message->bytes[1];

    if (opcode == CEC_MSG_REPORT_PHYSICAL_ADDR ||
        (tdad_cec_destination(message) == CEC_LOG_ADDR_TV &&
         (opcode == CEC_MSG_GIVE_PHYSICAL_ADDR || opcode == CEC_MSG_GIVE_DEVICE_VENDOR_ID)))
        self->quiet_until = tdad_cec_device_now(self->device) + TDAD_CEC_REPLY_TIMEOUT;
}

void tdad_cec_tv_watch_configure(TdadCecTvWatch *self)
{
    if (self->poll_interval == self->device->config.tv_poll_interval)
        return;
    self->poll_interval = self->device->config.tv_poll_interval;
    if (self->poll_interval)
        tdad_timer_start(self->poll_timer, MIN(self->poll_interval, FOLLOW_UP_DELAY));
    else
        tdad_timer_stop(self->poll_timer);
}

TdadCecTvWatch *tdad_cec_tv_watch_new(TdadCecDevice *device)
{
    TdadCecTvWatch *self = g_new0(TdadCecTvWatch, 1);

    self->device = device;
    self->question_timer = tdad_timer_new(device->context.clock, ask, self);
    self->poll_timer = tdad_timer_new(device->context.clock, poll_tv, self);
    self->language_timer = tdad_timer_new(device->context.clock, ask_language, self);
    g_signal_connect_swapped(device, "observed", G_CALLBACK(on_observed), self);
    g_signal_connect_swapped(device, "sent", G_CALLBACK(on_sent), self);
    g_signal_connect_swapped(device->facts, "changed", G_CALLBACK(on_fact_changed), self);
    return self;
}

void tdad_cec_tv_watch_free(TdadCecTvWatch *self)
{
    g_signal_handlers_disconnect_by_data(self->device, self);
    g_signal_handlers_disconnect_by_data(self->device->facts, self);
    tdad_timer_free(self->question_timer);
    tdad_timer_free(self->poll_timer);
    tdad_timer_free(self->language_timer);
    g_free(self);
}
