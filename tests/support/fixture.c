/* Builds the in-process fixture's layers, records what they emit, and takes them down again. */
#include "support/fixture.h"

#include <linux/input-event-codes.h>

#include "api/handlers/cec-device.h"
#include "base/text.h"
#include "cec/adapter/chip-adapter.h"
#include "input/key-names.h"
#include "support/files.h"

G_DECLARE_FINAL_TYPE(TestSystemClock, test_system_clock, TEST, SYSTEM_CLOCK, TdadSystemClock)

struct _TestSystemClock {
    TdadSystemClock parent;
    TestFixture *fixture;
};

G_DEFINE_FINAL_TYPE(TestSystemClock, test_system_clock, TDAD_TYPE_SYSTEM_CLOCK)

static int64_t get_time(TdadSystemClock *clock)
{
    const TestFixture *fixture = TEST_SYSTEM_CLOCK(clock)->fixture;

    return tdad_clock_wall(fixture->clock) + fixture->system_offset * TDAD_SEC;
}

static bool is_synchronised(TdadSystemClock *clock)
{
    return TEST_SYSTEM_CLOCK(clock)->fixture->synchronised;
}

static void test_system_clock_class_init(TestSystemClockClass *class)
{
    TDAD_SYSTEM_CLOCK_CLASS(class)->get_time = get_time;
    TDAD_SYSTEM_CLOCK_CLASS(class)->is_synchronised = is_synchronised;
}

static void test_system_clock_init(TestSystemClock *self)
{
}

/* Returns the record, ready for one more entry. */
static GString *next_entry(GString *record, const char *separator)
{
    return g_string_append(record, record->len ? separator : "");
}

static void on_fault(TestFixture *fixture, const char *kind)
{
    g_string_append_printf(fixture->chip_events, "%s ", kind);
}

static void on_indication(TestFixture *fixture, const TdadFrame *frame)
{
    g_autofree char *hex = tdad_text_format_hex((const uint8_t *)frame, frame->count);

    g_string_append_printf(fixture->chip_events, "%s ", hex);
}

static void on_sent(TestFixture *fixture, const TdadCecMessage *message)
{
    g_autofree char *hex = tdad_text_format_hex(message->bytes, message->length);

    g_string_append(next_entry(fixture->sent, " "), hex);
}

static void on_key(TestFixture *fixture, const TdadKeyEvent *event)
{
    const char mark = "-+="[event->state];
    const char *name = tdad_key_name(event->code);

    if (fixture->layers == TEST_LAYERS_CEC_DEVICE) {
        g_assert_cmpint(event->source, ==, TDAD_KEY_SOURCE_CEC);
        g_string_append_printf(next_entry(fixture->events, " "), "%c%s", mark, name);
    } else {
        g_string_append_printf(next_entry(fixture->keys, " "), "%c%s@%" G_GINT64_FORMAT, mark,
                               name + strlen("KEY_"),
                               (event->usec - fixture->keys_since) / TDAD_MSEC);
    }
}

static void on_api_event(TestFixture *fixture, const TdadEvent *event)
{
    if (event->signal) {
        g_autofree char *values = g_variant_print(event->values, FALSE);

        g_string_append_printf(next_entry(fixture->events, " "), "%s%s", event->signal->name,
                               values);
    }
}

static void on_alarm(TestFixture *fixture, const TdadFiredAlarm *fired)
{
    g_string_append_printf(next_entry(fixture->events, "; "), "alarm %s %" G_GINT64_FORMAT "%s",
                           fired->alarm.name, fired->alarm.due.time - TEST_T0,
                           fired->late ? " late" : "");
}

static void on_timer(TestFixture *fixture, unsigned number)
{
    g_string_append_printf(next_entry(fixture->events, "; "), "timer %u", number);
}

static void on_transition(TestFixture *fixture, gboolean active, const char *cause)
{
    g_string_append_printf(next_entry(fixture->events, "; "), "%s %s", active ? "asleep" : "awake",
                           cause);
}

void test_fixture_add_cec_bus(TestFixture *fixture)
{
    g_autoptr(TdadCecAdapter) adapter =
        fixture->chip ? tdad_cec_chip_adapter_new(fixture->chip)
                      : g_object_ref(TDAD_CEC_ADAPTER(fixture->kernel_adapter));
    g_autoptr(GError) error = NULL;
    TdadCecAddressConfig config = {0};

    tdad_cec_address_config_read(&config, test_config_device(fixture->config), &error);
    g_assert_no_error(error);
    fixture->bus = tdad_cec_bus_new(&fixture->context, adapter);
    fixture->addresses = tdad_cec_addresses_new(fixture->bus, &config);
    g_signal_connect_swapped(fixture->bus, "sent", G_CALLBACK(on_sent), fixture);
}

