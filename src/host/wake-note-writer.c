/*
 * Builds the wake note, the file that tells tdad-shutdown that the chip can wake the box, from the
 * chip's state. Whenever it is no longer certain that something can wake the box, the note is
 * removed.
 */
#include "host/wake-note-writer.h"

#include <glib/gstdio.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "base/error.h"
#include "base/signal.h"
#include "standby/wake-note.h"

struct _TdadWakeNoteWriter {
    GObject parent;
    TdadChip *chip; /* `chip`, `rtc` and `standby` are NULL after closing */
    TdadRtc *rtc;
    TdadStandby *standby;
    char *path;
    TdadWakeNote note;
    bool written;
    bool shutting_down; /* a write was requested, and the shutdown has not been cancelled */
    /*
     * The time of a wake alarm that fired during the shutdown, too late for the host to react. It
     * is 0 if there was none.
     */
    int64_t missed_wake;
};

G_DEFINE_FINAL_TYPE(TdadWakeNoteWriter, tdad_wake_note_writer, G_TYPE_OBJECT)

void tdad_wake_note_writer_remove(TdadWakeNoteWriter *self)
{
    if (self->written)
        g_unlink(self->path);
    self->written = false;
}

void tdad_wake_note_writer_cancel(TdadWakeNoteWriter *self)
{
    tdad_wake_note_writer_remove(self);
    self->shutting_down = false;
    self->missed_wake = 0;
}

/*
 * Returns the N of /dev/i2c-N, or -1 for a simulated bus. The note holds a number because Bus= may
 * be a link, and root should not follow a path that the daemon supplies.
 */
static int32_t adapter_number(const char *bus)
{
    struct stat status;

    return stat(bus, &status) == 0 && S_ISCHR(status.st_mode) ? (int32_t)minor(status.st_rdev) : -1;
}

static uint8_t wanted_control(TdadChip *chip)
{
    static const TdadCcrBit interfaces[] = {TDAD_CCR_CEC, TDAD_CCR_RC5, TDAD_CCR_RC6, TDAD_CCR_KEY,
                                            TDAD_CCR_VFD};
    unsigned control = 0;

    for (size_t i = 0; i < G_N_ELEMENTS(interfaces); i++)
        if (tdad_chip_is_enabled(chip, interfaces[i]))
            control |= interfaces[i];
    return (uint8_t)control;
}

static int64_t wake_time(const TdadWakeNoteWriter *self)
{
    if (self->missed_wake || !tdad_alarm_dispatch_will_wake(tdad_rtc_get_alarm_dispatch(self->rtc)))
        return self->missed_wake;
    return tdad_schedule_next_wake(tdad_schedule_store_get(tdad_rtc_get_store(self->rtc)));
}

static bool store(TdadWakeNoteWriter *self, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (!self->note.triggers && !self->note.wake_time) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_NO_WAKE_SOURCE,
                    "nothing could wake the box; set WakeTriggers, or a wake alarm or timer");
    } else if (self->path && tdad_wake_note_write(&self->note, self->path, &cause)) {
        self->written = true;
        return true;
    } else {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_STORAGE_FAILED,
                    "cannot write the note for the shutdown program: %s; run tdad as its service",
                    cause ? cause->message : "there is no folder for it");
    }
    tdad_wake_note_writer_remove(self);
    return false;
}

bool tdad_wake_note_writer_write(TdadWakeNoteWriter *self, GError **error)
{
    const TdadChipConfig *config = tdad_chip_get_config(self->chip);

    self->shutting_down = true;
    self->note = (TdadWakeNote){
        .adapter = adapter_number(config->bus),
        .address = config->address,
        .control = wanted_control(self->chip),
        .addresses = tdad_chip_get_addresses(self->chip),
        .triggers = tdad_standby_has_wake_trigger(self->standby),
        .wake_time = wake_time(self),
    };
    return store(self, error);
}

static void on_changed(TdadWakeNoteWriter *self)
{
    if (self->written)
        tdad_wake_note_writer_write(self, NULL);
}

static void on_wake_due(TdadWakeNoteWriter *self)
{
    if (self->shutting_down && !self->missed_wake)
        self->missed_wake = tdad_calendar_get_reading(tdad_rtc_get_calendar(self->rtc));
    on_changed(self);
}

/*
 * Updates the note as the chip's services close. Switching the display off is harmless, but losing
 * any other interface, or all logical addresses, may stop a trigger from working.
 */
static void on_change_after_close(TdadChip *chip, gpointer data)
{
    TdadWakeNoteWriter *self = data;
    const uint8_t control = wanted_control(chip);
    const uint16_t addresses = tdad_chip_get_addresses(chip);

    if ((self->note.control & ~control & TDAD_WAKE_INTERFACES) ||
        (self->note.addresses && !addresses))
        self->note.triggers = false;
    self->note.control = control;
    self->note.addresses = addresses;
    if (self->written)
        store(self, NULL);
}

static void drop_reference(gpointer data, GClosure *closure)
{
    g_object_unref(data);
}

void tdad_wake_note_writer_close(TdadWakeNoteWriter *self)
{
    g_signal_handlers_disconnect_by_data(self->chip, self);
    g_signal_handlers_disconnect_by_data(self->standby, self);
    g_signal_handlers_disconnect_by_data(tdad_rtc_get_alarm_dispatch(self->rtc), self);
    if (self->written)
        g_signal_connect_data(self->chip, "listening-changed", G_CALLBACK(on_change_after_close),
                              g_object_ref(self), drop_reference, G_CONNECT_DEFAULT);
    g_clear_object(&self->standby);
    g_clear_object(&self->rtc);
    g_clear_object(&self->chip);
}

static void finalize(GObject *object)
{
    g_free(TDAD_WAKE_NOTE_WRITER(object)->path);
    G_OBJECT_CLASS(tdad_wake_note_writer_parent_class)->finalize(object);
}

static void tdad_wake_note_writer_class_init(TdadWakeNoteWriterClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void tdad_wake_note_writer_init(TdadWakeNoteWriter *self)
{
}

TdadWakeNoteWriter *tdad_wake_note_writer_new(TdadChip *chip, TdadRtc *rtc, TdadStandby *standby,
                                              const char *path)
{
    TdadWakeNoteWriter *self = g_object_new(TDAD_TYPE_WAKE_NOTE_WRITER, NULL);

    self->chip = g_object_ref(chip);
    self->rtc = g_object_ref(rtc);
    self->standby = g_object_ref(standby);
    self->path = g_strdup(path);
    if (path)
        g_unlink(path);
    /*
     * Remove the note when the chip is being restored. After a reset the chip gets its settings
     * back before its triggers, so tdad-shutdown could not tell that the triggers are missing.
     */
    TDAD_LISTEN(chip, "restore", tdad_wake_note_writer_remove, self);
    TDAD_LISTEN(standby, "changed", on_changed, self);
    TDAD_LISTEN(tdad_rtc_get_alarm_dispatch(rtc), "wake", on_wake_due, self);
    return self;
}
