/*
 * Fuzz targets for the files in the state folder, and for the wake note that tdad-shutdown reads.
 */
#include <linux/input-event-codes.h>

#include "base/state-file.h"
#include "rtc/schedule-format.h"
#include "scratch.h"
#include "standby/trigger-store.h"
#include "standby/wake-note.h"
#include "target.h"

/* A rejected file must not be lost. It must remain under its own name or be renamed as damaged. */
static void check_kept(const char *path, const uint8_t *data, size_t size)
{
    g_autofree char *aside = g_strconcat(path, ".damaged-1", NULL);
    g_autofree char *kept = NULL;
    size_t length = 0;

    g_assert_true(g_file_get_contents(path, &kept, &length, NULL) ||
                  g_file_get_contents(aside, &kept, &length, NULL));
    g_assert_cmpmem(kept, (int)length, data, (int)size);
}

static bool read_schedule(json_t *root, gpointer schedule, GError **error)
{
    return tdad_schedule_from_json(root, schedule, error);
}

static bool load_schedule(const TdadContext *context, const uint8_t *data, size_t size)
{
    g_autofree char *path = fuzz_scratch_write("hdmi0.clock.json", data, size);
    g_autoptr(TdadStateFile) file =
        tdad_state_file_new(context, fuzz_scratch_folder(), "clock", TDAD_SCHEDULE_FORMAT);
    g_auto(TdadSchedule) schedule = tdad_schedule_new();
    g_auto(TdadSchedule) again = tdad_schedule_new();

    tdad_state_file_load(file, read_schedule, &schedule);
    check_kept(path, data, size);
    if (*tdad_state_file_get_problem(file)) {
        g_assert_cmpint(tdad_schedule_next(&schedule), ==, 0);
        return false;
    }

    json_auto_t *written = tdad_schedule_to_json(&schedule);

    g_assert_true(tdad_schedule_from_json(written, &again, NULL));

    json_auto_t *written_again = tdad_schedule_to_json(&again);

    g_assert_true(json_equal(written_again, written));
    return true;
}

/* Triggers are stored in their canonical spelling, which must parse to the same triggers. */
static void check_triggers(const TdadNamedTriggers *triggers, const TdadTriggerRules *rules)
{
    g_auto(TdadTriggers) again = {0};

    g_assert_true(
        tdad_named_triggers_parse(&again.wake, (const char *const *)triggers->names, rules, NULL));
    g_assert_cmpstrv(again.wake.names, triggers->names);
    g_assert_cmpuint(again.wake.list.count, ==, triggers->list.count);
    for (size_t i = 0; i < triggers->list.count; i++)
        g_assert_true(tdad_trigger_list_has(&again.wake.list, &triggers->list.items[i]));
}

static bool load_triggers(const TdadContext *context, const uint8_t *data, size_t size)
{
    g_autofree char *path = fuzz_scratch_write("hdmi0.triggers.json", data, size);
    g_autoptr(TdadTriggerStore) store = tdad_trigger_store_new(context, fuzz_scratch_folder());
    g_autoptr(TdadKeymap) keymap = tdad_keymap_new();
    const TdadKeypadConfig keypad = {.enabled = true, .codes = {KEY_POWER}};
    const TdadTriggerRules rules = {keymap, &keypad};

    tdad_keymap_set(keymap, (TdadScancode){.command = 12}, KEY_POWER);
    tdad_trigger_store_configure(store, &(const TdadTriggers){0}, keymap, &keypad);
    check_kept(path, data, size);
    if (*tdad_trigger_store_get_problem(store)) {
        g_assert_false(tdad_trigger_store_is_from_client(store));
        return false;
    }
    if (tdad_trigger_store_is_from_client(store)) {
        check_triggers(&tdad_trigger_store_get(store)->wake, &rules);
        check_triggers(&tdad_trigger_store_get(store)->standby, &rules);
    }
    return true;
}

bool fuzz_state(const uint8_t *data, size_t size)
{
    g_autoptr(TdadClock) clock = tdad_clock_new_manual(0);
    g_auto(TdadContext) context = tdad_context_new("hdmi0", clock);
    const bool is_schedule = load_schedule(&context, data, size);

    return load_triggers(&context, data, size) || is_schedule;
}

bool fuzz_wake_note(const uint8_t *data, size_t size)
{
    g_autofree char *path = fuzz_scratch_write("hdmi0.wake", data, size);
    g_autoptr(GError) error = NULL;
    TdadWakeNote note;
    const bool accepted = tdad_wake_note_read(&note, path, &error);

    if (!fuzz_check_outcome(accepted, error))
        return false;
    g_assert_true(note.triggers || note.wake_time > 0);
    g_assert_cmpint(note.adapter, >=, 0);
    g_assert_true(note.address >= TDAD_ADDRESS_FIRST && note.address <= TDAD_ADDRESS_LAST_TDA9951);
    g_assert_cmphex(note.control & ~(TDAD_WAKE_INTERFACES | TDAD_CCR_VFD), ==, 0);
    return true;
}