static void add_cec_device(TestFixture *fixture)
{
    g_autoptr(GError) error = NULL;
    TdadCecDeviceConfig config = {0};

    tdad_cec_device_config_read(&config, test_config_device(fixture->config), &error);
    g_assert_no_error(error);
    fixture->device =
        tdad_cec_device_new(fixture->bus, fixture->addresses, fixture->input, &config);
    fixture->actions = tdad_cec_actions_new(fixture->device);
    fixture->registry = tdad_registry_new();
    fixture->exports[0] = tdad_export_cec_device(fixture->registry, "hdmi0", fixture->device);
    fixture->exports[1] = tdad_export_cec_actions(fixture->registry, "hdmi0", fixture->actions);
    tdad_registry_publish(fixture->registry);
    fixture->peer = tdad_peer_new("first");
    g_signal_connect_swapped(fixture->registry, "event", G_CALLBACK(on_api_event), fixture);
}

/* KEY_POWER is panel key 3, and command 12 of RC5 address 0 and of RC6 address 4. */
static TdadTriggerStore *new_trigger_store(TestFixture *fixture)
{
    TdadTriggerStore *store = tdad_trigger_store_new(&fixture->context, fixture->folder);
    const TdadKeypadConfig keypad = {.enabled = true, .codes[2] = KEY_POWER};
    g_autoptr(TdadKeymap) keymap = tdad_keymap_new();
    g_auto(TdadTriggers) triggers = {0};
    g_autoptr(GError) error = NULL;

    tdad_keymap_set(keymap, (TdadScancode){false, 0, 12}, KEY_POWER);
    tdad_keymap_set(keymap, (TdadScancode){true, 4, 12}, KEY_POWER);
    tdad_triggers_read(&triggers, test_config_device(fixture->config), keymap, &keypad, &error);
    g_assert_no_error(error);
    tdad_trigger_store_configure(store, &triggers, keymap, &keypad);
    return store;
}

static void add_rtc_and_standby(TestFixture *fixture)
{
    g_autoptr(TdadTriggerStore) triggers = NULL;
    g_autoptr(TdadTimeSync) time_sync = NULL;

    fixture->system = g_object_new(test_system_clock_get_type(), NULL);
    TEST_SYSTEM_CLOCK(fixture->system)->fixture = fixture;
    tdad_chip_set_addresses(fixture->chip, 1 << 4);
    tdad_chip_set_enabled(fixture->chip, TDAD_CCR_RC5 | TDAD_CCR_RC6 | TDAD_CCR_KEY, true);
    time_sync = tdad_time_sync_new(fixture->clock, fixture->system, fixture->follow);
    fixture->rtc = tdad_rtc_new(&fixture->context, fixture->chip, time_sync, fixture->folder);
    triggers = new_trigger_store(fixture);
    fixture->standby = tdad_standby_new(&fixture->context, fixture->chip, fixture->rtc, triggers);
    g_signal_connect_swapped(tdad_rtc_get_alarm_dispatch(fixture->rtc), "alarm",
                             G_CALLBACK(on_alarm), fixture);
    g_signal_connect_swapped(tdad_rtc_get_alarm_dispatch(fixture->rtc), "timer",
                             G_CALLBACK(on_timer), fixture);
    g_signal_connect_swapped(tdad_standby_get_state(fixture->standby), "transition",
                             G_CALLBACK(on_transition), fixture);
}

static void add_chip(TestFixture *fixture)
{
    g_auto(TdadChipConfig) chip_config = {0};
    g_autoptr(GError) error = NULL;

    tdad_chip_config_read(&chip_config, test_config_device(fixture->config), &error);
    g_assert_no_error(error);
    fixture->chip = tdad_chip_new(&fixture->context, TDAD_BOARD(fixture->board), &chip_config);
    g_signal_connect_swapped(fixture->chip, "fault", G_CALLBACK(on_fault), fixture);
    g_signal_connect_swapped(fixture->chip, "indication", G_CALLBACK(on_indication), fixture);
}

void test_fixture_start(TestFixture *fixture)
{
    g_autofree char *settings = g_strconcat(fixture->settings, "\n", fixture->extra_settings, NULL);

    fixture->context = tdad_context_new("hdmi0", fixture->clock);
    fixture->config = test_config_new(settings);
    if (fixture->kernel_path)
        fixture->kernel_adapter = tdad_kernel_adapter_new(&fixture->context, fixture->kernel_path);
    else
        add_chip(fixture);
    if (fixture->layers == TEST_LAYERS_CEC_BUS || fixture->layers == TEST_LAYERS_CEC_DEVICE)
        test_fixture_add_cec_bus(fixture);
    if (fixture->layers == TEST_LAYERS_CEC_DEVICE)
        add_cec_device(fixture);
    if (fixture->layers == TEST_LAYERS_STANDBY)
        add_rtc_and_standby(fixture);
    if (fixture->on_started)
        fixture->on_started(fixture, fixture->data);
}

static void remove_cec(TestFixture *fixture)
{
    if (fixture->device) {
        tdad_cec_device_close(fixture->device);
        tdad_cec_actions_close(fixture->actions);
    }
    g_clear_object(&fixture->exports[1]);
    g_clear_object(&fixture->exports[0]);
    g_clear_object(&fixture->actions);
    g_clear_object(&fixture->device);
    tdad_cec_bus_close(fixture->bus);
    g_signal_handlers_disconnect_by_data(fixture->bus, fixture);
    g_clear_object(&fixture->addresses);
    g_clear_object(&fixture->bus);
    g_clear_object(&fixture->registry);
    g_clear_object(&fixture->peer);
}

/* Drops a reference, and has *watch point to the object until that is finalised. */
static void release_watched(gpointer object, gpointer *watch)
{
    *watch = object;
    g_object_add_weak_pointer(object, watch);
    g_object_unref(object);
}

void test_fixture_stop(TestFixture *fixture)
{
    /* The RTC and Standby services may still be writing files, which the next start reads. */
    gpointer alive[3] = {NULL};

    if (fixture->bus)
        remove_cec(fixture);
    if (fixture->standby) {
        tdad_standby_close(fixture->standby);
        release_watched(g_steal_pointer(&fixture->standby), &alive[0]);
        tdad_rtc_close(fixture->rtc);
        release_watched(g_steal_pointer(&fixture->rtc), &alive[1]);
        release_watched(g_object_ref(fixture->chip), &alive[2]);
    }
    if (fixture->chip) {
        g_signal_handlers_disconnect_by_data(fixture->chip, fixture);
        tdad_chip_close(fixture->chip);
    } else {
        tdad_kernel_adapter_close(fixture->kernel_adapter);
    }
    g_clear_object(&fixture->chip);
    g_clear_object(&fixture->kernel_adapter);
    g_clear_object(&fixture->system);
    g_clear_pointer(&fixture->config, tdad_key_file_unref);
    tdad_context_clear(&fixture->context);
    test_drain_loop();
    TEST_WAIT_UNTIL(!alive[0] && !alive[1] && !alive[2]);
}

void test_fixture_configure(TestFixture *fixture, const char *settings)
{
    g_free(fixture->extra_settings);
    fixture->extra_settings = g_strdup(settings);
}

TestFixture *test_fixture_new(const TestOptions *options)
{
    TestFixture *fixture = g_new0(TestFixture, 1);
    const bool has_driver = options->layers != TEST_LAYERS_NONE;

    fixture->layers = options->layers;
    fixture->settings = g_strdup(options->settings ? options->settings : "");
    fixture->folder = options->layers == TEST_LAYERS_STANDBY ? test_folder_new() : NULL;
    fixture->kernel_path = options->kernel_path;
    fixture->clock =
        options->clock ? g_object_ref(options->clock) : tdad_clock_new_manual(TEST_T0 * TDAD_SEC);
    fixture->board = sim_board_new(fixture->clock, options->model, 0x34,
                                   strstr(fixture->settings, "InterruptActive=high") != NULL);
    fixture->sim_chip = sim_board_get_chip(fixture->board);
    fixture->i2c = tdad_board_open_i2c(TDAD_BOARD(fixture->board), "any", 0x34,
                                       has_driver ? TDAD_I2C_SHARED : TDAD_I2C_EXCLUSIVE, NULL);
    fixture->input = tdad_input_new();
    fixture->chip_events = g_string_new(NULL);
    fixture->events = g_string_new(NULL);
    fixture->sent = g_string_new(NULL);
    fixture->keys = g_string_new(NULL);
    fixture->warnings = g_ptr_array_new_with_free_func(g_free);
    g_signal_connect_swapped(fixture->input, "key", G_CALLBACK(on_key), fixture);
    if (options->layers == TEST_LAYERS_CHIP || options->layers == TEST_LAYERS_CEC_BUS ||
        options->kernel_path)
        test_allow_warnings();
    if (options->simulation)
        test_set(fixture, options->simulation);
    if (has_driver && !options->stopped)
        test_fixture_start(fixture);
    return fixture;
}

void test_fixture_free(TestFixture *fixture)
{
    /* A timer that a closed layer has left behind would fire in the second that passes here. */
    if (fixture->config) {
        test_fixture_stop(fixture);
        test_pass(fixture, TDAD_SEC);
    }
    if (fixture->warnings->len)
        g_error("unexpected: %s", (const char *)fixture->warnings->pdata[0]);
    g_object_unref(fixture->input);
    g_object_unref(fixture->i2c);
    test_log_is(sim_board_get_violations(fixture->board), "");
    g_object_unref(fixture->board);
    g_object_unref(fixture->clock);
    if (fixture->folder)
        test_folder_remove(fixture->folder);
    g_free(fixture->folder);
    g_free(fixture->settings);
    g_free(fixture->extra_settings);
    g_string_free(fixture->chip_events, TRUE);
    g_string_free(fixture->events, TRUE);
    g_string_free(fixture->sent, TRUE);
    g_string_free(fixture->keys, TRUE);
    g_ptr_array_unref(fixture->warnings);
    g_free(fixture);
}
